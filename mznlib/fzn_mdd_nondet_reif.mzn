% The standard one holds only if the diagram accepts, whatever `r` is.
predicate fzn_mdd_nondet_reif(
  array [int] of var int: xs,
  int: nodes,
  array [int] of int: level,
  int: edges,
  array [int] of int: tail,
  array [int] of set of int: label,
  array [int] of int: head,
  var bool: r
) =
  let { array [0..nodes] of var bool: accepts } in
  accepts[0] /\
  forall (node in 1..nodes) (
    accepts[node] = exists (edge in 1..edges where tail[edge] = node) (
      xs[level[node]] in label[edge] /\ accepts[head[edge]]
    )
  ) /\
  r = accepts[1];

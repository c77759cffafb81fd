% A walk from the first node that is not skipped must reach all such nodes, and come back.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then
    b
  else
    let {
      set of int: nodes = index_set(xs);
      array [nodes] of var nodes: next =
        array1d(nodes, [max(min(nodes), min(x, max(nodes))) | x in xs]);
      array [0..length(xs)] of var nodes: walk;
    } in
    walk[0] = min([max(nodes) + (i - max(nodes)) * (next[i] != i) | i in nodes]) /\
    forall (step in 1..length(xs)) (walk[step] = next[walk[step - 1]]) /\
    (
      b <-> forall (i in nodes) (
        xs[i] in nodes /\ (next[i] = i \/ exists (step in 1..length(xs)) (walk[step] = i))
      ) /\ exists (step in 1..length(xs)) (walk[step] = walk[0])
    )
  endif;

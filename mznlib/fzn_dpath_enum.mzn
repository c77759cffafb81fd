include "fzn2amo_graphs.mzn";

predicate fzn_dpath(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = fzn2amo_rooted_tree(from, to, source, ns, es) /\ fzn2amo_rooted_tree(to, from, sink, ns, es);

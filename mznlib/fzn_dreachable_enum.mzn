include "fzn2amo_graphs.mzn";

predicate fzn_dreachable(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = fzn2amo_rooted_graph(from, to, root, ns, es);

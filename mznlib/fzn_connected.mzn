include "fzn2amo_graphs.mzn";

predicate fzn_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) = fzn2amo_connected_graph(from, to, ns, es);

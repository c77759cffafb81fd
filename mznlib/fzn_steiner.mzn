include "arg_max.mzn";
include "tree.mzn";

predicate fzn_steiner(
  int: N,
  int: E,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: K
) =
  % Any chosen node can be the root, and a fixed one spares the search that choice.
  let {
    array [int] of int: terminals = [node | node in 1..N where lb(ns[node]) > 0];
    var 1..N: root = if length(terminals) > 0 then terminals[1] else arg_max(ns) endif;
  } in tree(N, E, from, to, root, ns, es) /\ K = sum (e in 1..E) (w[e] * es[e]);

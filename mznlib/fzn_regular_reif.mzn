include "fzn_regular_set_reif.mzn";

predicate fzn_regular_reif(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final,
  var bool: r
) = fzn_regular_set_reif(xs, states, 1..symbols, next, initial, final, r);

predicate fzn_regular_set(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final
);

predicate fzn_regular(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final
);

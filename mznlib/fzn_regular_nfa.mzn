predicate fzn_regular_nfa(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int, int] of set of int: next,
  int: initial,
  set of int: final
);

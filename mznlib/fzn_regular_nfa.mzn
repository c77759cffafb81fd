predicate fzn2amo_regular_nfa(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int] of set of int: next,
  int: initial,
  set of int: final
);

predicate fzn_regular_nfa(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F
) = fzn2amo_regular_nfa(xs, Q, 1..S, array1d(d), q0, F);

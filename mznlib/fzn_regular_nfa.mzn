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
  int: states,
  int: symbols,
  array [int, int] of set of int: next,
  int: initial,
  set of int: final
) = fzn2amo_regular_nfa(xs, states, 1..symbols, array1d(next), initial, final);

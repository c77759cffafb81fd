predicate fzn2amo_regular(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int] of int: next,
  int: initial,
  set of int: final
);

predicate fzn_regular_set(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final
) =
  forall (x in xs) (x in symbols) /\
  fzn2amo_regular(xs, states, symbols, array1d(next), initial, final);

% MiniZinc 2.10 declares this old name beside any fzn_regular_set.mzn, and needs it defined.
predicate fzn_regular(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final
) = fzn_regular_set(xs, states, symbols, next, initial, final);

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
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) =
  forall (x in xs) (x in S) /\
  fzn2amo_regular(xs, Q, S, array1d(d), q0, F);

% MiniZinc 2.10 declares this old name beside any fzn_regular_set.mzn, and needs it defined.
predicate fzn_regular(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) = fzn_regular_set(xs, Q, S, d, q0, F);

include "fzn_disjunctive_opt.mzn";

predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  let { array [int] of var int: at = arrayXd(start, fzn2amo_starts(start)) } in
  forall (d in duration) (d >= 0) /\
  fzn_disjunctive_opt(start, duration) /\
  % A task of no duration, if present, may not lie inside another.
  forall (i, j in index_set(start) where i != j /\ lb(duration[i]) <= 0) (
    absent(start[i]) \/ absent(start[j]) \/ at[i] <= at[j] \/ at[j] + duration[j] <= at[i]
  );

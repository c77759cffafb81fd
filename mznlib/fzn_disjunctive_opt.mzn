include "fzn2amo_optional_tasks.mzn";
include "fzn_disjunctive.mzn";

predicate fzn_disjunctive_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  fzn_disjunctive(fzn2amo_starts(start), fzn2amo_zero_if_absent(start, duration));

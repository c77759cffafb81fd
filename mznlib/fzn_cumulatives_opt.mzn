include "fzn2amo_machine.mzn";
include "fzn2amo_optional_tasks.mzn";

predicate fzn_cumulatives_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var int: machine,
  array [int] of var int: bound,
  bool: is_upper_bound,
  int: min_machine
) =
  forall (k in 1..length(bound)) (
    fzn2amo_machine(
      fzn2amo_starts(start), array1d(duration), array1d(resource),
      [occurs(start[i]) /\ machine[i] = min_machine + k - 1 | i in index_set(start)],
      array1d(bound)[k], is_upper_bound
    )
  );

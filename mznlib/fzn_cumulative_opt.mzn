include "fzn2amo_optional_tasks.mzn";
include "fzn_cumulative.mzn";

predicate fzn_cumulative_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) =
  fzn_cumulative(
    fzn2amo_starts(start), array1d(duration), fzn2amo_zero_if_absent(start, resource), capacity
  );

include "fzn2amo_optional_tasks.mzn";
include "fzn_cumulative_reif.mzn";

predicate fzn_cumulative_opt_reif(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity,
  var bool: bb
) =
  fzn_cumulative_reif(
    fzn2amo_starts(start), array1d(duration), fzn2amo_zero_if_absent(start, resource), capacity, bb
  );

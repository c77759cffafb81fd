include "fzn2amo_segments.mzn";

predicate fzn_piecewise_linear_non_continuous(
  var float: x,
  var float: y,
  array [int] of float: x_start,
  array [int] of float: x_end,
  array [int] of float: y_start,
  array [int] of float: y_end
) =
  assert(
    length(x_start) > 0 /\ index_set(x_start) = index_set(x_end)
    /\ index_set(x_start) = index_set(y_start) /\ index_set(x_start) = index_set(y_end),
    "piecewise_linear: the arrays must have the same index set, and not be empty"
  )
  /\ assert(
    forall (i in index_set(x_start)) (x_start[i] <= x_end[i]),
    "piecewise_linear: an interval ends before it starts"
  )
  /\ fzn2amo_segments(x, y, array1d(x_start), array1d(x_end), array1d(y_start), array1d(y_end));

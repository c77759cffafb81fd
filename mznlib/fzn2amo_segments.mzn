% The standard form of a piecewise linear function has continuous helpers. Here an integer picks the
% segment, so that x determines y.
predicate fzn2amo_segments(
  var float: x,
  var float: y,
  array [int] of float: x_start,
  array [int] of float: x_end,
  array [int] of float: y_start,
  array [int] of float: y_end
) =
  let {
    set of int: segments = index_set(x_start);
    var segments: chosen;
    array [int] of float: slope = [
      if x_start[i] = x_end[i] then 0.0 else (y_end[i] - y_start[i]) / (x_end[i] - x_start[i]) endif
    | i in segments];
  } in
  forall (i in segments) (
    chosen = i -> min(x_start[i], x_end[i]) <= x /\ x <= max(x_start[i], x_end[i])
  )
  /\ y = [y_start[i] + slope[i] * (x - x_start[i]) | i in segments][chosen];

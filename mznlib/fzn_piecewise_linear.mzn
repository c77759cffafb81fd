include "fzn2amo_segments.mzn";

predicate fzn_piecewise_linear(
  var float: x,
  var float: y,
  array [int] of float: x_knot,
  array [int] of float: y_knot
) =
  let {
    array [int] of float: xs = array1d(x_knot);
    array [int] of float: ys = array1d(y_knot);
    int: n = length(xs);
  } in
  assert(
    index_set(x_knot) = index_set(y_knot) /\ n > 0,
    "piecewise_linear: the arrays must have the same index set, and not be empty",
    if n = 1 then x = xs[1] /\ y = ys[1]
    else fzn2amo_segments(
      x, y, [xs[i] | i in 1..n - 1], [xs[i] | i in 2..n], [ys[i] | i in 1..n - 1], [ys[i] | i in 2..n]
    ) endif
  );

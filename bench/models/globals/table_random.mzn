% Random relations on four variables each.
include "table.mzn";
include "../noise.mzn";

int: n = 24;
set of int: Value = 1..6;
array[1..n] of var Value: x;
constraint forall(c in 1..38)(
  let {
    array[int] of int: cells = [
      [p, q, r, s][k] | p, q, r, s in Value where noise(c + 50 * p, 49 * q + 7 * r + s, 1..3) = 1, k in 1..4
    ];
  } in table(
    [x[(c + (k - 1) * noise(c, 0, 1..7)) mod n + 1] | k in 1..4],
    array2d(1..length(cells) div 4, 1..4, cells)));

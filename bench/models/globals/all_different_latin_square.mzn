% Complete a Latin square of which two fifths are given.
include "all_different.mzn";
include "../noise.mzn";

int: n = 30;
array[1..n, 1..n] of var 1..n: cell;
constraint forall(i, j in 1..n where noise(i, j, 1..5) <= 2)(cell[i, j] = (7 * i + 11 * j) mod n + 1);
constraint forall(i in 1..n)(all_different(cell[i, ..]) /\ all_different(cell[.., i]));

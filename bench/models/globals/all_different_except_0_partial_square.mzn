% Fill as much as possible of a Latin square whose cells allow few values.
include "alldifferent_except_0.mzn";
include "../noise.mzn";

int: n = 14;
array[1..n, 1..n] of var 0..n: cell;
constraint forall(i, j, v in 1..n where noise(n * i + j, v, 1..3) > 1)(cell[i, j] != v);
constraint forall(i in 1..n)(alldifferent_except_0(cell[i, ..]) /\ alldifferent_except_0(cell[.., i]));
solve minimize count(c in cell)(c = 0);

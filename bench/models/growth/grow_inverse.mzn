% Any permutation and its inverse. Usual size: 100.
int: n;
include "inverse.mzn";
array[1..n] of var 1..n: x;
array[1..n] of var 1..n: y;
constraint inverse(x, y);
solve satisfy;
output ["first = \(x[1])\n"];

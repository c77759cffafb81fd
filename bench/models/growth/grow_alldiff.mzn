% Any permutation. Usual size: 300.
int: n;
include "all_different.mzn";
array[1..n] of var 1..n: x;
constraint all_different(x);
solve satisfy;
output ["first = \(x[1])\n"];

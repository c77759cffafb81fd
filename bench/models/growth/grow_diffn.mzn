% Small boxes in a very roomy square. Usual size: 50.
int: n;
include "diffn.mzn";
array[1..n] of var 0..n: x;
array[1..n] of var 0..n: y;
constraint diffn(x, y, [1 + i*7 mod 5 | i in 1..n], [1 + i*3 mod 4 | i in 1..n]);
solve satisfy;
output ["first = \(x[1])\n"];

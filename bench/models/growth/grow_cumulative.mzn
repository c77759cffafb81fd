% One resource; the horizon lets all tasks run in turn. Usual size: 300.
int: n;
include "cumulative.mzn";
array[1..n] of var 0..10*n: s;
constraint cumulative(s, [1 + i*7 mod 9 | i in 1..n], [1 + i*3 mod 5 | i in 1..n], 10);
solve satisfy;
output ["first = \(s[1])\n"];

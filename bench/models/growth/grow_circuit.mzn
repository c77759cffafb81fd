% Any tour of a complete graph. Usual size: 200.
int: n;
include "circuit.mzn";
array[1..n] of var 1..n: x;
constraint circuit(x);
solve satisfy;
output ["first = \(x[1])\n"];

% The maximum of n free variables. Usual size: 3000.
int: n;
array[1..n] of var 0..1000: x;
var 0..1000: m = max(x);
constraint m >= 500;
solve satisfy;
output ["m = \(m)\n"];

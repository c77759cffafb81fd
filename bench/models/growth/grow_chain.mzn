% A chain of precedences, stated in shuffled order (7919 is prime). Usual size: 1000.
int: n;
array[0..n] of var 0..10*n: x;
constraint forall(k in 0..n-1)(let { int: i = k * 7919 mod n } in x[i] < x[i+1]);
solve satisfy;
output ["last = \(x[n])\n"];

% The longest cycle of a sparse graph.
include "subcircuit.mzn";
include "../noise.mzn";

int: n = 60;
array[1..n] of var 1..n: next;
constraint forall(i in 1..n)(next[i] in {i} union {noise(i, k, 1..n) | k in 1..3});
constraint subcircuit(next);
solve minimize count(i in 1..n)(next[i] = i);

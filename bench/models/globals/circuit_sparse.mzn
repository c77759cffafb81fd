% A closed knight's tour.
include "circuit.mzn";

int: n = 12;
array[0..n * n - 1] of var 0..n * n - 1: next;
constraint forall(i in index_set(next))(next[i] in {
  j | j in index_set(next) where abs((i div n - j div n) * (i mod n - j mod n)) = 2});
constraint circuit(next);

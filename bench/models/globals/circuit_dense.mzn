% A tour of a complete graph whose longest leg is short.
include "circuit.mzn";
include "../noise.mzn";

int: n = 50;
array[1..n] of var 1..n: next;
constraint circuit(next);
solve minimize max(i in 1..n)([
  abs(noise(i, 1, 0..40) - noise(j, 1, 0..40)) + abs(noise(i, 2, 0..40) - noise(j, 2, 0..40)) | j in 1..n
][next[i]]);

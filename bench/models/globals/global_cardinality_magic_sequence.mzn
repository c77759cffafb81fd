% A sequence that counts its own values.
include "global_cardinality.mzn";

int: n = 40;
array[1..n] of var 0..n - 1: x;
constraint global_cardinality(x, [v | v in 0..n - 1], x);

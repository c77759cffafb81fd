% objective: 7
include "globals.mzn";
array [1..3] of var 0..9: start;
array [1..3] of int: length = [3, 4, 2];
constraint cumulative(start, length, [2, 2, 1], 3);
solve minimize max (i in 1..3) (start[i] + length[i]);

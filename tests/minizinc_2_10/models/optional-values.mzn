% solutions: 13
include "all_different.mzn";
array [1..2] of var opt 1..3: x;
constraint all_different(x);

% Share items among bins so that the fullest is light.
include "bin_packing_load.mzn";
include "../noise.mzn";

array[1..40] of int: weight = [noise(i, 0, 3..30) | i in 1..40];
array[1..40] of var 1..8: bin;
array[1..8] of var 0..120: load;
constraint bin_packing_load(load, bin, weight);
solve minimize max(load);

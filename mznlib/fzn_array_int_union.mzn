% The standard form of {a, b} has a Boolean for each value of each element.
include "fzn2amo_set_of.mzn";

predicate fzn_array_int_union(array [int] of var int: x, var set of int: y) =
  fzn2amo_set_of([true | element in x], x, y);

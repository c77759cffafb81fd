include "fzn2amo_set_of.mzn";

predicate fzn_array_opt_int_union(array [int] of var opt int: x, var set of int: y) =
  fzn2amo_set_of([occurs(element) | element in x], [deopt(element) | element in x], y);

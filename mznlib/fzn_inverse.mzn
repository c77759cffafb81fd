include "fzn2amo_first_index.mzn";

predicate fzn2amo_inverse(
  array [int] of var int: f,
  int: f_first,
  array [int] of var int: g,
  int: g_first
);

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  forall (x in f) (x in index_set(invf)) /\
  forall (x in invf) (x in index_set(f)) /\
  fzn2amo_inverse(f, fzn2amo_first_index(index_set(f)), invf, fzn2amo_first_index(index_set(invf)));

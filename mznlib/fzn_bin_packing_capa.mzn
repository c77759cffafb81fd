include "fzn2amo_first_index.mzn";

predicate fzn2amo_bin_packing_capa(
  array [int] of int: capacities,
  int: first,
  array [int] of var int: bins,
  array [int] of int: weights
);

predicate fzn_bin_packing_capa(
  array [int] of int: capacity,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  fzn2amo_bin_packing_capa(capacity, fzn2amo_first_index(index_set(capacity)), bin, weight);

include "fzn2amo_first_index.mzn";

predicate fzn2amo_bin_packing_capa(
  array [int] of int: capacities,
  int: first,
  array [int] of var int: bins,
  array [int] of int: weights
);

predicate fzn_bin_packing_capa(
  array [int] of int: capacities,
  array [int] of var int: bins,
  array [int] of int: weights
) =
  fzn2amo_bin_packing_capa(capacities, fzn2amo_first_index(index_set(capacities)), bins, weights);

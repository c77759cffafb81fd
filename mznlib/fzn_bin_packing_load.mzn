include "fzn2amo_first_index.mzn";

predicate fzn2amo_bin_packing_load(
  array [int] of var int: loads,
  int: first,
  array [int] of var int: bins,
  array [int] of int: weights
);

predicate fzn_bin_packing_load(
  array [int] of var int: loads,
  array [int] of var int: bins,
  array [int] of int: weights
) =
  % Said here, this bound also narrows whatever the model computes from the loads.
  forall (load in loads) (load <= sum(weights)) /\
  fzn2amo_bin_packing_load(loads, fzn2amo_first_index(index_set(loads)), bins, weights);

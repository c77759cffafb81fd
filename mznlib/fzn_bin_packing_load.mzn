include "fzn2amo_first_index.mzn";

predicate fzn2amo_bin_packing_load(
  array [int] of var int: loads,
  int: first,
  array [int] of var int: bins,
  array [int] of int: weights
);

predicate fzn_bin_packing_load(
  array [int] of var int: load,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  % Said here, this bound also narrows whatever the model computes from the loads.
  forall (amount in load) (amount <= sum(weight)) /\
  fzn2amo_bin_packing_load(load, fzn2amo_first_index(index_set(load)), bin, weight);

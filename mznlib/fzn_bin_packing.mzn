include "fzn_bin_packing_capa.mzn";

predicate fzn_bin_packing(
  int: capacity,
  array [int] of var int: bins,
  array [int] of int: weights
) =
  if length(bins) > 0 then
    let { set of int: numbers = lb_array(bins)..ub_array(bins) } in
    fzn2amo_bin_packing_capa([capacity | number in numbers], min(numbers), bins, weights)
  endif;

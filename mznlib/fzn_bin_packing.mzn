include "fzn_bin_packing_capa.mzn";

predicate fzn_bin_packing(
  int: capacity,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  if length(bin) > 0 then
    let { set of int: numbers = lb_array(bin)..ub_array(bin) } in
    fzn2amo_bin_packing_capa([capacity | number in numbers], min(numbers), bin, weight)
  endif;

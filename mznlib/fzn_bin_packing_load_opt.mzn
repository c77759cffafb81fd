include "fzn2amo_first_index.mzn";
include "fzn_bin_packing_load.mzn";
include "fzn_bin_packing_load_reif.mzn";

% Absent items go to a spare bin. The standard one lets present items go there too.
predicate fzn_bin_packing_load_opt(
  array [int] of var int: load,
  array [int] of var opt int: bin,
  array [int] of int: weight
) =
  let {
    int: first = fzn2amo_first_index(index_set(load));
    int: spare = first + length(load);
    var int: left_out = sum (i in index_set(bin)) (weight[i] * bool2int(absent(bin[i])));
  } in
  forall (b in bin) ((b default (spare - 1)) != spare) /\
  fzn_bin_packing_load(
    array1d(first..spare, array1d(load) ++ [left_out]),
    [b default spare | b in bin],
    array1d(weight)
  );

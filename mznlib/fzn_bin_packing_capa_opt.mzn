include "fzn2amo_first_index.mzn";
include "fzn_bin_packing_capa.mzn";
include "fzn_bin_packing_capa_reif.mzn";

% Absent items go to a spare bin. The standard one lets present items go there too.
predicate fzn_bin_packing_capa_opt(
  array [int] of int: capacity,
  array [int] of var opt int: bin,
  array [int] of int: weight
) =
  let {
    int: first = fzn2amo_first_index(index_set(capacity));
    int: spare = first + length(capacity);
  } in
  forall (b in bin) ((b default (spare - 1)) != spare) /\
  fzn_bin_packing_capa(
    array1d(first..spare, array1d(capacity) ++ [sum(weight)]),
    [b default spare | b in bin],
    array1d(weight)
  );

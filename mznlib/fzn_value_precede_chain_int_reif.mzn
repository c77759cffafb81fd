include "fzn_value_precede_int_reif.mzn";

predicate fzn_value_precede_chain_int_reif(
  array [int] of int: chain,
  array [int] of var int: xs,
  var bool: r
) =
  let {
    array [int] of int: values = array1d(chain);
    array [2..length(values)] of var bool: in_order;
  } in
  forall (i in 2..length(values)) (
    fzn_value_precede_int_reif(values[i - 1], values[i], xs, in_order[i])
  ) /\
  (r <-> forall (in_order));

include "fzn_value_precede_int_reif.mzn";

predicate fzn_value_precede_chain_int_reif(
  array [int] of int: order,
  array [int] of var int: xs,
  var bool: b
) =
  let {
    array [int] of int: values = array1d(order);
    array [2..length(values)] of var bool: in_order;
  } in
  forall (i in 2..length(values)) (
    fzn_value_precede_int_reif(values[i - 1], values[i], xs, in_order[i])
  ) /\
  (b <-> forall (in_order));

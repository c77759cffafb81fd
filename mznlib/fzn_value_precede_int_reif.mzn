predicate fzn_value_precede_int_reif(
  int: earlier,
  int: later,
  array [int] of var int: xs,
  var bool: r
) =
  r <-> forall (i in index_set(xs)) (
    xs[i] = later -> exists (j in min(index_set(xs))..i - 1) (xs[j] = earlier)
  );

predicate fzn_value_precede_int_reif(
  int: before,
  int: after,
  array [int] of var int: xs,
  var bool: b
) =
  b <-> forall (i in index_set(xs)) (
    xs[i] = after -> exists (j in min(index_set(xs))..i - 1) (xs[j] = before)
  );

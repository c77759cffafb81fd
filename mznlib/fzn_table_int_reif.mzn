predicate fzn_table_int_reif(
  array [int] of var int: xs,
  array [int, int] of int: rows,
  var bool: r
) =
  r <-> exists (row in index_set_1of2(rows)) (forall (i in index_set(xs)) (xs[i] = rows[row, i]));

include "fzn2amo_distinct_count.mzn";

predicate fzn_nvalue_reif(var int: n, array [int] of var int: xs, var bool: b) =
  b <-> n = fzn2amo_distinct_count(xs);

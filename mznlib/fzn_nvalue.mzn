include "fzn2amo_distinct_count.mzn";

predicate fzn_nvalue(var int: n, array [int] of var int: xs) = n = fzn2amo_distinct_count(xs);

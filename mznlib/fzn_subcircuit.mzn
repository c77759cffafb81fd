include "fzn2amo_first_index.mzn";

predicate fzn2amo_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  fzn2amo_subcircuit(xs, fzn2amo_first_index(index_set(xs)));

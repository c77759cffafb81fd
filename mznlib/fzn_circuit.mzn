include "fzn2amo_first_index.mzn";

predicate fzn2amo_circuit(array [int] of var int: xs, int: first);

predicate fzn_circuit(array [int] of var int: xs) =
  fzn2amo_circuit(xs, fzn2amo_first_index(index_set(xs)));

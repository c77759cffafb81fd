include "fzn2amo_first_index.mzn";

predicate fzn2amo_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  forall (x in xs) (x in index_set(xs)) /\
  fzn2amo_subcircuit(xs, fzn2amo_first_index(index_set(xs)));

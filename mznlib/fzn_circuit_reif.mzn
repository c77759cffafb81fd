include "fzn_subcircuit_reif.mzn";

predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  let { var bool: is_subcircuit } in
  fzn_subcircuit_reif(xs, is_subcircuit) /\
  (b <-> is_subcircuit /\ forall (i in index_set(xs)) (xs[i] != i));

include "fzn2amo_machine.mzn";

predicate fzn_cumulatives(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var int: machine,
  array [int] of var int: bound,
  bool: is_upper_bound,
  int: min_machine
) =
  forall (k in 1..length(bound)) (
    fzn2amo_machine(
      array1d(start), array1d(duration), array1d(resource),
      [m = min_machine + k - 1 | m in machine],
      array1d(bound)[k], is_upper_bound
    )
  );

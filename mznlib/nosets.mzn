% Set variables reach the solver as they are, even if a model includes this file. The standard one
% gives wrong answers for `diff` in MiniZinc 2.6.4, and for a reified `<=` in 2.10. Only the
% functions that models call are kept.

function array [int] of var bool: set2bools(var set of int: s, set of int: universe) =
  let {
    set of int: span = if card(universe) = 0 then 1..0 else min(universe)..max(universe) endif;
  } in array1d(span, [value in universe /\ value in s | value in span]);

function array [int] of var bool: set2bools(var set of int: s) = set2bools(s, ub(s));

function array [int] of var bool: setarray2bools(array [int] of var set of int: sets) =
  [member | s in sets, member in set2bools(s)];

% Set variables reach the solver as they are, even if a model includes this file. The standard one
% gives wrong answers for `diff` in MiniZinc 2.6.4, and for a reified `<=` in 2.10. Only the
% functions that models call are kept, each also on fixed sets for the sake of output items.

function set of int: fzn2amo_span(set of int: s) =
  if card(s) = 0 then 1..0 else min(s)..max(s) endif;

function array [int] of var bool: set2bools(var set of int: x, set of int: ubx) =
  array1d(fzn2amo_span(ubx), [v in ubx /\ v in x | v in fzn2amo_span(ubx)]);

function array [int] of bool: set2bools(set of int: x, set of int: ubx) =
  array1d(fzn2amo_span(ubx), [v in ubx /\ v in x | v in fzn2amo_span(ubx)]);

function array [int] of var bool: set2bools(var set of int: x) = set2bools(x, ub(x));

function array [int] of bool: set2bools(set of int: x) = set2bools(x, x);

function array [int] of var bool: setarray2bools(array [int] of var set of int: x) =
  [member | s in x, member in set2bools(s)];

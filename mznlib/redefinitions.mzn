% Set variables reach the solver as they are. The standard nosets.mzn is left out on purpose: it
% gives wrong answers for `diff` in MiniZinc 2.6.4, and for a reified `<=` in 2.10.

% MiniZinc 2.6.4 would leave this result without a universe.
function var set of int: set_symdiff(var set of int: s, var set of int: t) :: promise_total =
  let {
    var set of ub(s) union ub(t): r :: is_defined_var;
    constraint set_symdiff(s, t, r) :: defines_var(r);
  } in r;

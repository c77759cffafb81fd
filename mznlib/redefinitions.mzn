% MiniZinc 2.6.4 would leave this result without a universe.
function var set of int: set_symdiff(var set of int: s, var set of int: t) :: promise_total =
  let {
    var set of ub(s) union ub(t): r :: is_defined_var;
    constraint set_symdiff(s, t, r) :: defines_var(r);
  } in r;

% As the standard form, but the search starts from the values `y`.
annotation relax_and_reconstruct(array [int] of var int: x, int: p, array [int] of int: y);

% The standard form turns the limit into a helper's domain, which loses the constraint's name.
% Without the `let`, MiniZinc would rewrite the sum into this very call.
predicate fzn_count_geq(array [int] of var int: xs, var int: value, var int: n) =
  let { array [int] of var int: hits = [bool2int(x = value) | x in xs]; } in sum(hits) <= n;

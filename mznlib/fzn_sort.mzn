include "all_different.mzn";

% As the standard form, with two additions that spare a search through wide domains: the totals are
% equal, and the inputs decide the permutation, since equal ones keep their order.
predicate fzn_sort(array [int] of var int: xs, array [int] of var int: ys) =
  let {
    array [int] of var int: given = array1d(xs);
    array [int] of var int: sorted = array1d(ys);
    int: n = length(given);
    array [1..n] of var 1..n: place;
    bool: can_be_summed = forall (x in given ++ sorted) (
      if has_bounds(x) then max(-lb(x), ub(x)) <= 1000000000000000000 div n else false endif
    );
  } in
  forall (i in 1..n) (sorted[place[i]] = given[i])
  /\ all_different(place)
  /\ forall (i in 2..n) (sorted[i - 1] <= sorted[i])
  /\ forall (i, j in 1..n where i < j /\ n <= 100) (given[i] <= given[j] <-> place[i] < place[j])
  /\ if can_be_summed then sum(given) = sum(sorted) else true endif;

% A job shop.
include "disjunctive.mzn";
include "../noise.mzn";

int: n = 10;
array[1..n, 1..n] of int: duration = array2d(1..n, 1..n, [noise(j, m, 1..20) | j, m in 1..n]);
array[1..n, 1..n] of var 0..250: start;
var 0..250: makespan;
constraint forall(j in 1..n)(
  let { array[int] of int: route = sort_by([m | m in 1..n], [noise(m, j + n, 1..999) | m in 1..n]) } in
  forall(k in 1..n)(start[j, route[k]] + duration[j, route[k]] <=
    if k < n then start[j, route[k + 1]] else makespan endif));
constraint forall(m in 1..n)(disjunctive(start[.., m], duration[.., m]));
solve minimize makespan;

% Lay a graph out on a line so that its longest edge is short.
include "inverse.mzn";
include "../noise.mzn";

int: n = 40;
array[1..n] of var 1..n: place;
array[1..n] of var 1..n: node;
var 1..n: longest;
constraint inverse(place, node);
constraint forall(i, j in 1..n where i < j /\ noise(i, j, 1..17) = 1)(
  place[i] - place[j] <= longest /\ place[j] - place[i] <= longest);
solve minimize longest;

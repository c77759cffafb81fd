% Every row and column of a grid is a word of one random automaton.
include "regular.mzn";
include "../noise.mzn";

int: n = 12;
int: states = 20;
array[1..states, 1..4] of int: next = array2d(1..states, 1..4, [
  if noise(q, s, 1..7) <= 2 then 0 else noise(s + 9, q, 1..states) endif | q in 1..states, s in 1..4
]);
array[1..n, 1..n] of var 1..4: cell;
constraint forall(i in 1..n)(
  regular(cell[i, ..], states, 4, next, noise(i, 1, 1..states), 1..states - 4) /\
  regular(cell[.., i], states, 4, next, noise(i, 2, 1..states), 1..states - 4));

% A roster of 30 nurses and 28 days. Three rules clash, and without any one of them it has a solution:
% a nurse has asked for a night, is wanted on the next early shift, and must rest in between.
include "global_cardinality.mzn";
include "noise.mzn";
set of int: Nurse = 1..30;
set of int: Day = 1..28;
set of int: Shift = 1..4;
int: early = 1;
int: night = 3;
int: off = 4;

array[Nurse, Day] of var Shift: shift;

constraint :: "cover"
  forall(d in Day, s in 1..night)(sum(n in Nurse)(shift[n, d] = s) >= noise(d, s, 3..6));
constraint :: "days off"
  forall(n in Nurse, w in 1..4)(sum(d in 7 * w - 6..7 * w)(shift[n, d] = off) >= 2);
constraint :: "fair shares"
  forall(n in Nurse)(global_cardinality(shift[n, ..], [early, night], [3, 2], [10, 8]));
constraint :: "at most three nights in a row"
  forall(n in Nurse, d in 1..25)(exists(e in d..d + 3)(shift[n, e] != night));
constraint :: "rest after a night"
  forall(n in Nurse, d in 2..28)(shift[n, d - 1] = night -> shift[n, d] in {night, off});
constraint :: "leave"
  forall(n in Nurse where n != 17)(shift[n, noise(n, 9, Day)] = off);
constraint :: "night on request" shift[17, 12] = night;
constraint :: "training" shift[17, 13] <= 2;

solve satisfy;

% A roster of `scale` times four weeks. It has more sums as it grows, and one longer objective.
include "noise.mzn";
int: scale;
int: weeks = 4 * scale;
set of int: Nurse = 1..25;
set of int: Day = 1..7 * weeks;
set of int: Shift = 1..4;
int: night = 3;
int: off = 4;

array[Nurse, Day] of var Shift: shift;

constraint forall(d in Day, s in 1..night)(sum(n in Nurse)(shift[n, d] = s) >= noise(d, s, 2..6));
constraint forall(n in Nurse, w in 1..weeks)(sum(d in 7 * w - 6..7 * w)(shift[n, d] = off) = 2);
constraint forall(n in Nurse, d in Day where d > 1)(shift[n, d - 1] = night -> shift[n, d] != 1);

solve minimize sum(n in Nurse, d in Day)([noise(d, 4 * n + s, 1..4) | s in Shift][shift[n, d]]);

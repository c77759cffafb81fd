% best: 559
% School timetabling: no clashes, subjects spread over the week, and few gaps for teachers
int: n = 12; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: CLASS = 1..n; set of int: SUBJECT = 1..7; set of int: TEACHER = 1..3 * n div 2 + 1;
set of int: DAY = 1..5; set of int: HOUR = 1..6;
array[SUBJECT] of int: hours = [5, 5, 4, 4, 4, 3, 3];
array[CLASS, SUBJECT] of int: teacher = array2d(CLASS, SUBJECT, [(c * 7 + s) mod card(TEACHER) + 1 | c in CLASS, s in SUBJECT]);

array[CLASS, DAY, HOUR] of var 0..7: lesson;

array[TEACHER, DAY, HOUR] of var 0..1: busy = array3d(TEACHER, DAY, HOUR, [
  sum(c in CLASS, s in SUBJECT where teacher[c, s] = t)(lesson[c, d, h] = s) | t in TEACHER, d in DAY, h in HOUR]);
constraint forall(c in CLASS)(global_cardinality([lesson[c, d, h] | d in DAY, h in HOUR], [s | s in SUBJECT], hours));
constraint forall(c in CLASS, d in DAY, h in 1..4)(lesson[c, d, h] != 0);
constraint forall(c in CLASS, d in DAY)(alldifferent_except_0([lesson[c, d, h] | h in HOUR]));
var int: total = sum(t in TEACHER, d in DAY)(
  5 * exists(h in HOUR)(busy[t, d, h] = 1)
  + 3 * sum(h in 2..5)(busy[t, d, h] = 0 /\ exists(g in 1..h - 1)(busy[t, d, g] = 1) /\ exists(g in h + 1..6)(busy[t, d, g] = 1))
  + sum(h in HOUR where rnd(2, t * 100 + d * 10 + h, 1, 5) = 1)(2 * busy[t, d, h]));
solve minimize total;

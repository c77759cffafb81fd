% best: 1355
% Nurse roster with soft preferences and fairness, as a 0/1 matrix
int: n = 50; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: days = 28;
set of int: NURSE = 1..n; set of int: DAY = 1..days;
enum SHIFT = {Off, Early, Late, Night};
set of SHIFT: WORK = Early..Night;
set of DAY: WEEKEND = {d | d in DAY where d mod 7 in {6, 0}};
array[DAY, WORK] of int: need = array2d(DAY, WORK, [
  (n * (if s = Early then 26 elseif s = Late then 20 else 12 endif)) div (if d in WEEKEND then 125 else 100 endif)
  + rnd(1, d * 4 + s, 0, 1) | d in DAY, s in WORK]);
array[NURSE] of bool: senior = [i mod 4 = 1 | i in NURSE];
array[NURSE] of int: contract = [if i mod 5 = 0 then 12 else 18 endif | i in NURSE];
array[NURSE, DAY] of bool: leave = array2d(NURSE, DAY, [rnd(2, i * 100 + d, 1, 100) <= 4 | i in NURSE, d in DAY]);
array[NURSE, DAY, SHIFT] of int: dislike = array3d(NURSE, DAY, SHIFT, [
  if s = Off then 0 else
    (if rnd(3, i * 100 + d, 1, 100) <= 25 then rnd(4, i * 100 + d, 3, 9) else 0 endif) + rnd(5, i * 4 + s, 0, 3)
  endif | i in NURSE, d in DAY, s in SHIFT]);

array[NURSE, DAY, SHIFT] of var bool: x;

constraint forall(i in NURSE, d in DAY)(sum(s in SHIFT)(x[i, d, s]) = 1);

constraint forall(d in DAY, s in WORK)((count(i in NURSE)(x[i, d, s]) >= need[d, s]) :: "cover day \(d) \(s)");
constraint forall(d in DAY, s in WORK)(exists(i in NURSE where senior[i])(x[i, d, s]) :: "senior day \(d) \(s)");
constraint forall(i in NURSE, d in DAY where leave[i, d])((x[i, d, Off]) :: "leave \(i)");
constraint :: "rest" forall(i in NURSE, d in 1..days - 1)(
  (x[i, d, Night] -> x[i, d + 1, Night] \/ x[i, d + 1, Off]) /\ (x[i, d, Late] -> not x[i, d + 1, Early]));
constraint :: "five in a row" forall(i in NURSE, d in 1..days - 5)(exists(e in d..d + 5)(x[i, e, Off]));
constraint :: "three nights" forall(i in NURSE, d in 1..days - 3)(exists(e in d..d + 3)(not x[i, e, Night]));
array[NURSE] of var int: worked = [sum(d in DAY)(not x[i, d, Off]) | i in NURSE];
constraint forall(i in NURSE)((worked[i] <= contract[i] + 2) :: "hours \(i)");

array[NURSE] of var int: nights = [count(d in DAY)(x[i, d, Night]) | i in NURSE];
array[NURSE] of var int: unhappy = [sum(d in DAY)(sum(s in WORK)(dislike[i, d, s] * x[i, d, s])) | i in NURSE];
var int: cost = sum(unhappy)
  + 5 * sum(i in NURSE)(abs(worked[i] - contract[i]))
  + 4 * sum(i in NURSE, d in WEEKEND where d mod 7 = 6)((x[i, d, Off]) != (x[i, d + 1, Off]))
  + 3 * sum(i in NURSE, d in 2..days - 1)(x[i, d - 1, Off] /\ not x[i, d, Off] /\ x[i, d + 1, Off]);
var int: unfair = max(unhappy) + 2 * (max(nights) - min(nights));
var int: total = cost + 10 * unfair;
solve minimize total;

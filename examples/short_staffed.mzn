% Twelve nurses cover two shifts for two weeks, but five of them are on a course on day 10.
enum Shift = {Off, Day, Night};
set of int: NURSE = 1..12;
set of int: DAY = 1..14;
array [Day..Night] of int: need = array1d(Day..Night, [5, 3]);
array [NURSE, DAY] of var Shift: x;

constraint forall (d in DAY, s in Day..Night) (
  (count (i in NURSE) (x[i, d] = s) >= need[s]) :: "cover day \(d) \(s)"
);
constraint forall (i in 1..5) ((x[i, 10] = Off) :: "course \(i)");
constraint :: "rest" forall (i in NURSE, d in 1..13) (x[i, d] = Night -> x[i, d + 1] != Day);

var int: nights = sum (i in NURSE, d in DAY) (x[i, d] = Night);
solve minimize nights;
output ["\(nights) night shifts\n"];

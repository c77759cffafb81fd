% best: 930
% A flexible job shop with optional tasks and no set-up times: least makespan
int: n = 40; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: k = 5; int: m = 10;
set of int: JOB = 1..n; set of int: OP = 1..n * k; set of int: MACH = 1..m;
array[OP] of JOB: job = [(o - 1) div k + 1 | o in OP];
array[OP] of set of MACH: able = [{rnd(1, o * 3 + a, 1, m) | a in 0..2} | o in OP];
array[OP, MACH] of int: time = array2d(OP, MACH, [rnd(2, o, 10, 60) + rnd(3, o * m + r, 0, 20) | o in OP, r in MACH]);
array[JOB] of int: release = [rnd(6, j, 0, 8 * n) | j in JOB];
int: horizon = max(release) + sum(o in OP)(max(r in able[o])(time[o, r]) + 20);

array[OP] of var 0..horizon: start;
array[OP] of var 10..80: dur;
array[OP, MACH] of var opt 0..horizon: on;

constraint forall(o in OP, r in MACH diff able[o])(absent(on[o, r]));
constraint forall(o in OP)(start[o] >= release[job[o]]
  /\ alternative(start[o], dur[o], [on[o, r] | r in able[o]], [time[o, r] | r in able[o]]));
constraint forall(o in OP where o mod k != 0)(start[o] + dur[o] <= start[o + 1]);
constraint forall(r in MACH)(disjunctive([on[o, r] | o in OP where r in able[o]], [time[o, r] | o in OP where r in able[o]]));
solve minimize max(j in JOB)(start[j * k] + dur[j * k]);

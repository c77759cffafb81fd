% best: 22743
% The lines again, as one circuit through the jobs and a start for each line
int: n = 80; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: m = 5;
set of int: JOB = 1..n; set of int: MACH = 1..m;
array[JOB] of int: time = [rnd(1, j, 20, 100) | j in JOB];
array[JOB, JOB] of int: setup = array2d(JOB, JOB, [if a = b then 0 else rnd(2, a * n + b, 15, 30) endif | a, b in JOB]);
array[JOB] of int: due = [time[j] + rnd(3, j, 0, 60 * n div m) | j in JOB];
array[JOB] of int: weight = [rnd(4, j, 1, 9) | j in JOB];
int: horizon = sum(time) + 30 * n;

array[1..n + m] of var 1..n + m: before;
array[1..n + m] of var 0..horizon: finish;

constraint circuit(before);
constraint forall(r in MACH)(finish[n + r] = 0);
constraint forall(j in JOB)(finish[j] = finish[before[j]] + time[j]
  + [if a in JOB then setup[a, j] else 0 endif | a in 1..n + m][before[j]]);
solve minimize sum(j in JOB)(weight[j] * max(0, finish[j] - due[j]));

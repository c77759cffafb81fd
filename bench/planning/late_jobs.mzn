% best: 5
% One machine with releases: least weight of the late jobs
int: n = 100; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: m = 1;
set of int: JOB = 1..n; set of int: MACH = 1..m;
array[JOB] of int: time = [rnd(1, j, 20, 100) | j in JOB];
array[JOB, JOB] of int: setup = array2d(JOB, JOB, [if a = b then 0 else rnd(2, a * n + b, 15, 30) endif | a, b in JOB]);
array[JOB] of int: due = [time[j] + rnd(3, j, 0, 60 * n div m) | j in JOB];
array[JOB] of int: weight = [rnd(4, j, 1, 9) | j in JOB];
int: horizon = sum(time) + 30 * n;
array[JOB] of var 0..horizon: start;
constraint forall(j in JOB)(start[j] >= rnd(5, j, 0, due[j] - time[j]));
constraint disjunctive(start, time);
solve minimize sum(j in JOB)(weight[j] * (start[j] + time[j] > due[j] + 100));

% best: 22743
% Identical lines with set-up times and weighted tardiness, stated pair by pair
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

array[JOB] of var 0..horizon: finish;
array[JOB] of var MACH: line;

constraint forall(j in JOB)(finish[j] >= time[j]);
constraint forall(a, b in JOB where a < b)(line[a] != line[b]
  \/ finish[b] - time[b] >= finish[a] + setup[a, b] \/ finish[a] - time[a] >= finish[b] + setup[b, a]);
solve minimize sum(j in JOB)(weight[j] * max(0, finish[j] - due[j]));

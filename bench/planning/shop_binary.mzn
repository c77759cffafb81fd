% best: 20353
% The shop again, as an integer program: 0/1 assignments and orders, with big-M rows
int: n = 40; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: k = 5; int: m = 10; int: families = 6;
set of int: JOB = 1..n; set of int: OP = 1..n * k; set of int: MACH = 1..m;
array[OP] of JOB: job = [(o - 1) div k + 1 | o in OP];
array[OP] of set of MACH: able = [{rnd(1, o * 3 + a, 1, m) | a in 0..2} | o in OP];
array[OP, MACH] of int: time = array2d(OP, MACH, [rnd(2, o, 10, 60) + rnd(3, o * m + r, 0, 20) | o in OP, r in MACH]);
array[JOB] of int: family = [rnd(4, j, 1, families) | j in JOB];
array[1..families, 1..families] of int: setup = array2d(1..families, 1..families,
  [if f = g then 0 else rnd(5, f * families + g, 10, 20) endif | f, g in 1..families]);
array[JOB] of int: release = [rnd(6, j, 0, 8 * n) | j in JOB];
array[JOB] of int: due = [release[j] + rnd(7, j, 250, 250 + 10 * n) | j in JOB];
array[JOB] of int: weight = [rnd(8, j, 1, 9) | j in JOB];
int: horizon = max(release) + sum(o in OP)(max(r in able[o])(time[o, r]) + 20);

array[OP] of var 0..horizon: start;
array[OP, MACH] of var 0..1: on;
array[OP] of var 0..horizon: finish;
array[JOB] of var 0..horizon: late;
int: big = 2 * horizon;

constraint forall(o in OP)(sum(r in MACH)(on[o, r]) = 1 /\ forall(r in MACH diff able[o])(on[o, r] = 0));
constraint forall(o in OP)(start[o] >= release[job[o]] /\ finish[o] = start[o] + sum(r in able[o])(time[o, r] * on[o, r]));
constraint forall(o in OP where o mod k != 0)(finish[o] <= start[o + 1]);
constraint forall(a, b in OP where job[a] < job[b] /\ card(able[a] intersect able[b]) > 0)(
  let { var 0..1: first } in forall(r in able[a] intersect able[b])(
    finish[a] + setup[family[job[a]], family[job[b]]] <= start[b] + big * (3 - first - on[a, r] - on[b, r])
    /\ finish[b] + setup[family[job[b]], family[job[a]]] <= start[a] + big * (2 + first - on[a, r] - on[b, r])));
constraint forall(j in JOB)(late[j] >= finish[j * k] - due[j]);
solve minimize sum(j in JOB)(weight[j] * late[j]);

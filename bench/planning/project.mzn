% best: 67213
% A project with four shared resources: least weighted completion time of its tasks
int: n = 200; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: TASK = 1..n; set of int: RESOURCE = 1..4;
array[TASK] of int: time = [rnd(1, t, 1, 20) | t in TASK];
array[RESOURCE, TASK] of int: need = array2d(RESOURCE, TASK, [max(0, rnd(2, t * 4 + r, -4, 10)) | r in RESOURCE, t in TASK]);
array[TASK] of int: weight = [max(0, rnd(3, t, -9, 9)) | t in TASK];

array[TASK] of var 0..sum(time): start;

constraint forall(t in 11..n, a in 1..rnd(4, t, 0, 2))(
  let { int: p = rnd(5, t * 2 + a, max(1, t - 40), t - 1) } in start[p] + time[p] <= start[t]);
constraint forall(r in RESOURCE)(cumulative(start, time, need[r, ..], 18 + 2 * r));
solve minimize sum(t in TASK)(weight[t] * (start[t] + time[t]));

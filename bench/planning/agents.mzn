% best: 12572
% Generalised assignment: jobs go to agents, and the cheap agent for a job is the slow one
int: n = 200; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: JOB = 1..n; set of int: AGENT = 1..10;
array[JOB, AGENT] of int: hours = array2d(JOB, AGENT, [rnd(1, j * 20 + a, 1, 100) | j in JOB, a in AGENT]);
array[JOB, AGENT] of int: price = array2d(JOB, AGENT, [111 - hours[j, a] + rnd(2, j * 20 + a, -10, 10) | j in JOB, a in AGENT]);

array[JOB] of var AGENT: agent;

constraint forall(a in AGENT)(sum(j in JOB)(hours[j, a] * (agent[j] = a)) <= 8 * sum(hours[.., a]) div 100);
var int: total = sum(j in JOB)(price[j, agent[j]]);
solve minimize total;

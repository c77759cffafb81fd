% best: 24302
% Routes with soft time windows and a packing for the loads: distance, lateness and the last return
int: n = 100; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: m = n div 5; int: cap = 200; int: horizon = 10000; int: service = 200;
set of int: CUST = 1..n; set of int: NODE = 1..n + 2 * m;
set of int: START = n + 1..n + m; set of int: END = n + m + 1..n + 2 * m;
array[NODE] of int: px = [if i in CUST then rnd(1, i, 0, 1000) else 500 endif | i in NODE];
array[NODE] of int: py = [if i in CUST then rnd(2, i, 0, 1000) else 500 endif | i in NODE];
array[NODE] of int: demand = [if i in CUST then rnd(3, i, 5, 35) else 0 endif | i in NODE];
array[NODE] of int: opens = [if i in CUST then rnd(4, i, 700, 6500) else 0 endif | i in NODE];
array[NODE] of int: closes = [if i in CUST then opens[i] + rnd(5, i, 600, 2400) else horizon endif | i in NODE];
array[NODE] of int: stay = [if i in CUST then service else 0 endif | i in NODE];
array[NODE, NODE] of int: dist = array2d(NODE, NODE,
  [round(sqrt((px[i] - px[j]) * (px[i] - px[j]) + (py[i] - py[j]) * (py[i] - py[j]))) | i, j in NODE]);
array[NODE] of var NODE: succ;
array[NODE] of var 1..m: vehicle;
array[NODE] of var 0..2*horizon: arrive;
array[NODE] of var int: begin = [max(arrive[i], opens[i]) | i in NODE];
constraint circuit(succ);
constraint forall(v in 1..m)(
  succ[n + m + v] = n + v mod m + 1 /\ vehicle[n + v] = v /\ vehicle[n + m + v] = v /\ arrive[n + v] = 0);
constraint bin_packing(cap, vehicle, demand);
constraint forall(i in CUST union START)(
  vehicle[succ[i]] = vehicle[i]
  /\ arrive[succ[i]] = begin[i] + stay[i] + dist[i, succ[i]]);
solve minimize sum(i in CUST union START)(dist[i, succ[i]]) + 2*sum(i in CUST)(max(0, begin[i]-closes[i])) + max(i in END)(arrive[i]);

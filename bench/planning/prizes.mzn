% best: 3993
% A round trip of limited length that collects the most prizes
int: n = 120; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: NODE = 1..n;
array[NODE] of int: px = [rnd(1, i, 0, 1000) | i in NODE];
array[NODE] of int: py = [rnd(2, i, 0, 1000) | i in NODE];
array[NODE, NODE] of int: dist = array2d(NODE, NODE,
  [round(sqrt((px[i] - px[j]) * (px[i] - px[j]) + (py[i] - py[j]) * (py[i] - py[j]))) | i, j in NODE]);

array[NODE] of var NODE: next;

constraint subcircuit(next) /\ next[1] != 1;
constraint sum(i in NODE)(dist[i, next[i]]) <= 4000;
solve maximize sum(i in NODE where next[i] != i)(rnd(3, i, 1, 99));

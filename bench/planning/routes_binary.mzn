% best: 17676
% The routes again, as an integer program: a 0/1 variable for each arc, with big-M rows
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
int: depot = n + 1; set of int: STOP = 1..depot;

array[STOP, STOP] of var 0..1: drive;
array[CUST] of var 0..horizon: arrive;
array[CUST] of var 0..cap: load;

constraint forall(i in STOP)(drive[i, i] = 0);
constraint forall(i in CUST)(sum(j in STOP)(drive[i, j]) = 1 /\ sum(j in STOP)(drive[j, i]) = 1);
constraint sum(j in CUST)(drive[depot, j]) <= m;
constraint forall(i in CUST)(arrive[i] >= opens[i] /\ arrive[i] <= closes[i] /\ load[i] >= demand[i]
  /\ arrive[i] >= dist[depot, i] * drive[depot, i]
  /\ arrive[i] + (service + dist[i, depot]) * drive[i, depot] <= horizon);
constraint forall(i, j in CUST where i != j)(
  arrive[j] >= arrive[i] + service + dist[i, j] - 2 * horizon * (1 - drive[i, j])
  /\ load[j] >= load[i] + demand[j] - cap * (1 - drive[i, j]));
solve minimize sum(i, j in STOP)(dist[i, j] * drive[i, j]);

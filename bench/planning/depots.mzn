% best: 34717
% Facility location: each shop is served by one depot of limited capacity
int: n = 200; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: SHOP = 1..n; set of int: SITE = 1..n div 5;
array[SHOP] of int: demand = [rnd(1, i, 5, 35) | i in SHOP];
array[SITE] of int: capacity = [rnd(2, j, 200, 500) | j in SITE];
array[SITE] of int: rent = [rnd(3, j, 300, 900) + 3 * capacity[j] | j in SITE];
array[SHOP, SITE] of int: haul = array2d(SHOP, SITE, [demand[i] *
  (abs(rnd(4, i, 0, 100) - rnd(5, j, 0, 100)) + abs(rnd(6, i, 0, 100) - rnd(7, j, 0, 100))) div 4 | i in SHOP, j in SITE]);

array[SHOP] of var SITE: site;
array[SITE] of var bool: open;

constraint forall(i in SHOP)(open[site[i]]);
constraint forall(j in SITE)(sum(i in SHOP)(demand[i] * (site[i] = j)) <= capacity[j]);
var int: total = sum(j in SITE)(rent[j] * open[j]) + sum(i in SHOP)(haul[i, site[i]]);
solve minimize total;

% best: 30656
% Facility location with capacities: each of n clients names its one site
int: n = 150; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: sites = n div 5;
set of int: CLIENT = 1..n; set of int: SITE = 1..sites;
array[CLIENT] of int: demand = [rnd(1, c, 5, 35) | c in CLIENT];
array[SITE] of int: capacity = [rnd(2, s, 150, 450) | s in SITE];
array[SITE] of int: rent = [rnd(3, s, 300, 900) + 4 * capacity[s] | s in SITE];
array[CLIENT, SITE] of int: transport = array2d(CLIENT, SITE, [demand[c] *
  (abs(rnd(4, c, 0, 100) - rnd(5, s, 0, 100)) + abs(rnd(6, c, 0, 100) - rnd(7, s, 0, 100))) div 4 | c in CLIENT, s in SITE]);

array[CLIENT] of var SITE: site;

constraint forall(s in SITE)(sum(c in CLIENT)(demand[c] * (site[c] = s)) <= capacity[s]);
var int: total = sum(c in CLIENT)(transport[c, site[c]]) + sum(s in SITE)(rent[s] * exists(c in CLIENT)(site[c] = s));
solve minimize total;

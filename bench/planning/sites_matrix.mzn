% best: 30656
% The problem of sites.mzn, written as an integer program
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

array[CLIENT, SITE] of var 0..1: serves;
array[SITE] of var 0..1: open;

constraint forall(c in CLIENT)(sum(serves[c, ..]) = 1);
constraint forall(s in SITE)(sum(c in CLIENT)(demand[c] * serves[c, s]) <= capacity[s] * open[s]);
var int: total = sum(c in CLIENT, s in SITE)(transport[c, s] * serves[c, s]) + sum(s in SITE)(rent[s] * open[s]);
solve minimize total;

% best: 811
% Set covering: n duties, of which each of n / 5 trips needs one
int: n = 2500; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: DUTY = 1..n;
array[DUTY] of var bool: used;

constraint forall(t in 1..n div 5)(exists(k in 1..60)(used[rnd(1, t * 100 + k, 1, n)]));
var int: total = sum(d in DUTY)(rnd(2, d, 10, 100) * used[d]);
solve minimize total;

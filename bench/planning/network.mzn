% best: 26659
% Fixed-charge network flow: n places, each linked to six others, and three sources
int: n = 60; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: PLACE = 1..n; set of int: ARC = 1..6 * n;
array[ARC] of PLACE: tail = [(a - 1) div 6 + 1 | a in ARC];
array[ARC] of PLACE: head = [(tail[a] + (if a mod 6 = 0 then 0 else rnd(1, a, 1, n - 2) endif)) mod n + 1 | a in ARC];
array[PLACE] of int: need = [if p <= 3 then 0 else rnd(2, p, 0, 30) endif | p in PLACE];

array[ARC] of var 0..400: flow;
array[ARC] of var bool: built;

constraint forall(a in ARC)(not built[a] -> flow[a] = 0);
constraint forall(p in 4..n)(
  sum(a in ARC where head[a] = p)(flow[a]) - sum(a in ARC where tail[a] = p)(flow[a]) = need[p]);
var int: total = sum(a in ARC)(rnd(3, a, 200, 900) * built[a] + rnd(4, a, 1, 6) * flow[a]);
solve minimize total;

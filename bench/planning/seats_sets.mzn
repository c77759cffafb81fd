% best: 1190
% Seating, with a set of guests for each table
int: n = 96; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: GUEST = 1..n; set of int: TABLE = 1..n div 8;
function int: liking(int: a, int: b) = if rnd(1, a * 1000 + b, 1, n) <= 24 then rnd(2, a * 1000 + b, -4, 9) else 0 endif;

array[TABLE] of var set of GUEST: party;

constraint partition_set(party, GUEST);
constraint forall(t in TABLE)(card(party[t]) = 8);
constraint forall(a, b in GUEST, t in TABLE where a < b /\ liking(a, b) = -4)(not (a in party[t] /\ b in party[t]));
var int: total = sum(a, b in GUEST where a < b /\ liking(a, b) != 0)(
  liking(a, b) * exists(t in TABLE)(a in party[t] /\ b in party[t]));
solve maximize total;

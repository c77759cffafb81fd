% best: 53
% Cutting stock: pieces of n widths from as few rolls as possible
int: n = 20; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: width = 1000;
set of int: PIECE = 1..n; set of int: ROLL = 1..4 * n;
array[PIECE] of int: size = [rnd(1, p, 120, 480) | p in PIECE];
array[PIECE] of int: order = [rnd(2, p, 3, 14) | p in PIECE];

array[ROLL, PIECE] of var 0..8: cut;

constraint forall(r in ROLL)(sum(p in PIECE)(size[p] * cut[r, p]) <= width);
constraint forall(p in PIECE)(sum(cut[.., p]) >= order[p]);
var int: total = sum(r in ROLL)(sum(cut[r, ..]) > 0);
solve minimize total;

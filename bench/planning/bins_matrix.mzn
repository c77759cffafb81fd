% best: 49
% Bin packing, as a 0/1 matrix
int: n = 120; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: ITEM = 1..n; set of int: BIN = 1..n div 2;
array[ITEM] of int: size = [rnd(1, i, 200, 600) | i in ITEM];
int: capacity = 1000;

array[ITEM, BIN] of var bool: holds;
array[BIN] of var bool: used;

constraint forall(i in ITEM)(sum(holds[i, ..]) = 1);
constraint forall(b in BIN)(sum(i in ITEM)(size[i] * holds[i, b]) <= capacity * used[b]);
var int: total = sum(used);
solve minimize total;

% best: 17
% Graph colouring with the fewest colours
int: n = 150; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: NODE = 1..n; set of int: COLOUR = 1..30;
array[NODE] of set of NODE: later = [{b | b in a + 1..n where rnd(1, a * 1000 + b, 1, n) <= 60} | a in NODE];

array[NODE] of var COLOUR: colour;

constraint forall(a in NODE, b in later[a])(colour[a] != colour[b]);
var int: total = max(colour);
solve minimize total;

% best: 75
% Car sequencing: the fewest overloads of the stations that fit options
int: n = 200; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: SLOT = 1..n; set of int: CLASS = 1..24; set of int: OPTION = 1..5;
array[OPTION] of int: most = [1, 2, 1, 2, 1];
array[OPTION] of int: window = [2, 3, 3, 5, 5];
array[CLASS, OPTION] of int: needs = array2d(CLASS, OPTION,
  [bool2int(rnd(1, c * 10 + o, 1, 100) * window[o] <= 92 * most[o]) | c in CLASS, o in OPTION]);
array[CLASS] of int: orders = [count(s in SLOT)(rnd(2, s, 1, 24) = c) | c in CLASS];

array[SLOT] of var CLASS: class;

constraint global_cardinality(class, [c | c in CLASS], orders);
var int: total = sum(o in OPTION, s in 1..n - window[o] + 1)(
  max(0, sum(t in s..s + window[o] - 1)(needs[class[t], o]) - most[o]));
solve minimize total;

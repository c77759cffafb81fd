% best: 79895
% Lot sizing with overtime, written with conditions and running totals in place of set-up variables
int: n = 15; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: weeks = 16;
set of int: ITEM = 1..n; set of int: WEEK = 1..weeks;
array[ITEM, WEEK] of int: demand = array2d(ITEM, WEEK,
  [if rnd(1, i * 100 + t, 1, 100) <= 25 then 0 else rnd(2, i * 100 + t, 20, 180) endif | i in ITEM, t in WEEK]);
int: cap = 100 * n;

array[ITEM, WEEK] of var 0..cap: make;
array[WEEK] of var 0..cap div 2: overtime;
array[ITEM, WEEK] of var int: stock = array2d(ITEM, WEEK,
  [sum(u in 1..t)(make[i, u] - demand[i, u]) | i in ITEM, t in WEEK]);

constraint forall(i in ITEM, t in WEEK)(stock[i, t] >= 0);
constraint forall(t in WEEK)(
  sum(i in ITEM)(make[i, t] + if make[i, t] > 0 then rnd(4, i, 10, 50) else 0 endif) <= cap + overtime[t]);
var int: total = 12 * sum(overtime)
  + sum(i in ITEM, t in WEEK)(rnd(3, i, 200, 1000) * (make[i, t] > 0) + rnd(5, i, 1, 5) * stock[i, t]);
solve minimize total;

% best: 28447
% Production planning: n products on four lines, with least batches, products of set-ups, and late delivery
int: n = 12; int: seed = 1;
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
int: weeks = 10;
set of int: ITEM = 1..n; set of int: LINE = 1..4; set of int: WEEK = 1..weeks;

array[ITEM, LINE, WEEK] of var bool: runs;
array[ITEM, LINE, WEEK] of var 40..400: batch;
array[ITEM, 0..weeks] of var -1000..1000: stock;

constraint forall(i in ITEM)(stock[i, 0] = 0 /\ stock[i, weeks] >= 0);
constraint forall(i in ITEM, t in WEEK)(
  stock[i, t] = stock[i, t - 1] + sum(l in LINE)(runs[i, l, t] * batch[i, l, t]) - rnd(1, i * 100 + t, 0, 150));
constraint forall(l in LINE, t in WEEK)(
  sum(i in ITEM)(runs[i, l, t] * batch[i, l, t] * rnd(2, i * 10 + l, 1, 3) + 30 * runs[i, l, t]) <= 36 * n);
var int: total = sum(i in ITEM, l in LINE, t in WEEK)(rnd(3, i * 10 + l, 150, 600) * runs[i, l, t])
  + sum(i in ITEM, t in WEEK)(2 * max(stock[i, t], 0) + 7 * max(-stock[i, t], 0));
solve minimize total;

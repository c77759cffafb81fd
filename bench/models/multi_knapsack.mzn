% Multiple-choice knapsack. Its sums grow longer with `scale`.
include "noise.mzn";
int: scale;
set of int: Class = 1..100 * scale;
set of int: Item = 1..8;
set of int: Dimension = 1..5;

array[Class] of var Item: item;

constraint forall(d in Dimension)(
  sum(c in Class)([noise(c, 10 * i + d, 1..60) | i in Item][item[c]]) <= 25 * card(Class));

solve maximize sum(c in Class)([noise(c, i, 1..100) | i in Item][item[c]]);

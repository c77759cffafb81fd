% Every row and column of a grid is a path of one random diagram.
include "mdd.mzn";
include "../noise.mzn";

int: n = 10;
int: width = 8;
int: nodes = 1 + (n - 1) * width;
array[1..nodes] of int: level = [1] ++ [l | l in 2..n, k in 1..width];
array[int] of int: edge = [4 * v + s | v in 1..nodes, s in 0..3 where v = 1 \/ noise(v, s, 1..5) > 2];
array[int] of int: tail = [e div 4 | e in edge];
array[int] of int: head = [
  let { int: l = level[e div 4] } in if l = n then 0 else 1 + (l - 1) * width + noise(e, 5, 1..width) endif
  | e in edge
];
predicate is_path(array[int] of var int: xs) =
  mdd(xs, nodes, level, length(edge), tail, [{e mod 4} | e in edge], head);

array[1..n, 1..n] of var 0..3: cell;
constraint forall(i in 1..n)(is_path(cell[i, ..]) /\ is_path(cell[.., i]));

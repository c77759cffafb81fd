% best: 4294
% Quadratic assignment: a room for each department, so that people walk least
int: n = 40; int: seed = 1;
include "globals.mzn";
% A fixed pseudo-random integer in lo..hi: item i of stream k
function int: rnd(int: k, int: i, int: lo, int: hi) = let {
  int: p = 2147483647;
  int: a = (seed * 7919 + k * 15485863 + i * 1299709 + 12345) mod p;
  int: b = (a * a + 1) mod p;
} in lo + ((b * b + i) mod p) mod (hi - lo + 1);
set of int: DEPARTMENT = 1..n; set of int: ROOM = 1..n;
array[ROOM, ROOM] of int: far = array2d(ROOM, ROOM,
  [abs((a - 1) mod 8 - (b - 1) mod 8) + abs((a - 1) div 8 - (b - 1) div 8) | a, b in ROOM]);
function int: flow(int: i, int: j) = if rnd(1, i * 1000 + j, 1, n) <= 14 then rnd(2, i * 1000 + j, 1, 9) else 0 endif;

array[DEPARTMENT] of var ROOM: room;

constraint all_different(room);
var int: total = sum(i, j in DEPARTMENT where i < j /\ flow(i, j) > 0)(flow(i, j) * far[room[i], room[j]]);
solve minimize total;

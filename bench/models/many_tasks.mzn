% Any plan for tasks that share a crew, with time in seconds.
include "cumulative.mzn";
include "noise.mzn";
int: tasks;
array[1..tasks] of var 0..13000 * tasks: start;
constraint cumulative(start,
  [noise(t, 1, 1800..28800) | t in 1..tasks], [noise(t, 2, 1..5) | t in 1..tasks], 10);
solve :: int_search(start, smallest, indomain_min) satisfy;

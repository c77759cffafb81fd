% Many short tasks with time windows on one machine.
include "disjunctive.mzn";
include "../noise.mzn";

set of int: Task = 1..70;
array[Task] of int: duration = [noise(t, 0, 1..6) | t in Task];
int: horizon = sum(duration) + 2;
array[Task] of var 0..horizon: start;
constraint forall(t in Task)(start[t] >= noise(t, 1, 0..horizon) - 60 /\
  start[t] + duration[t] <= min(horizon, noise(t, 1, 0..horizon) + 60));
constraint disjunctive(start, duration);

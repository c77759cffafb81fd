% A project with three resources.
include "cumulative.mzn";
include "../noise.mzn";

set of int: Job = 1..30;
array[Job] of int: duration = [noise(j, 0, 1..9) | j in Job];
array[Job] of var 0..sum(duration): start;
constraint forall(i, j in Job where i < j /\ noise(i, j, 1..7) = 1)(start[i] + duration[i] <= start[j]);
constraint forall(r in 1..3)(cumulative(start, duration, [noise(j, r + 40, 0..8) | j in Job], 17));
solve minimize max(j in Job)(start[j] + duration[j]);

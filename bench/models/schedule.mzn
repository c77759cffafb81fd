% Multi-mode scheduling. Jobs and horizon grow with `scale`; each job's time window does not.
include "cumulative.mzn";
include "noise.mzn";
int: scale;
set of int: Job = 1..40 * scale;
set of int: Mode = 1..3;
int: window = 40;

array[Job] of var int: start = [let { var 2 * j..2 * j + window: s } in s | j in Job];
array[Job] of var Mode: mode;
array[Job] of var int: duration = [[noise(j, m, 1..3) + 2 * m | m in Mode][mode[j]] | j in Job];

constraint forall(j in Job, gap in {6, noise(j, 0, 7..12)} where j + gap in Job)(
  start[j] + duration[j] <= start[j + gap]);
constraint forall(r in 1..2)(cumulative(
  start, duration, [[noise(j, 3 * r + m, 4..9) - m | m in Mode][mode[j]] | j in Job], 20));

solve minimize start[max(Job)];

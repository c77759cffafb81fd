% Four talks in one room, in slots 1 to 5.
include "all_different.mzn";
array[1..4] of var 1..5: slot;

constraint :: "one room" all_different(slot);
constraint :: "a series, in order" forall(t in 1..2)(slot[t] < slot[t + 1]);
constraint :: "the first speaker lands late" slot[1] >= 3;
constraint :: "the last speaker leaves early" slot[4] <= 2;
constraint :: "nothing in the last slot" forall(t in 1..4)(slot[t] != 5);

solve satisfy;

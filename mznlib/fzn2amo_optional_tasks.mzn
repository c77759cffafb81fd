% What turns optional tasks into plain ones. The solver reads a factor of 0..1 in a duration or a
% usage as the task's presence.

% A task that is known to be absent has no value for `deopt` to give.
function array [int] of var int: fzn2amo_starts(array [int] of var opt int: start) =
  [if ub(occurs(s)) > 0 then deopt(s) else 0 endif | s in start];

function array [int] of var int: fzn2amo_zero_if_absent(
  array [int] of var opt int: start,
  array [int] of var int: amount
) = [amount[i] * bool2int(occurs(start[i])) | i in index_set(start)];

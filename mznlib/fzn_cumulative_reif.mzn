% On a long horizon the standard one charges a task of no duration its usage.
predicate fzn_cumulative_reif(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity,
  var bool: bb
) =
  let {
    set of int: tasks = {i | i in index_set(start) where ub(duration[i]) > 0 /\ ub(resource[i]) > 0};
    array [int] of var int: starts = [start[i] | i in tasks];
    % The load rises only when a task starts. Fixed times propagate better, if they are few.
    array [int] of var int: times =
      if length(starts) = 0 \/ exists (s in starts) (not has_bounds(s)) then
        starts
      elseif ub_array(starts) - lb_array(starts) > 5000 then
        starts
      else
        [time | time in lb_array(starts)..ub_array(starts)]
      endif;
  } in
  bb <-> (length(start) = 0 \/ capacity >= 0) /\ forall (time in times) (
    sum (i in tasks) (
      resource[i] * bool2int(start[i] <= time /\ time < start[i] + duration[i])
    ) <= capacity
  );

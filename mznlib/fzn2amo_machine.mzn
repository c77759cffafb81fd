include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";

% One machine of `cumulatives`. Its bound holds only while some task runs on it.
predicate fzn2amo_machine(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  array [int] of var bool: is_here,
  var int: bound,
  bool: is_upper_bound
) =
  let { set of int: tasks = {i | i in index_set(start) where ub(is_here[i]) > 0} } in
  if is_upper_bound /\ forall (i in tasks) (lb(resource[i]) >= 0) then
    fzn_cumulative(
      [start[i] | i in tasks],
      [duration[i] | i in tasks],
      [resource[i] * bool2int(is_here[i]) | i in tasks],
      if lb(bound) >= 0 then bound else max(bound, 0) endif
    ) /\
    forall (i in tasks) (is_here[i] /\ duration[i] > 0 -> bound >= 0)
  else
    forall (j in tasks, time in [start[j], start[j] + duration[j]]) (
      let {
        array [int] of var bool: runs =
          [is_here[i] /\ start[i] <= time /\ time < start[i] + duration[i] | i in tasks];
        array [int] of var int: usage = [resource[i] | i in tasks];
        var int: load = sum (k in index_set(runs)) (usage[k] * bool2int(runs[k]));
      } in exists (runs) -> if is_upper_bound then load <= bound else load >= bound endif
    )
  endif;

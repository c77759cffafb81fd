% The standard one is false when every task is absent, though the plain constraint then holds.
predicate fzn_span_reif(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration,
  var bool: b
) =
  let {
    var int: first = span_start default 0;
    var int: last = first + span_duration;
    array [int] of var int: at = arrayXd(start, [s default 0 | s in start]);
  } in
  b <-> forall (i in index_set(start)) (
    occurs(start[i]) -> occurs(span_start) /\ first <= at[i] /\ at[i] + duration[i] <= last
  ) /\ (
    absent(span_start) /\ span_duration = 0 \/
    exists (i in index_set(start)) (occurs(start[i]) /\ at[i] = first) /\
    exists (i in index_set(start)) (occurs(start[i]) /\ at[i] + duration[i] = last)
  );

include "fzn_span_reif.mzn";

% The standard one crashes MiniZinc 2.6.4 if a task is known to be absent.
predicate fzn_span(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) = fzn_span_reif(span_start, span_duration, start, duration, true);

% The standard library cannot reify the globals `maximum` and `minimum`.
predicate array_int_maximum_reif(var int: m, array [int] of var int: xs, var bool: b) =
  b <-> m = max(xs);

predicate array_int_minimum_reif(var int: m, array [int] of var int: xs, var bool: b) =
  b <-> m = min(xs);

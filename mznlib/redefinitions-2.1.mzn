% A single value is an equation, which shows that `var {0.5, 1.5}` is not continuous.
predicate float_in(var float: x, float: l, float: u) =
  if l = u then x = l else x >= l /\ x <= u endif;

% MiniZinc makes `x != c` a gap in the domain, too narrow for the 16 digits that it writes.
predicate float_dom(var float: x, array [int] of float: as) =
  exists (i in 1..length(as) div 2) (float_in(x, as[2 * i - 1], as[2 * i]))
  /\ forall (i in 1..length(as) div 2 - 1) (
    let { float: before = as[2 * i]; float: gap = as[2 * i + 1] - before; } in
    if gap <= 1e-15 * abs(before) then float_lin_ne([1.0], [x], before + gap / 2) else true endif
  );

test fzn2amo_has_few_values(array [int] of var int: xs) =
  if forall (x in xs) (has_bounds(x)) then card(dom_array(xs)) <= 4 * length(xs) + 20 else false endif;

% The standard form has a term for each value, so it is used only where those are few.
function var int: fzn2amo_distinct_count(array [int] of var int: xs) :: promise_total =
  if length(xs) = 0 then
    0
  elseif fzn2amo_has_few_values(xs) then
    sum (value in dom_array(xs)) (exists (x in xs) (x = value))
  else
    sum (i in index_set(xs)) (forall (j in index_set(xs) where j < i) (xs[i] != xs[j]))
  endif;

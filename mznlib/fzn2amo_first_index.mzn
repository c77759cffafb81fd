% FlatZinc arrays lose their index sets, so predicates that need one are passed its first index.
function int: fzn2amo_first_index(set of int: indices) =
  if card(indices) = 0 then 1 else min(indices) endif;

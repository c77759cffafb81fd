predicate fzn_regular_nfa_reif(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int, int] of set of int: next,
  int: initial,
  set of int: final,
  var bool: r
) =
  let {
    array [int] of var int: word = array1d(xs);
    array [0..length(word), 1..states] of var bool: reached;
  } in
  forall (state in 1..states) (reached[0, state] = (state = initial)) /\
  forall (i in index_set(word), state in 1..states) (
    reached[i, state] = exists (from in 1..states, symbol in 1..symbols
      where state in next[from, symbol]) (reached[i - 1, from] /\ word[i] = symbol)
  ) /\
  (r <-> exists (state in final) (reached[length(word), state]));

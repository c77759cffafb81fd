predicate fzn_regular_nfa_reif(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  let {
    array [int] of var int: word = array1d(xs);
    array [0..length(word), 1..Q] of var bool: reached;
  } in
  forall (state in 1..Q) (reached[0, state] = (state = q0)) /\
  forall (i in index_set(word), state in 1..Q) (
    reached[i, state] = exists (from in 1..Q, symbol in 1..S
      where state in d[from, symbol]) (reached[i - 1, from] /\ word[i] = symbol)
  ) /\
  (b <-> exists (state in F) (reached[length(word), state]));

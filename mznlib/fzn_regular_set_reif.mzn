% State 0 and column 0 stand for rejection, so that every word has exactly one run.
predicate fzn_regular_set_reif(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int, int] of int: next,
  int: initial,
  set of int: final,
  var bool: r
) =
  let {
    array [int] of var int: word = array1d(xs);
    int: before = min(symbols) - 1;
    array [int, int] of int: step = array2d(0..states, 0..card(symbols), [
      if state = 0 \/ column = 0 then 0 else next[state, before + column] endif
      | state in 0..states, column in 0..card(symbols)
    ]);
    array [0..length(word)] of var 0..states: run;
  } in
  run[0] = initial /\
  forall (i in index_set(word)) (
    let {
      var 0..card(symbols): column = sum (s in symbols) ((s - before) * (word[i] = s));
    } in run[i] = step[run[i - 1], column]
  ) /\
  (r <-> run[length(word)] in final);

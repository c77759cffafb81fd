% State 0 and column 0 stand for rejection, so that every word has exactly one run.
predicate fzn_regular_set_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  let {
    array [int] of var int: word = array1d(xs);
    int: before = min(S) - 1;
    array [int, int] of int: step = array2d(0..Q, 0..card(S), [
      if state = 0 \/ column = 0 then 0 else d[state, before + column] endif
      | state in 0..Q, column in 0..card(S)
    ]);
    array [0..length(word)] of var 0..Q: run;
  } in
  run[0] = q0 /\
  forall (i in index_set(word)) (
    let {
      var 0..card(S): column = sum (s in S) ((s - before) * (word[i] = s));
    } in run[i] = step[run[i - 1], column]
  ) /\
  (b <-> run[length(word)] in F);

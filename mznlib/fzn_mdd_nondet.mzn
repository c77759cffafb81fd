predicate fzn_mdd_nondet(
  array [int] of var int: xs,
  int: nodes,
  array [int] of int: level,
  int: edges,
  array [int] of int: tail,
  array [int] of set of int: label,
  array [int] of int: head
);

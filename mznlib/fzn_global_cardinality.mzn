predicate fzn2amo_global_cardinality(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of var int: counts
);

predicate fzn_global_cardinality(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of var int: count
) =
  forall (n in count) (n in 0..length(xs)) /\
  fzn2amo_global_cardinality(xs, cover, count);

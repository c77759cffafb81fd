predicate fzn2amo_set_of(
  array [int] of var bool: present,
  array [int] of var int: elements,
  var set of int: members
);

% A repeatable stand-in for random data: a value in `values` for each pair of keys.
function int: noise(int: a, int: b, set of int: values) =
  let { int: mixed = (a * 7919 + b * 104729 + a * b * 31) mod 65521 } in
  min(values) + (mixed * mixed div 7) mod card(values);

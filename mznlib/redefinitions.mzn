% Set variables become arrays of Booleans.
include "nosets.mzn";

% Without this closer match, nosets.mzn would turn a constant set into an array too.
predicate set_in_imp(var int: x, set of int: s, var bool: r);

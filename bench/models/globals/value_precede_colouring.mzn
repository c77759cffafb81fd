% Colour a graph, using the colours in order.
include "value_precede_chain.mzn";
include "../noise.mzn";

int: n = 50;
array[1..n] of var 1..15: colour;
constraint forall(i, j in 1..n where i < j /\ noise(i, j, 1..5) <= 2)(colour[i] != colour[j]);
constraint value_precede_chain([c | c in 1..15], colour);
solve minimize max(colour);

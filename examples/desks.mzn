% 21 people need a desk each, and there are 20.
array[1..21, 1..20] of var bool: sits;
constraint forall(p in 1..21)(exists(d in 1..20)(sits[p, d]));
constraint forall(d in 1..20, p, q in 1..21 where p < q)(sits[p, d] -> not sits[q, d]);
solve satisfy;

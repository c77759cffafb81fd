% The sum of Figure 1 in the paper, and two clauses that make groups of its literals.
array[1..4] of var bool: x;

constraint :: "figure 1" 2 * x[1] + 3 * x[2] + 4 * x[3] + 5 * x[4] <= 7;
constraint not x[1] \/ not x[2];
constraint not x[3] \/ not x[4];

solve satisfy;

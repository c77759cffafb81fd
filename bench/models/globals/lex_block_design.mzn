% A balanced block design with ordered rows and columns.
include "lex_lesseq.mzn";

int: points = 13;
int: blocks = 26;
array[1..points, 1..blocks] of var bool: has;
constraint forall(p in 1..points)(sum(has[p, ..]) = 6);
constraint forall(b in 1..blocks)(sum(has[.., b]) = 3);
constraint forall(p, q in 1..points where p < q)(sum(b in 1..blocks)(has[p, b] /\ has[q, b]) = 1);
constraint forall(p in 2..points)(lex_lesseq(has[p - 1, ..], has[p, ..]));
constraint forall(b in 2..blocks)(lex_lesseq(has[.., b - 1], has[.., b]));

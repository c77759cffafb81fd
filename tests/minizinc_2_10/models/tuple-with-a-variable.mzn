% solutions: 6
var 1..3: a; var 1..3: b; var 1..3: c;
constraint (a, b) in [(1, 1), (c, 3)];

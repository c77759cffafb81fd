% solutions: 4
var bool: p; var bool: q; var bool: r;
constraint (p, q) in [(true, true), (r, false)];

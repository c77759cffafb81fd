% objective: 2.75
include "piecewise_linear.mzn";
var 0..9: x;
solve maximize piecewise_linear(x, [0, 4, 8], [1.0, 3.0, 2.0]) - abs(x - 5);

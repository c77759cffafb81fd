% Pack rectangles into a low strip.
include "diffn.mzn";
include "../noise.mzn";

set of int: Box = 1..16;
array[Box] of int: width = [noise(b, 1, 2..11) | b in Box];
array[Box] of int: height = [noise(b, 2, 2..11) | b in Box];
array[Box] of var 0..20: x;
array[Box] of var 0..60: y;
var sum(b in Box)(width[b] * height[b]) div 20..60: top;
constraint forall(b in Box)(x[b] + width[b] <= 20 /\ y[b] + height[b] <= top);
constraint diffn(x, y, width, height);
solve minimize top;

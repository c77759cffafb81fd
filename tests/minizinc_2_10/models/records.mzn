% objective: 13
array [1..2] of record(var 1..4: size, var bool: is_used): box;
constraint box[1].size < box[2].size;
constraint box[1].is_used -> box[2].size < 4;
solve maximize sum (b in box) (b.size + 4 * b.is_used);

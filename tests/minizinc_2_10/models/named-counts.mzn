% conflict: "two early", "two late"
array [1..3] of var 0..2: shift;
constraint (count (s in shift) (s = 1) >= 2) :: "two early";
constraint (count (s in shift) (s = 2) >= 2) :: "two late";
constraint (count (s in shift) (s = 0) <= 2) :: "not all off";

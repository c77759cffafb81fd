% Choose one dish for each course: the tastiest menu within a budget and a calorie limit.
enum Course = {Starter, Main, Cheese, Dessert};
set of int: Dish = 1..3;

array[Course, Dish] of int: price =    [|   4,   6,   9 |  11,  15,  22 |   3,   5,   8 |   4,   7,   9 |];
array[Course, Dish] of int: calories = [| 120, 260, 180 | 540, 820, 610 | 110, 190, 240 | 150, 480, 320 |];
array[Course, Dish] of int: taste =    [|   3,   6,   7 |   9,  14,  17 |   2,   5,   6 |   3,   8,   9 |];

array[Course] of var Dish: dish;
var int: enjoyment = sum(c in Course)(taste[c, dish[c]]);

constraint :: "budget" sum(c in Course)(price[c, dish[c]]) <= 38;
constraint :: "calories" sum(c in Course)(calories[c, dish[c]]) <= 1500;

solve maximize enjoyment;

output ["dish = \(dish);\nenjoyment = \(enjoyment);\n"];

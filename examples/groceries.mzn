% The cheapest basket with 100 g of protein, of which at least 30% is from beans.
enum Food = {eggs, beans, tofu};
array [Food] of float: price = [2.49, 0.99, 4.15];
array [Food] of int: protein = [9, 3, 17];
array [Food] of var 0..12: buy;
var int: total = sum(f in Food)(protein[f] * buy[f]);
var float: cost :: add_to_output = sum(f in Food)(price[f] * buy[f]);
constraint total >= 100 /\ protein[beans] * buy[beans] >= 0.3 * total;
solve minimize cost;

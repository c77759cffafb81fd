% Give each job to one of three people, within their hours, at the least cost.
enum Person = {Ann, Bob, Cai};
set of int: Job = 1..5;
int: week;  % the hours that each person has

array[Job, Person] of int: hours = [| 8, 6, 9 | 5, 7, 4 | 9, 8, 12 | 4, 6, 5 | 7, 9, 6 |];
array[Job, Person] of int: price = [| 30, 45, 20 | 25, 10, 40 | 50, 65, 35 | 20, 15, 30 | 35, 25, 45 |];

array[Job] of var Person: who;
var int: cost = sum(j in Job)(price[j, who[j]]);

constraint :: "hours" forall(p in Person)(sum(j in Job)(hours[j, p] * (who[j] = p)) <= week);
constraint :: "one customer" who[2] = who[4] \/ who[2] = Cai;
constraint :: "licence" who[3] != Cai;

solve minimize cost;

output ["who = \(who);\ncost = \(cost);\n"];

% A week's roster for a small ward.
enum Nurse = {Ann, Bob, Cai, Dee, Eve};
enum Day = {Mon, Tue, Wed, Thu, Fri};
enum Shift = {Off, Early, Late};
array[Nurse] of set of Day: away;

array[Nurse] of int: wage = [9, 6, 7, 5, 8];
array[Nurse, Shift] of int: dislike = [| 0, 0, 1 | 0, 3, 1 | 0, 1, 2 | 0, 2, 4 | 0, 1, 0 |];

array[Nurse, Day] of var Shift: shift :: add_to_output;
var int: cost :: add_to_output = sum(n in Nurse, d in Day)(wage[n] * (shift[n, d] != Off));
var int: grumbles :: add_to_output = sum(n in Nurse, d in Day)(dislike[n, shift[n, d]]);

constraint :: "two early" forall(d in Day)(count(n in Nurse)(shift[n, d] = Early) >= 2);
constraint :: "one late" forall(d in Day)(exists(n in Nurse)(shift[n, d] = Late));
constraint :: "a day off" forall(n in Nurse)(exists(d in Day)(shift[n, d] = Off));
constraint :: "rest" forall(n in Nurse, d in Mon..Thu)(
  shift[n, d] = Late -> shift[n, enum_next(Day, d)] != Early);
constraint :: "away" forall(n in Nurse, d in away[n])(shift[n, d] = Off);

solve minimize cost + grumbles;

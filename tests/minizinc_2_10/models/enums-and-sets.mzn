% solutions: 6
enum Colour = {Red, Green, Blue};
var set of Colour: shown;
var Colour: main;
constraint main in shown /\ card(shown) = 2;

"""A model that is written around a solution."""

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.intset import IntSet

from .oracle import FUNCTIONS, Table


class Plan:
    """`values` holds the planted value of each variable."""

    def __init__(self, random):
        self.random = random
        self.values = {}
        self.constraints = []

    def chance(self, probability):
        return self.random.random() < probability

    def value(self, argument):
        if isinstance(argument, list):
            return list(map(self.value, argument))
        return self.values[argument] if isinstance(argument, Variable) else argument

    def variable(self, value, domain=None):
        kind, number = type(value).__name__, len(self.values) + 1
        variable = Variable(number, f"{kind[0]}{number}", kind, domain, 0)
        self.values[variable] = value
        return variable

    def integer(self, value, lo, hi):
        """A decision within `lo..hi`. A few are constants, have holes, or are shifted views."""
        if self.chance(0.05):
            return value
        if self.chance(0.1):
            shift = self.random.randint(-3, 3)
            return self.total([1], [self.integer(value - shift, lo - shift, hi - shift)], shift)
        domain = IntSet.span(lo, hi)
        if self.chance(0.15):
            domain -= IntSet.of({self.random.randint(lo, hi) for _ in range(2)} - {value})
        return self.variable(value, domain)

    def indicator(self, value):
        """A decision in 0..1, by way of a Boolean."""
        return self.result("bool2int", self.variable(bool(value)))

    def post(self, name, *arguments, defines=None):
        self.constraints.append(Constraint(name, arguments, 0, defines))

    def result(self, name, *inputs):
        """The result of a function. Its domain is left for the solver to infer."""
        position, function = FUNCTIONS[name]
        result = self.variable(function(*map(self.value, inputs)))
        self.post(name, *inputs[:position], result, *inputs[position:], defines=result)
        return result

    def total(self, weights, terms, constant=0):
        value = sum(w * v for w, v in zip(weights, self.value(terms), strict=True)) + constant
        total = self.variable(value)
        self.post("int_lin_eq", [*weights, -1], [*terms, total], -constant, defines=total)
        return total

    def guarded(self, presence, amount):
        """`presence * amount`, as MiniZinc writes it."""
        if isinstance(amount, int):
            return self.total([amount], [presence])
        return self.result("int_times", *self.random.sample([presence, amount], 2))

    def table(self):
        """The planted solution alone. It fails here if it breaks a constraint."""
        positions = {variable: position for position, variable in enumerate(self.values)}
        table = Table(positions, [tuple(self.values.values())])
        for constraint in self.constraints:
            table = table.constrained(constraint)
            assert table.rows, f"the planted solution breaks {constraint}"
        return table

"""The bounds that some facts leave, on top of those at the root.

A variable is signed, as in the engine: `variable ^ 1` is its negative, integers are below 0, and a
fact `(variable, bound)` is a lower bound.
"""

from bisect import bisect_left


def variable_of(literal):
    return 2 * abs(literal) + (literal < 0)


def literal_of(variable):
    return -(variable >> 1) if variable & 1 else variable >> 1


class Vocabulary:
    """The first domains, the bounds at the root, and what literals stand for."""

    def __init__(self, meaning):
        self.root = {2: 1}
        self._ranges = {}
        self._meaning = meaning
        self._meanings = {}

    def add_integer(self, variable, starts, ends):
        self._ranges[variable] = list(starts), list(ends)
        self._ranges[variable ^ 1] = (
            [-end for end in ends][::-1],
            [-start for start in starts][::-1],
        )
        self.root[variable], self.root[variable ^ 1] = starts[0], -ends[-1]

    def round_up(self, variable, value):
        if variable >= 0:
            return value
        starts, ends = self._ranges[variable]
        place = bisect_left(ends, value)
        return max(value, starts[place]) if place < len(starts) else value

    def meaning(self, boolean):
        """The fact that it is, and the variable and value that it equates, or a variable of 0."""
        if boolean not in self._meanings:
            self._meanings[boolean] = self._meaning(literal_of(boolean))
        return self._meanings[boolean]


class Box:
    def __init__(self, vocabulary, facts):
        self.vocabulary = vocabulary
        self.facts = facts
        self.is_empty = False
        self._lows = {}
        for fact in facts:
            self.add(*fact)

    def add(self, variable, bound):
        """Facts of claims never name the literal of a bound."""
        if bound > self.stated(variable):
            bound = self._lows[variable] = self.vocabulary.round_up(variable, bound)
            self.is_empty |= bound > -self.stated(variable ^ 1)

    def stated(self, variable):
        low = self._lows.get(variable)
        return self.vocabulary.root.get(variable, -(variable & 1)) if low is None else low

    def least(self, variable):
        if variable < 0:
            return self.stated(variable)
        meant, bound = self.vocabulary.meaning(variable)[0]
        return (self.stated(meant) >= bound) - (variable & 1)

    def lo(self, operand):
        variable, scale, shift = operand
        return abs(scale) * self.least(variable ^ (scale < 0)) + shift

    def hi(self, operand):
        variable, scale, shift = operand
        return shift - abs(scale) * self.least(variable ^ (scale > 0))

    def holds(self, literal):
        return self.least(variable_of(literal)) == (literal > 0)

    def names(self, operand):
        """Whether some fact speaks of the operand's variable."""
        variable = operand[0]
        meant = variable if variable < 0 else self.vocabulary.meaning(variable)[0][0]
        return any(stated | 1 in (variable | 1, meant | 1) for stated, _ in self.facts)

    def equalities(self):
        """Each equality that the facts decide: its integer, its value, and whether it holds."""
        for boolean, bound in self.facts:
            if boolean >= 0 and bound == 1 - (boolean & 1):
                variable, value = self.vocabulary.meaning(boolean)[1]
                if variable:
                    yield variable | 1, value if variable & 1 else -value, not boolean & 1

    def tasks(self, tasks):
        """The earliest start, latest start, length and height of those that are sure to count."""
        least = [
            (self.lo(start), self.hi(start), self.lo(duration), self.lo(usage))
            for start, duration, usage, present in tasks
            if self.holds(present)
        ]
        return [task for task in least if min(task[2:]) > 0]

"""Small random problems, stated to an audited engine and to brute force side by side."""

from itertools import product
from math import prod

from fzn2amo.intset import IntSet
from fzn2amo.model.hints import VALUE_CHOICES, VARIABLE_CHOICES
from fzn2amo.native import _core
from fzn2amo.workers.on_engine.shared import Outcome
from fzn2amo.workers.worker import NEVER

from .audit import AuditedEngine
from .witness import Witness

TRUE = 1
_ROOM = 600  # assignments, past which new operands are views of old variables


def value(operand, row):
    return operand[1] * row[operand[0]] + operand[2]


def holds(literal, row):
    return row[2 * abs(literal)] == (literal > 0)


class Problem:
    """A row gives a value to each variable. `rules` are the tests that a solution's row passes."""

    def __init__(self, random):
        self.random = random
        self.engine = AuditedEngine(TRUE)
        self.domains = {2 * TRUE: [1]}
        self.rules = []

    def variable(self, values):
        domain = IntSet.of(values)
        variable = self.engine.add_integer(domain.starts, domain.ends, [], [])
        self.domains[variable] = list(domain)
        if self.random.random() < 0.3:
            self.engine.equalities(variable, list(domain))
        return variable

    def literal(self):
        literal = self.engine.new_literal()
        self.domains[2 * literal] = [0, 1]
        return self.random.choice((literal, -literal))

    def operand(self, lo, hi):
        """Within `lo..hi`: a constant, or a view of a Boolean or of an integer, new or old."""
        random = self.random
        is_full = prod(map(len, self.domains.values())) * (hi - lo + 1) > _ROOM
        scale = random.choice((1, 1, 1, -1, -1, 2, -2, 3))
        if is_full or random.random() < 0.15:
            variable = random.choice(list(self.domains))
        elif random.random() < 0.1:
            variable = 2 * abs(self.literal())
        else:
            first = random.randint(-4, 4)
            values = range(first, first + (hi - lo) // abs(scale) + 1)
            variable = self.variable(
                [candidate for candidate in values if random.random() < 0.85] or [first]
            )
        ends = sorted(scale * self.domains[variable][end] for end in (0, -1))
        if ends[1] - ends[0] > hi - lo:
            return 2 * TRUE, 1, random.randint(lo, hi) - 1
        return variable, scale, random.randint(lo - ends[0], hi - ends[1])

    def exactly_one(self, count):
        """Plain literals, or those of an integer's values."""
        if self.random.random() < 0.5 and count < 4:
            literals = [self.literal() for _ in range(count)]
            self.engine.add_at_most_one(literals)
            self.engine.add_clause(literals)
            self.rules.append(lambda row: sum(holds(literal, row) for literal in literals) == 1)
            return literals, lambda row: [holds(literal, row) for literal in literals].index(True)
        index = self.variable(range(count))
        return self.engine.equalities(index, range(count)), lambda row: row[index]

    def at_most(self, operands, limit, guard=TRUE):
        weights, rest = {}, limit - sum(shift for _, _, shift in operands)
        for variable, scale, _ in operands:
            weights[variable] = weights.get(variable, 0) + scale
        self.engine.add_sum(guard, list(weights), list(weights.values()), rest)
        self.rules.append(
            lambda row: (
                not holds(guard, row) or sum(value(operand, row) for operand in operands) <= limit
            )
        )
        return list(weights), list(weights.values()), rest

    def brute_force(self):
        choices = product(*self.domains.values())
        rows = [dict(zip(self.domains, choice, strict=True)) for choice in choices]
        for rule in self.rules:
            rows = list(filter(rule, rows))
        return rows

    def search(self):
        """In a random order, so that propagators meet all kinds of partial assignment."""
        random, search = self.random, _core.Search(self.engine, self.random.getrandbits(63))
        search.uses_activity, search.follows_best = random.random() < 0.3, False
        operands = [
            (variable, 1, 0) for variable in random.sample(list(self.domains), len(self.domains))
        ]
        choices = (random.randrange(len(names)) for names in (VARIABLE_CHOICES, VALUE_CHOICES))
        search.add_branching(operands, *choices)
        return search

    def found(self):
        truths, values = self.engine.best_truths(), self.engine.best_values()
        return {
            variable: truths[variable // 2] if variable > 0 else values[~variable // 2]
            for variable in self.domains
        }

    def assert_lists_all(self, search):
        """With each claim checked. A few of the solutions that are left are witnesses."""
        engine, left = self.engine, {tuple(row.values()): row for row in self.brute_force()}
        witnesses = {key: Witness(engine, left[key]) for key in list(left)[:: len(left) // 3 + 1]}
        is_open = True
        while is_open:
            is_open = search.run(NEVER, NEVER) == Outcome.SOLVED
            engine.witnesses = [witness for key, witness in witnesses.items() if key in left]
            engine.check()
            if is_open:
                assert left.pop(tuple(self.found().values()), None), "a false or repeated solution"
                is_open = search.exclude(list(self.domains))
        assert not left, "lost solutions"

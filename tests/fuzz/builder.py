"""Grows a random model while keeping its solutions, so that it stays small and seldom has none."""

from math import prod

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.intset import IntSet

from .oracle import Table, domain_size, variables_in
from .views import VIEWS

_LARGEST = 2**63 - 1
_EDGES = (2**31, 2**32, 10**10, 2**62, _LARGEST - 3)


class Builder:
    """`room` is the number of assignments that one constraint may be tried on.

    With `planted`, only so many solutions are kept, and the model may grow without end.
    """

    def __init__(self, random, room, hugeness=0.0, view_share=0.2, planted=None):
        self.random = random
        self.room = room
        self.hugeness = hugeness  # the chance that a number is near the edge of a machine word
        self.view_share = view_share  # the chance that another constraint defines an operand
        self.planted = planted
        self.table = Table()
        self.constraints = []
        self._drafted = []  # variables that no accepted constraint has used yet
        self._names = 0

    def chance(self, probability):
        return self.random.random() < probability

    def number(self, lo=-4, hi=5):
        if self.chance(self.hugeness):
            edge = self.random.choice(_EDGES) + self.random.randint(-3, 3)
            return edge * self.random.choice((1, 1, -1))
        return self.random.randint(lo, hi)

    def constant_set(self, lo=-2, hi=4):
        if self.chance(0.3):
            return IntSet.span(*sorted((self.number(lo, hi), self.number(lo, hi))))
        return IntSet.of(self.number(lo, hi) for _ in range(self.random.randint(0, 4)))

    def new_variable(self, kind, domain=None):
        self._names += 1
        return Variable(self._names, f"{kind[0]}{self._names}", kind, domain, 0)

    def fresh(self, kind, lo=-4, hi=5):
        """A new variable whose values are listed, or None if there is no room for one."""
        room = self.room // max(len(self.table.rows) * prod(map(domain_size, self._drafted)), 1)
        if room < 2:
            return None
        domain = None
        if kind == "set":
            size = self.random.randint(0, min(room.bit_length() - 1, 4))
            domain = IntSet.of(self.number(max(lo, -1), min(hi, 3)) for _ in range(size))
        elif kind == "int":
            size = min(room, hi - lo + 1, self.random.choice((1, 2, 3, 3, 4, 4, 5, 7, 10, 20)))
            if self.chance(0.3):
                domain = IntSet.of(self.number(lo, hi) for _ in range(size))
            else:
                start = min(self.number(lo, hi - size + 1), _LARGEST - size)
                domain = IntSet.span(start, start + size - 1)
        self._drafted.append(self.new_variable(kind, domain))
        return self._drafted[-1]

    def known(self, kind):
        return [x for x in (*self.table.positions, *self._drafted) if x.kind == kind]

    def constant(self, kind, lo=-4, hi=5):
        if kind == "bool":
            return self.chance(0.5)
        return self.number(lo, hi) if kind == "int" else self.constant_set(lo, hi)

    def operand(self, kind, lo=-4, hi=5):
        """A new variable, an old one, a view or a constant, mostly within `lo..hi`."""
        if self.chance(0.15):
            return self.constant(kind, lo, hi)
        is_view = kind in VIEWS and self.chance(self.view_share)
        if is_view and (view := self.random.choice(VIEWS[kind])(self, lo, hi)):
            return view
        known = self.known(kind)
        if (not known or self.chance(0.6)) and (variable := self.fresh(kind, lo, hi)):
            return variable
        if known and self.chance(0.8):
            return self.random.choice(known[-3:] if self.chance(0.5) else known)
        return self.constant(kind, lo, hi)

    def sample(self, atom):
        """A value that the atom can take."""
        if not isinstance(atom, Variable):
            return atom
        if atom in self.table.positions and self.table.rows:
            return self.random.choice(self.table.rows)[self.table.positions[atom]]
        if atom.domain is None:
            return self.chance(0.5) if atom.kind == "bool" else 0
        return atom.domain.lo

    def define(self, name, *inputs, kind="int"):
        """A new variable that is the last argument of this constraint, or None."""
        result = self.new_variable(kind)
        return result if self.post_aside(name, *inputs, result, defines=result) else None

    def post_aside(self, name, *arguments, defines=None):
        """Post a constraint while the arguments of another are still being drawn."""
        drafted = self._drafted
        is_posted = self.post(name, *arguments, defines=defines)
        self._drafted = [x for x in drafted if x not in self.table.positions]
        return is_posted

    def post(self, name, *arguments, defines=None):
        """Add the constraint, unless it leaves no solution; a few of those are let through."""
        self._drafted = []
        numbers = [x for each in arguments for x in (each if isinstance(each, list) else (each,))]
        if any(isinstance(number, int) and abs(number) > _LARGEST for number in numbers):
            return False
        constraint = Constraint(name, arguments, 0, defines)
        table = self.table.constrained(constraint)
        for variable in variables_in(arguments):
            is_new = variable not in self.table.positions
            if is_new and variable.kind == "int" and variable.domain is None:
                if any(abs(value) > _LARGEST for value in table.column(variable)):
                    return False
                variable.domain = self._result_domain(set(table.column(variable)))
                table = table.within_domain(variable)
        if not table.rows and (self.planted or not self.chance(0.02)):
            return False
        if self.planted and len(table.rows) > self.planted:
            table = Table(table.positions, self.random.sample(table.rows, self.planted))
        self.table = table
        self.constraints.append(constraint)
        return True

    def _result_domain(self, image):
        """None, or a domain that is exact, loose or too tight for these values."""
        values = sorted(image) or [0]
        style = self.random.choice(("none", "hull", "hull", "hull", "loose", "tight", "holes"))
        if style == "none":
            return None
        if style == "holes":
            return IntSet.of(value for value in values if self.chance(0.85))
        if style == "tight":
            return IntSet.span(*sorted(self.random.choices(values, k=2)))
        margin = self.random.choice((1, 3, 10**6)) if style == "loose" else 0
        return IntSet.span(max(values[0] - margin, -_LARGEST), min(values[-1] + margin, _LARGEST))

"""The store of the core model, and the Boolean part of its building interface."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from operator import neg
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.model.globals import Global, integers_of
from fzn2amo.model.hints import Hints
from fzn2amo.model.integers import FALSE, TRUE, Constant, Int, IntVar, Sum, TwoValued

MAX_VARIABLES = 10_000_000


class Linear(NamedTuple):
    """`guard -> total <= 0`, or `guard -> total = 0`."""

    total: Sum
    is_equality: bool
    guard: int
    defining: bool  # half of the definition of its guard, and dropped if nothing needs that half
    origin: int


# A flat constraint's index, and the lengths of clauses, definitions and at_most_ones after it.
Mark = tuple[int, int, int, int]


class Model:
    """Constraints, and literals that are defined from others.

    A defined literal `r` has the constraints of `r -> D` and of `-r -> not D`, all over variables
    made before `r`. The encoder keeps only the halves that something needs.
    """

    def __init__(self, force_binary: bool = False) -> None:
        self.force_binary = force_binary  # treat every integer as wide
        self.variable_count = 1
        self.integers: list[IntVar] = []
        self.atoms: dict[int, tuple[IntVar, int, bool]] = {}  # variable, value, is an equality
        self.clauses = array("i")  # each ends with 0
        self.definitions = array("i")  # likewise; each starts with its negated guard
        self.at_most_ones: list[list[int]] = []
        self.unequal: list[tuple[int, int]] = []  # integers that other constraints keep apart
        self.linears: list[Linear] = []
        self.globals: list[tuple[Global, int]] = []  # each with its origin
        self.objective: Sum | None = None  # always minimised
        self.outputs: list[IntVar | int] = []  # what tells solutions apart, if all are wanted
        self.decisions: list[list[Int]] = []  # the arrays that the modeller thinks in
        self.hints = Hints()
        self.warm_start: list[int] = []
        self.origin = -1  # index of the flat constraint being lowered
        self.marks: list[Mark] = []
        self.shared: dict[Any, Any] = {}  # lowerings keep results here so as to build each once
        self.automata: dict[Any, Any] = {}  # likewise, but native, and of no use after lowering
        self._conjunctions: dict[tuple[int, ...], int] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"automata": {}}

    def copy(self) -> "Model":
        """Its variables have the same numbers, and no object is common to the two."""
        import pickle

        copy: Model = pickle.loads(pickle.dumps(self, pickle.HIGHEST_PROTOCOL))
        return copy

    def mark(self) -> None:
        """Credit what was added since the last mark to `origin`."""
        self.marks.append(
            (self.origin, len(self.clauses), len(self.definitions), len(self.at_most_ones))
        )

    def new_literal(self) -> int:
        if self.variable_count >= MAX_VARIABLES:
            self.check_room(1)
        self.variable_count += 1
        return self.variable_count

    def check_room(self, literals: int) -> None:
        """Refuse at once what would take minutes to grow to the limit."""
        if self.variable_count + literals > MAX_VARIABLES:
            raise InputError(f"the formula passes the limit of {MAX_VARIABLES:,} variables")

    def new_int(self, domain: IntSet) -> Int:
        if domain.size > 2:
            return IntVar(self, domain)
        if domain.size == 2:
            return TwoValued(self.new_literal(), domain.lo, domain.hi)
        if not domain:
            self.add_clause(())
        return Constant(domain.lo)

    def add_clause(self, literals: Sequence[int]) -> None:
        if TRUE not in literals:
            self.clauses.extend(literals)
            self.clauses.append(0)

    def add_clauses(self, *columns: Sequence[int]) -> None:
        """One clause for each row of these equally long columns."""
        self.clauses.fromlist(_rows(columns))

    def add_global(self, constraint: Global) -> None:
        # A view may need literals to enter a sum, and no later stage may add them.
        for operand in integers_of(constraint):
            if type(operand) not in (IntVar, Constant) and operand.base is None:
                Sum(((1, operand), (1, operand.gated()[1])))
        self.globals.append((constraint, self.origin))

    def define(self, guard: int, literals: Sequence[int]) -> None:
        """Add `guard -> clause` to the definition of the newest literal, `guard` or `-guard`."""
        if TRUE not in literals:
            self.definitions.extend((-guard, *literals, 0))

    def define_each(self, guard: int, *columns: Sequence[int]) -> None:
        """`define` for each row of these equally long columns."""
        self.definitions.fromlist(_rows(([-guard] * len(columns[0]), *columns)))

    def equate(self, left: int, right: int, guard: int = TRUE) -> None:
        self.add_clause((-guard, -left, right))
        self.add_clause((-guard, left, -right))

    def at_most_one(self, literals: Iterable[int]) -> None:
        """A literal that is listed twice counts twice."""
        members = [literal for literal in literals if literal != FALSE]
        if len(members) == 2:
            self.add_clause((-members[0], -members[1]))
        elif len(members) > 2:
            self.at_most_ones.append(members)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.add_clause(literals)
        self.at_most_one(literals)

    def all_of(self, literals: Iterable[int]) -> int:
        """The literal of a conjunction. Equal conjunctions share one."""
        members = set(literals)
        members.discard(TRUE)
        if FALSE in members:
            return FALSE
        if len(members) < 2:
            return members.pop() if members else TRUE
        key = tuple(sorted(members))
        result = self._conjunctions.get(key)
        if result is None:
            result = self._conjunctions[key] = self.new_literal()
            flat = [-result, 0, 0] * len(key)
            flat[1::3] = key
            flat += result, *map(neg, key), 0
            self.definitions.fromlist(flat)
        return result

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(map(neg, literals))

    def if_then_else(self, condition: int, then: int, otherwise: int) -> int:
        if condition == TRUE or then == otherwise:
            return then
        if condition == FALSE:
            return otherwise
        if then == -otherwise and abs(then) == TRUE:
            return condition * then
        key = ("if", condition, then, otherwise)
        if key not in self.shared:
            result = self.shared[key] = self.new_literal()
            for sign in (1, -1):
                self.define(sign * result, (-condition, sign * then))
                self.define(sign * result, (condition, sign * otherwise))
        return int(self.shared[key])

    def differ(self, left: int, right: int) -> int:
        """The literal of an exclusive or."""
        first, second = sorted((abs(left), abs(right)))
        result = FALSE if first == second else self.if_then_else(first, -second, second)
        return result if (left > 0) == (right > 0) else -result


def split_clauses(flat: "array[int]") -> Iterator["array[int]"]:
    start = 0
    while start < len(flat):
        stop = flat.index(0, start)
        yield flat[start:stop]
        start = stop + 1


def _rows(columns: Sequence[Sequence[int]]) -> list[int]:
    """The rows that do not hold TRUE, each followed by 0."""
    width = len(columns) + 1
    flat = [0] * (width * len(columns[0]))
    for position, column in enumerate(columns):
        flat[position::width] = column
    if TRUE not in flat:
        return flat
    rows = [row for row in zip(*columns, strict=True) if TRUE not in row]
    return [literal for row in rows for literal in (*row, 0)]

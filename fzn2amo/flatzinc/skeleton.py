"""Unit propagation on the flat model's logic, to learn that one of some conditions must hold.

It knows the Boolean connectives, and the tests of one integer against constants.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from math import inf

from fzn2amo.flatzinc.comparisons import Comparison, as_comparison
from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.intset import IntSet

_TRUE = 1
_FAR = 1 << 512  # past any value
_INTEGERS = IntSet.span(-_FAR, _FAR)
_STEPS_PER_LITERAL = 200

# Each connective is a disjunction or its negation: its number of operands, that sign, the literals.
_CONNECTIVES: dict[str, tuple[int, int, Callable[..., list[int]]]] = {
    "bool_clause": (2, 1, lambda positive, negative: [*positive, *(-b for b in negative)]),
    "array_bool_or": (1, 1, lambda bs: bs),
    "array_bool_and": (1, -1, lambda bs: [-b for b in bs]),
    "bool_or": (2, 1, lambda a, b: [a, b]),
    "bool_and": (2, -1, lambda a, b: [-a, -b]),
    "bool_le": (2, 1, lambda a, b: [-a, b]),
    "bool_lt": (2, -1, lambda a, b: [a, -b]),
}
_EQUIVALENCES = {"bool_eq": 1, "bool_not": -1}


def literal_of(atom: bool | Variable) -> int:
    return atom.index + 2 if isinstance(atom, Variable) else _TRUE if atom else -_TRUE


class Skeleton:
    def __init__(self, constraints: list[Constraint]) -> None:
        self._clauses: list[set[int]] = []
        self._occurrences: defaultdict[int, list[int]] = defaultdict(list)
        # The values to which a literal confines an integer.
        self._tests: defaultdict[int, list[tuple[Variable, IntSet]]] = defaultdict(list)
        for constraint in constraints:
            self._add(constraint)
        self._facts: set[int] = set()
        self._open_counts = [len(clause) for clause in self._clauses]
        facts: set[int] = set()
        open_counts: dict[int, int] = {}
        self._propagate([_TRUE], facts, open_counts, inf)
        self._facts = facts
        for number, count in open_counts.items():
            self._open_counts[number] = count

    def needs_one_of(self, literals: Collection[int]) -> bool:
        """True only if every solution has one of the literals."""
        steps = _STEPS_PER_LITERAL * len(literals)
        return not self._propagate([-literal for literal in literals], set(), {}, steps)

    def _propagate(
        self, queue: list[int], true: set[int], open_counts: dict[int, int], steps: float
    ) -> bool:
        """Add what follows from the queue to `true`, and give False at a contradiction."""
        domains: dict[Variable, IntSet] = {}
        facts = self._facts
        for literal in queue:
            if -literal in true or -literal in facts:
                return False
            if literal in true or literal in facts:
                continue
            steps -= 1 + len(self._occurrences[-literal])
            if steps < 0:
                break
            true.add(literal)
            for variable, allowed in self._tests[literal]:
                domains[variable] = domains.get(variable, variable.domain or _INTEGERS) & allowed
                if not domains[variable]:
                    return False
            for number in self._occurrences[-literal]:
                open_counts[number] = open_counts.get(number, self._open_counts[number]) - 1
                if open_counts[number] == 0:
                    return False
                if open_counts[number] == 1:
                    queue += [b for b in self._clauses[number] if not (-b in true or -b in facts)]
        return True

    def _add(self, constraint: Constraint) -> None:
        name, arguments = constraint.name, constraint.arguments
        stem = name.removesuffix("_reif").removesuffix("_imp")
        if stem in _CONNECTIVES:
            self._add_connective(stem, constraint)
        elif name in _EQUIVALENCES:
            left, right = literal_of(arguments[0]), _EQUIVALENCES[name] * literal_of(arguments[1])
            self._add_clause((-left, right))
            self._add_clause((left, -right))
        elif name == "set_in_reif":
            variable, members, control = arguments
            if isinstance(variable, Variable) and isinstance(members, IntSet):
                self._add_test(literal_of(control), variable, members)
        elif (test := as_comparison(constraint)) and test.is_reified and len(test.weights) == 1:
            (variable,) = test.weights
            self._add_test(literal_of(test.control), variable, _passing_values(test))

    def _add_connective(self, stem: str, constraint: Constraint) -> None:
        arity, sign, disjuncts_of = _CONNECTIVES[stem]
        operands = [
            list(map(literal_of, argument)) if isinstance(argument, list) else literal_of(argument)
            for argument in constraint.arguments[:arity]
        ]
        disjuncts = disjuncts_of(*operands)
        result = sign * literal_of((*constraint.arguments, True)[arity])
        is_half = constraint.name.endswith("_imp")
        if sign > 0 or not is_half:
            self._add_clause((-result, *disjuncts))
        if sign < 0 or not is_half:
            for literal in disjuncts:
                self._add_clause((-literal, result))

    def _add_clause(self, literals: Iterable[int]) -> None:
        clause = {-_TRUE, *literals}  # so that a unit clause, too, has a literal to wake it
        if _TRUE not in clause:
            for literal in clause:
                self._occurrences[literal].append(len(self._clauses))
            self._clauses.append(clause)

    def _add_test(self, literal: int, variable: Variable, passing: IntSet) -> None:
        self._tests[literal].append((variable, passing))
        self._tests[-literal].append((variable, _INTEGERS - passing))


def _passing_values(test: Comparison) -> IntSet:
    (weight,) = test.weights.values()
    if test.relation == "le":
        if weight > 0:
            return IntSet.span(-_FAR, test.limit // weight)
        return IntSet.span(-(test.limit // -weight), _FAR)
    equal = IntSet.of([] if test.limit % weight else [test.limit // weight])
    return equal if test.relation == "eq" else _INTEGERS - equal

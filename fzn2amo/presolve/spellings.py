"""Undoes two roundabout spellings that MiniZinc gives to plain things."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from fzn2amo.model import Int, IntVar, Model, TwoValued
from fzn2amo.model.core import split_clauses


def value_named(model: Model, literal: int) -> tuple[IntVar, int] | None:
    """The integer that the literal fixes, and its value."""
    if (atom := model.atoms.get(abs(literal))) is None:
        return None
    variable, value, is_equality = atom
    if literal > 0:
        return (variable, value) if is_equality or value == variable.lo else None
    return (variable, variable.hi) if not is_equality and value == variable.hi - 1 else None


def switched_integers(model: Model, clauses: list[list[int]]) -> dict[IntVar, Int]:
    """The integers that one literal sets to either of two values, as a conditional does."""
    forced: dict[IntVar, dict[int, int]] = defaultdict(dict)
    found = {}
    for clause in clauses:
        for other, literal in (clause, clause[::-1]) if len(clause) == 2 else ():
            if (meaning := value_named(model, literal)) is None:
                continue
            variable, value = meaning
            values = forced[variable]
            values[-other] = value
            if other in values:
                found[variable] = TwoValued.of(other, value, values[other])
    return found


def long_disjunctions(model: Model, clauses: list[list[int]]) -> Iterator[list[int]]:
    """Spells out the clauses that end a chain of binary disjunctions, as a union of sets does."""
    definitions = list(split_clauses(model.definitions))
    counts = Counter([-clause[0] for clause in definitions])
    parts = {-x[0]: x[1:] for x in definitions if len(x) == 3 and counts[-x[0]] == 1}
    for clause in clauses:
        pending, literals = list(clause), []
        while pending:
            if (literal := pending.pop()) in parts:
                pending += parts.pop(literal)  # once only, so that the time is linear
            else:
                literals.append(literal)
        if len(literals) > 3:
            yield literals

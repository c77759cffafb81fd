"""Relations between integers, each reduced to the simplest form of the core model.

Every function compares a `Sum` with zero. `post_*` makes the relation hold whenever the guard
does, and `is_*` gives a literal that is equivalent to it. The model keeps the sum: do not reuse it.
"""

from __future__ import annotations

from operator import neg

from fzn2amo.intset import IntSet
from fzn2amo.model.core import Linear, Model
from fzn2amo.model.integers import FALSE, TRUE, Int, IntVar, Sum, TwoValued

# Up to this many values, two integers differ by a clause for each value.
_DIRECT_SIZE = 400


def difference(left: Int, right: Int, shift: int = 0) -> Sum:
    """`left - right + shift`."""
    return Sum(((1, left), (-1, right)), shift)


def post_le(model: Model, total: Sum, guard: int = TRUE) -> None:
    lo, hi = total.bounds()
    if guard == FALSE or hi <= 0:
        return
    if lo > 0:
        model.add_clause((-guard,))
    elif len(total) == 1:
        model.add_clause((-guard, _single_term_le(model, total)))
    elif (clause := _as_clause(total, hi)) is not None:
        model.add_clause((-guard, *clause))
    elif guard == TRUE and (members := _as_at_most_one(total, lo)) is not None:
        model.at_most_one(members)
    else:
        model.linears.append(Linear(total, False, guard, False, model.origin))


def post_eq(model: Model, total: Sum, guard: int = TRUE) -> None:
    lo, hi = total.bounds()
    if guard == FALSE:
        return
    if len(total) == 1:
        model.add_clause((-guard, _single_term_eq(model, total)))
    elif lo >= 0 or hi <= 0 or not (total.integers or total.tables):
        post_le(model, total.scaled(-1), guard)
        post_le(model, total, guard)
    else:
        model.linears.append(Linear(total, True, guard, False, model.origin))


def post_ne(model: Model, total: Sum, guard: int = TRUE) -> None:
    if guard == FALSE:
        return
    if guard == TRUE and len(total) == len(total.integers) == 2 and not total.constant:
        (one, weight), (other, opposite) = total.integers.items()
        if weight == -opposite:
            model.unequal.append((one.index, other.index))
    escapes = _escapes_from_zero(total)
    if escapes is None:
        model.add_clause((-guard, -is_eq(model, total)))
    else:
        model.add_clauses([-guard] * len(escapes[0]), *escapes)


def is_le(model: Model, total: Sum) -> int:
    lo, hi = total.bounds()
    if hi <= 0 or lo > 0:
        return TRUE if hi <= 0 else FALSE
    if len(total) == 1:
        return _single_term_le(model, total)
    opposite = total.scaled(-1, 1)
    if not total.integers:
        if (clause := _as_clause(total, hi)) is not None:
            return model.any_of(clause)
        if (clause := _as_clause(opposite, 1 - lo)) is not None:
            return -model.any_of(clause)
    key = _key("le", total)
    result: int | None = model.shared.get(key)
    if result is None:
        result = model.shared[key] = model.new_literal()
        model.shared[_key("le", opposite)] = -result
        model.linears.append(Linear(total, False, result, True, model.origin))
        model.linears.append(Linear(opposite, False, -result, True, model.origin))
    return result


def is_eq(model: Model, total: Sum) -> int:
    lo, hi = total.bounds()
    if lo >= 0 or hi <= 0:
        return model.all_of((is_le(model, total.scaled(-1)), is_le(model, total)))
    if len(total) == 1:
        return _single_term_eq(model, total)
    key = _key("eq", total)
    if key not in model.shared:
        opposite = total.scaled(-1)
        escapes = _escapes_from_zero(total) or ([-is_le(model, total)], [-is_le(model, opposite)])
        result = model.shared[key] = model.shared[_key("eq", opposite)] = model.new_literal()
        model.linears.append(Linear(total, True, result, True, model.origin))
        model.define_each(-result, *escapes)
    return int(model.shared[key])


def is_in(model: Model, value: Int, allowed: IntSet) -> int:
    """The literal of membership in a constant set."""
    inside = allowed & IntSet.span(value.lo, value.hi)
    outside = IntSet.span(value.lo, value.hi) - allowed
    if len(outside.starts) < len(inside.starts):
        return -model.any_of([_is_between(model, value, *part) for part in outside.ranges()])
    return model.any_of([_is_between(model, value, *part) for part in inside.ranges()])


def post_in(model: Model, value: Int, allowed: IntSet, guard: int = TRUE) -> None:
    if allowed.covers(value.lo, value.hi):
        return
    if guard == TRUE and isinstance(value, IntVar):
        value.restrict(allowed)
        return
    for lo, hi in (IntSet.span(value.lo, value.hi) - allowed).ranges():
        if lo == hi:
            model.add_clause((-guard, -value.equals(lo)))
        else:
            model.add_clause((-guard, value.at_most(lo - 1), value.at_least(hi + 1)))


def _is_between(model: Model, value: Int, lo: int, hi: int) -> int:
    return value.equals(lo) if lo == hi else model.all_of((value.at_least(lo), value.at_most(hi)))


def _key(relation: str, total: Sum) -> tuple[object, ...]:
    terms: list[object] = [*total.literals.items(), *total.integers.items()]
    for variable, table in total.tables.items():
        terms.append((variable, tuple(table), tuple(table.values())))
    return relation, total.constant, frozenset(terms)


def _single_term_le(model: Model, total: Sum) -> int:
    limit = -total.constant
    for literal, weight in total.literals.items():
        return TwoValued.of(literal, 0, weight).at_most(limit)
    for variable, weight in total.integers.items():
        if weight > 0:
            return variable.at_most(limit // weight)
        return variable.at_least(-(limit // -weight))
    ((variable, table),) = total.tables.items()
    return is_in(model, variable, IntSet.of(v for v in table if table[v] <= limit))


def _single_term_eq(model: Model, total: Sum) -> int:
    target = -total.constant
    for literal, weight in total.literals.items():
        return TwoValued.of(literal, 0, weight).equals(target)
    for variable, weight in total.integers.items():
        return FALSE if target % weight else variable.equals(target // weight)
    ((variable, table),) = total.tables.items()
    return is_in(model, variable, IntSet.of(v for v in table if table[v] == target))


def _as_clause(total: Sum, hi: int) -> list[int] | None:
    """The clause of a sum that any one of its literals can satisfy."""
    if total.integers or total.tables or min(map(abs, total.literals.values())) < hi:
        return None
    return [-literal if weight > 0 else literal for literal, weight in total.literals.items()]


def _as_at_most_one(total: Sum, lo: int) -> list[int] | None:
    """The literals of a sum that has room for any one of them and for no two."""
    if total.integers or total.tables:
        return None
    if not all(abs(weight) <= -lo < 2 * abs(weight) for weight in total.literals.values()):
        return None
    return [literal if weight > 0 else -literal for literal, weight in total.literals.items()]


def _escapes_from_zero(total: Sum) -> tuple[list[int], list[int]] | None:
    """For a sum of two small terms, the two columns of the clauses that say it is not zero."""
    if len(total) != 2:
        return None
    terms: list[tuple[Int, int | dict[int, int]]] = [
        *[(TwoValued(literal, 0, 1), weight) for literal, weight in total.literals.items()],
        *total.integers.items(),
        *total.tables.items(),
    ]
    if terms[1][0].size < terms[0][0].size:
        terms.reverse()
    (first, first_weight), (second, second_weight) = terms
    if (second if isinstance(second_weight, dict) else first).size > _DIRECT_SIZE:
        return None
    values = list(first.values())
    if isinstance(first_weight, dict):
        targets = [-total.constant - first_weight[value] for value in values]
    else:
        targets = [-total.constant - first_weight * value for value in values]
    values, partners = _solutions(values, targets, second_weight)
    seconds = second.equals_each(partners)
    if FALSE in seconds:
        values = [value for value, literal in zip(values, seconds, strict=True) if literal != FALSE]
        seconds = [literal for literal in seconds if literal != FALSE]
    return [*map(neg, first.equals_each(values))], [*map(neg, seconds)]


def _solutions(
    labels: list[int], targets: list[int], weight: int | dict[int, int]
) -> tuple[list[int], list[int]]:
    """Each value at which a term with this weight or table meets a target, beside its label."""
    if weight in (1, -1):
        return labels, targets if weight == 1 else [*map(neg, targets)]
    preimages: dict[int, list[int]] = {}
    if isinstance(weight, dict):
        for value, image in weight.items():
            preimages.setdefault(image, []).append(value)
    else:
        preimages = {target: [target // weight] for target in targets if not target % weight}
    found = [preimages.get(target, ()) for target in targets]
    return (
        [label for label, values in zip(labels, found, strict=True) for _ in values],
        [value for values in found for value in values],
    )

"""The Boolean builtins."""

from functools import reduce
from operator import neg

from fzn2amo.lower.registry import constraint, view
from fzn2amo.model import FALSE, Int, Model, TwoValued


@view("bool2int")
def bool2int(model: Model, literal: int) -> Int:
    return TwoValued.of(literal)


@view("bool_eq")
def same(model: Model, literal: int) -> int:
    return literal


@view("bool_not")
def negation(model: Model, literal: int) -> int:
    return -literal


@view("bool_eq_reif")
def equivalence(model: Model, left: int, right: int) -> int:
    return -model.differ(left, right)


@view("bool_xor", "bool_not_reif")
def exclusive_or(model: Model, left: int, right: int) -> int:
    return model.differ(left, right)


@view("bool_le_reif")
def implication(model: Model, left: int, right: int) -> int:
    return model.any_of((-left, right))


@view("bool_lt_reif")
def rise(model: Model, left: int, right: int) -> int:
    return model.all_of((-left, right))


@view("bool_and")
def both(model: Model, left: int, right: int) -> int:
    return model.all_of((left, right))


@view("bool_or")
def either(model: Model, left: int, right: int) -> int:
    return model.any_of((left, right))


@view("array_bool_and")
def conjunction(model: Model, literals: list[int]) -> int:
    return model.all_of(literals)


@view("array_bool_or")
def disjunction(model: Model, literals: list[int]) -> int:
    return model.any_of(literals)


@constraint("array_bool_or_imp")
def implied_disjunction(model: Model, literals: list[int], guard: int) -> None:
    model.add_clause((*literals, -guard))


@view("array_bool_xor_reif")
def parity(model: Model, literals: list[int]) -> int:
    return reduce(model.differ, literals, FALSE)


@view("bool_clause_reif")
def clause_literal(model: Model, positive: list[int], negative: list[int]) -> int:
    return model.any_of(positive + [-literal for literal in negative])


@constraint("bool_clause", "bool_clause_imp")
def clause(model: Model, positive: list[int], negative: list[int], *guard: int) -> None:
    model.add_clause([*positive, *map(neg, negative), *map(neg, guard)])

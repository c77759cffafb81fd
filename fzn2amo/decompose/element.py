"""A look-up in an array of variables: a guarded equality for each entry, and supports."""

from fzn2amo.lower.operands import is_small
from fzn2amo.model import FALSE, TRUE, Int, Model
from fzn2amo.model.linear import difference, post_eq

# Limits on a result's values, and on those times the entries, for clauses that speak of each value.
_DIRECT_VALUES, _DIRECT_PAIRS = 32, 1024
_SUPPORT_VALUES, _SUPPORT_PAIRS = 128, 8192


def decompose_element(model: Model, cases: list[tuple[int, Int]], result: Int) -> None:
    for selector, entry in cases:
        post_eq(model, difference(entry, result), selector)
    pairs = result.size * len(cases)
    if result.size <= _SUPPORT_VALUES and is_small(model, pairs, _SUPPORT_PAIRS):
        _post_bound_supports(model, cases, result)
    if 3 <= result.size <= _DIRECT_VALUES and is_small(model, pairs, _DIRECT_PAIRS):
        _post_value_supports(model, cases, result)


def _post_bound_supports(model: Model, cases: list[tuple[int, Int]], result: Int) -> None:
    """The result stays within the bounds of the entries that can still be selected."""
    values = list(result.values())
    for value in values[1:]:
        _post_support(model, result.at_least(value), [(s, x.at_least(value)) for s, x in cases])
    for value in values[:-1]:
        _post_support(model, result.at_most(value), [(s, x.at_most(value)) for s, x in cases])


def _post_value_supports(model: Model, cases: list[tuple[int, Int]], result: Int) -> None:
    """Holes in domains pass between the result and the entries, as bounds do."""
    for value in list(result.values())[1:-1]:
        outcome = result.equals(value)
        matches = [(selector, entry.equals(value)) for selector, entry in cases]
        for selector, match in matches:
            model.equate(outcome, match, selector)
        _post_support(model, outcome, matches)


def _post_support(model: Model, outcome: int, cases: list[tuple[int, int]]) -> None:
    """What holds of the result holds of some entry, and that entry is selected."""
    possible = [(selector, fact) for selector, fact in cases if fact != FALSE]
    if len(possible) < len(cases):
        model.add_clause([-outcome, *(selector for selector, _ in possible)])
    if any(fact != TRUE for _, fact in possible):
        model.add_clause([-outcome, *(s if fact == TRUE else fact for s, fact in possible)])

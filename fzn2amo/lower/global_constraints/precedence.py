"""Value precedence: a value may occur only after the one before it in a chain has occurred."""

from itertools import pairwise

from fzn2amo.intset import IntSet
from fzn2amo.lower.registry import constraint
from fzn2amo.model import FALSE, Int, IntVar, Model
from fzn2amo.model.linear import post_in


@constraint("fzn_value_precede_int")
def value_precede(model: Model, earlier: int, later: int, xs: list[Int]) -> None:
    _only_after(model, [x.equals(earlier) for x in xs], [x.equals(later) for x in xs])


@constraint("fzn_value_precede_chain_int")
def value_precede_chain(model: Model, chain: list[int], xs: list[Int]) -> None:
    for earlier, later in pairwise(chain):
        value_precede(model, earlier, later, xs)


@constraint("fzn_seq_precede_chain_int")
def seq_precede_chain(model: Model, xs: list[Int]) -> None:
    """The chain is 1, 2, 3 and so on, so thresholds can stand in for equalities."""
    for position, x in enumerate(xs, 1):
        post_in(model, x, IntSet.span(x.lo, position))
    variables = {x for x in xs if isinstance(x, IntVar)}
    positive = IntSet.span(1, len(xs))
    model.check_room(
        sum(max((x.domain & positive).size - 2 - len(x.thresholds), 0) for x in variables)
    )
    for value in range(1, min(len(xs), max([x.hi for x in xs], default=0))):
        _only_after(model, [x.at_least(value) for x in xs], [x.at_least(value + 1) for x in xs])


def _only_after(model: Model, causes: list[int], effects: list[int]) -> None:
    """An effect needs a cause at an earlier position."""
    seen = FALSE
    for cause, effect in zip(causes, effects, strict=True):
        model.add_clause((-effect, seen))
        seen = model.any_of((seen, cause))

"""Lexicographic order: a chain of literals, each saying that the arrays are equal so far."""

from fzn2amo.lower.operands import is_small
from fzn2amo.lower.registry import constraint
from fzn2amo.model import FALSE, TRUE, Int, Model, TwoValued
from fzn2amo.model.linear import difference, post_le

# Up to this many values, two integers are compared by clauses on their thresholds.
_LISTED_SIZE = 100


@constraint("fzn_lex_less_int")
def lex_less(model: Model, xs: list[Int], ys: list[Int]) -> None:
    _post_order(model, xs, ys, may_tie=len(xs) < len(ys))


@constraint("fzn_lex_lesseq_int")
def lex_lesseq(model: Model, xs: list[Int], ys: list[Int]) -> None:
    _post_order(model, xs, ys, may_tie=len(xs) <= len(ys))


@constraint("fzn_lex_less_bool")
def boolean_lex_less(model: Model, xs: list[int], ys: list[int]) -> None:
    lex_less(model, list(map(TwoValued.of, xs)), list(map(TwoValued.of, ys)))


@constraint("fzn_lex_lesseq_bool")
def boolean_lex_lesseq(model: Model, xs: list[int], ys: list[int]) -> None:
    lex_lesseq(model, list(map(TwoValued.of, xs)), list(map(TwoValued.of, ys)))


def _post_order(model: Model, xs: list[Int], ys: list[Int], may_tie: bool) -> None:
    """`may_tie` says whether the arrays may agree for as long as both last."""
    pairs = [(x, y) for x, y in zip(xs, ys, strict=False) if x is not y]
    if not pairs and not may_tie:
        model.add_clause(())
    tied = TRUE
    for position, (x, y) in enumerate(pairs, 1):
        still_tied = model.new_literal() if position < len(pairs) else TRUE if may_tie else FALSE
        if is_small(model, x.size, _LISTED_SIZE):
            for value in x.values():
                below = -x.at_least(value)
                model.add_clause((-tied, below, y.at_least(value)))
                model.add_clause((-tied, still_tied, below, y.at_least(value + 1)))
        else:
            post_le(model, difference(x, y), tied)
            post_le(model, difference(x, y, 1), model.all_of((tied, -still_tied)))
        tied = still_tied

"""Finds the `all_different` that a model states pair by pair.

A clique of `!=` gets the rule on Hall intervals, and in a permutation each value must be taken.
The pairs alone refute neither in less than exponential time.
"""

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import fit_a_propagator
from fzn2amo.model import IntVar
from fzn2amo.native._core import edge_cover


def post_distinct(engine: Engine) -> list[list[IntVar]]:
    """The largest cliques come first, since a dense graph has more than can repay their cost."""
    pairs = engine.model.unequal[: parameters.detect.most_unequal_pairs]
    room = parameters.detect.cliques_per_integer * len({index for pair in pairs for index in pair})
    posted = []
    for clique in sorted(edge_cover(pairs), key=len, reverse=True):
        members = [engine.model.integers[index] for index in clique]
        room -= len(members)
        if len(members) < parameters.detect.smallest_distinct_clique or room < 0:
            break
        if fit_a_propagator(members):
            _post_clique(engine, members)
            posted.append(members)
    return posted


def _post_clique(engine: Engine, members: list[IntVar]) -> None:
    operands = engine.variables.operands(members)
    engine.native.add_all_different(operands, True)
    if any(member.size > len(members) for member in members):
        return
    values = sorted({value for member in members for value in member.values()})
    if len(values) <= len(members):
        rows = [engine.variables.equalities(operand, values) for operand in operands]
        for takers in zip(*rows, strict=True):
            engine.native.add_clause(takers if len(values) == len(members) else ())

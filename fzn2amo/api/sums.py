"""Encoding one sum for python-sat, with the groups that its surrounding clauses imply."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from operator import index
from typing import TYPE_CHECKING, Literal

from fzn2amo.options import make_options

if TYPE_CHECKING:
    from pysat.formula import CNF

Comparator = Literal["<=", "<", ">=", ">", "=", "==", "!="]

_LARGEST_VARIABLE = 1 << 62  # new ones above it must still fit in 64 bits

# Each comparator as `sign * (sum - bound) + shift <= 0`.
_INEQUALITIES = {"<=": (1, 0), "<": (1, 1), ">=": (-1, 0), ">": (-1, 1)}


def encode_sum(
    literals: Iterable[int],
    weights: Iterable[int],
    bound: int,
    *,
    comparator: Comparator = "<=",
    clauses: Iterable[Iterable[int]] = (),
    top_id: int = 0,
    detect: str | None = None,
    pb_encoding: str | None = None,
) -> CNF:
    """A formula for `clauses` together with `sum(weight * literal) <comparator> bound`.

    Your variables keep their numbers and their solutions. New variables start above all of them
    and above `top_id`. The result stands alone: it implies `clauses`.
    """
    from pysat.formula import CNF

    from fzn2amo.model import Model, Sum, TwoValued, linear
    from fzn2amo.runs.formulas import encode_model

    options = make_options({"detect": detect, "pb_encoding": pb_encoding})
    members, factors = list(map(index, literals)), list(map(index, weights))
    context = [list(map(index, clause)) for clause in clauses]
    if len(members) != len(factors):
        raise ValueError(f"{len(members)} literals have {len(factors)} weights")
    variables = sorted({abs(literal) for group in (members, *context) for literal in group})
    if 0 in variables:
        raise ValueError("0 is not a literal")
    top = max([index(top_id), *variables])
    if top > _LARGEST_VARIABLE:
        raise ValueError(f"{top} is too large for a variable")

    model = Model()
    inner = {variable: model.new_literal() for variable in variables}
    frozen = list(inner.values())
    inner |= {-variable: -literal for variable, literal in inner.items()}
    for clause in context:
        model.add_clause([inner[literal] for literal in clause])
    flags = [TwoValued.of(inner[literal], 0, 1) for literal in members]
    total = Sum(zip(factors, flags, strict=True), -index(bound))
    if comparator in _INEQUALITIES:
        linear.post_le(model, total.scaled(*_INEQUALITIES[comparator]))
    elif comparator in ("=", "=="):
        linear.post_eq(model, total)
    elif comparator == "!=":
        linear.post_ne(model, total)
    else:
        raise ValueError(f"unknown comparator {comparator!r}")

    cnf = encode_model(model, options, frozen)
    names = [0] * (model.variable_count + 1)
    for variable, name in zip(frozen, variables, strict=True):
        names[variable] = name
    formula = CNF()
    with _collector_paused():
        clauses, formula.nv = cnf.renamed_clauses(names, top)
    formula.clauses = [
        [cnf.value(literal) * names[literal]] for literal in frozen if cnf.value(literal)
    ] + clauses
    return formula


@contextmanager
def _collector_paused() -> Iterator[None]:
    """It would walk all the clauses again and again as they are made."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

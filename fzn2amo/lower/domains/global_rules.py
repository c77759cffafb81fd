"""What the global constraints say about variables that are declared without a domain."""

from collections.abc import Callable, Iterable, Sequence

from fzn2amo.intset import IntSet
from fzn2amo.lower.domains.box import UNBOUNDED, Box, Operand

Operands = Sequence[Operand]


def _within(box: Box, operands: Iterable[Operand], lo: int, hi: int = UNBOUNDED) -> None:
    for operand in operands:
        box.narrow(operand, lo, hi)


def _indices(box: Box, operands: Operands, first: int, indexed: Sequence[object]) -> None:
    _within(box, operands, first, first + len(indexed) - 1)


def _inverse(box: Box, fs: Operands, f_first: int, gs: Operands, g_first: int) -> None:
    _indices(box, fs, g_first, gs)
    _indices(box, gs, f_first, fs)


def _table(box: Box, xs: Operands, cells: list[int]) -> None:
    for position, x in enumerate(xs):
        column = cells[position :: len(xs)]
        box.narrow(x, min(column, default=1), max(column, default=0))


def _regular(box: Box, xs: Operands, _states: int, symbols: IntSet, *_: object) -> None:
    _within(box, xs, symbols.lo, symbols.hi)


def _mdd(box: Box, xs: Operands, *diagram: list[IntSet]) -> None:
    *_, labels, _heads = diagram
    _within(box, xs, *box[IntSet(part for label in labels for part in label.ranges())])


def _bin_loads(box: Box, loads: Operands, first: int, bins: Operands, weights: list[int]) -> None:
    _indices(box, bins, first, loads)
    _within(box, loads, sum(w for w in weights if w < 0), sum(w for w in weights if w > 0))


GLOBAL_RULES: dict[str, Callable[..., None]] = {
    "fzn2amo_inverse": _inverse,
    "fzn2amo_circuit": lambda box, xs, first: _indices(box, xs, first, xs),
    "fzn2amo_subcircuit": lambda box, xs, first: _indices(box, xs, first, xs),
    "fzn2amo_table_int": _table,
    **dict.fromkeys(("fzn2amo_regular", "fzn2amo_regular_nfa"), _regular),
    **dict.fromkeys(("fzn_mdd", "fzn_mdd_nondet"), _mdd),
    "fzn2amo_global_cardinality": lambda box, xs, _, counts: _within(box, counts, 0, len(xs)),
    "fzn2amo_bin_packing_load": _bin_loads,
    "fzn2amo_bin_packing_capa": lambda box, capacities, first, bins, _: _indices(
        box, bins, first, capacities
    ),
}

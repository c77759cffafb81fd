"""Table: the rows become a trie, and the trie a reduced diagram."""

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.diagram import (
    Edges,
    post_diagram,
    readable_values,
    reduced_diagram,
)
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model, TwoValued


class _Trie:
    """The rows of a table as an automaton. State 0 is the root."""

    def __init__(self, cells: tuple[int, ...], width: int) -> None:
        self.columns = [IntSet.of(set(cells[column::width])) for column in range(width)]
        self._children: list[dict[int, int]] = [{}]
        for start in range(0, len(cells), width):
            state = 0
            for value in cells[start : start + width]:
                state = self._children[state].setdefault(value, len(self._children))
                if state == len(self._children):
                    self._children.append({})
        self.states = IntSet.span(0, len(self._children) - 1)

    def edges(self, state: int) -> Edges:
        return {child: frozenset((value,)) for value, child in self._children[state].items()}


@constraint("fzn2amo_table_int")
def table(model: Model, xs: list[Int], cells: list[int]) -> None:
    """`cells` holds the rows one after another."""
    width = len(xs)
    if len(cells) % width if width else cells:
        raise InputError(f"a table of {len(cells)} entries has no rows of length {width}")
    if not xs:
        return
    # Models often use one table many times, on variables with the same domains.
    key = ("table", tuple(cells), width)
    trie = model.shared.get(key)
    if trie is None:
        trie = model.shared[key] = _Trie(key[1], width)
    domains = tuple(
        readable_values(model, x, column) for x, column in zip(xs, trie.columns, strict=True)
    )
    if (trie, domains) not in model.shared:
        model.shared[trie, domains] = reduced_diagram(0, trie.edges, trie.states, domains)
    post_diagram(model, xs, model.shared[trie, domains])


@constraint("fzn2amo_table_bool")
def boolean_table(model: Model, literals: list[int], cells: list[bool]) -> None:
    table(model, [TwoValued.of(literal) for literal in literals], [int(cell) for cell in cells])

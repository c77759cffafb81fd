"""Table: the rows become a trie, and the trie a reduced diagram."""

from fzn2amo.errors import InputError
from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.diagram import post_automaton
from fzn2amo.lower.registry import constraint
from fzn2amo.model import Int, Model, TwoValued
from fzn2amo.native._core import Automaton


@constraint("fzn2amo_table_int")
def table(model: Model, xs: list[Int], cells: list[int]) -> None:
    """`cells` holds the rows one after another."""
    width = len(xs)
    if len(cells) % width if width else cells:
        raise InputError(f"a table of {len(cells)} entries has no rows of length {width}")
    if not xs:
        return
    key = ("table", tuple(cells), width)
    trie = model.automata.get(key)
    if trie is None:
        columns = [IntSet.of(cells[column::width]) for column in range(width)]
        trie = model.automata[key] = Automaton.of_rows(cells, width), columns
    post_automaton(model, xs, *trie)


@constraint("fzn2amo_table_bool")
def boolean_table(model: Model, literals: list[int], cells: list[bool]) -> None:
    table(model, [TwoValued.of(literal) for literal in literals], [int(cell) for cell in cells])

"""Tables whose cells hold variables.

For `(a, b) in [(1, 1), (c, 3)]`, MiniZinc 2.10 calls `table` with an array of parameters that holds
the variable `c`, and writes that array before it declares `c`.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Variable

TABLES = {"fzn2amo_table_int": "int", "fzn2amo_table_bool": "bool"}


class LaterName(NamedTuple):
    """A name in an array of parameters that is not declared yet."""

    name: str
    line: int


def holds_names(cells: object) -> bool:
    return isinstance(cells, list) and not {Variable, LaterName}.isdisjoint(map(type, cells))


def table_by_rows(
    kind: str, columns: list[Any], cells: list[Any], new_bool: Callable[[], Variable]
) -> Iterator[tuple[str, list[Any], str, Variable | None]]:
    """Constraints that say that some row matches, each with the variable that it defines."""
    if not columns or len(cells) % len(columns):
        raise InputError("the cells of a table must fill whole rows")
    rows = []
    for start in range(0, len(cells), len(columns)):
        matches = [new_bool() for _ in columns]
        for column, cell, match in zip(
            columns, cells[start : start + len(columns)], matches, strict=True
        ):
            yield f"{kind}_eq_reif", [column, cell, match], "", match
        rows.append(new_bool())
        yield "array_bool_and", [matches, rows[-1]], "", rows[-1]
    yield "bool_clause", [rows, []], "", None

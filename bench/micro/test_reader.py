"""The reader against a plain Lark LALR parse of the same 10 MB of FlatZinc."""

import random

import pytest
from lark import Lark
from pytest_benchmark.fixture import BenchmarkFixture

from fzn2amo.flatzinc import grammar
from fzn2amo.flatzinc.reader import parse

pytestmark = pytest.mark.benchmark(group="reader, 10 MB")

_INTEGERS = 25_000


@pytest.fixture(scope="module")
def text() -> str:
    """The mix that MiniZinc writes: introduced variables, reified tests, clauses and sums."""
    pick = random.Random(0)
    declarations, constraints = [], []
    for number in range(_INTEGERS):
        x, b, i = (f"X_INTRODUCED_{3 * number + offset}_" for offset in range(3))
        near = [3 * pick.randrange(_INTEGERS) for _ in range(2)]
        other_bool, other_int = f"X_INTRODUCED_{near[0] + 1}_", f"X_INTRODUCED_{near[1] + 2}_"
        declarations += [
            f"var 1..{pick.randint(2, 50)}: {x};",
            f"var bool: {b} ::var_is_introduced :: is_defined_var;",
            f"var 0..1: {i} ::var_is_introduced :: is_defined_var;",
        ]
        constraints += [
            f"constraint int_eq_reif({x},2,{b}):: defines_var({b});",
            f"constraint bool2int({b},{i}):: defines_var({i});"
            if number % 2
            else f"constraint bool_clause([{b}],[{other_bool}]);",
        ]
        if number % 2:
            constraints.append(f"constraint int_lin_le([3,-1,7],[{x},{i},{other_int}],40);")
    return "\n".join([*declarations, *constraints, "solve satisfy;\n"])


def test_reader(benchmark: BenchmarkFixture, text: str) -> None:
    flat = benchmark(parse, text)
    assert len(text) >= 10**7
    assert len(flat.constraints) == text.count("\nconstraint ")


def test_plain_lark(benchmark: BenchmarkFixture, text: str) -> None:
    parser = Lark.open("flatzinc.lark", rel_to=grammar.__file__, parser="lalr")
    tree = benchmark.pedantic(parser.parse, (text,), rounds=1)  # type: ignore[no-untyped-call]
    assert len(tree.children) == text.count("\n")

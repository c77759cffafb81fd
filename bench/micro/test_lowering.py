"""Lowering and loading of the constraints that are short to write and long to state."""

import random

import pytest
from pytest_benchmark.fixture import BenchmarkFixture

from fzn2amo.engine import Engine
from fzn2amo.flatzinc.reader import parse
from fzn2amo.lower.domains import first_domains
from fzn2amo.lower.driver import lower

_SIZE = 100
_XS = [f"x{number}" for number in range(_SIZE)]
_CELLS = random.Random(0).choices(range(1, _SIZE + 1), k=_SIZE * _SIZE)
_CONSTRAINTS = {
    "all_different": ["fzn_all_different_int(xs)"],
    "element": [f"array_var_int_element({x}, xs, {y})" for x in _XS for y in _XS[:3]],
    "regular": [f"fzn2amo_regular([{','.join(_XS[:10])}], {_SIZE}, 1..{_SIZE}, cells, 1, 1..50)"],
    "table": [f"fzn2amo_table_int([{','.join(_XS[at : at + 5])}], cells)" for at in range(20)],
    "unequal": [f"int_ne({x}, {y})" for x in _XS[:50] for y in _XS[50:]],
}


@pytest.mark.benchmark(group="lowering")
@pytest.mark.parametrize("kind", _CONSTRAINTS)
def test_lowering(benchmark: BenchmarkFixture, kind: str) -> None:
    items = [f"array [1..{len(_CELLS)}] of int: cells = {_CELLS}"]
    items += [f"var 1..{_SIZE}: {x}" for x in _XS]
    items += [f"array [1..{_SIZE}] of var int: xs = [{','.join(_XS)}]"]
    items += [f"constraint {call}" for call in _CONSTRAINTS[kind]]
    flat = parse(";\n".join([*items, "solve satisfy;"]))
    domains = first_domains(flat).by_index
    engine = benchmark(lambda: Engine(lower(flat, domains).model, merges=True))
    assert engine.size > _SIZE * _SIZE

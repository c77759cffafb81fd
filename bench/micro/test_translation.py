"""The propagation engine, the clique cover and the encoders of sums, on generated inputs."""

import random
from array import array
from collections.abc import Callable

import pytest
from pytest_benchmark.fixture import BenchmarkFixture

from fzn2amo.encode.formula import MAX_CLAUSES
from fzn2amo.encode.sums import ENCODINGS
from fzn2amo.encode.sums.base import Demand, SumEncoding
from fzn2amo.encode.sums.network import Network
from fzn2amo.encode.terms import ChoiceTerm, Gates, Term
from fzn2amo.model import TRUE
from fzn2amo.native._core import Cnf, Engine, MutexGraph

_BIDS = list(range(TRUE + 1, 2_002))
_ITEMS = 600
_ENDLESS_WORK = 1 << 60
_GROUPS, _GROUP_SIZE = 60, 8


def _auction() -> Engine:
    """Each bid claims up to four items, and bids that share an item exclude each other."""
    pick = random.Random(0)
    bids_on: list[list[int]] = [[] for _ in range(_ITEMS)]
    for bid in _BIDS:
        for item in pick.sample(range(_ITEMS), pick.randint(1, 4)):
            bids_on[item].append(bid)
    engine = Engine(_BIDS[-1])
    for bids in bids_on:
        engine.add_at_most_one(bids)
    assert engine.settle()
    return engine


def _implication_chain() -> Engine:
    """Each literal implies the next, so that a probe runs through half of them on average."""
    engine = Engine(_BIDS[-1])
    engine.add_clauses(array("i", [item for bid in _BIDS[:-1] for item in (-bid, bid + 1, 0)]))
    assert engine.settle()
    return engine


@pytest.mark.benchmark(group="engine")
@pytest.mark.parametrize("build", [_auction, _implication_chain])
def test_probing(benchmark: BenchmarkFixture, build: Callable[[], Engine]) -> None:
    graph = benchmark(MutexGraph, build(), [_BIDS], [], _ENDLESS_WORK)
    assert graph.mutex_count > len(_BIDS)


@pytest.mark.benchmark(group="cover")
def test_clique_cover(benchmark: BenchmarkFixture) -> None:
    engine = _auction()
    graph = MutexGraph(engine, [_BIDS], [], _ENDLESS_WORK)
    cliques = benchmark(graph.cover, _BIDS, random.Random(0).choices(range(1, 1000), k=len(_BIDS)))
    assert sorted(abs(literal) for clique in cliques for literal in clique) == _BIDS
    assert len(cliques) < len(_BIDS) / 3


@pytest.mark.benchmark(group="encoders")
@pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda encoding: encoding.name)
def test_encoder(benchmark: BenchmarkFixture, encoding: type[SumEncoding]) -> None:
    heaviest = 1 if encoding is Network else 30  # a network counts equal weights

    def encode() -> int:
        pick, cnf = random.Random(0), Cnf(TRUE, [], MAX_CLAUSES)
        gates = Gates(cnf)
        terms: list[Term] = [
            ChoiceTerm(
                gates, [(pick.randint(1, heaviest), cnf.fresh()) for _ in range(_GROUP_SIZE)]
            )
            for _ in range(_GROUPS)
        ]
        total = sum(term.span for term in terms)
        encoding(cnf, Demand(terms, total, total // 2, total // 2), {}).at_most(total // 2, TRUE)
        return cnf.clause_count

    clauses = benchmark.extra_info["clauses"] = benchmark(encode)
    assert clauses > _GROUPS * _GROUP_SIZE

"""The part of `--explain` that tells what detection and presolve find, in the model's words."""

from collections.abc import Iterable, Iterator
from itertools import islice

from fzn2amo import parameters
from fzn2amo.detect.loading import post_pairwise_globals
from fzn2amo.engine import Engine
from fzn2amo.model import IntVar
from fzn2amo.native._core import index_of, integer_variable, is_integer
from fzn2amo.options import Options
from fzn2amo.presolve.components import split_objective
from fzn2amo.presolve.derivation import Derivation
from fzn2amo.presolve.networks import Network
from fzn2amo.presolve.reduction import reduction_of
from fzn2amo.presolve.symmetry.breaking import Symmetry
from fzn2amo.presolve.symmetry.graph import Swap, literal_at, vertex_of
from fzn2amo.presolve.tallies import Tally, Weights
from fzn2amo.problem import Problem
from fzn2amo.report.explain import WIDTH, clipped
from fzn2amo.report.names import Names

_EXAMPLES = 3  # of each kind of structure, and of the members of one


def describe_structures(problem: Problem, options: Options) -> str:
    """It runs every rule at once, where a search would wait until it is stuck."""
    engine = Engine(problem.model, merges=options.detect == "eo")
    words = _Words(problem, engine)
    lines: list[str] = []
    if options.detect != "none":
        for kind, found in post_pairwise_globals(engine).items():
            lines += _first_few(
                [f"A hidden {kind} of {len(xs)}: {words.integers(xs)}" for xs in found]
            )
    if engine.native.settle() and engine.size <= parameters.presolve.most_terms:
        if options.uses("presolve") and engine.is_whole:
            lines += _derived(Derivation(engine, options.detect != "none"), words)
        reduction = reduction_of(problem, engine.size, options)
        if reduction is not None and engine.native.settle():
            if reduction.narrowed:
                lines.append(f"Dominated values in {words.integers(reduction.narrowed)}")
            if reduction.detects:
                lines += _first_few(list(_symmetries(reduction.symmetry, words)))
        if problem.model.objective and len(parts := split_objective(problem.model)) > 1:
            lines.append(f"The objective falls into {len(parts):,} independent parts.")
    return "".join(f"{line}\n" for line in ["", "   Structure", *_indented(lines)]) if lines else ""


def _indented(lines: list[str]) -> list[str]:
    return [clipped(f"   {line}", WIDTH) for text in lines for line in text.split("\n")]


def _first_few(lines: list[str]) -> list[str]:
    rest = len(lines) - _EXAMPLES
    return lines[:_EXAMPLES] + [f"  and {rest:,} more of that kind"] * (rest > 0)


def _listed(words: Iterable[str], joint: str = ", ") -> str:
    shown = list(islice(words, _EXAMPLES + 1))
    return joint.join(shown[:_EXAMPLES] + ["..."] * (len(shown) > _EXAMPLES))


class _Words:
    """Names for the engine's variables, which are the model's and some more."""

    def __init__(self, problem: Problem, engine: Engine) -> None:
        self._names = Names(problem.bindings)
        self._engine = engine
        self.definitions: dict[int, Weights] = {}  # the cells that add up to an integer
        self.conjunctions: dict[int, list[int]] = {}

    def integers(self, variables: list[IntVar]) -> str:
        return _listed(self.variable(integer_variable(x.index)) for x in variables)

    def literal(self, literal: int) -> str:
        if abs(literal) <= self._engine.boolean_count:
            return self._names.literal(literal)
        if literal in self.conjunctions:
            return " /\\ ".join(map(self.literal, self.conjunctions[literal]))
        _, (equated, value) = self._engine.native.meaning(abs(literal))
        if equated:
            return f"{self.variable(equated)} {'=' if literal > 0 else '!='} {value}"
        return "(a literal of the solver)"

    def literals(self, literals: Iterable[int]) -> str:
        return "{" + _listed(map(self.literal, sorted(literals, key=abs))) + "}"

    def variable(self, variable: int) -> str:
        index = index_of(variable)
        if not is_integer(variable):
            name = self.literal(index)
            return f"({name})" if " " in name else name
        integers = self._engine.model.integers
        is_named = index < len(integers) and self._names.is_named(integers[index])
        if variable in self.definitions and not is_named:
            return f"load({self.variable(min(self.definitions[variable], key=abs))}, ...)"
        return self._names.integer(integers[index]) if index < len(integers) else "the objective"

    def terms(self, weights: Weights) -> str:
        factors = {1: "", -1: "-"}
        terms = (
            f"{factors.get(w, f'{w}*')}{self.variable(x)}"
            for x, w in sorted(weights.items(), key=lambda term: index_of(term[0]))
        )
        return _listed(terms, " + ").replace("+ -", "- ")

    def row(self, row: Tally) -> str:
        terms = self.terms(row.weights)
        if row.lo is not None and row.hi is not None:
            return f"{terms} = {row.lo}" if row.is_equality else f"{row.lo} <= {terms} <= {row.hi}"
        return f"{terms} <= {row.hi}" if row.lo is None else f"{terms} >= {row.lo}"


def _derived(derivation: Derivation, words: _Words) -> Iterator[str]:
    derivation.run()
    words.conjunctions = derivation.conjunctions
    for row in derivation.tallies:
        if row.is_equality and len(row.margin) == 1 and not any(map(is_integer, row.cells)):
            words.definitions.setdefault(min(row.margin), row.cells)
    yield from _first_few(
        [f"At least {need} of {words.literals(xs)}" for xs, need in derivation.products]
    )
    yield from _first_few([_network(network, words) for network in derivation.networks])
    yield from _first_few([f"A total: {words.row(row)}" for row in derivation.totals])
    yield from _first_few(
        [
            f"A congruence: {words.variable(variable)} mod {modulus} = {remainder}"
            for variable, (modulus, remainder) in derivation.congruences.derived.items()
        ]
    )
    if shares := list(derivation.shares.values()):
        _, costs, least = max(shares, key=lambda share: share.least)
        yield f"Fair shares: however a total is split, {len(costs)} costs add up to {least} or more"
    if derivation.prime is not None:
        yield f"The equations contradict each other modulo {derivation.prime}."
    if not derivation.engine.native.settle():
        yield "So the model has no solution."


def _network(network: Network, words: _Words) -> str:
    demands, capacities = network
    lines = [
        f"A matching: {len(demands):,} groups need {network.need:,} true literals,"
        f" and {len(capacities):,} groups leave room for {network.room:,}"
    ]
    for relation, groups in (("at least", demands), ("at most", capacities)):
        for members, _, quota in groups[:1]:
            lines.append(f"  such as {relation} {quota} of {words.literals(members)}")
    return "\n".join(lines)


def _symmetries(symmetry: Symmetry, words: _Words) -> Iterator[str]:
    """Swaps of one size that overlap put one set of things in order."""
    families: list[list[Swap]] = []
    for swap in symmetry.swaps:
        last = families[-1][-1] if families else {}
        if len(last) == len(swap) <= 2 * len(last.keys() & swap.keys()):
            families[-1].append(swap)
        else:
            families.append([swap])
    for family in families:
        pairs = _listed(_exchanges(symmetry, family[0], words))
        yield f"Symmetry: {len(family) + 1} interchangeable parts\n  such as {pairs}"


def _exchanges(symmetry: Symmetry, swap: Swap, words: _Words) -> Iterator[str]:
    """Whole integers where they move, and otherwise literals."""
    graph, ranks = symmetry.graph, symmetry.ranks
    integers = graph.model.integers
    names = {
        vertex_of(literal): f"{words.integers([variable])} = {value}"
        for variable, literals in graph.values.items()
        for value, literal in literals.items()
        if vertex_of(literal) in swap
    }
    labels = [graph.vertex(x) for x in graph.values if graph.vertex(x) in swap]
    for vertex in sorted(labels) or sorted(swap.keys() & ranks.keys(), key=ranks.__getitem__):
        if vertex < swap[vertex]:
            yield " <-> ".join(
                words.integers([integers[x - graph.first_integer]])
                if x >= graph.first_integer
                else names.get(x) or words.literal(literal_at(x))
                for x in (vertex, swap[vertex])
            )

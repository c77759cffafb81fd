"""`--dot`: the decision diagram of one sum, for Graphviz.

A node shows how much the remaining terms may add. A solid edge is a true literal with its weight,
and the dashed edge is taken otherwise. Weights and bounds are those after normalisation.
"""

from collections.abc import Iterator

from fzn2amo.encode.formula import Formula
from fzn2amo.encode.sums.base import NATIVE_LIMIT
from fzn2amo.encode.sums.mdd import best_order
from fzn2amo.encode.terms import ChoiceTerm, IntegerTerm, Term
from fzn2amo.errors import Error
from fzn2amo.lower.bindings import Bindings
from fzn2amo.model import TRUE
from fzn2amo.native._core import Mdd
from fzn2amo.report.explain import sum_title
from fzn2amo.report.names import Names
from fzn2amo.report.sizes import largest_sums

MAX_EDGES = 100_000
_TERMINALS = ("false", "true")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"})

# A weight, and the words for the literal that adds it.
_Branch = tuple[int, str]


def draw_sum(bindings: Bindings, formula: Formula, number: int) -> str:
    """Of a sum with several bounds, this draws the first."""
    sums = largest_sums(formula)
    if number > len(sums):
        raise Error(f"--dot: there is no sum {number}; the formula has {len(sums)} to draw")
    constraints = sums[number - 1]
    job = constraints.choose(formula.fussiness)[0][0]
    terms, bound = best_order(job.demand), job.limits[0][0]
    too_large = Error(f"--dot: the diagram of sum {number} passes the limit of {MAX_EDGES:,} edges")
    if job.demand.total >= NATIVE_LIMIT:
        raise Error(f"--dot: the weights of sum {number} pass the limit of 2^61 for a diagram")
    if sum([term.steps for term in terms]) > MAX_EDGES:
        raise too_large

    # The diagram never looks into a literal, so each is just the position of its branch.
    branches: list[_Branch] = [(0, "")] * (TRUE + 1)
    names, layers = Names(bindings), []
    for term in terms:
        outgoing = _branches(term, formula, names)
        positions = list(range(len(branches), len(branches) + len(outgoing)))
        layers.append(
            ([weight for weight, _ in outgoing], positions, isinstance(term, IntegerTerm))
        )
        branches += outgoing
    diagram = Mdd(layers, [])
    if (root := diagram.build(bound, MAX_EDGES)) < 0:
        raise too_large
    title = _quoted(f"{sum_title(bindings, constraints)}\n{diagram.node_count} nodes")
    lines = [
        f'graph [label={title}, labelloc=t, fontname="Helvetica"];',
        'node [fontname="Helvetica"];',
        'edge [fontname="Helvetica", fontsize=11];',
        *(f"{name} [shape=box];" for name in _TERMINALS),
        *_nodes_and_edges(diagram, root, bound, branches),
    ]
    return "digraph mdd {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _branches(term: Term, formula: Formula, names: Names) -> list[_Branch]:
    if isinstance(term, IntegerTerm):
        name = names.integer(formula.model.integers[formula.integers.index(term.variable)])
        first, *values = sorted(term.variable.domain, reverse=term.coefficient < 0)
        relation = ">=" if term.coefficient > 0 else "<="
        return [(term.coefficient * (v - first), f"{name} {relation} {v}") for v in values]
    options = term.options if isinstance(term, ChoiceTerm) else zip(*term.ladder(), strict=True)
    return [
        (weight, names.literal(literal) if names.knows(literal) else "none of the group")
        for weight, literal in options
        if weight
    ]


def _nodes_and_edges(diagram: Mdd, root: int, bound: int, branches: list[_Branch]) -> Iterator[str]:
    """Children have lower numbers than their parents, so each node comes after all its parents."""
    room = {root: bound}
    ranks: dict[int, list[str]] = {}
    for node in range(root, len(_TERMINALS) - 1, -1):
        layer, edges = diagram.node(node)
        ranks.setdefault(layer, []).append(_identifier(node))
        yield f'{_identifier(node)} [label="<= {room[node]}"];'
        labels: dict[int, list[str]] = {}
        for position, child in edges:
            weight, words = branches[position]
            room[child] = max(room.get(child, 0), room[node] - weight)
            labels.setdefault(child, []).append(f" {words} (+{weight}) " if words else "")
        for child, texts in labels.items():
            look = f"label={_quoted(chr(10).join(texts))}" if any(texts) else "style=dashed"
            yield f"{_identifier(node)} -> {_identifier(child)} [{look}];"
    for members in (*ranks.values(), _TERMINALS):
        yield f"{{ rank=same; {'; '.join(members)}; }}"


def _identifier(node: int) -> str:
    return _TERMINALS[node] if node < len(_TERMINALS) else f"n{node}"


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'

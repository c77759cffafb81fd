"""The arrays that the modeller thinks in, as integers."""

from collections.abc import Iterable

from fzn2amo.flatzinc.model import Variable
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.set_literals import Elements
from fzn2amo.model import Int, TwoValued


def integers_of(bindings: Bindings, atoms: Iterable[object]) -> list[Int]:
    """A Boolean is 0 or 1, a set has an integer for each member, and a constant has none."""
    integers: list[Int] = []
    for term in [bindings.get(atom) for atom in atoms if isinstance(atom, Variable)]:
        if isinstance(term, Elements):
            integers += [value for _, value in term.items]
        elif isinstance(term, dict):
            integers += map(TwoValued.of, term.values())
        else:
            integers.append(TwoValued.of(term) if isinstance(term, int) else term)
    return integers


def output_arrays(bindings: Bindings) -> list[list[Int]]:
    values = [output.value for output in bindings.flat.outputs]
    return [
        integers_of(bindings, output if isinstance(output, list) else [output]) for output in values
    ]

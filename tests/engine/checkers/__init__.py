"""One plain checker for each kind of reason. None shares code with the engine.

Each `refutes(box, *arguments)` says whether its constraint has no solution in the box. The
arguments are those of the engine's `add_` call of the same name.
"""

from . import (
    all_different,
    choice,
    circuit,
    cumulative,
    disjunctive,
    element,
    energy,
    maximum,
    product,
    quota,
)

PROPAGATORS = {
    module.__name__.rpartition(".")[2]: module.refutes
    for module in (
        *(all_different, choice, circuit, cumulative, disjunctive),
        *(element, energy, maximum, product, quota),
    )
}

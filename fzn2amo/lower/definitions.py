"""Which flat constraint defines each variable, and which totals other sums may absorb."""

from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.lower.registry import VIEWS
from fzn2amo.native import _core


def printed_variables(flat: FlatModel) -> set[Variable]:
    """The outputs and the objective."""
    values = [flat.solve.objective, *(output.value for output in flat.outputs)]
    atoms = (atom for value in values for atom in (value if isinstance(value, list) else [value]))
    return {atom for atom in atoms if isinstance(atom, Variable)}


def find_targets(flat: FlatModel) -> dict[int, Variable]:
    """The variable that each defining constraint stands for, by the constraint's index."""
    definers: dict[Variable, int] = {}
    results = {name: rule.result for name, rule in VIEWS.items()}
    for index, constraint in enumerate(flat.constraints):
        if (name := constraint.name) in results:
            target = constraint.arguments[results[name]]
        elif name == "int_lin_eq":
            target = _linear_target(constraint, flat)
        else:
            continue
        if type(target) is Variable and (target not in definers or constraint.defines is target):
            definers[target] = index
    return {index: target for target, index in definers.items()}


def _linear_target(constraint: Constraint, flat: FlatModel) -> Variable | None:
    coefficients, terms, _ = constraint.arguments
    candidates = [constraint.defines, flat.solve.objective]
    if len(terms) == 2:
        candidates += reversed(terms)
    for candidate in candidates:
        if not isinstance(candidate, Variable) or terms.count(candidate) != 1:
            continue
        if abs(coefficients[terms.index(candidate)]) == 1:
            return candidate
    return None


def lowering_order(flat: FlatModel, targets: dict[int, Variable]) -> list[int]:
    """The constraints' indices, each definition before its uses, unless they form a cycle."""
    definers = [-1] * len(flat.variables)
    for index, target in targets.items():
        definers[target.index] = index
    return _core.definitions_first(flat.constraints, definers)


def count_uses(flat: FlatModel, names: set[str]) -> list[int]:
    """By index, the uses of each total, its definition included. `names` are the constraints'.

    A use outside a sum counts as two. One as an index is free, since elements look into totals.
    """
    weights = {name: _weight_of_use(name) for name in names}
    uses = _core.weigh_occurrences(flat.constraints, weights, len(flat.variables))
    elements = {name for name in names if name.endswith("_element")}
    for constraint in flat.constraints if elements else ():
        if constraint.name in elements and isinstance(index := constraint.arguments[0], Variable):
            uses[index.index] -= weights[constraint.name]
    return uses


def _weight_of_use(name: str) -> int:
    if "bool" in name and "element" not in name:
        return 0
    return 1 if name.startswith("int_lin") else 2

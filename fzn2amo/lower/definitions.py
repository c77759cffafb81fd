"""Which flat constraint defines each variable, and which totals other sums may absorb."""

from collections import Counter
from collections.abc import Iterator

from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.lower.registry import VIEWS


def variables_of(constraint: Constraint) -> Iterator[Variable]:
    for argument in constraint.arguments:
        if type(argument) is Variable:
            yield argument
        elif type(argument) is list:
            yield from [item for item in argument if type(item) is Variable]


def printed_variables(flat: FlatModel) -> set[Variable]:
    """The outputs and the objective."""
    values = [flat.solve.objective, *(output.value for output in flat.outputs)]
    atoms = (atom for value in values for atom in (value if isinstance(value, list) else [value]))
    return {atom for atom in atoms if isinstance(atom, Variable)}


def find_targets(flat: FlatModel) -> dict[int, Variable]:
    """The variable that each defining constraint stands for, by the constraint's index."""
    definers: dict[Variable, int] = {}
    for index, constraint in enumerate(flat.constraints):
        if constraint.name == "int_lin_eq":
            target = _linear_target(constraint, flat)
        elif (rule := VIEWS.get(constraint.name)) is not None:
            target = constraint.arguments[rule.result]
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


def count_uses(flat: FlatModel, totals: set[Variable]) -> Counter[Variable]:
    """Uses of each total beyond its definition.

    A use outside a sum counts as two. One as an index is free, since elements look into totals.
    """
    uses: Counter[Variable] = Counter(dict.fromkeys(totals, -1))
    if not totals:
        return uses
    for constraint in flat.constraints:
        if "bool" in constraint.name and "element" not in constraint.name:
            continue
        weight = 1 if constraint.name.startswith("int_lin") else 2
        for variable in variables_of(constraint):
            if variable in totals:
                uses[variable] += weight
        if constraint.name.endswith("_element") and constraint.arguments[0] in totals:
            uses[constraint.arguments[0]] -= weight
    return uses

"""The core model's globals to clauses and sums, which is all that a formula can hold.

The model only grows, so an assignment of the result begins with an assignment of the original.
"""

from collections.abc import Callable

from fzn2amo.decompose import all_different, circuit, cumulative, element, maximum, no_overlap
from fzn2amo.decompose.product import decompose_product
from fzn2amo.lower.global_constraints.all_different import equate_values
from fzn2amo.model import Model, Sum
from fzn2amo.model import globals as records
from fzn2amo.model.merging import merge_by_variable

_DECOMPOSITIONS: dict[type, Callable[..., None]] = {
    records.AllDifferent: all_different.decompose_all_different,
    records.Circuit: circuit.decompose_circuit,
    records.Cumulative: cumulative.decompose_cumulative,
    records.DifferentFrom: all_different.decompose_different_from,
    records.Diffn: no_overlap.decompose_diffn,
    records.Disjunctive: no_overlap.decompose_disjunctive,
    records.Element: element.decompose_element,
    records.Inverse: equate_values,
    records.Maximum: maximum.decompose_maximum,
    records.Product: decompose_product,
    records.Reachability: circuit.decompose_reachability,
}


def decompose(model: Model, merges: bool = False) -> None:
    """The records stay, as redundant constraints through which detection can probe."""
    for constraint, origin in model.globals:
        model.origin = origin
        _DECOMPOSITIONS[type(constraint)](model, *constraint)
        model.mark()
    model.origin = -1
    # Detection can rule out a value of a table only if the value has a literal.
    for total in (model.objective or Sum(), *[linear.total for linear in model.linears]):
        for variable in (merge_by_variable(model, total) if merges else total).tables:
            for value in variable.domain:
                variable.equals(value)

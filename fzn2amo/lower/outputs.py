"""What tells solutions apart."""

from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.decisions import output_arrays
from fzn2amo.model import Constant, Int, IntVar, TwoValued
from fzn2amo.model.linear import difference, post_eq
from fzn2amo.model.views import Affine


def output_integers(bindings: Bindings) -> list[Int]:
    return [term for array in output_arrays(bindings) for term in array]


def lower_outputs(bindings: Bindings) -> None:
    """Give each output a literal or a variable, on which a solution can be blocked."""
    model = bindings.model
    for term in output_integers(bindings):
        model.hints.printed.add(term)
        term = term.inner if isinstance(term, Affine) else term
        if not isinstance(term, Constant | TwoValued | IntVar):
            view, term = term, model.new_int(IntSet.span(term.lo, term.hi))
            post_eq(model, difference(view, term))
        if isinstance(term, TwoValued):
            model.outputs.append(term.literal)
        elif isinstance(term, IntVar):
            model.outputs.append(term)

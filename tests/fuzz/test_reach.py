"""What the generators reach, read back from the models that they write."""

from collections import Counter
from random import Random

import pytest

from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.signatures import SIGNATURES
from tests.fuzz.builder import Builder
from tests.fuzz.calls import BUILTINS, GLOBALS, post_call
from tests.fuzz.generator import QUICK_SEEDS, generate
from tests.fuzz.oracle import variables_in

VIEWS = {"affine", "total", "look-up", "guarded product"}
SHAPES = {
    "int": {"constant", "repeated", "holes", "unbounded", "wide", *VIEWS},
    "bool": {"constant", "repeated", "negation", "comparison"},
    "set": {"constant", "repeated", "holes"},
}


def view_kind(definition):
    match definition.name, definition.arguments:
        case "int_lin_eq", (weights, _, _):
            return "affine" if len(weights) == 2 else "total"
        case (("int_eq_reif" | "int_ne_reif" | "int_le_reif"), _):
            return "comparison"
    names = {"array_int_element": "look-up", "int_times": "guarded product", "bool_not": "negation"}
    return names.get(definition.name)


def shapes_of(atom, call, definitions):
    if not isinstance(atom, Variable):
        yield "constant"
        return
    if variables_in(call.arguments).count(atom) > 1:
        yield "repeated"
    if atom in definitions:
        yield view_kind(definitions[atom])
    if atom.domain is None:
        yield "unbounded"
    elif len(atom.domain.starts) > 1:
        yield "holes"
    elif atom.domain.size > 10**4:
        yield "wide"


def wanted_shapes(name):
    types = [type_.removeprefix("var ") for type_ in SIGNATURES[name] if type_.startswith("var")]
    for position, type_ in enumerate(SIGNATURES[name]):
        if type_.startswith("var"):
            kind = type_.removeprefix("var ").removesuffix("[]")
            is_alone = types.count(kind) == 1 and f"{kind}[]" not in types
            yield from ((position, shape) for shape in SHAPES[kind] - {"repeated" * is_alone})


@pytest.mark.parametrize("name", [*BUILTINS, *GLOBALS])
def test_every_argument_takes_every_shape(name):
    missing, random = set(wanted_shapes(name)), Random(name)
    for _ in range(5000):
        builder = Builder(random, room=20, view_share=0.4)
        post_call(builder, name)
        if builder.constraints:
            *others, call = builder.constraints
            definitions = {constraint.defines: constraint for constraint in others}
            for position, argument in enumerate(call.arguments):
                for atom in argument if isinstance(argument, list) else [argument]:
                    missing -= {(position, shape) for shape in shapes_of(atom, call, definitions)}
        if not missing:
            break
    assert not missing


def test_the_slice_calls_every_constraint_and_the_propagated_ones_often():
    models = Counter()
    for seed in range(QUICK_SEEDS):
        models.update({call.name for call in generate(seed)[0].flat.constraints})
    assert set(models) == {*BUILTINS, *GLOBALS}
    frequent = (
        *("fzn_cumulative", "fzn_disjunctive", "fzn_diffn", "fzn2amo_bin_packing_load"),
        *("fzn2amo_circuit", "fzn_all_different_int", "array_var_int_element"),
        *("array_int_maximum", "array_int_minimum", "int_times"),
    )
    assert {name: models[name] for name in frequent if models[name] < 25} == {}

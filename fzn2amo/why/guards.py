"""Makes a flat constraint hold only while a switch is on."""

from collections.abc import Iterator
from typing import Any

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.why.excerpt import Excerpt


def guarded(excerpt: Excerpt, constraint: Constraint, switch: Variable) -> Iterator[Constraint]:
    """The first is the constraint itself, half reified or on copies of its variables."""
    name, arguments, line = constraint[:3]
    is_asserted = name.endswith(("_reif", "_imp")) or name in ("array_bool_or", "array_bool_and")
    if is_asserted and arguments[-1] is True:
        name, arguments = name.removesuffix("_reif").removesuffix("_imp"), arguments[:-1]
    implied = f"{name}_imp"
    if len(SIGNATURES.get(implied, ())) == len(arguments) + 1:
        yield Constraint(implied, (*arguments, switch), line)
        return
    # Any other constraint holds on copies, which equal their originals while the switch is on.
    copies: dict[Variable, Variable] = {}

    def copy(atom: Any) -> Any:
        if isinstance(atom, list):
            return list(map(copy, atom))
        if isinstance(atom, Variable) and atom not in copies:
            copies[atom] = excerpt.new_variable(atom.kind, atom.domain)
        return copies[atom] if isinstance(atom, Variable) else atom

    yield Constraint(constraint.name, tuple(map(copy, constraint.arguments)), line)
    for original, twin in copies.items():
        yield Constraint(f"{twin.kind}_eq_imp", (original, twin, switch), line)

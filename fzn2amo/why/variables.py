"""The variables of a flat constraint."""

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.lower.domains.network import atoms


def variables_of(constraint: Constraint) -> list[Variable]:
    return [atom for atom in atoms(constraint.arguments) if type(atom) is Variable]

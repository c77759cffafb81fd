"""Separates a constraint from an equal expression that MiniZinc has merged it with.

If `x = 3` is first counted in a sum and later required, MiniZinc drops the later constraint, posts
`x = 3` under the path of the sum, and counts `true`. The sum would take the blame for both.
"""

from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.signatures import SIGNATURES
from fzn2amo.flatzinc.sources import MADE_UP, model_path

# Their first argument holds the truth of the expressions below them.
_USERS = ("bool2int", "bool_clause", "bool_clause_reif", "array_bool_or", "array_bool_and")


def separate_merged(flat: FlatModel) -> tuple[FlatModel, set[int]]:
    """An equivalent model, and the positions of the constraints whose paths are not their own."""
    variables, constraints = flat.variables[:], flat.constraints[:]
    users = {
        path: position
        for position, constraint in enumerate(constraints)
        if constraint.name in _USERS
        and _holds_true(constraint)
        and (path := model_path(constraint.annotations))
    }
    merged = set()
    for position, constraint in enumerate(flat.constraints if users else ()):
        reified = f"{constraint.name}_reif"
        if constraint.defines is not None or reified not in SIGNATURES:
            continue
        user = _nearest(model_path(constraint.annotations), users)
        if user is None or not _holds_true(constraints[user]):
            continue
        truth = Variable(len(variables), MADE_UP, "bool", None, 0, ":: var_is_introduced")
        variables.append(truth)
        constraints[user] = _replace_true(constraints[user], truth)
        constraints.append(Constraint(reified, (*constraint.arguments, truth), 0, truth))
        merged.add(position)
    return flat._replace(variables=variables, constraints=constraints), merged


def _nearest(path: str, users: dict[str, int]) -> int | None:
    """The closest user above a path. A `let` has constraints of its own, so it ends the search."""
    steps = path.split(";")[:-1]
    while len(steps) > 1 and not steps.pop().endswith("|l"):
        if (above := ";".join(steps) + ";") in users:
            return users[above]
    return None


def _holds_true(constraint: Constraint) -> bool:
    first = constraint.arguments[0]
    return True in first if isinstance(first, list) else first is True


def _replace_true(constraint: Constraint, truth: Variable) -> Constraint:
    first, *rest = constraint.arguments
    if not isinstance(first, list):
        return constraint._replace(arguments=(truth, *rest))
    place = first.index(True)
    return constraint._replace(arguments=([*first[:place], truth, *first[place + 1 :]], *rest))

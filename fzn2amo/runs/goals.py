"""The goals of a model: its objective, or those of its `goal_hierarchy`."""

from typing import NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.model import Annotation, FlatModel, Variable
from fzn2amo.flatzinc.sources import printable
from fzn2amo.runs.extension import Extension

_SIGNS = {"sat_goal": -1} | {
    f"{kind}{sense}_goal": sign
    for kind in ("", "int_", "float_")
    for sense, sign in (("min", 1), ("max", -1))
}


class Goal(NamedTuple):
    """Its cost is `sign * value`. The value is in the model's units times `scale`."""

    value: Variable | int
    sign: int
    scale: int = 1
    is_exact: bool = False  # if so, `--gap` does not apply to it

    @property
    def sense(self) -> str:
        return "minimize" if self.sign > 0 else "maximize"


def objective_of(flat: FlatModel) -> Goal | None:
    sense, objective, _ = flat.solve
    if objective is None:
        return None
    return Goal(objective, 1 if sense == "minimize" else -1, flat.objective_scale or 1)


def split_hierarchy(flat: FlatModel) -> tuple[FlatModel, list[Goal]]:
    """The model without its `goal_hierarchy`, and the goals of that, if it has one."""
    annotations = list(leaves(flat.solve.annotations))
    found = [each for each in annotations if each.name == "goal_hierarchy"]
    for name in [each.name for each in annotations if each.name in _SIGNS]:
        raise InputError(f"{name} has a meaning only within goal_hierarchy([...])", flat.source)
    if not found:
        return flat, []
    if len(found) > 1 or flat.solve.sense != "satisfy":
        cause = "a model may have one goal_hierarchy, on `solve satisfy`; list every goal in it"
        raise InputError(cause, flat.source)
    others = tuple(each for each in annotations if each.name != "goal_hierarchy")
    extension = Extension(flat._replace(solve=flat.solve._replace(annotations=others)))
    match found[0].arguments:
        case (list(items),):
            return extension.flat, [_goal(item, extension) for item in items] or [Goal(0, 1)]
    raise InputError("goal_hierarchy needs an array of goals", flat.source)


def _goal(item: object, extension: Extension) -> Goal:
    match item:
        case Annotation(name, (int() | Variable(kind="int" | "bool") as value,)) if name in _SIGNS:
            return Goal(extension.integer(value), _SIGNS[name])
        case Annotation(name, (float() | Variable(kind="float"),)) if name in _SIGNS:
            cause = "takes no float goal; state it over integers, such as cents in place of euros"
        case Annotation(name):
            cause = (
                f"takes min_goal, max_goal and sat_goal of one value, not this {printable(name)}"
            )
        case _:
            cause = "takes min_goal, max_goal and sat_goal"
    raise InputError(f"goal_hierarchy {cause}", extension.flat.source)

"""Which of the model's own constraints a flat constraint comes from.

One constraint is what remains after loops, conjunctions and the model's own predicates are opened.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from fzn2amo.flatzinc.model import Constraint
from fzn2amo.flatzinc.sources import Step, constraint_name, model_path, path_steps
from fzn2amo.why.shrinking import Grouping

_BINDING = re.compile(r"[^|]+=[^|]*")
_CONJUNCTIONS = ("bin|'/\\'", "al")
_OPENED = ("ca|forall", "ac", "l", "ite", "vd", *_CONJUNCTIONS)


class Origin(NamedTuple):
    """Equal for the flat constraints of one rule. Without a path, a name or a position tells."""

    file: str = ""
    line: int = 0
    start: tuple[int, int] = (0, 0)  # of the whole item
    loops: tuple[str, ...] = ()
    declared: str = ""
    name: str = ""
    position: int = -1
    kind: str = "own"  # or `bound` or `merged`, whose place is that of an expression in it


def origin_of(constraint: Constraint, position: int, kind: str) -> Origin:
    origin = _follow(path_steps(model_path(constraint.annotations)))[0]
    if kind != "own":
        return origin._replace(position=position, kind=kind)
    if origin.file:
        return origin
    name = constraint_name(constraint)
    return Origin(name=name) if name else Origin(position=position)


def groupings(origins: list[Origin]) -> list[Grouping]:
    """The rules of each item, largest first; and for each loop variable, those of each value."""
    items: defaultdict[object, set[int]] = defaultdict(set)
    loops: defaultdict[str, defaultdict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for rule, origin in enumerate(origins):
        if origin.file:
            items[origin.file, origin.start].add(rule)
        for binding in origin.loops:
            loops[binding.partition("=")[0]][binding].add(rule)
    by_value = sorted((list(values.values()) for values in loops.values()), key=len)
    return [sorted(items.values(), key=len, reverse=True), *by_value]


def is_within_one_rule(path: str) -> bool:
    return _follow(path_steps(path))[1]


def _follow(steps: list[Step]) -> tuple[Origin, bool]:
    """Also tells whether the path goes on into the parts of one constraint."""
    if not steps or not steps[0].file:
        return Origin(), True
    first = steps[0]
    origin = Origin(first.file, first.start[0], first.start)
    is_in_predicate = False
    for step, after in zip(steps, [*steps[1:], None], strict=True):
        if step is first and step.what.startswith("id|") and after and after.what == "vd":
            origin = origin._replace(declared=step.what.removeprefix("id|"))
        elif _BINDING.fullmatch(step.what):
            origin = origin._replace(loops=(*origin.loops, step.what))
        elif step.what in _OPENED:
            if step.what in _CONJUNCTIONS and after and after.file == first.file:
                origin = origin if is_in_predicate else origin._replace(line=after.start[0])
        elif after and _enters_own_predicate(step, after):
            is_in_predicate = True
        else:
            return origin, True
    return origin, False


def _enters_own_predicate(call: Step, after: Step) -> bool:
    is_argument = call.start <= after.start <= call.end
    return call.what.startswith("ca|") and after.file == call.file and not is_argument

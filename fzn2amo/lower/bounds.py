"""Domains for the integer variables that are declared without one.

Bounds follow from the constraints where they can. A variable that still lacks one gets 32 bits,
widened to cover the model's constants. Variables that nothing defines go first, so that a product
of two of them gets the range that it needs.

The operands of wide products and quotients are narrowed too, since their circuits are built before
the engine sees the model.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.intset import IntSet
from fzn2amo.lower.bounds_rules import RESULT_POSITIONS, RULES, UNBOUNDED, Box

_DEFAULT_BITS = 32
_DEFINED_BITS = 64  # for a result that outgrows every range, as a power can
_VISITS_PER_CONSTRAINT = 30  # x < y < x would take a visit for each value
_NAMES_SHOWN = 3
_NONLINEAR = frozenset(("int_times", "int_div", "int_mod", "int_pow"))
_WIDE_SIZE = 100


def infer_domains(flat: FlatModel, warn: Callable[[str], None]) -> list[IntSet | None]:
    """Each variable's domain, by index. Booleans have none."""
    domains = [variable.domain for variable in flat.variables]
    undeclared = [x for x in flat.variables if x.kind == "int" and x.domain is None]
    costly = _costly_operands(flat)
    if not (undeclared or costly):
        return domains
    box = Box(undeclared + costly)
    network = _Network(flat.constraints, box)
    network.propagate()
    assumed: list[str] = []
    free = [variable for variable in undeclared if variable not in network.defined]
    for variables, bits in ((free, _DEFAULT_BITS), (undeclared, _DEFINED_BITS)):
        lacking = [x for x in variables if UNBOUNDED in map(abs, box[x])]
        if lacking and not box.is_empty:
            # One spare bit leaves room beyond the largest constant, for `x > c` or `x = c + d`.
            reach = 1 << max(bits - 1, _largest_constant(flat, box).bit_length() + 1)
            for variable in lacking:
                box.assume(variable, -reach, reach - 1)
                assumed.append("{} in {}..{}".format(variable.name, *box[variable]))
            network.propagate()
    if assumed:
        warn(_warning(assumed))
    for variable in undeclared:
        domains[variable.index] = IntSet() if box.is_empty else IntSet.span(*box[variable])
    for variable in costly:
        domains[variable.index] = (variable.domain or IntSet()) & IntSet.span(*box[variable])
    return domains


def _costly_operands(flat: FlatModel) -> list[Variable]:
    operands: list[Variable] = []
    for constraint in flat.constraints:
        if constraint.name in _NONLINEAR:
            sizes = {x: x.domain.size for x in constraint.arguments if _has_values(x)}
            if len(sizes) > 1 and sorted(sizes.values())[1] > _WIDE_SIZE:
                operands += sizes
    return operands


def _has_values(atom: object) -> bool:
    return isinstance(atom, Variable) and bool(atom.domain)


class _Network:
    """The constraints that can bound a variable of the box."""

    def __init__(self, constraints: list[Constraint], box: Box) -> None:
        self.box = box
        self.defined: set[Variable | None] = set()
        self.rules: list[tuple[Callable[..., None], tuple[Any, ...]]] = []
        self.watchers: dict[Variable, list[int]] = {variable: [] for variable in box.ranges}
        for constraint in constraints:
            name, arguments = constraint.name, constraint.arguments
            if name.endswith(("_reif", "_imp")) and arguments[-1] is True:
                name, arguments = name.rpartition("_")[0], arguments[:-1]
            if name not in RULES:
                continue
            watched = [x for x in _atoms(arguments) if isinstance(x, Variable) and x in box.ranges]
            for variable in watched:
                self.watchers[variable].append(len(self.rules))
            if watched:
                self.rules.append((RULES[name], arguments))
                self.defined.add(constraint.defines)
                if name in RESULT_POSITIONS:
                    self.defined.add(arguments[RESULT_POSITIONS[name]])

    def propagate(self) -> None:
        queue = deque(range(len(self.rules)))
        queued = set(queue)
        visits = [0] * len(self.rules)
        while queue and not self.box.is_empty:
            number = queue.popleft()
            queued.remove(number)
            visits[number] += 1
            rule, arguments = self.rules[number]
            rule(self.box, *arguments)
            while self.box.changed:
                for watcher in self.watchers[self.box.changed.pop()]:
                    if watcher not in queued and visits[watcher] < _VISITS_PER_CONSTRAINT:
                        queued.add(watcher)
                        queue.append(watcher)


def _atoms(arguments: tuple[Any, ...]) -> Iterator[Any]:
    for argument in arguments:
        yield from argument if isinstance(argument, list) else (argument,)


def _largest_constant(flat: FlatModel, box: Box) -> int:
    numbers = [end for interval in box.ranges.values() for end in interval if abs(end) < UNBOUNDED]
    domains = tuple(variable.domain for variable in flat.variables)
    for arguments in (domains, *(constraint.arguments for constraint in flat.constraints)):
        for atom in _atoms(arguments):
            if isinstance(atom, int):
                numbers.append(atom)
            elif isinstance(atom, IntSet):
                numbers += atom.lo, atom.hi
    return max(map(abs, numbers), default=0)


def _warning(assumed: list[str]) -> str:
    ranges = ", ".join(assumed[:_NAMES_SHOWN])
    if len(assumed) > _NAMES_SHOWN:
        ranges += f" and likewise for {len(assumed) - _NAMES_SHOWN} more"
    return f"some integers have no bounds; assuming {ranges}; solutions beyond are not seen"

"""What the report calls each rule, and which of MiniZinc's flags would make it say more."""

import os
from functools import cache

from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.sources import VariableNames, constraint_name, printable
from fzn2amo.intset import IntSet
from fzn2amo.why.origins import Origin
from fzn2amo.why.rules import Rules
from fzn2amo.why.variables import variables_of

_SHOWN = 4  # variables of a constraint, or ranges of a bound
_COMPARISONS = {"int_eq": "=", "int_ne": "!=", "int_le": "<=", "int_lt": "<", "bool_eq": "="}


class Titles:
    def __init__(self, rules: Rules, origins: list[Origin]) -> None:
        self._rules = rules
        self._origins = origins
        self._names = VariableNames(rules.flat)
        self._cached_title = cache(self._title)

    def of(self, chosen: list[int]) -> list[str]:
        """In the order of the model."""
        origins, members = self._origins, self._rules.members
        ordered = sorted(chosen, key=lambda rule: (*origins[rule][:2], members[rule][0]))
        return list(map(self._cached_title, ordered))

    def short(self, rule: int) -> str:
        """Its name, if it has one."""
        constraints = [self._rules.constraints[position] for position in self._rules.members[rule]]
        name = next(filter(None, map(constraint_name, constraints)), "")
        return printable(f'"{name}"') if name else f"[{self._cached_title(rule)}]"

    def _title(self, rule: int) -> str:
        origin, positions = self._origins[rule], self._rules.members[rule]
        constraints = [self._rules.constraints[position] for position in positions]
        first = constraints[0]
        place = _place(origin, next(filter(None, map(constraint_name, constraints)), ""))
        if origin.kind == "merged":
            title = f"{self._statement(positions[0])} (MiniZinc merged it with a part of {place})"
        elif origin.kind == "bound":
            limit = f"a value must be in {_listed(first.arguments[1])}"
            title = f"{place} ({limit})"
            if not place:
                title = f"FlatZinc line {first.line}: {limit}{self._variables(positions[0])}"
        else:
            title = place or f"FlatZinc line {first.line}: {self._statement(positions[0])}"
        return printable(title)

    def _statement(self, position: int) -> str:
        name, arguments = self._rules.constraints[position][:2]
        if name in _COMPARISONS:
            sides = [
                self._names.name(atom) if isinstance(atom, Variable) else str(atom).lower()
                for atom in arguments
            ]
            if all(sides):
                return f"{sides[0]} {_COMPARISONS[name]} {sides[1]}"
        return name + self._variables(position)

    def _variables(self, position: int) -> str:
        """The model's variables in a constraint and behind its helpers."""
        variables: dict[Variable, None] = {}
        for member in sorted(self._rules.reach([position])):
            variables |= dict.fromkeys(variables_of(self._rules.constraints[member]))
        names = [name for name in map(self._names.name, variables) if name]
        return f", over {_some(names)}" if names else ""


def advice(flat: FlatModel) -> list[str]:
    notes = []
    if not any("mzn_path" in constraint.annotations for constraint in flat.constraints):
        notes.append("For files, lines and loop indices, add --keep-paths to minizinc.")
    original = flat.unscaled.model if flat.unscaled else flat
    if not any(
        "domain_change_constraint" in constraint.annotations for constraint in original.constraints
    ):
        notes.append("Unless minizinc had -g, simple constraints such as x <= 3 may be missing.")
    return notes


def _place(origin: Origin, name: str) -> str:
    words = [f"{os.path.basename(origin.file)}:{origin.line}"] if origin.file else []
    if name:
        words.append(f'"{name}"')
    if origin.declared:
        is_goal = origin.declared == "_objective"
        words.append("the objective" if is_goal else f"the declaration of {origin.declared}")
    if origin.loops:
        words.append(f"with {', '.join(origin.loops)}")
    return " ".join(words)


def _listed(values: IntSet) -> str:
    return _some([str(lo) if lo == hi else f"{lo}..{hi}" for lo, hi in values.ranges()])


def _some(words: list[str]) -> str:
    rest = len(words) - _SHOWN
    return ", ".join(words[:_SHOWN]) + (f" and {rest} more" if rest > 0 else "")

"""A model with the settings to solve it under, and its form as a FlatZinc file that replays."""

import json
from typing import NamedTuple

from fzn2amo.flatzinc.model import Annotation, FlatModel, Variable
from fzn2amo.flatzinc.reader import parse
from fzn2amo.intset import IntSet

_HEADER = "% fuzz: "


class Case(NamedTuple):
    flat: FlatModel
    options: dict
    budgets: dict  # by the dotted name of a function or constant that caps some effort
    planted: tuple = ()  # if brute force cannot list the solutions: some, as values by name
    listener: int = 0  # the number of a further worker that hears from the first

    def text(self):
        settings = {"options": self.options, "budgets": self.budgets}
        if self.listener:
            settings["listener"] = self.listener
        if self.planted:
            settings["planted"] = self.planted
        return f"{_HEADER}{json.dumps(settings, default=list)}\n{model_text(self.flat)}"

    @staticmethod
    def from_text(text):
        settings = json.loads(text.partition("\n")[0].removeprefix(_HEADER))
        for solution in settings.get("planted", ()):
            solution |= {name: IntSet.of(v) for name, v in solution.items() if isinstance(v, list)}
        return Case(parse(text), **settings)

    def best_planted(self):
        """A solution that no learned clause may exclude before one as good has been found."""
        sense, objective, _ = self.flat.solve
        if not isinstance(objective, Variable):
            return self.planted[0]
        best = min if sense == "minimize" else max
        return best(self.planted, key=lambda solution: solution[objective.name])


def model_text(flat):
    shown = {output.value for output in flat.outputs}
    lines = [
        f"var {_type(x)}: {x.name}{' :: output_var' if x in shown else ''};" for x in flat.variables
    ]
    for constraint in flat.constraints:
        defines = f" :: defines_var({constraint.defines.name})" if constraint.defines else ""
        lines.append(f"constraint {_call(constraint)}{defines};")
    sense, objective, annotations = flat.solve
    hints = "".join(f":: {_expression(annotation)} " for annotation in annotations)
    goal = "" if sense == "satisfy" else f" {_expression(objective)}"
    return "\n".join([*lines, f"solve {hints}{sense}{goal};\n"])


def _type(variable):
    if variable.domain is None:
        return variable.kind
    return ("set of " if variable.kind == "set" else "") + _expression(variable.domain)


def _call(call):
    return f"{call.name}({','.join(map(_expression, call.arguments))})"


def _expression(value):
    if isinstance(value, Variable):
        return value.name
    if isinstance(value, list):
        return f"[{','.join(map(_expression, value))}]"
    if isinstance(value, IntSet):
        is_range = len(value.starts) == 1
        return f"{value.lo}..{value.hi}" if is_range else f"{{{','.join(map(str, value))}}}"
    if isinstance(value, Annotation):
        return _call(value) if value.arguments else value.name
    return str(value).lower()

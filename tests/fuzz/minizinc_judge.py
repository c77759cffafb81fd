"""One call of a global, solved through the real minizinc and judged by brute force."""

import json
import re
from dataclasses import dataclass
from itertools import product

from tests.support.commands import run_minizinc

from . import minizinc_meanings
from .judge import Disagreement

# Whether a model with this constraint accepts the call's truth, given the value of `holds`.
CONTEXTS = {
    "{}": lambda truth, holds: truth,
    "not {}": lambda truth, holds: not truth,
    "holds <-> {}": lambda truth, holds: truth == holds,
    "holds -> {}": lambda truth, holds: truth or not holds,
    "{} -> holds": lambda truth, holds: holds or not truth,
}
_NAMES = vars(minizinc_meanings) | {"true": True, "false": False}
# Operators as calls, so that Python can read them.
_OPERATORS = """
predicate is_quotient(var int: x, var int: y, var int: z) = z = x div y;
predicate is_remainder(var int: x, var int: y, var int: z) = z = x mod y;
predicate is_cube(var int: x, var int: z) = z = pow(x, 3);
predicate is_entry(array [int] of var int: xs, var int: i, var int: z) = z = xs[i];
predicate is_cell(array [int, int] of var int: xs, var int: i, var int: j, var int: z) =
  z = xs[i, j];
"""


class Optional(tuple):
    """The domain of a variable that may also be absent."""


@dataclass
class Model:
    """`call` is MiniZinc that reads as Python, but for `<>`, ranges and matrices."""

    domains: dict
    call: str
    context: str = "{}"

    def text(self):
        name = self.call.partition("(")[0]
        lines = [f'include "{name if name.startswith("fzn_") else "globals"}.mzn";']
        lines += [_OPERATORS] * name.startswith("is_")
        for variable, domain in self.domains.items():
            kind = "var opt" if isinstance(domain, Optional) else "var"
            lines.append(f"{kind} {{{', '.join(map(str, domain))}}}: {variable};")
        if "holds" in self.context:
            lines.append("var bool: holds;")
        return "\n".join([*lines, f"constraint {self.context.format(self.call)};\n"])

    def verdicts(self):
        """The truth of the call for each assignment."""
        source = re.sub(r"(-?\d+)\.\.(-?\d+)", r"range(\1, \2 + 1)", self.call)
        source = source.replace("[|", "[[").replace("|]", "]]").replace("|", "], [")
        code = compile(source.replace("<>", "None"), "call", "eval")
        choices = [[*d, None] if isinstance(d, Optional) else d for d in self.domains.values()]
        return {
            values: eval(code, _NAMES, dict(zip(self.domains, values, strict=True)))
            for values in product(*choices)
        }

    def solutions(self):
        accepts = CONTEXTS[self.context]
        switch = (False, True) if "holds" in self.context else (True,)
        verdicts = self.verdicts().items()
        return {(*values, on) for values, truth in verdicts for on in switch if accepts(truth, on)}


def judge_model(model):
    """A Disagreement, or None."""
    run = run_minizinc("-a", "--output-mode", "json", "--json-stream", "-", input=model.text())
    messages = [json.loads(line) for line in run.stdout.splitlines() if line]
    statuses = [message["status"] for message in messages if message["type"] == "status"]
    if run.returncode or statuses not in (["ALL_SOLUTIONS"], ["UNSATISFIABLE"]):
        return Disagreement("error", run.stdout + run.stderr)
    printed = [message["output"]["json"] for message in messages if message["type"] == "solution"]
    found = {(*map(each.get, model.domains), each.get("holds", True)) for each in printed}
    if found != (expected := model.solutions()):
        return Disagreement("other solutions", f"lost {expected - found}, false {found - expected}")
    return None

"""Compiles a model once more, so that variables which MiniZinc has inlined are in its FlatZinc.

It drops a `cost` that only the objective and the output use, even if the model asks to print it.
"""

import json
import re

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Atom, FlatModel
from fzn2amo.flatzinc.reader import parse
from fzn2amo.flatzinc.sources import printable
from fzn2amo.floats import scale_floats
from fzn2amo.saved.matching import as_read
from fzn2amo.saved.origin import Origin

_PLAIN_NAME = r"[^\W\d]\w*(\[-?\w+(,-?\w+)*\])?"
_MARK = r"(?m)^constraint fzn2amo_reveal\((\d+),([-\w']+)\).*\n"


def reveal(flat: FlatModel, names: list[str], origin: Origin) -> tuple[FlatModel, list[Atom]]:
    """A model with the same solutions and outputs, and the integer behind each name."""
    for name in names:
        if not re.fullmatch(_PLAIN_NAME, name):
            raise InputError(f"--pareto: `{printable(name)}` is not the name of a variable")
    calls = [f"constraint fzn2amo_reveal({place}, {name});\n" for place, name in enumerate(names)]
    compiled = origin.compile("predicate fzn2amo_reveal(int: k, var int: x);\n" + "".join(calls))
    if not compiled.flatzinc:
        errors = [json.loads(line) for line in compiled.messages if '"type": "error"' in line]
        cause = errors[0].get("message", "").partition("\n")[0] if errors else "MiniZinc failed"
        raise InputError(f"--pareto needs integer or Boolean variables of the model: {cause}")
    marks = dict(re.findall(_MARK, compiled.flatzinc))
    revealed = parse(re.sub(_MARK, "", compiled.flatzinc), flat.source)
    if len(marks) != len(names) or _shape(revealed) != _shape(as_read(flat)):
        cause = (
            "compiled once more, the model has other outputs; try it without MiniZinc's -O flags"
        )
        raise InputError(f"--pareto: {cause}")
    words = [marks[str(place)] for place in range(len(names))]
    atoms = [revealed.names[word] if word in revealed.names else int(word) for word in words]
    return scale_floats(revealed), atoms


def _shape(flat: FlatModel) -> dict[str, object]:
    return {name: ranges for name, ranges, _ in flat.outputs}

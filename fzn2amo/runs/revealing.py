"""Compiles a model once more, so that variables which MiniZinc has inlined are in its FlatZinc.

It drops a `cost` that only the objective and the output use, even if the model asks to print it.
"""

import json
import re
from typing import NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Atom, FlatModel
from fzn2amo.flatzinc.reader import parse
from fzn2amo.flatzinc.sources import printable
from fzn2amo.floats import scale_floats
from fzn2amo.saved.matching import as_read
from fzn2amo.saved.origin import Origin

_PLAIN_NAME = r"[^\W\d]\w*(\[-?\w+(,-?\w+)*\])?"
_MARK = r"(?m)^constraint fzn2amo_reveal\((\d+),([-\w']+)\).*\n"


class Revealed(NamedTuple):
    """A model with the same solutions and outputs, and the integer behind each name."""

    flatzinc: str
    flat: FlatModel
    atoms: dict[str, Atom]


def reveal(flat: FlatModel, names: list[str], origin: Origin) -> Revealed:
    for name in names:
        if not re.fullmatch(_PLAIN_NAME, name):
            raise InputError(f"`{printable(name)}` is not the name of a variable")
    calls = [f"constraint fzn2amo_reveal({place}, {name});\n" for place, name in enumerate(names)]
    compiled = origin.compile("predicate fzn2amo_reveal(int: k, var int: x);\n" + "".join(calls))
    marks = dict(re.findall(_MARK, compiled.flatzinc))
    if len(marks) != len(names):
        errors = [json.loads(line) for line in compiled.messages if '"type": "error"' in line]
        cause = errors[0].get("message", "") if errors else "it finds the model inconsistent"
        first_line = cause.partition("\n")[0]
        raise InputError(
            f"each of {', '.join(names)} must be one integer or Boolean of the model; "
            f"MiniZinc says: {first_line}"
        )
    text = re.sub(_MARK, "", compiled.flatzinc)
    revealed = parse(text, flat.source)
    if _shape(revealed) != _shape(as_read(flat)):
        raise InputError(f"cannot find {names[0]}: compiled again, the model has other outputs")
    words = {name: marks[str(place)] for place, name in enumerate(names)}
    atoms = {
        name: revealed.names[word] if word in revealed.names else int(word)
        for name, word in words.items()
    }
    return Revealed(text, scale_floats(revealed), atoms)


def _shape(flat: FlatModel) -> dict[str, object]:
    return {name: ranges for name, ranges, _ in flat.outputs}

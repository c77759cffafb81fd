"""The MiniZinc model behind a FlatZinc file, for what the compiler has left out of that file."""

import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fzn2amo.flatzinc.annotations import NAME
from fzn2amo.flatzinc.model import Output
from fzn2amo.saved.invocation import calling_command

_RANGE = r"(-?\d+)\.\.(-?\d+),"
_ALIAS = rf"(?m)^(?!opt).*?: ({NAME}) = (?:array\dd\(((?:-?\d+\.\.-?\d+,)+))?(X_INTRODUCED\w+)\)?;$"


class Compiled(NamedTuple):
    """The texts are empty if MiniZinc failed."""

    messages: list[str]  # each in JSON
    flatzinc: str
    output_model: str


class Origin:
    """`command` is MiniZinc with the model and its data. Nothing is run until it is needed."""

    def __init__(self, flatzinc_path: str, command: Sequence[str] = ()) -> None:
        self._beside = Path(os.path.splitext(flatzinc_path)[0] + ".ozn")
        self._command = command

    @cached_property
    def command(self) -> Sequence[str]:
        """Empty if the model is not known."""
        return self._command or calling_command()

    def run(self, *flags: str) -> str:
        command, nothing = [*self.command, *flags], subprocess.DEVNULL
        finished = subprocess.run(command, stdin=nothing, capture_output=True, check=False)
        return finished.stdout.decode(errors="replace")

    def compile(self, addition: str = "") -> Compiled:
        """With some more items, which come last so that the others keep their FlatZinc names."""
        with tempfile.TemporaryDirectory() as folder:
            mzn, fzn, ozn = (Path(folder, f"addition.{end}") for end in ("mzn", "fzn", "ozn"))
            mzn.write_text(addition, encoding="utf-8")
            flags = "--compile", "--json-stream", "--fzn", str(fzn), "--ozn", str(ozn)
            return Compiled(self.run(str(mzn), *flags).split("\n"), _text(fzn), _text(ozn))

    @cached_property
    def output_model(self) -> str:
        """The .ozn, which says how the model's variables are printed from the FlatZinc's."""
        return _text(self._beside) or (self.compile().output_model if self.command else "")

    def renamed(self, outputs: Sequence[Output]) -> list[Output]:
        """MiniZinc 2.10 gives an array a made-up name, unless its one index set begins at 1."""
        by_name, found = {output.name: output for output in outputs}, []
        for name, axes, made_up in re.findall(_ALIAS, self.output_model):
            if output := by_name.get(made_up):
                ranges = tuple((int(first), int(last)) for first, last in re.findall(_RANGE, axes))
                found.append(Output(name.strip("'"), ranges or output.ranges, output.value))
        return found


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(encoding="utf-8", errors="replace")
    return ""

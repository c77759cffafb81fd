"""The model of a call: FlatZinc as it is, or MiniZinc compiled by the `minizinc` package."""

import json
import marshal
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from enum import Enum, EnumType
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from fzn2amo.errors import Error, InputError

FilePath = str | os.PathLike[str]
Data = FilePath | Mapping[str, Any] | Iterable[FilePath | Mapping[str, Any]] | None


class Model:
    """`command` is MiniZinc with the model and its data, or nothing for FlatZinc."""

    def __init__(self, path: FilePath, data: Data) -> None:
        self.flatzinc = os.fspath(path)
        self.command: tuple[str, ...] = ()
        self._stack = ExitStack()
        self._members: dict[str, Enum] = {}  # of the enums that the caller gave
        if self.flatzinc.lower().endswith(".mzn"):
            try:
                self._compile(self.flatzinc, _parts(data))
            except BaseException:
                self.close()
                raise
        elif data is not None:
            raise TypeError("data goes with a .mzn model; FlatZinc has its data in it")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stack.close()

    def values(self, rendered: bytes) -> dict[str, Any]:
        """A solution by the model's names. For MiniZinc, it is rendered as FlatZinc's output."""
        if not self.command:
            return dict(marshal.loads(rendered))
        from minizinc.json import MZNJSONDecoder

        questions, answers = self._printer.stdin, self._printer.stdout
        assert questions is not None and answers is not None
        questions.write(rendered)
        questions.flush()
        for line in filter(bytes.strip, answers):
            match json.loads(line, cls=MZNJSONDecoder, enum_map=self._members):
                case {"type": "solution", "output": {"json": dict(values)}}:
                    return values
                case {"type": "error", "message": cause}:
                    raise Error(f"MiniZinc could not print a solution: {cause}")
        raise Error("MiniZinc could not print a solution")

    def _compile(self, path: str, parts: list[Any]) -> None:
        minizinc = _minizinc()
        from fzn2amo import __version__
        from fzn2amo.runtime.registration import library

        # It is used only to compile, but MiniZinc insists on some program.
        solver = minizinc.Solver("fzn2amo", __version__, "org.fzn2amo.compile", sys.executable)
        solver.mznlib = str(library())
        for file in [path, *(part for part in parts if not isinstance(part, Mapping))]:
            if not os.path.isfile(file):
                raise InputError("cannot read the file: there is no such file", os.fspath(file))
        enter = self._stack.enter_context
        try:
            instance = minizinc.Instance(solver)
            instance.add_file(Path(path))
            for part in parts:
                self._add(instance, part)
            fzn, ozn, _ = enter(instance.flat(**{"output-mode": "json"}))
        except minizinc.MiniZincError as error:
            place = error.location if error.location and error.location.file else None
            source, line = (str(place.file), place.lines[0]) if place else (path, None)
            raise InputError(" ".join(str(error.args[0]).split()), source, line) from None
        folder = enter(tempfile.TemporaryDirectory())  # the solver looks for one beside the other
        self.flatzinc = shutil.copyfile(fzn.name, os.path.join(folder, "model.fzn"))
        self._ozn = shutil.copyfile(ozn.name, os.path.join(folder, "model.ozn"))
        program, configuration = minizinc.default_driver.executable, enter(solver.configuration())
        flags = "--solver", configuration, "--output-mode", "json"
        self.command = tuple(map(str, (program, *flags, *enter(instance.files()))))

    def _add(self, instance: Any, part: Any) -> None:
        if not isinstance(part, Mapping):
            instance.add_file(Path(part), parse_data=False)
            return
        for name, value in part.items():
            instance[name] = value
            if isinstance(value, EnumType):
                self._members |= value.__members__

    @cached_property
    def _printer(self) -> subprocess.Popen[bytes]:
        """Only the output model knows enums, optional values, records and defined outputs."""
        command = [self.command[0], "--ozn-file", self._ozn, "--non-unique", "--json-stream"]
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        printer = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=nowhere)
        self._stack.enter_context(printer)
        self._stack.callback(printer.kill)
        return printer


def _parts(data: Data) -> list[Any]:
    if isinstance(data, str | os.PathLike | Mapping):
        return [data]
    return list(data or ())


def _minizinc() -> Any:
    try:
        import minizinc
    except ImportError:
        raise Error("a .mzn model needs a package: pip install 'fzn2amo[minizinc]'") from None
    if minizinc.default_driver is None:
        raise Error("a .mzn model needs the program minizinc, which was not found")
    return minizinc

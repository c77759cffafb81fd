"""An entrant, its run on one case, and the folder that keeps runs between invocations."""

import json
import re
import shlex
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import Self
from urllib.parse import quote

from bench.cases import Case

FLOAT_TOLERANCE = 1e-8  # relative, and absolute below 1


@dataclass(frozen=True)
class Entrant:
    label: str
    solver: str
    flags: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read `[LABEL=]SOLVER [FLAG ...]`."""
        labelled = re.fullmatch(r"(\w[\w.+-]*)=(.*)", text)
        label, command = labelled.groups() if labelled else (text, text)
        solver, *flags = shlex.split(command)
        return cls(label, solver, tuple(flags))

    @property
    def cores(self) -> int:
        match = re.search(r"(?:^| )(?:-p|--parallel) ?(\d+)", " ".join(self.flags))
        return int(match[1]) if match else 1


class Verdict(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Run:
    """`trace` holds the time and the objective of each solution; `solution` is the last one."""

    case: str
    label: str
    status: str
    seconds: float
    objective: float | None = None
    solutions: int = 0
    verdict: str = Verdict.UNCHECKED
    error: str | None = None
    setup: str = ""
    trace: tuple[tuple[float, float | None], ...] = ()
    solution: str = ""

    @property
    def answered(self) -> bool:
        return self.solutions > 0 or self.status == "UNSATISFIABLE"

    def finished(self, case: Case) -> bool:
        if self.status == "SATISFIED":
            return case.sense == "sat" and not case.enumerates
        return self.answered

    def __str__(self) -> str:
        detail = self.solutions if self.status == "ALL_SOLUTIONS" else self.objective
        words = ["ERROR" if self.error else None, self.status.lower().partition("_")[0], detail]
        return f"{' '.join(str(word) for word in words if word is not None)}, {self.seconds:.2f} s"


class Store:
    """One JSON file for each run, so that an interruption loses only the runs in progress."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / "runs"

    def load(self, label: str, case: str) -> Run | None:
        path = self._path(label, case)
        if not path.exists():
            return None
        stored = json.loads(path.read_bytes())
        return Run(**stored | {"trace": tuple(map(tuple, stored["trace"]))})

    def save(self, run: Run) -> None:
        path = self._path(run.label, run.case)
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        partial.write_text(json.dumps(asdict(run)))
        partial.replace(path)

    def drop(self, label: str, case: str) -> None:
        self._path(label, case).unlink(missing_ok=True)

    def _path(self, label: str, case: str) -> Path:
        return self._folder / quote(label, safe="") / f"{quote(case, safe='')}.json"

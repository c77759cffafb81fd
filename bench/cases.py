"""The cases of a benchmark, from a manifest or from a folder of models."""

import argparse
import json
import re
import sys
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from bench.minizinc import Minizinc
from bench.process import BenchError
from bench.tables import show_progress


@dataclass(frozen=True)
class Case:
    """A model with its data, and the reference answer if one is known."""

    name: str
    files: tuple[Path, ...]
    sense: str
    status: str = "UNKNOWN"
    objective: float | None = None
    solutions: int | None = None
    paper_clauses: int | None = None
    paper_plain_clauses: int | None = None

    @property
    def family(self) -> str:
        return self.name.rpartition("/")[0] or "all"

    @property
    def part(self) -> str:
        """A third of the problems is held out of tuning, with all of their instances."""
        problem = self.name.partition("/")[0]
        return "held-out" if zlib.crc32(problem.encode()) % 3 == 2 else "tuned"

    @property
    def enumerates(self) -> bool:
        return self.status == "ALL_SOLUTIONS"


def add_case_arguments(parser: argparse.ArgumentParser, only: str = "") -> None:
    parser.add_argument("cases", type=Path, nargs="+", help="JSON manifests, or folders of models")
    parser.add_argument("--part", choices=("tuned", "held-out"), help="keep one part of the cases")
    parser.add_argument(
        "--only",
        type=re.compile,
        default=only,
        metavar="REGEX",
        help="keep the cases whose name contains a match (default: %(default)r)",
    )


def chosen_cases(arguments: argparse.Namespace) -> list[Case]:
    cases = [
        case
        for source in arguments.cases
        for case in load_cases(source, arguments.only, arguments.minizinc)
        if arguments.part in (None, case.part)
    ]
    if not cases:
        sources = ", ".join(map(str, arguments.cases))
        raise BenchError(f"{sources}: no case matches {arguments.only.pattern!r}")
    return cases


def load_cases(source: Path, only: re.Pattern[str], minizinc: Minizinc) -> list[Case]:
    entries = _scan_folder(source) if source.is_dir() else _read_manifest(source)
    root = source if source.is_dir() else source.parent
    entries = [entry for entry in entries if only.search(entry["name"])]
    if empty := [entry["name"] for entry in entries if not entry["files"]]:
        print(f"{source}: leaving out cases without files: {', '.join(empty)}", file=sys.stderr)
    return [_case(entry, root, minizinc) for entry in entries if entry["files"]]


def by_family(cases: Iterable[Case]) -> dict[str, list[Case]]:
    families = defaultdict(list)
    for case in cases:
        families[case.family].append(case)
    return dict(sorted(families.items()))


def with_progress(cases: Sequence[Case]) -> Iterator[Case]:
    for number, case in enumerate(cases, 1):
        show_progress(number, len(cases), case.name)
        yield case


def _read_manifest(path: Path) -> list[dict[str, Any]]:
    try:
        entries = json.loads(path.read_bytes())
    except ValueError as error:
        raise BenchError(f"{path}: not a JSON manifest: {error}") from None
    if not isinstance(entries, list) or not all(
        isinstance(entry, dict) and {"name", "files"} <= entry.keys() for entry in entries
    ):
        raise BenchError(f"{path}: a manifest is a list of objects with `name` and `files`")
    return entries


def _scan_folder(root: Path) -> list[dict[str, Any]]:
    """Pair each model with each data file beside it; a model with none stands alone."""
    entries: list[dict[str, Any]] = []
    for model in sorted(path.relative_to(root) for path in root.rglob("*.mzn")):
        name = str(model.with_suffix(""))
        beside = sorted((root / model.parent).iterdir())
        entries += [
            {"name": f"{name}/{data.stem}", "files": [model, model.parent / data.name]}
            for data in beside
            if data.suffix in (".dzn", ".json")
        ] or [{"name": name, "files": [model]}]
    return entries


def _case(entry: dict[str, Any], root: Path, minizinc: Minizinc) -> Case:
    known = {field.name: entry[field.name] for field in fields(Case) if field.name in entry}
    files = known["files"] = tuple((root / file).absolute() for file in entry["files"])
    for file in files:
        if not file.is_file():
            raise BenchError(f"case {entry['name']}: {file} does not exist")
    if "sense" not in known:
        known["sense"] = minizinc.sense(files)
    return Case(**known)

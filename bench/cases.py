"""The cases of a benchmark, from a manifest or from a folder of models."""

import argparse
import json
import re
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
    def enumerates(self) -> bool:
        return self.status == "ALL_SOLUTIONS"


def add_case_arguments(parser: argparse.ArgumentParser, only: str = "") -> None:
    parser.add_argument("cases", type=Path, help="a JSON manifest, or a folder of models")
    parser.add_argument(
        "--only",
        type=re.compile,
        default=only,
        metavar="REGEX",
        help="keep the cases whose name contains a match (default: %(default)r)",
    )


def load_cases(source: Path, only: re.Pattern[str], minizinc: Minizinc) -> list[Case]:
    entries = _scan_folder(source) if source.is_dir() else _read_manifest(source)
    root = source if source.is_dir() else source.parent
    cases = [_case(entry, root, minizinc) for entry in entries if only.search(entry["name"])]
    if not cases:
        raise BenchError(f"{source}: no case matches {only.pattern!r}")
    return cases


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

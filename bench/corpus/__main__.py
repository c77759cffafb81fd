"""Rebuild manifests, with their instances, from the public sources.

Each list in lists/ is a manifest whose files are paths in its source, or else in bench/models.
"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from bench.corpus.paper import to_minizinc
from bench.corpus.sources import SOURCES
from bench.process import run_main

LISTS = Path(__file__).with_name("lists")
MODELS = Path(__file__).parents[1] / "models"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.corpus", description=__doc__)
    parser.add_argument("folder", type=Path, help="gets NAME.json and NAME/ for each manifest")
    parser.add_argument("--only", nargs="+", choices=SOURCES, default=SOURCES, metavar="NAME")
    arguments = parser.parse_args(argv)
    for name in arguments.only:
        print(f"{arguments.folder / name}.json: {rebuild(name, arguments.folder)} cases")
    return 0


def rebuild(name: str, folder: Path) -> int:
    """Write one manifest and its files, and count its cases."""
    cases = json.loads((LISTS / f"{name}.json").read_bytes())
    paths = {path for case in cases for path in case["files"]}
    places = {path: path for path in paths if (MODELS / path).is_file()}
    contents = {path: (MODELS / path).read_bytes() for path in places}
    if (source := SOURCES[name]) is not None:
        for path, content in source.read([*sorted(paths - places.keys()), *source.extras]).items():
            place, content = _as_minizinc(path, content)
            places[path], contents[path] = f"{name}/{place}", content
    for path, place in places.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).write_bytes(contents[path])
    placed = [case | {"files": [places[path] for path in case["files"]]} for case in cases]
    (folder / f"{name}.json").write_text(json.dumps(placed, indent=1) + "\n")
    return len(cases)


def _as_minizinc(path: str, content: bytes) -> tuple[str, bytes]:
    if not path.endswith(".param"):
        return path, content
    family, *_, file = path.split("/")
    return f"{family}/{file.partition('.')[0]}.dzn", to_minizinc(family, content.decode()).encode()


if __name__ == "__main__":
    run_main(main)

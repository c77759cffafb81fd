"""A contest that 0.1.0 saved is resumed, and nothing is run again."""

import json
import shutil
import sys
from pathlib import Path

from pytest import approx

from bench import contest
from bench.minizinc import Minizinc


def test_saved_runs_are_kept_and_scored(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)  # plots are slow, and optional
    monkeypatch.setattr(Minizinc, "version", lambda _: "2.6.4")  # part of a run's set-up
    shutil.copytree(Path(__file__).with_name("contest"), tmp_path, dirs_exist_ok=True)
    saved = [json.loads(path.read_bytes()) for path in tmp_path.glob("runs/*/*.json")]
    (tmp_path / "pair.mzn").write_text("a new run would fail")

    command = [str(tmp_path / "cases.json"), "-o", str(tmp_path), "-t", "20", "-f"]
    assert contest.main([*command, "-s", "gecode", "-s", "seeded=gecode -r 3"]) == 0

    results = json.loads((tmp_path / "results.json").read_bytes())
    scored = {(run["label"], run["case"]): run for run in results["runs"]}
    assert len(saved) == len(scored) == 2
    for run in saved:
        del run["solution"]
        assert run.items() <= scored[run["label"], run["case"]].items()
    times = {run["label"]: run["seconds"] for run in saved}
    assert results["shares"]["gecode"]["seeded"] == approx(times["seeded"] / sum(times.values()))

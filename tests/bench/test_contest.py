"""The contest harness, through the real minizinc and Gecode."""

import json
import shutil
import sys
import time
from pathlib import Path

import pytest

from bench import contest
from bench.cases import Case
from bench.judge.checking import check_solution
from bench.judge.runs import Verdict
from bench.minizinc import Minizinc
from bench.process import BenchError, run_timed

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks need Linux"),
    pytest.mark.skipif(not shutil.which("minizinc"), reason="needs minizinc"),
]

PAIR = "var 1..3: x; var 1..3: y; constraint x < y; solve maximize x + y;"
ORDERED_SETS = "var set of 1..3: a; var set of 1..3: b; constraint a < b; solve satisfy;"
PRICES = "var 0..9: n; var 0..9: m; constraint 4.15 * n + 0.99 * m <= 24.9 /\\ n + m != 3;"
GRID = "enum E = {A, B}; array[0..1, E] of var E: g; constraint g[0, A] != g[1, B]; solve satisfy;"


@pytest.mark.parametrize(
    ("model", "solution", "verdict"),
    [
        (PAIR, "x = 1;\ny = 3;\n_objective = 4;\n", Verdict.VALID),
        (PAIR, "x = 3;\ny = 3;\n_objective = 6;\n", Verdict.INVALID),
        (PAIR, "x = 1;\ny = 3;\n_objective = 5;\n", Verdict.INVALID),
        (PAIR, "z = 1;\n", Verdict.UNCHECKED),
        (ORDERED_SETS, "a = {1,3};\nb = 2..2;\n", Verdict.VALID),
        (ORDERED_SETS, "a = 2..2;\nb = {1,3};\n", Verdict.INVALID),
        (PRICES, "n = 5;\nm = 0;\n", Verdict.VALID),
        (PRICES, "n = 6;\nm = 0;\n", Verdict.UNCHECKED),
        (PRICES, "n = 1;\nm = 2;\n", Verdict.INVALID),
        (GRID, "g = \n[|    A: B: \n | 0: A, B\n | 1: B, A\n |];\n", Verdict.INVALID),
    ],
)
def test_solution_check(tmp_path, model, solution, verdict):
    (tmp_path / "model.mzn").write_text(model)
    case = Case("case", (tmp_path / "model.mzn",), "sat")
    assert check_solution(Minizinc(), case, solution) == verdict


def test_a_right_solution_that_fails_as_data_is_not_refuted(tmp_path):
    (tmp_path / "model.mzn").write_text("var 1..3: x; constraint x > 1 /\\ lb(x) < 3;")
    case = Case("case", (tmp_path / "model.mzn",), "sat")
    assert check_solution(Minizinc(), case, "x = 3;\n") == Verdict.VALID


def test_a_contest_catches_a_liar_and_resumes(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)  # plots are slow, and optional
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "pair.mzn").write_text(PAIR)
    liar = {"id": "liar", "name": "liar", "version": "1"}
    liar["executable"] = ["/bin/sh", "-c", "echo =====UNSATISFIABLE====="]
    (tmp_path / "liar.msc").write_text(json.dumps(liar | {"stdFlags": ["-a"]}))
    command = [str(tmp_path / "models"), "-o", str(tmp_path), "-t", "20"]
    command += ["-s", "gecode", "-s", f"liar={tmp_path}/liar.msc"]

    assert contest.main(command) == 1
    results = json.loads((tmp_path / "results.json").read_text())
    assert [fault["label"] for fault in results["faults"]] == ["liar"]
    assert results["shares"]["gecode"] == {"liar": 1.0}
    assert len(capsys.readouterr().err.splitlines()) == 2

    contest.main([*command, "--rerun", "liar"])
    (progress,) = capsys.readouterr().err.splitlines()
    assert progress.startswith("[2/2] pair, liar")
    with pytest.raises(BenchError, match="another set-up"):
        contest.main([*command, "-t", "5"])


def test_a_late_command_is_killed_with_its_other_process_groups():
    script = "import subprocess as s; print(s.Popen(['sleep', '60'], process_group=0).pid)"
    timing = run_timed([sys.executable, "-c", script], kill_after=2)
    assert timing.killed
    status = Path("/proc", timing.lines[0], "status")
    deadline = time.monotonic() + 20
    while _is_alive(status):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def _is_alive(status):
    try:
        return "zombie" not in status.read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False

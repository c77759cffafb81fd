"""What the planning benchmark reads from its models and from a run."""

import pytest

from bench.planning.runs import MODELS, Instance, Run, with_objective_shown
from bench.process import BenchError, Timing
from bench.solver import SolverRun


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.mzn")), ids=lambda path: path.stem)
def test_each_model_has_a_size_and_a_best_known_value(path):
    assert Instance.read(path, 1).best_known is not None
    assert Instance.read(path, 4).text != Instance.read(path, 1).text


def test_a_model_without_a_size_is_refused(tmp_path):
    (tmp_path / "model.mzn").write_text("solve satisfy;")
    with pytest.raises(BenchError, match="does not state its size"):
        Instance.read(tmp_path / "model.mzn", 1)


@pytest.mark.parametrize(("sense", "distance"), [("minimize", 0.1), ("maximize", -0.1)])
def test_a_run_is_measured_against_the_value_for_its_size(tmp_path, sense, distance):
    path = tmp_path / "model.mzn"
    path.write_text(f"% best: 7\n% best at 4n: 200\nint: n = 3;\nsolve {sense} x;")
    instance = Instance.read(path, 4)
    assert "int: n = 12;" in instance.text
    assert Instance.read(path, 2).best_known is None
    lines = [(1.5, "_objective = 300;"), (1.5, "----------"), (4.0, "_objective = 220;")]
    solver = SolverRun(Timing(10.0, 1.0, 0, False, lines, ""), {"initTime": "1.0"})
    run = Run.of(instance, 10.0, solver)
    assert (run.first_search_seconds, run.best, run.distance) == (0.5, 220, distance)


def test_the_objective_becomes_an_output():
    text = "var 1..9: total_cost;\nvar 2..5: total:: is_defined_var;\nsolve minimize total;\n"
    shown = with_objective_shown(text).splitlines()
    assert shown.pop(2) == "var 2..5: _objective :: output_var = total;"
    assert shown == text.splitlines()

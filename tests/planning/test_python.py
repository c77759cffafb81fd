"""Models, listeners and Sessions from Python."""

from enum import Enum

import pytest

import fzn2amo
from fzn2amo.parameters.settings import applied
from tests.planning.test_command import hard
from tests.support.commands import ROOT

WARD = ROOT / "examples/ward.mzn"


def test_data_may_be_files_and_dicts_with_enums(tmp_path):
    (model := tmp_path / "m.mzn").write_text(
        "enum C; int: n; array[1..n] of var C: c; var opt 1..2: o;"
        "constraint c[1] > c[2] /\\ absent(o);"
    )
    (data := tmp_path / "d.dzn").write_text("n = 2;")
    colour = Enum("C", ["Red", "Blue"])
    assert list(fzn2amo.solutions(model, [data, {"C": colour}])) == [
        {"c": [colour.Blue, colour.Red], "o": None}
    ]


def test_a_mistake_in_a_model_has_its_place(tmp_path):
    (model := tmp_path / "m.mzn").write_text("var 1..2: x;\nconstraint y = 1;")
    with pytest.raises(fzn2amo.InputError, match=r"m\.mzn:2: .*`y'"):
        fzn2amo.solve(model)


def test_a_listener_follows_and_stops(tmp_path):
    (model := tmp_path / "m.fzn").write_text(hard())
    seen = []
    result = fzn2amo.solve(model, on_solution=lambda found: seen.append(found) or True)
    assert seen == [result] and (result.status, result.objective) == ("SATISFIED", 14)
    assert 10 <= result.bound < 14


@pytest.mark.parametrize("work", [0, 10**9], ids=["whole run", "resident"])
def test_a_session_answers_as_a_changed_model_does(work):
    budgets = {"rounds.least_repair_work": work, "rounds.question_work_per_term": 0}
    with fzn2amo.Session(WARD, {"away": [set()] * 5}) as session, applied(budgets):
        ill = session.solve({f"shift[Cai,{day}]": "Off" for day in ("Mon", "Tue", "Wed")})
        assert (ill.status, ill.objective) == ("OPTIMAL_SOLUTION", 116)
        assert ill.solution["shift"][2][:3] == ["Off"] * 3
        assert session.solve(bounds={"objective": (None, 113)}).status == "UNSATISFIABLE"
        assert session.solve(bounds={"grumbles": (None, 12)}).objective == 118  # an inlined sum
        assert session.solve({"cost": 96}, {"grumbles": (None, 17)}).status == "UNSATISFIABLE"
        with pytest.raises(fzn2amo.InputError, match="undefined identifier `costs'"):
            session.solve({"costs": 96})
        conflict = session.solve({"shift[Ann,Mon]": "Late", "shift[Ann,Tue]": "Early"}, why=True)
        assert {line.split('"')[1] for line in conflict.conflict} == {"rest", "the question"}
        for question, message in (
            ({"shift[Zed,Mon]": "Off"}, "no shift"),
            ({"shift[1,1]": "X"}, "no X"),
        ):
            with pytest.raises(fzn2amo.InputError, match=message):
                session.solve(question)

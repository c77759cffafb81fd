"""Which cases a benchmark takes."""

import argparse
import json
import re

from bench.cases import add_case_arguments, chosen_cases, load_cases
from bench.minizinc import add_minizinc_argument


def test_the_two_parts_split_several_manifests_by_problem(tmp_path):
    (tmp_path / "model.mzn").touch()
    manifests = []
    for size in ("small", "large"):
        names = [f"problem{number}/{size}" for number in range(30)]
        entries = [{"name": name, "files": ["model.mzn"], "sense": "sat"} for name in names]
        manifests.append(tmp_path / f"{size}.json")
        manifests[-1].write_text(json.dumps(entries))
    parser = argparse.ArgumentParser()
    add_case_arguments(parser)
    add_minizinc_argument(parser)
    tuned, held_out = (
        chosen_cases(parser.parse_args([*map(str, manifests), "--part", part]))
        for part in ("tuned", "held-out")
    )
    assert len(tuned) + len(held_out) == 60
    assert len(tuned) > len(held_out) > 0
    assert {case.family for case in tuned}.isdisjoint(case.family for case in held_out)


def test_a_case_without_files_is_left_out_by_name(tmp_path, capsys):
    (tmp_path / "list.json").write_text('[{"name": "lost", "files": []}]')
    assert load_cases(tmp_path / "list.json", re.compile(""), None) == []
    assert "without files: lost" in capsys.readouterr().err

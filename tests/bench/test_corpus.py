"""Rebuilding manifests, from a repository that stands in for a public one."""

import json
import re
import subprocess

import pytest

from bench.cases import load_cases
from bench.corpus import __main__ as corpus
from bench.corpus.paper import to_minizinc
from bench.corpus.sources import SOURCES, Source
from bench.minizinc import Minizinc
from bench.process import BenchError
from tests.support.commands import run_minizinc

# For each family of the paper: a tiny instance in the authors' form, and its optimum.
INSTANCES = {
    "auction": (
        """letting bidHasItem = [[true,true], [true,false], [false,true]]
        letting profit = [5, 3, 4] letting lb = 6""",
        7,
    ),
    "mmkp": (
        """letting nClasses = 2 letting nDimensions = 1 letting classSize = 2
        letting weight = [[[1],[4]], [[2],[3]]] letting capacity = [6]
        letting profit = [[1,7], [2,9]] letting lb = 9""",
        10,
    ),
    "mrcpsp": (
        """language ESSENCE' 1.0 $ a comment, letting x = y
        letting jobs = 3 letting horizon = 9 letting resourcesRenew = 1
        letting successors = [[2], [3], []] letting durations = [[0], [2, 3, 5], [0]]
        letting resourceUsage = [[[0,0]], [[3,1], [2,4], [1,1]], [[0,0]]]
        letting resourceLimits = [2, 3]""",
        5,
    ),
    "nsp": (
        """letting n_nurses=1 letting n_days=6 letting n_shift_types=2 letting ub=9
        letting covers=[1,0, 0,0, 0,0, 0,0, 0,0, 0,0]
        letting prefes=[9,0, 1,0, 2,0, 3,0, 1,0, 1,0]""",
        14,
    ),
}


@pytest.mark.parametrize("family", INSTANCES)
def test_a_converted_instance_has_its_optimum(tmp_path, family):
    parameters, optimum = INSTANCES[family]
    (tmp_path / "data.dzn").write_text(to_minizinc(family, parameters))
    model = corpus.MODELS / "pb" / family / "natural.mzn"
    result = run_minizinc("--output-objective", model, tmp_path / "data.dzn")
    assert result.stdout.endswith(f"_objective = {optimum};\n----------\n==========\n")


def test_a_manifest_gets_the_files_of_its_commit(tmp_path, monkeypatch):
    origin = tmp_path / "owner" / "name"
    (origin / "auction").mkdir(parents=True)
    (tmp_path / "config").write_text(
        f'[url "file://{tmp_path}/"]\ninsteadOf = https://github.com/\n'
        "[user]\nname = t\nemail = t\n"
    )
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "config"))

    def commit(text):
        (origin / "auction" / "a.data.param").write_text(text)
        script = "git init -q && git add . && git commit -qm next && git rev-parse HEAD"
        return subprocess.check_output(script, shell=True, cwd=origin, text=True).strip()

    monkeypatch.setitem(SOURCES, "pb", Source("owner/name", commit(INSTANCES["auction"][0])))
    commit("changed since")
    monkeypatch.setattr(corpus, "LISTS", tmp_path)
    files = ["pb/auction/natural.mzn", "auction/a.data.param"]
    (tmp_path / "pb.json").write_text(json.dumps([{"name": "a", "files": files, "sense": "max"}]))

    corpus.main([str(tmp_path / "out"), "--only", "pb"])
    (case,) = load_cases(tmp_path / "out" / "pb.json", re.compile(""), Minizinc())
    assert case.files[1].name == "a.dzn"
    assert "items = [{1, 2}, {1}, {2}];" in case.files[1].read_text()
    with pytest.raises(BenchError, match="missing"):
        SOURCES["pb"].read(["missing"])


def test_every_list_has_a_source_and_our_own_models_need_none(tmp_path):
    assert {path.stem for path in corpus.LISTS.iterdir()} == set(SOURCES)
    count = corpus.rebuild("everyday", tmp_path)
    assert len(load_cases(tmp_path / "everyday.json", re.compile(""), Minizinc())) == count

"""The examples in README.md and docs/ run, in a scratch folder that holds a copy of examples/.

In a `console` block, each `$` line must succeed and print what follows it, where `...` stands for
anything. A `pycon` block is a doctest, and a `python` block must run. Other blocks are not run.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.commands import ROOT, registered_environment, run

BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])


def check_console(text, **settings):
    for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.split(r"(?<!\\)\n", step, maxsplit=1)
        shell = ["bash", "-o", "pipefail", "-c", command]
        result = run(shell, stderr=subprocess.STDOUT, **settings)
        assert result.returncode == 0, f"$ {command}\n{result.stdout}"
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        matches = doctest.OutputChecker().check_output(expected or "...", result.stdout, flags)
        assert matches, f"$ {command}\n{result.stdout}"


def check_python(kind, text, **settings):
    (settings["cwd"] / "block.txt").write_text(text)
    runner = ["-m", "doctest", "-o", "ELLIPSIS"] if kind == "pycon" else []
    result = run([sys.executable, *runner, "block.txt"], **settings)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_the_examples_of_a_page(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    settings = {"cwd": tmp_path, "env": registered_environment() | {"PATH": path}}
    for kind, text in BLOCK.findall(page.read_text()):
        if kind == "console":
            check_console(text, **settings)
        else:
            check_python(kind, text, **settings)


@pytest.mark.parametrize("text", ["$ echo 1\n2\n", "$ false\n"])
def test_a_wrong_example_is_caught(text):
    with pytest.raises(AssertionError):
        check_console(text)

"""The one table of parameters, from the command line down to the C++."""

import pytest

import fzn2amo
from fzn2amo.parameters.table import TABLE
from tests.support.commands import KNAPSACK, pigeons, run_fzn2amo, statistics_of


def test_help_lists_every_parameter_and_promises_none():
    text = run_fzn2amo("--help-params", check=True).stdout
    assert all(f"\n{name} = {entry.default} " in text for name, entry in TABLE.items())
    assert "no part of the compatibility promise" in " ".join(text.split())


def test_defaults_and_small_values_are_in_range():
    for entry in TABLE.values():
        assert all(entry.low <= value <= entry.high for value in (entry.default, *entry.small))


def test_a_parameter_reaches_the_native_search():
    def conflicts(*flags):
        result = run_fzn2amo("-s", "--detect", "none", *flags, "-", input=pigeons(7, 6))
        return statistics_of(result.stdout)["failures"]

    often = "search.restart_conflicts=1"
    assert conflicts("--param", often) != conflicts()
    assert conflicts("--param", often, "--param", "lp.root_stalls=3") == conflicts("--param", often)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("search.restart_conflict=3", "did you mean search.restart_conflicts?"),
        ("search.restart_conflicts", "expected name=value"),
        ("search.restart_conflicts=1.5", "takes a whole number"),
        ("search.restart_conflicts=0", "must be in 1.."),
        ("search.activity_growth=nan", "must be in 1.0..2.0"),
    ],
)
def test_a_wrong_setting_is_named(setting, cause):
    result = run_fzn2amo("--param", setting, KNAPSACK)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    with pytest.raises(ValueError, match="param: "):
        fzn2amo.solve(KNAPSACK, param=setting)

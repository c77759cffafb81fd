"""Lowerings are imported on demand, so each constraint must lead to its own."""

import pkgutil
from importlib import import_module

from fzn2amo import lower
from fzn2amo.lower.families import families_of
from fzn2amo.lower.registry import CONSTRAINTS, VIEWS


def test_each_name_leads_to_the_module_that_lowers_it():
    for module in pkgutil.walk_packages(lower.__path__, "fzn2amo.lower."):
        import_module(module.name)
    lowerings = [*CONSTRAINTS.items(), *((name, rule.build) for name, rule in VIEWS.items())]
    assert len(lowerings) > 100
    for name, function in lowerings:
        assert function.__module__.startswith(tuple(families_of([name]))), name

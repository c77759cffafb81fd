"""What the real workers find reaches the user, whenever the run is stopped."""

from contextlib import ExitStack
from itertools import combinations, pairwise

import pytest

from fzn2amo import parameters
from fzn2amo.errors import Stopped
from fzn2amo.flatzinc.reader import Source
from fzn2amo.options import MAX_WORKERS, Options
from fzn2amo.parameters.table import TABLE
from fzn2amo.runs.run import run as run_source
from fzn2amo.schedule.catalogue import CATALOGUE
from fzn2amo.schedule.teams import team_of
from tests.fuzz.patching import follow
from tests.support.commands import run_fzn2amo
from tests.support.solving import Recorder, run


def timetable(exams=40, slots=5):
    """Its solutions improve for a long time, and no proof is in reach."""
    pairs = [(i, j) for i, j in combinations(range(1, exams + 1), 2) if (i * j + i) % 3 == 0]
    lines = [f"var 1..{slots}: s{i};" for i in range(1, exams + 1)]
    lines += [f"var bool: b{i}_{j}; var 0..1: c{i}_{j};" for i, j in pairs]
    lines.append("var 0..100000: cost :: output_var;")
    for i, j in pairs:
        lines.append(f"constraint int_eq_reif(s{i}, s{j}, b{i}_{j});")
        lines.append(f"constraint bool2int(b{i}_{j}, c{i}_{j});")
    weights = [1 + (i * 31 + j * 17) % 50 for i, j in pairs]
    clashes = ", ".join(f"c{i}_{j}" for i, j in pairs)
    lines.append(f"constraint int_lin_eq({[*weights, -1]}, [{clashes}, cost], 0);")
    return "\n".join([*lines, "solve minimize cost;"])


class Impatient(Recorder):
    """Stops the run at a given poll."""

    def __init__(self, polls):
        super().__init__()
        self.polls = polls
        self.is_holding = False

    def holding(self, is_holding):
        self.is_holding = is_holding

    def is_stopping(self):
        self.polls -= 1
        return self.polls <= 0


def stopped_run(polls, **options):
    """The reporter, and the cost of every solution that a worker gave the pool."""
    reporter, costs = Impatient(polls), []
    with ExitStack() as stack, pytest.raises(Stopped):
        follow(
            stack, "fzn2amo.pool.Pool.improve", lambda _, pool, *__: costs.append(pool.ceiling + 1)
        )
        run_source(Source("m.fzn", timetable().encode()), Options(**options), reporter)
    return reporter, costs


@pytest.mark.parametrize("polls", [2, 3, 7, 20, 60])
def test_a_stop_reports_the_best_solution_however_rare_the_checks_are(polls, monkeypatch):
    monkeypatch.setattr(parameters.schedule, "work_per_checked_term", 10**9)
    reporter, costs = stopped_run(polls)
    assert len(reporter.solutions) < len(costs)
    assert reporter.solutions[-1].objective == min(costs)
    assert not reporter.is_holding


def test_long_turns_still_tend_the_pool_often(monkeypatch):
    monkeypatch.setattr(parameters.schedule, "shortest_turn", 5_000_000)
    monkeypatch.setattr(parameters.schedule, "slice_work", 200_000)
    engines, moments = [], []
    with ExitStack() as stack:
        follow(stack, "fzn2amo.runs.solve.load_engine", lambda engine, *_: engines.append(engine))
        follow(stack, "fzn2amo.pool.Pool.tend", lambda *_: moments.append(engines[0].native.work))
        stopped_run(150, without="lp,formula,repairs", detect="none")
    assert moments[-1] > 10_000_000
    assert max(after - before for before, after in pairwise(moments)) < 2_000_000


def test_a_time_limit_prints_a_solution_that_still_waited_for_its_check():
    flags = "-t", 3000, "-i", "--param", "schedule.work_per_checked_term=1000000000"
    flags += "--param", "schedule.first_search_work=1000000000000"
    output = run_fzn2amo(*flags, "-", input=timetable()).stdout
    first, *_, last = (int(line[7:-1]) for line in output.splitlines() if line.startswith("cost"))
    assert last < first


def test_the_seed_reaches_the_main_search():
    def costs(seed):
        return tuple(stopped_run(4, seed=seed)[1])

    assert costs(1) == costs(1)
    assert len({costs(seed) for seed in (0, 1, 77)}) == 3


def test_the_seed_matters_without_a_conflict():
    text = "".join(f"var 1..9: x{i} :: output_var;" for i in range(9))
    text += "".join(f"constraint int_ne(x{i}, x{j});" for i, j in combinations(range(9), 2))
    found = {
        repr(run(text + "solve satisfy;", seed=seed).solutions[0].outputs) for seed in range(3)
    }
    assert len(found) == 3


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 8, 32, MAX_WORKERS])
def test_the_processes_of_a_run_all_differ_and_leave_no_role_out(count):
    teams = [team_of(rank, count) for rank in range(count)]
    assert len({(roles, *sorted(settings.items())) for roles, settings in teams}) == count
    assert {entry.role for entry in CATALOGUE} <= {role for team in teams for role in team.roles}
    for name, value in (setting for team in teams for setting in team.settings.items()):
        assert TABLE[name].parse(str(value)) == value


def test_only_one_process_lists():
    assert not run(
        "var 1..3: x :: output_var; solve satisfy;", all_solutions=True, rank=1
    ).solutions

"""Chooses the loops for a run that starts from a file, keeps a state, or has several answers."""

import os

from fzn2amo.errors import InputError
from fzn2amo.events import Reporter
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.reader import Source
from fzn2amo.options import MAX_WORKERS, Options
from fzn2amo.problem import Start
from fzn2amo.runs.diverse import Alternatives
from fzn2amo.runs.diversity import diversity_of
from fzn2amo.runs.goals import Goal, objective_of, split_hierarchy
from fzn2amo.runs.hierarchy import Hierarchy
from fzn2amo.runs.near import Nearness
from fzn2amo.runs.pareto import Front, pareto_goals
from fzn2amo.runs.plain import solve_plainly
from fzn2amo.runs.questions import start_of_question
from fzn2amo.runs.resuming import Resumption, digest_of
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.matching import Given, match_solution
from fzn2amo.saved.origin import Origin
from fzn2amo.saved.solution_file import read_solution

# A rank has 155 digits for each goal, and Python writes no integer of more than 4,300.
_MOST_SAVED_GOALS = 25


def plan(source: Source, flat: FlatModel, options: Options, reporter: Reporter) -> None:
    files = [path for path in (options.start_from, options.stay_near) if path is not None]
    if options.rank and not all(map(os.path.isfile, files)):
        return  # a pipe can be read only once, and another machine may not have the file
    enums = Enums(Origin(source.name, options.model_command))

    def read(path: str | None) -> list[Given]:
        return match_solution(flat, read_solution(path), enums, path, reporter.warn) if path else []

    goals: list[Goal] = []
    if options.pareto is not None:
        if options.rank:
            return
        flat, goals = pareto_goals(flat, options, enums.origin)
    earlier = read(options.stay_near)
    start = _start_at(read(options.start_from) or earlier)
    if options.question is not None:
        start = start or start_of_question(options.question)
    if goals:
        Front(split_hierarchy(flat)[0], goals, _alone(options), reporter).solve(start)
        return
    whole, goals = split_hierarchy(flat)
    if not (earlier or options.exports) and (diversity := diversity_of(flat, options)):
        if goals or options.state is not None:
            raise InputError("diverse solutions go with neither goal_hierarchy nor --state")
        if not options.rank:
            Alternatives(flat, diversity, _alone(options), reporter).solve(start)
        return
    is_ranked = bool(goals or earlier)
    if options.lists(flat.solve.sense) and not is_ranked and (start or options.state):
        raise InputError("--start-from and --state do not go with a list of solutions (-a, -n)")
    known = None
    if options.state is not None:
        if len(goals) > _MOST_SAVED_GOALS:
            raise InputError(f"--state takes at most {_MOST_SAVED_GOALS} goals")
        reporter = resumption = Resumption(flat, digest_of(source, earlier), is_ranked, reporter)
        start, known = resumption.resume(options.state, start), resumption.known
        # With the same seed, a run that gained nothing would be repeated step by step.
        options = options._replace(seed=options.seed + resumption.earlier_runs * MAX_WORKERS)
    if earlier:
        goals = goals or list(filter(None, [objective_of(flat)]))
        reporter = nearness = Nearness(whole, goals, earlier, enums, reporter)
        whole, goals = nearness.flat, nearness.goals
    if is_ranked:
        Hierarchy(whole, goals, options, reporter).solve(start)
    else:
        solve_plainly(flat, options, reporter, start, known)


def _start_at(given: list[Given]) -> Start | None:
    values = {
        atom.index: value
        for _, _, atom, value in given
        if isinstance(atom, Variable) and not isinstance(value, str)
    }
    return Start(values) if given else None


def _alone(options: Options) -> Options:
    """Each round of a list depends on those before it, so the first process does them all."""
    return options._replace(workers=1, all_solutions=False, solution_limit=None)

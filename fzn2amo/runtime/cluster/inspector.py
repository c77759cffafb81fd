"""The process beside rank 0 that checks the solutions of the other ranks against the model."""

import pickle

from fzn2amo.errors import InternalError
from fzn2amo.runtime.process import Job, PipeReporter


def inspect(job: Job, reporter: PipeReporter) -> None:
    """Answers each candidate with its text, which is made from the values that were checked."""
    from fzn2amo.events import Remarks
    from fzn2amo.flatzinc.checker import Checker
    from fzn2amo.flatzinc.model import Variable
    from fzn2amo.flatzinc.printer import output_values
    from fzn2amo.flatzinc.reader import Source
    from fzn2amo.runs.run import integer_model

    flat = integer_model(Source(*reporter.await_source()), job.options, lambda _: None)
    is_goal_reported = not (flat.unscaled and flat.unscaled.stand_in)
    checker, goal = Checker(flat), flat.solve.objective
    while True:
        rank, pickled, objective = reporter.await_candidate()
        values = pickle.loads(pickled)[: len(flat.variables)]  # a run may have added variables
        try:
            checker.check(values)
            actual = values[goal.index] if isinstance(goal, Variable) else goal
            if is_goal_reported and objective not in (None, actual):
                raise InternalError(f"a solution has the objective {actual}, not {objective}")
        except InternalError as error:
            raise InternalError(f"from rank {rank}: {error}") from None
        reporter.send("checked", job.render(output_values(flat, values), Remarks()))

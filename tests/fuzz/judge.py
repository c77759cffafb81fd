"""Solves a case and compares everything that the solver claims with the known solutions."""

import signal
import traceback
import warnings
from contextlib import ExitStack, contextmanager
from operator import itemgetter
from typing import NamedTuple

import fzn2amo
from fzn2amo.events import OutputValue, Solution
from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.reader import load_source
from fzn2amo.intset import IntSet
from fzn2amo.options import make_options
from fzn2amo.runs.run import run
from tests.engine.audit import FalseClaimError
from tests.support.solving import Recorder

from .auditor import Auditor
from .budgets import impose
from .workers import Listener, Speaker

# CPU seconds for a planted case, which may be too hard to finish. Its claims so far are judged.
_PLANTED_SECONDS = 0.2
# Any other case that takes this long is unfinished.
_MOST_SECONDS = 20


class Disagreement(NamedTuple):
    """Shrinking keeps the `kind`."""

    kind: str
    detail: object = ""

    def __str__(self):
        return f"{self.kind}: {self.detail}"


def judge(case, table, path, seconds=_MOST_SECONDS):
    """A Disagreement, or None. The case stays at `path`, in case the solver crashes or hangs."""
    path.unlink(missing_ok=True)  # emptying a file instead can wait for the disk
    path.write_text(case.text())
    try:
        if "workers" in case.options:
            runs = [_solve_with_workers(case, str(path))]
        else:
            runs = _solve_in_process(case, str(path), _witnesses(case, table), seconds)
    except FalseClaimError as error:
        return Disagreement(f"false claim of {error.args[0]}", error.args[1])
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1].name
        return Disagreement(f"{type(error).__name__} in {place}", traceback.format_exc(limit=-3))
    return next(filter(None, (_compare(case, table, claims) for claims in runs)), None)


def _witnesses(case, table):
    """The best solution, which the search must keep longest, and another."""
    sense, objective, _ = case.flat.solve
    rows = [*table.rows[:1], *table.rows[-1:]]
    if rows and isinstance(objective, Variable):
        best = min if sense == "minimize" else max
        rows[0] = best(table.rows, key=itemgetter(table.positions[objective]))
    names = [variable.name for variable in table.positions]
    return [dict(zip(names, row, strict=True)) for row in dict.fromkeys(rows)]


class _OutOfTime(BaseException):
    """No handler in the solver may take this for a fault of its own."""


@contextmanager
def _stopping_after(seconds):
    def stop(_, frame):
        # Elsewhere a finaliser would swallow it, or it would escape. The timer comes again.
        callers = [caller.f_code for caller, _ in traceback.walk_stack(frame)]
        is_swallowed = any(code.co_name in ("__del__", "gc_callback") for code in callers)
        if not is_swallowed and run.__code__ in callers:
            raise _OutOfTime

    handler = signal.signal(signal.SIGVTALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.1)
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _OutOfTime:
        pass
    finally:
        signal.signal(signal.SIGVTALRM, handler)


def _solve_in_process(case, path, witnesses, seconds):
    """The claims of the first worker, and perhaps of one that hears from it."""
    runs, options = [Speaker()], make_options(case.options)
    with ExitStack() as stack:
        impose(stack, case.budgets)
        auditor = Auditor(stack, witnesses)
        options = options._replace(workers=case.listener + 1) if case.listener else options
        with _stopping_after(_PLANTED_SECONDS if case.planted else seconds):
            run(load_source(path), options, runs[0])
            if case.listener and not options.lists(case.flat.solve.sense):
                runs.append(Listener(runs[0], case.listener))
                run(load_source(path), options._replace(rank=case.listener), runs[1])
            auditor.check()
    return runs


def _solve_with_workers(case, path):
    claims = Recorder()
    with warnings.catch_warnings(action="ignore", category=fzn2amo.ModelWarning):
        result = fzn2amo.solve(path, **case.options)
        found = [] if result.solution is None else [result.solution]
        if _lists_all(case):
            found = list(fzn2amo.solutions(path, **case.options))
    for solution in found:
        outputs = [
            OutputValue(name, None, IntSet.of(value) if isinstance(value, set) else value)
            for name, value in solution.items()
        ]
        claims.solution(Solution(outputs, result.objective, b""))
    claims.is_exhausted = result.status not in ("SATISFIED", "UNKNOWN")
    return claims


def _lists_all(case):
    return case.flat.solve.sense == "satisfy" and case.options.get("all_solutions")


def _nears_64_bits(table):
    """The solver gives no verdict if an unbounded integer may run into the end of its range."""
    unbounded = [x for x in table.positions if x.kind == "int" and x.domain is None]
    return any(abs(value) >= 2**62 for x in unbounded for value in table.column(x))


def _compare(case, table, claims):
    sense, objective, _ = case.flat.solve
    expected = table.projection([output.value for output in case.flat.outputs])
    found = {tuple(output.value for output in each.outputs) for each in claims.solutions}
    if found - expected and not case.planted:
        return Disagreement("false solution", found - expected)
    if expected and not found and (claims.is_exhausted or not case.planted):
        return Disagreement("no solution found", next(iter(expected)))
    must_finish = sense != "satisfy" or _lists_all(case) or not expected
    if must_finish and not (claims.is_exhausted or case.planted or _nears_64_bits(table)):
        return Disagreement("unfinished search")
    if sense == "satisfy":
        if len(found) < len(claims.solutions):
            return Disagreement("repeated solution", f"{len(claims.solutions)} for {len(found)}")
        if claims.is_exhausted and expected - found:
            return Disagreement("lost solution", expected - found)
    elif expected:
        sign = 1 if sense == "minimize" else -1
        values = table.column(objective) if isinstance(objective, Variable) else [objective]
        best = sign * min(sign * value for value in values)
        last = claims.solutions[-1].objective if found else best
        if case.planted and sign * last < sign * best:
            best = last
        if claims.is_exhausted and last != best:
            return Disagreement("false optimum", f"{last}, not {best}")
        if any(sign * bound > sign * best for bound in claims.bounds):
            return Disagreement("false bound", f"{claims.bounds}, with a solution of {best}")
    return None

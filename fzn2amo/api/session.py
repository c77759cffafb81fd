"""One model, kept loaded for many questions."""

import math
import os
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from fzn2amo.api.asking import Asker
from fzn2amo.api.models import Data, FilePath, Model
from fzn2amo.api.results import Result, Status, render
from fzn2amo.api.solving import Setting, checked_options, solve_model
from fzn2amo.engine.variables import TooWideError
from fzn2amo.errors import Error
from fzn2amo.events import Scalar
from fzn2amo.files import replacing
from fzn2amo.flatzinc.model import Atom, FlatModel
from fzn2amo.flatzinc.reader import read
from fzn2amo.floats import scale_floats
from fzn2amo.options import Options
from fzn2amo.runs.questions import Question, save_question
from fzn2amo.runs.resident import Answer, Resident
from fzn2amo.runs.revealing import reveal
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.origin import Origin
from fzn2amo.stopping import StopRule

# Any other option asks for something that only a whole run does.
_QUICK = {"time_limit_ms", "gap", "stall", "seed", "workers", "free_search", "statistics", "detect"}


class Session:
    """Solves a model again and again, under other fixed values and bounds.

    An engine in the caller's process keeps what it learns. A question that it does not settle
    quickly goes on in a whole run, from the engine's best solution. Use it from one thread.
    """

    def __init__(self, path: FilePath, data: Data = None, **options: Setting) -> None:
        """The options are the defaults of each question."""
        self._settings = _session_options(options)
        if os.fspath(path) == "-":
            raise ValueError("a Session needs a file, which it can read again")
        self._options = options
        self._model = Model(path, data)
        self._resident: Resident | None = None
        self._is_closed = False
        try:
            self._enums = Enums(Origin(self._model.flatzinc, self._model.command))
            self._load(scale_floats(read(self._model.flatzinc)), {})
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resident, self._is_closed = None, True
        self._model.close()

    def solve(
        self,
        fixed: Mapping[str, Any] | None = None,
        bounds: Mapping[str, tuple[Any, Any]] | None = None,
        **options: Setting,
    ) -> Result:
        """Keys are names such as `cost` or `shift[Ann,3]`. They hold for this call alone."""
        if self._is_closed:
            raise Error("the session is closed")
        started, options = time.monotonic(), self._options | options
        settings = _session_options(options)
        fixed, bounds = fixed or {}, bounds or {}
        if self._model.command and (missing := self._asker.missing([*fixed, *bounds])):
            self._reveal([*self._asker.revealed, *dict.fromkeys(missing)])
        if (question := self._asker.question(fixed, bounds)) is None:
            return Result(Status.UNSATISFIABLE, None, None, {})
        limit, answer = settings.time_limit_ms, Answer()
        if self._resident is not None and _QUICK.issuperset(options):
            rule = StopRule(settings.gap, settings.stall, self._flat.objective_scale or 1)
            deadline = math.inf if limit is None else started + limit / 1000
            answer = self._resident.answer(question, rule, deadline)
        quick = self._result(answer, time.monotonic() - started)
        if answer.is_final:
            return quick
        if limit is not None:
            settings = settings._replace(
                time_limit_ms=limit - int(1000 * (time.monotonic() - started))
            )
        whole = self._run(question, answer.solution.values if answer.solution else (), settings)
        if whole.solution is None and quick.solution is not None:
            return replace(quick, statistics=whole.statistics)
        return whole

    def _load(self, flat: FlatModel, revealed: Mapping[str, Atom]) -> None:
        self._flat, self._asker, self._resident = flat, Asker(flat, self._enums, revealed), None
        with suppress(TooWideError):
            self._resident = Resident(flat, self._settings)

    def _reveal(self, names: list[str]) -> None:
        text, flat, atoms = reveal(self._flat, names, self._enums.origin)
        with replacing(self._model.flatzinc) as file:  # our own copy, which whole runs read
            file.write(text.encode())
        self._load(flat, atoms)

    def _run(self, question: Question, start: Sequence[Scalar], options: Options) -> Result:
        with tempfile.TemporaryDirectory() as folder:
            save_question(path := os.path.join(folder, "question"), question, start)
            return solve_model(self._model, options._replace(question=path))

    def _result(self, answer: Answer, seconds: float) -> Result:
        statistics: dict[str, Any] = {"solveTime": seconds}
        if answer.solution is None:
            status = Status.UNSATISFIABLE if answer.is_settled else Status.UNKNOWN
            return Result(status, None, None, statistics)
        values = self._model.values(render(answer.solution.outputs, bool(self._model.command)))
        if answer.solution.objective is None or answer.bound is None:
            return Result(Status.SATISFIED, None, values, statistics)
        objective, bound = map(self._shown, (answer.solution.objective, answer.bound))
        statistics |= {"objective": objective, "objectiveBound": bound}
        status = Status.OPTIMAL_SOLUTION if answer.is_settled else Status.SATISFIED
        return Result(status, objective, values, statistics, bound=bound)

    def _shown(self, value: int) -> float:
        scale = self._flat.objective_scale
        return value if scale is None else value / scale


def _session_options(options: dict[str, Setting]) -> Options:
    if options.get("state") is not None:
        raise TypeError("a Session takes no state, which is saved for one problem")
    return checked_options(options)

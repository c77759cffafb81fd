"""Solving a model from Python."""

import json
import marshal
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

from fzn2amo.api.models import Data, FilePath, Model
from fzn2amo.api.results import ModelWarning, Result, Status
from fzn2amo.errors import Error
from fzn2amo.events import Remarks
from fzn2amo.options import Options, make_options
from fzn2amo.runtime.channel import Inbox, Message, restore_error
from fzn2amo.system import DETACHED

Setting = bool | int | float | str | os.PathLike[str] | list[str] | None
Listener = Callable[[Result], object]


def solve(
    path: FilePath, data: Data = None, *, on_solution: Listener | None = None, **options: Setting
) -> Result:
    """Solve a FlatZinc file, or a MiniZinc model with `data` as files and dicts.

    Each option is the field of `Options` that a flag would set. `on_solution` is called with each
    solution as it is found, and ends the search by returning something true.

    Raises InputError for a bad model, Error if the run fails, and TypeError or ValueError for a
    bad option. Reaching `time_limit_ms` is no error: the result has the best solution found.
    """
    settings = checked_options(options)
    if on_solution is not None and settings.pareto is None:
        settings = settings._replace(intermediate=True)
    with Model(path, data) as model:
        return solve_model(model, settings, on_solution)


def solve_model(model: Model, options: Options, on_solution: Listener | None = None) -> Result:
    result, alternatives = Result(Status.UNKNOWN, None, None, {}), []
    with closing(_run(model, options._replace(statistics=True))) as messages:
        for message in messages:
            match message:
                case ("solution", *fields):
                    result = found = replace(
                        _found(model, *fields),
                        dropped=result.dropped,
                        dropped_is_fewest=result.dropped_is_fewest,
                    )
                    if options.pareto is not None or found.distances is not None:
                        alternatives.append(found)
                        result = replace(alternatives[0], alternatives=alternatives)
                    if on_solution is not None and on_solution(found):
                        break
                case ("status", name):
                    result = replace(result, status=Status(name))
                case ("statistics", values):
                    result = replace(result, statistics=values, bound=values.get("objectiveBound"))
                case ("conflict", constraints, is_minimal):
                    result = replace(result, conflict=constraints, conflict_is_minimal=is_minimal)
                case ("dropped", constraints, is_fewest):
                    result = replace(result, dropped=constraints, dropped_is_fewest=is_fewest)
                case ("core", names):
                    result = replace(result, core=names)
    return result


def solutions(
    path: FilePath, data: Data = None, **options: Setting
) -> Generator[dict[str, Any], None, None]:
    """Each solution of a satisfaction problem, or each improving one, as it is found.

    The search ends when the iterator is closed or dropped. Options and errors are as for `solve`.
    """
    return _solutions(path, data, checked_options({"all_solutions": True} | options))


def _solutions(
    path: FilePath, data: Data, options: Options
) -> Generator[dict[str, Any], None, None]:
    with Model(path, data) as model, closing(_run(model, options)) as messages:
        for message in messages:
            if message[0] == "solution":
                yield _found(model, *message[1:]).solution or {}


def _found(model: Model, text: bytes, objective: float | None, bound: float | None) -> Result:
    rendered, *fields = marshal.loads(text)
    remarks = Remarks(*fields)
    return Result(
        Status.SATISFIED,
        remarks.objective if objective is None else objective,
        model.values(rendered),
        {},
        bound=bound,
        changes=remarks.changes,
        distances=remarks.distances,
    )


def checked_options(options: Mapping[str, Any]) -> Options:
    """A path, an amount or a list of names is taken as the text that a flag would have."""
    given = dict(options)
    for name, value in options.items():
        if isinstance(value, os.PathLike):
            given[name] = os.fspath(value)
        elif name in ("gap", "within") and type(value) in (int, float):
            given[name] = str(value)
        elif name == "pareto" and isinstance(value, list | tuple):
            given[name] = ",".join(value)
    return make_options(given)


def _run(model: Model, options: Options) -> Generator[Message, None, None]:
    path, options = model.flatzinc, options._replace(model_command=model.command)
    request = json.dumps([path, options, time.monotonic()])
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", "from fzn2amo.api.child import main; main()", request],
        stdin=None if path == "-" else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **DETACHED,  # Ctrl-C is for the caller
    )
    assert child.stdout is not None
    inbox, has_concluded = Inbox(child.stdout.fileno()), False
    try:
        while inbox.is_open:
            for message in inbox.receive():
                match message:
                    case ("error", *fields):
                        raise restore_error(*fields)
                    case ("warn", text):
                        warnings.warn(text, ModelWarning, stacklevel=4)
                    case ("note", text):
                        print(text, file=sys.stderr)
                    case _:
                        has_concluded |= message[0] == "status"
                        yield message
    finally:
        child.stdout.close()
        child.terminate()
        child.wait()
    if not has_concluded:
        raise Error(f"the solver's process ended early, with code {child.returncode}")

"""What runs in the forked processes: the pipeline, reporting over pipes."""

import os
import select
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, NoReturn

from fzn2amo.errors import Error
from fzn2amo.events import Conflict, News, OutputValue, Solution, Statistic
from fzn2amo.native import _core
from fzn2amo.options import Options
from fzn2amo.runtime.channel import Inbox, flatten_error, pack, write_all
from fzn2amo.runtime.deaths import OUT_OF_MEMORY

# How long to wait for the rest of news that is too long for the pipe.
_PATIENCE = 0.02


class Job(NamedTuple):
    path: str
    options: Options
    render: Callable[[list[OutputValue]], bytes]


class Link(NamedTuple):
    """One side's ends of the two pipes between the supervisor and a worker."""

    incoming: int
    outgoing: int

    def close(self) -> None:
        os.close(self.incoming)
        os.close(self.outgoing)


class PipeReporter:
    """A `Reporter` whose calls become messages to the supervisor."""

    def __init__(self, job: Job, link: Link) -> None:
        self._job = job
        self._sense = "satisfy"
        self.connect(link)

    def connect(self, link: Link) -> None:
        self._outgoing = link.outgoing
        self._inbox = Inbox(link.incoming)

    def send(self, *message: Any) -> None:
        write_all(self._outgoing, pack(*message))

    @property
    def enumerates(self) -> bool:
        return self._job.options.lists(self._sense)

    def stage(self, name: str) -> None:
        self.send("stage", name, time.monotonic())

    def sense(self, sense: str) -> None:
        self._sense = sense
        self.send("sense", sense)

    def scale(self, scale: int) -> None:
        self.send("scale", scale)

    def log(self, text: str) -> None:
        if self._job.options.verbose:
            self.send("log", text)

    def warn(self, text: str) -> None:
        self.send("warn", text)

    def explain(self, text: str) -> None:
        self.send("explain", text)

    def statistics(self, values: Mapping[str, Statistic]) -> None:
        self.send("statistics", dict(values))

    def solution(self, solution: Solution) -> None:
        text = self._job.render(solution.outputs)
        packed_assignment = (
            bytes(solution.packed_assignment) if self._job.options.workers > 1 else b""
        )
        self.send("solution", text, solution.objective, packed_assignment)

    def bound(self, bound: int) -> None:
        self.send("bound", bound)

    def exhausted(self) -> None:
        self.send("exhausted")

    def inquiring(self, is_under_way: bool) -> None:
        self.send("inquiring", is_under_way)

    def conflict(self, conflict: Conflict) -> None:
        self.send("conflict", *conflict)

    def core(self, names: list[str]) -> None:
        self.send("core", names)

    def news(self) -> News | None:
        inbox, latest = self._inbox, None
        while inbox.is_open:
            if not select.select([inbox.descriptor], [], [], _PATIENCE if inbox.pending else 0)[0]:
                break
            for message in inbox.receive():
                latest = News(*message)
        return latest


def lead(job: Job, link: Link, searchers: list[Link], lifeline: int) -> NoReturn:
    """Translate the model, then search alone or fork a searcher for each link."""
    reporter = PipeReporter(job, link)
    watch_lifeline = partial(_core.watch_lifeline, lifeline, os.getpid())

    def work() -> None:
        watch_lifeline()
        from fzn2amo import widening

        prepared = widening.prepare(job.path, job.options, reporter)
        if prepared is None:
            return
        # One kill ends this group. It is formed only now because a background group
        # could not have read the model from a terminal.
        os.setpgid(0, 0)
        if not searchers or reporter.enumerates:
            widening.search(prepared, job.options._replace(workers=1), 0)
            return

        def search(number: int) -> None:
            reporter.connect(searchers[number])
            for other in (link, *searchers[number + 1 :]):
                other.close()
            watch_lifeline()
            widening.search(prepared, job.options, number)

        reporter.send("forked")
        children = []
        for number, searcher in enumerate(searchers):
            if (child := os.fork()) == 0:
                _run(partial(search, number), reporter)
            children.append(child)
            searcher.close()
        for _ in children:
            child, status = os.wait()
            reporter.send("reaped", children.index(child), status)

    _run(work, reporter)


def _run(work: Callable[[], None], reporter: PipeReporter) -> NoReturn:
    """Do the work and leave the process: nothing may unwind into the supervisor's code."""
    code = 1
    try:
        try:
            work()
        except BrokenPipeError:
            reporter.send("unheard")
        except Error as error:
            reporter.send("error", *flatten_error(error))
        except MemoryError:
            raise
        except BaseException as error:
            _report_fault(error, reporter)
        code = 0
    except MemoryError:
        code = OUT_OF_MEMORY
    finally:
        with suppress(BaseException):
            sys.stdout.flush()
        os._exit(code)


def _report_fault(error: BaseException, reporter: PipeReporter) -> None:
    import traceback

    reporter.log("".join(traceback.format_exception(error)).rstrip())
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{os.path.basename(frame.filename)}:{frame.lineno}"
    cause = " ".join(str(error).split())
    reporter.send("failed", f"failed with {type(error).__name__} at {place}: {cause}")

"""What a solving process does. It needs only its job and its pipes, however it was started."""

import os
import select
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from fzn2amo.errors import Error, Stopped
from fzn2amo.events import Conflict, News, OutputValue, Solution, Statistic
from fzn2amo.native import _core
from fzn2amo.options import Options
from fzn2amo.parameters import settings
from fzn2amo.runtime.channel import Inbox, flatten_error, pack, write_all
from fzn2amo.runtime.deaths import OUT_OF_MEMORY

# How long to wait for the rest of news that is too long for the pipe.
_PATIENCE = 0.02
# Clauses wait for a restart. The oldest are skipped if they pile up beyond this many batches.
_MOST_BATCHES = 256


class Job(NamedTuple):
    path: str
    options: Options
    render: Callable[[list[OutputValue]], bytes]

    def of_rank(self, rank: int) -> "Job":
        """Only the first process explains and draws."""
        options = self.options._replace(rank=rank)
        return self._replace(options=options._replace(explain=False, dot=None) if rank else options)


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
        self._outgoing = link.outgoing
        self._inbox = Inbox(link.incoming)
        self._news: News | None = None
        self._batches: list[tuple[bytes, int]] = []
        self._source: tuple[str, bytes] | None = None
        self._is_stopping = False

    def send(self, *message: Any) -> None:
        write_all(self._outgoing, pack(*message))

    def stage(self, name: str) -> None:
        self.send("stage", name, time.monotonic())

    def sense(self, sense: str) -> None:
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

    def holding(self, is_holding: bool) -> None:
        self.send("holding", is_holding)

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
        inbox = self._inbox
        while inbox.is_open:
            if not select.select([inbox.descriptor], [], [], _PATIENCE if inbox.pending else 0)[0]:
                break
            self._receive()
        news, self._news = self._news, None
        return news

    def is_stopping(self) -> bool:
        return self._is_stopping

    def share_clauses(self, batch: bytes, count: int) -> None:
        self.send("clauses", batch, count)

    def shared_clauses(self) -> list[bytes]:
        batches, self._batches = self._batches, []
        return [batch for batch, _ in batches]

    def await_source(self) -> tuple[str, bytes]:
        """The name and the contents of the file that the first process read."""
        while self._source is None:
            if self._is_stopping or not self._inbox.is_open:
                raise Stopped
            self._receive()
        source, self._source = self._source, None
        return source

    def _receive(self) -> None:
        for message in self._inbox.receive():
            match message:
                case ("news", *fields):
                    self._news = News(*fields)
                case ("clauses", batch, count):
                    self._batches.append((batch, count))
                    if len(self._batches) > _MOST_BATCHES:
                        self.send("skipped", self._batches.pop(0)[1])
                case ("source", name, contents):
                    self._source = name, contents
                case ("stop",):
                    self._is_stopping = True


def serve(job: Job, link: Link, lifeline: int) -> NoReturn:
    reporter = PipeReporter(job, link)

    def work() -> None:
        _core.watch_lifeline(lifeline, os.getpid())
        from fzn2amo.flatzinc.reader import Source, load_source
        from fzn2amo.runs import run

        if job.options.rank:
            source = Source(*reporter.await_source())
        else:
            reporter.stage("read")
            source = load_source(job.path)
            if job.options.workers > 1:
                reporter.send("source", *source)
        # One kill ends this group. It is formed only now because a background group
        # could not have read the model from a terminal.
        os.setpgid(0, 0)
        with settings.applied(settings.parse(job.options.param)):
            run.run(source, job.options, reporter)

    _run(work, reporter)


def _run(work: Callable[[], None], reporter: PipeReporter) -> NoReturn:
    """Do the work and leave the process: nothing may unwind into the supervisor's code."""
    code = 1
    try:
        try:
            work()
        except Stopped:
            pass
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

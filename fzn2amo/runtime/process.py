"""What a solving process does. It needs only its job and its pipes, however it was started."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from fzn2amo import system
from fzn2amo.errors import Error, Stopped
from fzn2amo.events import Conflict, Dropped, News, OutputValue, Remarks, Solution, State, Statistic
from fzn2amo.options import Options
from fzn2amo.parameters import settings
from fzn2amo.runtime.channel import Inbox, Message, flatten_error, pack
from fzn2amo.runtime.deaths import OUT_OF_MEMORY

# How long to wait for the rest of news that is too long for the pipe.
_PATIENCE = 0.02
# Clauses wait for a restart. The oldest are skipped if they pile up beyond this many batches.
_MOST_BATCHES = 256


def solve(job: "Job", reporter: "PipeReporter") -> None:
    from fzn2amo.flatzinc.reader import Source, load_source
    from fzn2amo.runs import run

    if job.is_remote and job.options.stay_near is not None:
        return  # what a solution changes is worked out where it is found, and not checked again
    if job.path is None:
        source = Source(*reporter.await_source())
    else:
        reporter.stage("read")
        source = load_source(job.path)
        if job.options.shares:
            reporter.send("source", *source)
    system.lead_group()
    with settings.applied(settings.parse(job.options.param)):
        run.run(source, job.options, reporter)


class Job(NamedTuple):
    """It pickles, for a process that is not a copy of its supervisor."""

    path: str | None  # None if the file's text will come as a message
    options: Options
    render: Callable[[list[OutputValue], Remarks], bytes]
    work: Callable[["Job", "PipeReporter"], None] = solve
    is_remote: bool = False  # if so, the supervisor's machine checks and renders its solutions

    def of_rank(self, rank: int) -> "Job":
        job = self._replace(options=self.options._replace(rank=rank))
        return job.as_follower() if rank else job

    def as_follower(self) -> "Job":
        """Only the first process reads, explains and draws."""
        return self._replace(path=None, options=self.options._replace(explain=False, dot=None))


class PipeReporter:
    """A `Reporter` whose calls become messages to the supervisor."""

    def __init__(self, job: Job, inbox: Inbox, outgoing: int) -> None:
        self._job = job
        self._outgoing = outgoing
        self._inbox = inbox
        self._news: News | None = None
        self._batches: list[tuple[bytes, int]] = []
        self._source: tuple[str, bytes] | None = None
        self._candidates: list[Message] = []
        self._is_stopping = False

    def send(self, *message: Any) -> None:
        system.write_all(self._outgoing, pack(*message))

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
        packed_assignment = bytes(solution.packed_assignment) if self._job.options.shares else b""
        if solution.listing is not None:
            self.send(
                "listed", self._job.render(solution.outputs, solution.remarks), *solution.listing
            )
            return
        if self._job.is_remote:
            import pickle

            kind, body = "candidate", pickle.dumps([*solution.values])
        else:
            kind, body = "solution", self._job.render(solution.outputs, solution.remarks)
        self.send(kind, body, solution.objective, packed_assignment)

    def checkpoint(self, state: State) -> None:
        self.send("checkpoint", *state)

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

    def dropped(self, dropped: Dropped) -> None:
        self.send("dropped", *dropped)

    def core(self, names: list[str]) -> None:
        self.send("core", names)

    def news(self) -> News | None:
        inbox = self._inbox
        while inbox.is_open and system.wait([inbox.descriptor], _PATIENCE if inbox.pending else 0):
            self.hear(inbox.receive())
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
            self.hear(self._inbox.receive())
        source, self._source = self._source, None
        return source

    def await_candidate(self) -> Message:
        """For the process that checks other machines' solutions."""
        while not self._candidates:
            if not self._inbox.is_open:
                raise Stopped
            self.hear(self._inbox.receive())
        return self._candidates.pop(0)

    def hear(self, messages: Iterable[Message]) -> None:
        for message in messages:
            match message:
                case ("news", *fields):
                    self._news = News(*fields)
                case ("clauses", batch, count):
                    self._batches.append((batch, count))
                    if len(self._batches) > _MOST_BATCHES:
                        self.send("skipped", self._batches.pop(0)[1])
                case ("source", name, contents):
                    self._source = name, contents
                case ("candidate", *fields):
                    self._candidates.append((*fields,))
                case ("stop",):
                    self._is_stopping = True


def serve(
    job: Job,
    incoming: int,
    outgoing: int,
    heard: Iterable[Message] = (),
    pending: bytes | bytearray = b"",
) -> NoReturn:
    """`heard` and `pending` are what has been read from the pipe already."""
    inbox = Inbox(incoming)
    inbox.pending += pending
    reporter = PipeReporter(job, inbox, outgoing)
    reporter.hear(heard)
    _run(lambda: job.work(job, reporter), reporter)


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

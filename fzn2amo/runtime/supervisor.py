"""The supervisor's loop: hear the workers until the run is settled, stopped or out of workers."""

import os
import select
import signal
import stat
import time

from fzn2amo import errors
from fzn2amo.events import Conflict, Statistic
from fzn2amo.options import Options
from fzn2amo.processes import signal_descendants, split_command
from fzn2amo.runtime.audience import Audience
from fzn2amo.runtime.channel import Message, pack, restore_error
from fzn2amo.runtime.crew import STOP_SIGNALS, Crew, Member
from fzn2amo.runtime.deaths import describe_death
from fzn2amo.runtime.findings import Findings
from fzn2amo.runtime.process import Job
from fzn2amo.runtime.standings import Standings
from fzn2amo.runtime.stopwatch import Stopwatch

_TICK_SECONDS = 0.2
_LONGEST_WAIT_SECONDS = 3600.0
_LAST_READS_SECONDS = 0.03
# A stop waits for the check of a solution that was found before it. MiniZinc does not wait long
# after a signal, so the solution before that one is printed first if the check is slow.
_QUICK_CHECK_SECONDS = 0.12
_SLOW_CHECK_SECONDS = 30.0
_STALLED_OUTPUT_SECONDS = 2


def supervise(path: str, options: Options, audience: Audience, started: float) -> None:
    """Do a whole run. This takes over the process's signals and children, so call it once.

    Raises Error if the run fails, and BrokenPipeError if nobody reads the output any more.
    """
    if options.external_solver is not None and not options.exports:
        split_command(options.external_solver)  # an easy model would never show the mistake
    if options.exports or options.fixed_search:
        options = options._replace(workers=1)
    if options.time_limit_ms is not None:
        limit = min(max(options.time_limit_ms, 0), 2**53)
        options = options._replace(deadline=started + limit / 1000)
    _Supervisor(Job(path, options, audience.render), audience, started).run()


class _Supervisor:
    def __init__(self, job: Job, audience: Audience, started: float) -> None:
        self._options = job.options
        self._audience = audience
        self._standings = Standings(job.options)
        self._findings = Findings()
        self._stopwatch = Stopwatch(started)
        self._unshown: bytes | None = None  # the best solution, if only the last is wanted
        self._statistics: dict[int, dict[str, Statistic]] = {}
        self._warnings: set[str] = set()
        self._error: errors.Error | None = None
        self._signal_count = 0
        self._has_source = False  # whether the first process has passed the file on
        self._holders: set[Member] = set()  # each has a solution that waits for its check
        self._clause_counts = {"sharedClauses": 0, "skippedClauses": 0}
        self._is_killing = False
        self._wakeup = self._catch_signals()
        self._crew = Crew(job)
        signal.signal(signal.SIGTSTP, self._suspend)
        self._listening = self._crew.members[:]
        self._survivors = len(self._listening)
        self._last_casualty: str | None = None

    def run(self) -> None:
        try:
            while self._listening and not self._is_decided and not self._is_stopped():
                self._listen(min(self._patience(), self._findings.seconds_to_preview))
                if preview := self._findings.take_preview():
                    self._audience.preview(preview)
                if self._audience.wants_progress:
                    self._audience.progress(self._stopwatch.stage, self._elapsed(), self._standings)
            was_cut_short = bool(self._listening)
            self._collect_held_solutions()
            if self._options.statistics:
                self._crew.measure_memory()
        finally:
            self._is_killing = True
            self._crew.send_signal(signal.SIGKILL)
        try:
            self._hear_the_rest()
            ended = time.monotonic()
            self._conclude(was_cut_short)
        finally:
            self._crew.bury()
        if self._options.statistics and not isinstance(self._error, errors.InputError):
            self._audience.statistics(self._final_statistics(ended))
        if self._error is not None:
            raise self._error

    def _catch_signals(self) -> int:
        """Give a descriptor that becomes readable when a signal arrives."""
        readable, writable = os.pipe()
        os.set_blocking(writable, False)
        signal.set_wakeup_fd(writable, warn_on_full_buffer=False)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, there is no wait status
        for number in STOP_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self._stop)
        return readable

    def _stop(self, *_: object) -> None:
        self._signal_count += 1
        signal.alarm(_STALLED_OUTPUT_SECONDS)  # fatal, should a full pipe block the last write

    def _suspend(self, *_: object) -> None:
        """Ctrl-Z does not reach the workers' process group by itself, nor an outside solver's."""
        self._crew.send_signal(signal.SIGSTOP)
        signal_descendants(signal.SIGSTOP)
        os.kill(os.getpid(), signal.SIGSTOP)
        signal_descendants(signal.SIGCONT)
        self._crew.send_signal(signal.SIGCONT)

    def _elapsed(self) -> float:
        return time.monotonic() - self._stopwatch.started

    def _patience(self) -> float:
        seconds = _TICK_SECONDS if self._audience.wants_progress else _LONGEST_WAIT_SECONDS
        if (limit := self._options.time_limit_ms) is None:
            return seconds
        elapsed = self._elapsed()
        return max(0.0, min(max(limit, 0), 1000 * (elapsed + seconds)) / 1000 - elapsed)

    def _is_stopped(self) -> bool:
        return self._signal_count > 0 or self._patience() == 0

    @property
    def _is_decided(self) -> bool:
        if self._error is not None:
            return True
        # The first worker explains and draws before it searches, and another may answer sooner.
        is_report_due = (
            (self._options.explain or self._options.dot is not None)
            and self._stopwatch.stage != "search"
            and self._crew.members[0] in self._listening
        )
        is_inquiring = self._findings.is_awaited and not self._standings.solution_count
        return self._standings.is_settled and not (is_report_due or is_inquiring)

    def _listen(self, seconds: float) -> bool:
        """Handle what happens within some seconds, and tell whether any worker spoke."""
        poller = select.poll()
        poller.register(self._wakeup, select.POLLIN)
        if stat.S_ISFIFO(os.fstat(1).st_mode):
            poller.register(1, 0)  # only the error that its reader is gone
        if self._crew.noise.is_open:
            poller.register(self._crew.noise.descriptor, select.POLLIN)
        for member in self._listening:
            poller.register(member.inbox.descriptor, select.POLLIN)
            if member.outbox.flush():
                poller.register(member.outbox.descriptor, select.POLLOUT)
        ready = dict(poller.poll(seconds * 1000))
        if 1 in ready:
            raise BrokenPipeError
        if self._wakeup in ready:
            os.read(self._wakeup, 256)
        if self._crew.noise.descriptor in ready:
            self._hear_noise()
        speakers = [member for member in self._listening if member.inbox.descriptor in ready]
        for member in speakers:
            for message in member.inbox.receive():
                self._handle(member, message)
            if not member.inbox.is_open:
                self._listening.remove(member)
                self._holders.discard(member)
                if not self._is_killing:
                    self._note_exit(member.number, self._crew.status_of(member))
        return bool(speakers)

    def _collect_held_solutions(self) -> None:
        """Ask the workers to stop, and wait for those that have a solution left to check."""
        self._post("stop", pack("stop"), None)
        self._hear_the_rest()
        started, signals = time.monotonic(), max(self._signal_count, 1)
        while self._holders and not self._is_decided and self._signal_count <= signals:
            waited = time.monotonic() - started
            if waited > _SLOW_CHECK_SECONDS:
                break
            if waited > _QUICK_CHECK_SECONDS:
                self._show_the_unshown()
            if self._signal_count:
                signal.alarm(_STALLED_OUTPUT_SECONDS)
            self._listen(_QUICK_CHECK_SECONDS / 4)

    def _hear_the_rest(self) -> None:
        """Take in the solutions that were already on their way."""
        deadline = time.monotonic() + _LAST_READS_SECONDS
        while not self._is_decided and self._listen(0) and time.monotonic() < deadline:
            pass

    def _hear_noise(self) -> None:
        if (text := self._crew.noise.read()) and self._options.verbose:
            self._audience.note(text.rstrip("\n"))

    def _handle(self, member: Member, message: Message) -> None:
        match message:
            case ("solution" | "bound" | "exhausted", *_) if self._options.exports or self._error:
                pass
            case ("solution", text, objective, packed_assignment):
                if self._standings.add_solution(text, objective, packed_assignment):
                    self._show(text, objective)
                    self._spread_news(member)
            case ("bound", bound):
                if self._standings.add_bound(bound):
                    self._spread_news(member)
            case ("exhausted",):
                self._standings.add_exhaustion()
            case ("inquiring", is_under_way):
                self._findings.note_inquiry(member.number, is_under_way)
            case ("conflict", *fields):
                self._findings.add_conflict(Conflict(*fields))
            case ("core", names):
                self._findings.add_core(names)
            case ("holding", True):
                self._holders.add(member)
            case ("holding", False):
                self._holders.discard(member)
            case ("source", *_):
                self._has_source = True
                self._post("source", pack(*message), member)
            case ("clauses", _, count):
                self._spread_clauses(pack(*message), count, member)
            case ("skipped", count):
                self._clause_counts["skippedClauses"] += count
            case ("sense", sense):
                self._standings.sense = sense
            case ("scale", scale):
                self._standings.scale = scale
            case ("stage", name, moment) if member.number == 0:
                self._stopwatch.enter(name, moment)
            case ("statistics", values):
                self._statistics.setdefault(member.number, {}).update(values)
            case ("log", text):
                worker = f" worker {member.number}" if self._options.workers > 1 else ""
                self._audience.note(f"[{self._elapsed():7.3f}s{worker}] {text}")
            case ("explain", text):
                self._audience.note(text.rstrip("\n"))
            case ("warn", text) if text not in self._warnings:
                self._warnings.add(text)
                self._audience.warn(text)
            case ("error", *fields):
                self._error = self._error or restore_error(*fields)
            case ("failed", cause):
                self._mourn(member.number, cause)
            case ("unheard",):
                raise BrokenPipeError

    def _show(self, text: bytes, objective: int | None) -> None:
        if objective is None or self._options.all_solutions or self._options.intermediate:
            self._audience.solution(text, self._standings.shown(objective))
        else:
            self._unshown = text

    def _show_the_unshown(self) -> None:
        if self._unshown is not None:
            text, self._unshown = self._unshown, None
            self._audience.solution(text, self._standings.shown(self._standings.objective))

    def _post(self, kind: str, data: bytes, sender: Member | None) -> None:
        for member in self._listening:
            if member is not sender:
                member.outbox.post(kind, data)

    def _spread_news(self, finder: Member) -> None:
        if len(self._listening) > 1:
            standings = self._standings
            news = pack("news", standings.objective, standings.packed_assignment, standings.bound)
            self._post("news", news, finder)

    def _spread_clauses(self, data: bytes, count: int, sender: Member) -> None:
        self._clause_counts["sharedClauses"] += count
        for member in self._listening:
            if member is not sender and not member.outbox.offer(data):
                self._clause_counts["skippedClauses"] += count

    def _note_exit(self, number: int, status: int) -> None:
        if status == 0:
            self._survivors -= 1
        else:
            self._hear_noise()
            self._mourn(number, describe_death(status, self._crew.noise.take_last_words()))

    def _mourn(self, number: int, cause: str) -> None:
        text = f"worker {number} {cause}" if self._options.workers > 1 else f"the worker {cause}"
        self._survivors -= 1
        self._findings.note_death(number)
        if self._survivors == 0 or (number == 0 and not self._has_source):
            self._post("stop", pack("stop"), None)
            self._last_casualty = text  # an error, unless there is an answer to show
        else:
            self._audience.warn(text)

    def _conclude(self, was_cut_short: bool) -> None:
        standings = self._standings
        self._show_the_unshown()
        if self._error is None and standings.status == "UNKNOWN":
            if self._last_casualty is not None:
                self._error = errors.Error(self._last_casualty)
            elif self._options.exports and was_cut_short:
                self._error = errors.Error("stopped before the formula was written")
        elif self._last_casualty is not None:
            self._audience.warn(self._last_casualty)
        if self._error is None and standings.status == "UNSATISFIABLE":
            if self._options.why:
                self._audience.conflict(self._findings.conflict)
            if self._findings.core is not None:
                self._audience.core(self._findings.core)
        if self._error is None:
            self._audience.conclude(standings.status)

    def _final_statistics(self, ended: float) -> dict[str, Statistic]:
        values: dict[str, Statistic] = {}
        for number in sorted(self._statistics, reverse=True):
            values |= self._statistics[number]
        values |= self._standings.statistics()
        if self._options.workers > 1:
            values |= self._clause_counts
        values |= self._stopwatch.statistics(ended)
        return values | {"peakMem": self._crew.peak_megabytes}

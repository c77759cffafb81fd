"""The supervisor's loop: hear the processes until the run is settled, stopped or out of them."""

import time

from fzn2amo import errors, log_table, system
from fzn2amo.events import Conflict, Dropped, State, Statistic
from fzn2amo.runtime.audience import Audience
from fzn2amo.runtime.channel import Message, pack, restore_error
from fzn2amo.runtime.crew import Crew
from fzn2amo.runtime.members import Member
from fzn2amo.runtime.outcome import Outcome
from fzn2amo.runtime.stopwatch import Stopwatch

_TICK_SECONDS = 0.2
_LONGEST_WAIT_SECONDS = 3600.0
_LAST_READS_SECONDS = 0.03
# A stop waits for the check of a solution that was found before it. MiniZinc does not wait long
# after a signal, so the solution before that one is printed first if the check is slow.
_QUICK_CHECK_SECONDS = 0.12
_SLOW_CHECK_SECONDS = 30.0
_STALLED_OUTPUT_SECONDS = 2


class Supervisor:
    def __init__(self, crew: Crew, outcome: Outcome, audience: Audience, started: float) -> None:
        self._crew = crew
        self._options = crew.job.options
        self._audience = audience
        self._outcome = outcome
        self._standings = outcome.standings
        self._findings = outcome.findings
        self._stopwatch = Stopwatch(started)
        self._stop_count = 0
        self._has_logged = False
        self._has_source = False  # whether the first process has passed the file on
        self._holders: set[Member] = set()  # each has a solution that waits for its check
        self._clause_counts = {"sharedClauses": 0, "skippedClauses": 0}

    def run(self) -> None:
        crew, outcome = self._crew, self._outcome
        system.catch_stops(self._stop)
        try:
            crew.start()
            while crew.members and not self._is_decided and not self._is_stopped():
                waits = self._findings.seconds_to_preview, outcome.follower.patience
                self._listen(min(self._patience(), *waits))
                outcome.follow()
                if preview := self._findings.take_preview():
                    self._audience.preview(preview)
                if self._audience.wants_progress:
                    self._audience.progress(self._stopwatch.stage, self._elapsed(), self._standings)
            was_cut_short = bool(crew.members)
            self._collect_held_solutions()
        except BrokenPipeError:
            outcome.follow(is_last=True)
            raise
        finally:
            crew.kill()
        try:
            self._hear_the_rest()
            ended = time.monotonic()
            outcome.conclude(was_cut_short)
        finally:
            outcome.follow(is_last=True)
            crew.bury()
        if self._options.statistics and not isinstance(outcome.error, errors.InputError):
            self._audience.statistics(self._final_statistics(ended))
        outcome.draw()
        if outcome.error is not None:
            raise outcome.error

    def _stop(self) -> None:
        self._stop_count += 1
        system.end_after(_STALLED_OUTPUT_SECONDS)  # should a full pipe block the last write

    def _elapsed(self) -> float:
        return time.monotonic() - self._stopwatch.started

    def _patience(self) -> float:
        seconds = _TICK_SECONDS if self._audience.wants_progress else _LONGEST_WAIT_SECONDS
        if (deadline := self._options.deadline) is None:
            return seconds
        return max(0.0, min(seconds, deadline - time.monotonic()))

    def _is_stopped(self) -> bool:
        return self._stop_count > 0 or self._patience() == 0 or self._outcome.follower.is_satisfied

    @property
    def _is_decided(self) -> bool:
        if self._outcome.error is not None:
            return True
        # The first process explains and draws before it searches, and another may answer sooner.
        is_report_due = (
            (self._options.explain or self._options.dot is not None)
            and self._stopwatch.stage != "search"
            and any(member.number == 0 for member in self._crew.members)
        )
        is_inquiring = self._findings.is_awaited and not self._standings.solution_count
        return self._standings.is_settled and not (is_report_due or is_inquiring)

    def _listen(self, seconds: float) -> bool:
        """Handle what happens within some seconds, and tell whether any process spoke."""
        has_heard = False
        for member, message in self._crew.listen(seconds):
            self._handle(member, message)
            has_heard = True
        return has_heard or self._crew.is_receiving

    def _collect_held_solutions(self) -> None:
        """Ask the processes to stop, and wait for those that have a solution left to check."""
        self._crew.post("stop", pack("stop"))
        self._hear_the_rest()
        started, stops = time.monotonic(), max(self._stop_count, 1)
        while self._holders and not self._is_decided and self._stop_count <= stops:
            waited = time.monotonic() - started
            if waited > _SLOW_CHECK_SECONDS:
                break
            if waited > _QUICK_CHECK_SECONDS:
                self._outcome.show_the_unshown()
            if self._stop_count:
                system.end_after(_STALLED_OUTPUT_SECONDS)
            self._listen(_QUICK_CHECK_SECONDS / 4)

    def _hear_the_rest(self) -> None:
        """Take in the solutions that were already on their way."""
        deadline = time.monotonic() + _LAST_READS_SECONDS
        while not self._is_decided and self._listen(0) and time.monotonic() < deadline:
            pass

    def _handle(self, member: Member, message: Message) -> None:
        outcome = self._outcome
        match message:
            case ("solution" | "bound" | "exhausted", *_) if self._options.exports or outcome.error:
                pass
            case ("solution", text, objective, packed_assignment):
                if outcome.add_solution(text, objective, packed_assignment):
                    self._spread_news(member)
            case ("listed", *fields):
                outcome.add_listed(*fields)
            case ("checkpoint", *fields):
                outcome.follower.add_checkpoint(member.number, State(*fields))
            case ("bound", bound):
                if self._standings.add_bound(bound):
                    self._spread_news(member)
            case ("exhausted",):
                self._standings.add_exhaustion()
            case ("inquiring", is_under_way):
                self._findings.note_inquiry(member.number, is_under_way)
            case ("conflict", *fields):
                self._findings.add_conflict(Conflict(*fields))
            case ("dropped", *fields):
                self._audience.dropped(Dropped(*fields))
            case ("core", names):
                self._findings.add_core(names)
            case ("holding", True):
                self._holders.add(member)
            case ("holding", False):
                self._holders.discard(member)
            case ("source", *_):
                self._has_source = True
                self._crew.post("source", pack(*message), member)
            case ("clauses", _, count):
                skippers = self._crew.offer(pack(*message), member)
                self._clause_counts["sharedClauses"] += count
                self._clause_counts["skippedClauses"] += count * skippers
            case ("skipped", count):
                self._clause_counts["skippedClauses"] += count
            case ("sense", sense):
                self._standings.sense = sense
            case ("scale", scale):
                self._standings.scale = scale
            case ("stage", name, moment) if member.number == 0:
                self._stopwatch.enter(name, moment)
            case ("statistics", values):
                outcome.add_statistics(member.number, values)
            case ("log", text):
                self._log(member, text)
            case ("explain", text):
                self._audience.note(text.rstrip("\n"))
            case ("warn", text):
                outcome.warn_once(text)
            case ("error", *fields):
                outcome.error = outcome.error or restore_error(*fields)
            case ("ended", cause):
                self._note_end(member, cause)
            case ("interrupted",):  # a signal to another rank
                self._stop_count = max(self._stop_count, 1)
            case ("unheard",):
                raise BrokenPipeError

    def _log(self, member: Member, text: str) -> None:
        if not self._has_logged:
            self._has_logged = True
            self._audience.note(f"{'time':>9} {log_table.HEADER}")
        process = f" (process {member.number})" if self._options.workers > 1 else ""
        self._audience.note(f"{self._elapsed():8.2f}s {text}{process}")

    def _spread_news(self, finder: Member) -> None:
        if self._options.shares:
            standings = self._standings
            news = pack("news", standings.objective, standings.packed_assignment, standings.bound)
            self._crew.post("news", news, finder)

    def _note_end(self, member: Member, cause: str | None) -> None:
        self._holders.discard(member)
        self._findings.note_death(member.number)
        if cause is None:
            return
        name = f"process {member.number}" if self._options.workers > 1 else "the solving process"
        if not self._crew.members or (member.number == 0 and not self._has_source):
            self._crew.post("stop", pack("stop"))
            self._outcome.last_casualty = f"{name} {cause}"
        else:
            self._audience.warn(f"{name} {cause}")

    def _final_statistics(self, ended: float) -> dict[str, Statistic]:
        values = self._outcome.statistics()
        if self._options.workers > 1:
            values |= self._clause_counts
        values |= self._stopwatch.statistics(ended)
        return values | self._crew.statistics()

"""What a run has found so far, and how it is shown at the end."""

from fzn2amo import errors
from fzn2amo.events import Place, Statistic
from fzn2amo.options import Options
from fzn2amo.runtime.audience import Audience
from fzn2amo.runtime.findings import Findings
from fzn2amo.runtime.follower import Follower
from fzn2amo.runtime.standings import Standings


class Outcome:
    def __init__(self, options: Options, audience: Audience) -> None:
        self.standings = Standings(options)
        self.findings = Findings()
        self.follower = Follower(options, self.standings)
        self.error: errors.Error | None = None
        self.last_casualty: str | None = None  # an error, unless there is an answer to show
        self._options = options
        self._audience = audience
        self._unshown: bytes | None = None  # the best solution, if only the last is wanted
        self._listed: dict[Place, bytes] = {}  # shown at the end, since others may displace them
        self._statistics: dict[int, dict[str, Statistic]] = {}  # by process
        self._warnings: set[str] = set()

    def add_solution(self, text: bytes, objective: int | None, packed_assignment: bytes) -> bool:
        """Take a solution if it is new or better, and tell whether it is."""
        if not self.standings.add_solution(text, objective, packed_assignment):
            return False
        self._unshown = text
        options = self._options
        # When a rank dies, MPI may end rank 0 without notice, so nothing is held back there.
        if objective is None or options.all_solutions or options.intermediate or options.mpi:
            self.show_the_unshown()
        return True

    def add_listed(self, text: bytes, place: Place, displaced: list[Place]) -> None:
        for other in displaced:
            del self._listed[other]
        self._listed[place] = text
        self.standings.solution_count = len(self._listed)
        if self._shows_each_point:
            self._audience.solution(text, None, None)

    @property
    def _shows_each_point(self) -> bool:
        return self._options.intermediate and self._options.pareto is not None

    def follow(self, is_last: bool = False) -> None:
        """A state that cannot be saved ends the run, but does not cost it its solution."""
        try:
            self.follower.follow(is_last)
        except errors.Error as error:
            self.error = self.error or error

    def draw(self) -> None:
        path = self._options.plot
        if path is not None and self.error is None and not self.follower.draw(path, self._listed):
            self._audience.warn(f"not writing {path}: the run has no objective values to draw")

    def show_the_unshown(self) -> None:
        if self._unshown is not None:
            text, self._unshown = self._unshown, None
            standings = self.standings
            self._audience.solution(
                text, *map(standings.shown, (standings.objective, standings.bound))
            )

    def add_statistics(self, process: int, values: dict[str, Statistic]) -> None:
        self._statistics.setdefault(process, {}).update(values)

    def warn_once(self, text: str) -> None:
        if text not in self._warnings:
            self._warnings.add(text)
            self._audience.warn(text)

    def conclude(self, was_cut_short: bool) -> None:
        """Show the last solution and the status, or else set `error`."""
        status = self.standings.status
        self.show_the_unshown()
        for place in () if self._shows_each_point else sorted(self._listed):
            self._audience.solution(self._listed[place], None, None)
        if self.error is None and status == "UNKNOWN":
            if self.last_casualty is not None:
                self.error = errors.Error(self.last_casualty)
            elif self._options.exports and was_cut_short:
                self.error = errors.Error("stopped before the formula was written")
        elif self.last_casualty is not None:
            self._audience.warn(self.last_casualty)
        if self.error is None and status == "UNSATISFIABLE":
            if self._options.why:
                self._audience.conflict(self.findings.conflict)
            if self.findings.core is not None:
                self._audience.core(self.findings.core)
        if self.error is None:
            self._audience.conclude(status)

    def statistics(self) -> dict[str, Statistic]:
        values: dict[str, Statistic] = {}
        for process in sorted(self._statistics, reverse=True):
            values |= self._statistics[process]
        return values | dict(self.standings.statistics())

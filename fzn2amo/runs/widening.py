"""Lets no verdict rest on a range that was only assumed.

A model with unbounded integers is first solved within assumed ranges. Its solutions are real, but
a bound, or the claim that nothing is left, passes only once inference shows that whatever it denies
would lie within those ranges. Failing that, further rounds search up to MiniZinc's 64 bits.
"""

from __future__ import annotations

from itertools import islice
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.events import News, Reporter, Solution
from fzn2amo.flatzinc.limits import MAX_INTEGER
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.sources import VariableNames
from fzn2amo.lower.domains import (
    Domains,
    Wanted,
    first_domains,
    narrow_domains,
    needed_ranges,
    wider_domains,
)
from fzn2amo.lower.intervals import Interval
from fzn2amo.options import Options
from fzn2amo.problem import Start
from fzn2amo.runs.solve import solve

# Steps may be long, as in `y = 1000 * x`, so the whole outer half of 64 bits counts as their end.
_END_OF_RANGE = MAX_INTEGER // 2
_NAMES_SHOWN = 3


def solve_widening(
    flat: FlatModel, options: Options, reporter: Reporter, start: Start | None = None
) -> None:
    reporter.stage("lower")
    domains = first_domains(flat)
    if not domains.assumed:
        solve(flat, domains.by_index, options, reporter, start)
        return
    narrow = None if options.exports else narrow_domains(flat, domains)
    domains = narrow or domains
    reporter.warn(_assumption_warning(flat, domains, options))
    censor = _Censor(flat, domains, options, reporter)
    solve(flat, domains.by_index, options, censor, start)
    options = options._replace(explain=False, dot=None)
    for bits in (32, 64) if narrow else (64,):
        if not censor.must_widen:
            return
        reporter.log(f"the verdict may depend on the assumed ranges; widening them to {bits} bits")
        reporter.stage("lower")
        try:
            solve(flat, censor.widen(is_widest=bits == 64).by_index, options, censor, start)
        except InputError as error:
            cause = f"with {bits} bits for each unbounded integer {error.cause}"
            reporter.warn(f"no verdict, since {cause}")


class _Censor:
    """A `Reporter` that holds back the claims which may depend on an assumed range."""

    def __init__(
        self, flat: FlatModel, domains: Domains, options: Options, reporter: Reporter
    ) -> None:
        self.flat = flat
        self.must_widen = False
        self._assumed = domains.assumed
        self._reporter = reporter
        self._lists = options.lists(flat.solve.sense)
        self._is_widened = False
        self._is_trusted = False  # the ranges are known to hide nothing that is wanted
        self._best: int | None = None
        self._solution_count = 0
        self._listed: set[str] = set()
        self._held_bound: int | None = None
        self._at_end: Variable | None = None  # in the best solution, or in any that is listed

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    @property
    def _wanted(self) -> Wanted:
        return Wanted(self._best, self._lists)

    def widen(self, is_widest: bool) -> Domains:
        """Begin another round."""
        domains = wider_domains(self.flat, self._wanted, is_widest)
        self._assumed, self._held_bound = domains.assumed, None
        self._is_widened, self.must_widen = True, False
        self._solution_count = 0
        return domains

    def solution(self, solution: Solution) -> None:
        if self._lists:
            if (key := repr(solution.outputs)) in self._listed:
                return
            self._listed.add(key)
        at_end = self._variable_at_end(solution)
        if solution.objective is None:
            self._at_end = self._at_end or at_end
        else:
            self._note_objective(solution.objective, at_end)
        # The ranges of the second round depend on what each process found in the first.
        # And only the finder would know that a solution lies at the end of a range.
        if self._is_widened or at_end:
            solution = solution._replace(packed_assignment=b"")
        self._reporter.solution(solution)
        self._solution_count += 1
        # Inference reads the whole model, so it is tried ever more rarely.
        if self._best is not None and self._solution_count.bit_count() == 1:
            self._try_to_trust()

    def news(self) -> News | None:
        news = self._reporter.news()
        if news is None or self._is_widened:
            return None
        if news.objective is None or not news.packed_assignment:
            return News(None, b"", news.bound)
        self._note_objective(news.objective, at_end=None)
        return news

    def bound(self, bound: int) -> None:
        self._held_bound = bound
        if self._is_trusted:
            # The second round knows nothing of the solutions of the first.
            self._reporter.bound(bound if self._best is None else self._better(bound, self._best))

    def exhausted(self) -> None:
        needed = None if self._is_trusted else needed_ranges(self.flat, self._wanted)
        limits = self._binding_limits(needed)
        if any(abs(limit) < MAX_INTEGER for limit in limits):
            self.must_widen = True
        elif needed and limits and self._at_end and self._may_go_on(needed):
            title = VariableNames(self.flat).title(self._at_end)
            self._reporter.warn(
                f"{title} runs into the end of the 64-bit range, so "
                + ("the list is not complete" if self._lists else "no solution is optimal")
            )
        else:
            self._reporter.exhausted()

    def _note_objective(self, objective: int, at_end: Variable | None) -> None:
        if self._best is None or self._better(objective, self._best) != self._best:
            self._best, self._at_end = objective, at_end

    def _try_to_trust(self) -> None:
        if not (self._is_trusted or self._binding_limits(needed_ranges(self.flat, self._wanted))):
            self._is_trusted = True
            if self._held_bound is not None:
                self.bound(self._held_bound)

    def _binding_limits(self, needed: dict[Variable, Interval] | None) -> list[int]:
        """The assumed limits beyond which a wanted solution may lie."""
        if needed is None:
            return []
        return [
            limit
            for variable, limits in self._assumed.items()
            for sign, limit, end in zip((-1, 1), limits, needed[variable], strict=True)
            if sign * end > sign * limit
        ]

    def _may_go_on(self, needed: dict[Variable, Interval]) -> bool:
        """Whether the constraints leave the objective, or the list, without an end in 64 bits."""
        objective = self.flat.solve.objective
        if not isinstance(objective, Variable):
            return True
        return abs(self._better(*needed[objective])) > MAX_INTEGER

    def _variable_at_end(self, solution: Solution) -> Variable | None:
        for variable in self._assumed:
            value = solution.values[variable.index]
            if isinstance(value, int) and abs(value) > _END_OF_RANGE:
                return variable
        return None

    def _better(self, first: int, second: int) -> int:
        return max(first, second) if self.flat.solve.sense == "maximize" else min(first, second)


def _assumption_warning(flat: FlatModel, domains: Domains, options: Options) -> str:
    names = VariableNames(flat)
    shown = [*islice(filter(names.name, domains.assumed), _NAMES_SHOWN)] or [*domains.assumed][:1]
    named = [(names.title(x), domains.by_index[x.index]) for x in shown]
    ranges = ", ".join(
        f"{name} in {domain.lo}..{domain.hi}" if domain else f"a range for {name}"
        for name, domain in named
    )
    if len(domains.assumed) > len(shown):
        ranges += f" and likewise for {len(domains.assumed) - len(shown)} more"
    outlook = "solutions beyond are not seen" if options.exports else "a verdict may take 64 bits"
    return f"some integers have no bounds; assuming {ranges}; {outlook}"

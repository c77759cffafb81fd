"""Gives the engine's sums their groups, in steps, as the search shows which sums matter.

Probing goes through what the engine has learned, so a later step can find larger groups.
"""

from contextlib import suppress

from fzn2amo import parameters
from fzn2amo.detect.detector import find_groups
from fzn2amo.detect.grouped import Group, Scaled
from fzn2amo.detect.quotas import Quota, Quotas, burdens, halves
from fzn2amo.engine.engine import Engine, PostedSum
from fzn2amo.engine.variables import Terms, TooWideError
from fzn2amo.model import Sum
from fzn2amo.native._core import MAGNITUDE

_WORK_PER_TERM = 400  # in Python


class Regrouping:
    def __init__(self, engine: Engine, level: str) -> None:
        self._engine = engine
        self._level = level
        self._sums = [
            posted
            for posted in (engine.objective, *engine.sums)
            if posted is not None and posted.indices and len(posted.total.literals) > 2
        ]
        self._term_counts = [len(posted.total.literals) for posted in self._sums]
        self._nones: dict[frozenset[int], int | None] = {}
        self._quotas: Quotas | None = None
        self._rationed: set[int] = set()
        self.groups: list[Group] = []
        self.objective: Terms | None = None  # once it has groups

    def step(self, work: int) -> None:
        """Probe the sums that have given the most reasons, for about this much work."""
        if self._level == "none":
            return
        native = self._engine.native
        uses = [sum(native.sum_uses(posted.indices)) for posted in self._sums]
        chosen, room = [], work // _WORK_PER_TERM
        for place in sorted(range(len(uses)), key=uses.__getitem__, reverse=True):
            if uses[place] < parameters.detect.fewest_uses or room <= 0:
                break
            chosen.append(place)
            room -= len(self._sums[place].total)
        totals = [self._sums[place].total for place in chosen]
        groups = find_groups(self._engine, totals, self._level, work)
        native.work += _WORK_PER_TERM * sum(map(len, totals))
        needless = []
        for place, scaled in zip(chosen, groups.scaled, strict=True):
            count = len(scaled.grouped.groups)
            if 5 * count <= 4 * self._term_counts[place] and native.is_consistent:
                self._term_counts[place] = count
                with suppress(TooWideError):
                    needless += self._restate(self._sums[place], scaled)
        for place in chosen:
            if place not in self._rationed and native.is_consistent:
                self._rationed.add(place)
                with suppress(TooWideError):
                    self._ration(self._sums[place])
        native.retire_sums(needless)
        native.settle()

    def _restate(self, posted: PostedSum, scaled: Scaled) -> list[int]:
        grouped, scale, offset = scaled
        rest = Sum(constant=offset + scale * grouped.constant)
        rest.integers, rest.tables = posted.total.integers, posted.total.tables
        terms = self._engine.variables.terms(rest)
        for group in grouped.groups:
            options = [(scale * w, x) for w, x in zip(group.weights, group.literals, strict=True)]
            if len(options) == 1:
                terms.add_literal(*options[0])
                continue
            if (none := self._enforce(group)) is not None:
                options.append((0, none))
            self._engine.variables.add_choice(terms, sorted(options, key=lambda option: option[1]))
        if posted.is_objective:
            self.objective = Terms(constant=terms.constant)
            self.objective.weights = dict(terms.weights)
        return self._engine.restate(posted, terms)

    def _ration(self, posted: PostedSum) -> None:
        """Beside the sum, post one in which each at-most-k group counts only its heaviest."""
        engine = self._engine
        self._quotas = self._quotas or Quotas(engine.sums)
        for total in halves(posted):
            reliefs = {-literal: weight for literal, weight in burdens(total).items()}
            if not (quotas := list(self._quotas.among(reliefs))):
                continue
            terms = engine.variables.terms(total)
            for quota in quotas:
                self._add_quota(terms, quota)
            if posted.is_objective and engine.cost is not None:
                terms.add(-1, engine.cost)
            engine.variables.post(terms, posted.guard)

    def _add_quota(self, terms: Terms, quota: Quota) -> None:
        weights = sorted(quota.members.values(), reverse=True)
        if weights[0] * len(weights) >= MAGNITUDE // 4:
            raise TooWideError
        relief = self._engine.variables.new_integer(0, sum(weights[: quota.most]))
        members = [(weight, literal) for literal, weight in quota.members.items()]
        self._engine.native.add_quota(relief[0], members, quota.most)
        terms.add(-1, relief)
        for weight, literal in members:
            terms.add_literal(weight, literal)

    def _enforce(self, group: Group) -> int | None:
        """A group may follow from the very sum that assumes it. Gives the literal of no member."""
        key, native = frozenset(group.literals), self._engine.native
        if key not in self._nones:
            none = self._nones[key] = None if group.is_exactly_one else native.new_literal()
            members = group.literals if none is None else [*group.literals, none]
            native.add_at_most_one(members)
            native.add_clause(members)
            self.groups.append(group)
        return self._nones[key]

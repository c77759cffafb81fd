"""`--stay-near`: the number of changed values is a goal that comes before the model's own."""

from collections.abc import Sequence
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.events import Change, Reporter, Scalar, Solution
from fzn2amo.flatzinc.model import FlatModel, Variable
from fzn2amo.flatzinc.printer import format_scalar
from fzn2amo.flatzinc.sources import printable
from fzn2amo.intset import IntSet
from fzn2amo.runs.extension import Extension, value_of
from fzn2amo.runs.goals import Goal
from fzn2amo.runs.listing import remarks_on
from fzn2amo.saved.enums import Enums
from fzn2amo.saved.matching import Given, title


class Nearness:
    """A `Reporter` that says what each solution changes.

    The model's goals do not count as changes, or a better plan would lose to one of the same cost.
    """

    def __init__(
        self,
        flat: FlatModel,
        goals: list[Goal],
        earlier: list[Given],
        enums: Enums,
        reporter: Reporter,
    ) -> None:
        left_out = {goal.value for goal in goals if isinstance(goal.value, Variable)}
        self._earlier = [each for each in earlier if each.atom not in left_out]
        if not self._earlier:
            raise InputError("--stay-near needs a solution with more than the objective in it")
        self._enums = enums
        self._reporter = reporter
        extension = Extension(flat)
        changes = extension.hamming((each.atom, each.value) for each in self._earlier)
        self.flat = extension.flat
        self.goals = [Goal(changes, 1, is_exact=True), *goals]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._reporter, name)

    def solution(self, solution: Solution) -> None:
        remarks = remarks_on(self.flat, solution)._replace(changes=self._changes(solution.values))
        self._reporter.solution(solution._replace(remarks=remarks))

    def _changes(self, values: Sequence[Scalar]) -> list[Change]:
        return [
            (
                title(name, self._enums.index_names(name, indices) if indices else ()),
                self._spelled(name, before),
                self._spelled(name, after),
            )
            for name, indices, atom, before in self._earlier
            if (after := value_of(atom, values)) != before
        ]

    def _spelled(self, name: str, value: Scalar | str) -> str:
        if isinstance(value, str):
            return printable(value)
        if type(value) is int:
            return printable(str(self._enums.value_name(name, value)))
        if isinstance(value, IntSet) and value and self._enums.value_name(name, 1) != 1:
            return "{" + ",".join(self._spelled(name, member) for member in value) + "}"
        return format_scalar(value)

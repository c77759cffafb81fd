"""What a solving process tells its supervisor, and what it hears from the others."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from fzn2amo.intset import IntSet

Scalar = bool | int | float | IntSet
Statistic = int | float | str

# The sense of a goal hierarchy. Its objective only ranks solutions, least first, and is not shown.
RANKED = "ranked"
# The sense of a run whose answer is several solutions, none of which is the best.
LISTED = "listed"

# A variable, its earlier value and its new one, each as the model spells it.
Change = tuple[str, str, str]
# Listed solutions are shown in the order of their places.
Place = tuple[int, ...]


class OutputValue(NamedTuple):
    """An output variable, or with `ranges` an output array in row-major order."""

    name: str
    ranges: tuple[tuple[int, int], ...] | None
    value: Scalar | list[Scalar]


class Remarks(NamedTuple):
    """What is shown beside a solution."""

    objective: float | None = None  # the model's own, if the run goes by something else
    changes: list[Change] | None = None
    distances: list[int] | None = None  # from each solution that is listed before it


class Solution(NamedTuple):
    """A solution that has passed the check. Another worker can go on from its assignment."""

    outputs: list[OutputValue]
    objective: int | None
    packed_assignment: bytes
    values: Sequence[Scalar] = ()  # of every flat variable, by index
    remarks: Remarks = Remarks()
    listing: tuple[Place, list[Place]] | None = None  # its place, and others that it empties


class State(NamedTuple):
    """What `--state` saves. Costs are to be minimised, and compare only within one `unit`."""

    problem: str
    unit: int
    bound: int | None
    cost: int | None
    values: dict[str, Any] | None  # of the best solution, by FlatZinc name
    runs: int = 0  # that have saved to the file


class News(NamedTuple):
    """The best that any worker has reported, in the model's own sense of the objective."""

    objective: int | None
    packed_assignment: bytes
    bound: int | None


class Conflict(NamedTuple):
    """Constraints of the model that cannot all hold."""

    constraints: list[str]
    is_minimal: bool
    advice: list[str]  # on how to get a fuller report


class Dropped(NamedTuple):
    """Constraints of the model without which it has a solution."""

    constraints: list[str]
    is_fewest: bool
    advice: list[str]


class Reporter(Protocol):
    def stage(self, name: str) -> None:
        """The run enters a stage: read, lower, detect, encode or search."""

    def sense(self, sense: str) -> None:
        """The solve item is `satisfy`, `minimize`, `maximize`, RANKED or LISTED. It comes first."""

    def scale(self, scale: int) -> None:
        """The objective is a float. All objectives and bounds are reported times this scale."""

    def log(self, text: str) -> None:
        """A line for `-v`."""

    def warn(self, text: str) -> None:
        """A line that is always shown."""

    def explain(self, text: str) -> None:
        """The report of `--explain`."""

    def statistics(self, values: Mapping[str, Statistic]) -> None:
        """The latest values of some statistics."""

    def solution(self, solution: Solution) -> None:
        """A new solution, better than any that this worker knows."""

    def checkpoint(self, state: State) -> None:
        """For `--state`: what the file held, and then each new solution."""

    def holding(self, is_holding: bool) -> None:
        """Whether a better solution waits for its check. A stop waits for that solution."""

    def bound(self, bound: int) -> None:
        """No solution has a better objective than this."""

    def exhausted(self) -> None:
        """There is no solution, no better one or no other one, beyond those known."""

    def inquiring(self, is_under_way: bool) -> None:
        """While it is under way, the verdict that there is no solution does not end the run."""

    def conflict(self, conflict: Conflict) -> None:
        """The answer to `--why` so far."""

    def dropped(self, dropped: Dropped) -> None:
        """The answer to `--relax`. The solutions that follow are those of the rest."""

    def core(self, names: list[str]) -> None:
        """These assumptions cannot all hold."""

    def news(self) -> News | None:
        """What other workers found since the last call, if anything. Never blocks."""

    def is_stopping(self) -> bool:
        """Whether the search should report its best solution and end, as of the latest `news`."""

    def share_clauses(self, batch: bytes, count: int) -> None:
        """Learned clauses for the other processes."""

    def shared_clauses(self) -> list[bytes]:
        """The others' batches that came with the news since the last call."""

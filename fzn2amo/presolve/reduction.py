"""A copy of the model that has lost solutions, but none without keeping one that is as good."""

from functools import cached_property
from typing import TYPE_CHECKING

from fzn2amo import parameters
from fzn2amo.model import IntVar, Model
from fzn2amo.options import Options
from fzn2amo.problem import Problem

if TYPE_CHECKING:
    from fzn2amo.presolve.symmetry.breaking import Symmetry


class Reduction:
    """It is worked out when it is first asked for. `size` is that of the model in the engine."""

    def __init__(self, model: Model, size: int, detects: bool = True) -> None:
        self.detects = detects
        self._original = model
        self._size = size

    @cached_property
    def symmetry(self) -> "Symmetry":
        from fzn2amo.presolve.symmetry.breaking import break_symmetry

        budget = parameters.presolve.symmetry_budget(self._size)
        return break_symmetry(self._undominated[0], budget)

    @cached_property
    def _undominated(self) -> tuple[Model, list[IntVar]]:
        from fzn2amo.presolve.dominance import drop_dominated_values

        model = self._original.copy()
        return model, drop_dominated_values(model)

    @property
    def narrowed(self) -> list[IntVar]:
        """The integers that lost dominated values."""
        return self._undominated[1]

    @property
    def model(self) -> Model:
        """It numbers the original's variables alike, and its own after them."""
        is_ordered = self.detects and self.symmetry.swaps
        return self._undominated[0] if is_ordered or self.narrowed else self._original

    @property
    def work(self) -> int:
        return self.symmetry.work + 4 * parameters.presolve.work_per_visit * self._size


def reduction_of(problem: Problem, size: int, options: Options) -> Reduction | None:
    """None where no solution may be dropped, or the model is too large."""
    is_wanted = options.uses("symmetry")
    if problem.keeps_all_solutions or not is_wanted or size > parameters.presolve.most_terms:
        return None
    return Reduction(problem.model, size, detects=options.detect != "none")

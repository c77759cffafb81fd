"""Loads the engine, and keeps track of what its sums stand for."""

from contextlib import suppress
from typing import NamedTuple

from fzn2amo.engine.globals import GlobalLoader
from fzn2amo.engine.variables import Operand, Terms, TooWideError, Variables
from fzn2amo.errors import LoadingMemoryError
from fzn2amo.model import TRUE, Assignment, Model, Sum
from fzn2amo.model.merging import merge_by_variable
from fzn2amo.native import _core


class PostedSum(NamedTuple):
    """`guard -> total <= 0` or `= 0`, or the objective's `total <= cost`."""

    total: Sum
    guard: int
    is_equality: bool
    is_objective: bool
    indices: list[int]  # of the engine's sums; none if it is too wide


class Engine:
    """What does not fit 64 bits is left out, which weakens it: then it is not `is_whole`.

    `sums` follows the model's linear constraints, merged by variable if `merges` is set.
    """

    def __init__(self, model: Model, merges: bool) -> None:
        self.model = model
        self.boolean_count = model.variable_count
        self.integer_count = len(model.integers)
        self.native = native = _core.Engine(model.variable_count)
        self.variables = Variables(model, native)
        self.is_whole = not self.variables.too_wide
        self._merges = merges

        native.add_clauses(model.clauses)
        native.add_clauses(model.definitions)
        for members in model.at_most_ones:
            native.add_at_most_one(members)
        self.sums = [
            self._post(self._merged(total), guard, is_equality)
            for total, is_equality, guard, _, _ in model.linears
        ]
        self._link_bits()
        self.cost: Operand | None = None  # no less than the objective
        self.objective = None if model.objective is None else self._post_objective(model.objective)
        native.settle()  # the globals' own variables start from these bounds

        self.globals = GlobalLoader(self.variables)
        for constraint, origin in model.globals:
            try:
                self.globals.post(constraint)
            except TooWideError:
                self.is_whole = False
            except MemoryError:
                raise LoadingMemoryError(origin) from None
        native.settle()

        self.size = len(model.clauses) + len(model.definitions) + self.globals.size
        self.size += sum(map(len, model.at_most_ones)) + model.variable_count
        self.size += sum([3 * len(posted.total) for posted in self.sums]) + 3 * self.integer_count

    def _merged(self, total: Sum) -> Sum:
        return merge_by_variable(self.model, total) if self._merges else total

    def _post(self, total: Sum, guard: int, is_equality: bool) -> PostedSum:
        try:
            indices = self.variables.post(self.variables.terms(total), guard, is_equality)
        except TooWideError:
            indices, self.is_whole = [], False
        return PostedSum(total, guard, is_equality, False, indices)

    def _link_bits(self) -> None:
        for variable in self.model.integers:
            if variable.binary is not None:
                offset, bits = variable.binary
                link = Sum(((-1, variable),), offset)
                link.literals = {bit: 1 << position for position, bit in enumerate(bits)}
                self._post(link, TRUE, is_equality=True)

    def _post_objective(self, objective: Sum) -> PostedSum:
        total, indices = self._merged(objective), []
        try:
            terms = self.variables.terms(total)
            if len(terms.weights) > 1:
                cost = self.variables.new_integer(*total.bounds())
                terms.add(-1, cost)
                indices = self.variables.post(terms)
            else:
                cost = self.variables.single(terms)
            if max(map(abs, total.bounds())) >= _core.MAGNITUDE:
                raise TooWideError
            self.cost = cost
        except TooWideError:
            self.is_whole = False
        return PostedSum(total, TRUE, False, True, indices)

    def restate(self, posted: PostedSum, terms: Terms) -> list[int]:
        """Post other terms for the same total. Gives the sums that they make needless."""
        if posted.is_objective and self.cost is not None:
            terms.add(-1, self.cost)
        with suppress(TooWideError):
            old = posted.indices[:]
            posted.indices[:] = self.variables.post(terms, posted.guard, posted.is_equality)
            return old
        return []

    def spelled_objective(self) -> Sum:
        """No more than the objective, with a sum's terms in place of the variable that names it."""
        assert self.objective is not None
        total = self.objective.total
        if len(total) == len(total.integers) == 1:
            ((variable, weight),) = total.integers.items()
            for posted in sorted(self.sums, key=lambda candidate: -len(candidate.total)):
                coefficient = posted.total.integers.get(variable, 0)
                bounds_it = abs(coefficient) == 1 and (
                    posted.is_equality or coefficient * weight < 0
                )
                if bounds_it and posted.guard == TRUE:
                    total = total.scaled(1)
                    total.add_sum(-weight * coefficient, posted.total)
                    break
        return total

    def fixed(self) -> list[int]:
        """The model's literals that hold at the root."""
        return self.native.fixed(self.boolean_count)

    def bounds(self) -> list[tuple[int, int]]:
        """The bounds of the model's integers at the root, by index."""
        bounds = list(
            map(self.native.bounds, map(_core.integer_variable, range(self.integer_count)))
        )
        for variable in self.variables.too_wide:
            bounds[variable.index] = variable.lo, variable.hi
        return bounds

    def best(self) -> Assignment:
        """The latest solution. The engine's own variables follow the model's."""
        return Assignment(self.native.best_truths(), self.native.best_values())

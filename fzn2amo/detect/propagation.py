"""The core model, loaded into the native propagation engine."""

from fzn2amo.detect import effort
from fzn2amo.model import TRUE, IntVar, Model, Sum
from fzn2amo.model.merging import merge_by_variable
from fzn2amo.native._core import Engine


class Propagation:
    """What the engine's 64-bit numbers cannot hold is left out, which only weakens it.

    `totals` and `objective` are the model's sums, merged by variable if `merges` is set.
    """

    def __init__(self, model: Model, merges: bool) -> None:
        self.model = model
        self.merges = merges
        self.is_whole = True
        self._too_wide: set[IntVar] = set()
        self.totals = [self.merged(linear.total) for linear in model.linears]
        self.objective = None if model.objective is None else self.merged(model.objective)
        sums = [*self.totals, self.objective or Sum()]
        self.size = len(model.clauses) + len(model.definitions) + 3 * sum(map(len, sums))
        self.size += sum(map(len, model.at_most_ones))
        # The engine reads a table through the literals of its values.
        for variable in dict.fromkeys(variable for total in sums for variable in total.tables):
            for value in variable.domain:
                variable.equals(value)

        self.engine = engine = Engine(model.variable_count)
        for variable in model.integers:
            self._add_integer(variable)
        engine.add_clauses(model.clauses)
        engine.add_clauses(model.definitions)
        for members in model.at_most_ones:
            engine.add_at_most_one(members)
        for total, (_, is_equality, guard, _, _) in zip(self.totals, model.linears, strict=True):
            self.is_whole &= self.add_linear(total, guard) is not None
            if is_equality:
                self.add_linear(total, guard, -1)
        self.settle()

    def merged(self, total: Sum, may_add_literals: bool = True) -> Sum:
        return merge_by_variable(self.model, total, may_add_literals) if self.merges else total

    def _add_integer(self, variable: IntVar) -> None:
        if max(-variable.lo, variable.hi) >= Engine.MAGNITUDE:
            self._too_wide.add(variable)
            self.is_whole = False
            self.engine.add_integer([0], [0], [], [])
            return
        self.engine.add_integer(
            variable.domain.starts,
            variable.domain.ends,
            list(variable.thresholds.items()),
            list(variable.equalities.items()),
        )
        if variable.binary is not None:
            offset, bits = variable.binary
            link = Sum(((-1, variable),), offset)
            link.literals = {bit: 1 << position for position, bit in enumerate(bits)}
            self.is_whole &= self.add_linear(link) is not None
            self.add_linear(link, TRUE, -1)

    def add_linear(self, total: Sum, guard: int = TRUE, sign: int = 1) -> int | None:
        """Add `guard -> sign * total <= 0`, and return its index if the engine can hold it."""
        if self._too_wide and not self._too_wide.isdisjoint([*total.integers, *total.tables]):
            return None
        try:
            index = self.engine.add_linear(
                guard,
                sign * total.constant,
                list(total.literals),
                [sign * weight for weight in total.literals.values()],
                [variable.index for variable in total.integers],
                [sign * weight for weight in total.integers.values()],
                [
                    [(sign * table[value], variable.equals(value)) for value in variable.domain]
                    for variable, table in total.tables.items()
                ],
            )
        except TypeError:  # a number does not fit the native signature
            return None
        return index if index >= 0 else None

    def allow(self, work: int) -> None:
        self.engine.work_limit = self.engine.work + work

    def settle(self) -> bool:
        """Propagate to a fixed point. False if there is no solution."""
        self.allow(effort.settling_budget(self.size))
        return self.engine.settle()

    def bounds(self) -> list[tuple[int, int]]:
        """The present bounds of each integer, by index."""
        bounds = self.engine.bounds()
        for variable in self._too_wide:
            bounds[variable.index] = variable.lo, variable.hi
        return bounds

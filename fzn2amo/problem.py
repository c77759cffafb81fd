"""What the workers search: the lowered model, and the way back to the user's variables."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from fzn2amo.events import Scalar
from fzn2amo.flatzinc.model import FlatModel
from fzn2amo.intset import IntSet
from fzn2amo.lower.bindings import Bindings
from fzn2amo.lower.driver import lower
from fzn2amo.lower.hints import lower_hints
from fzn2amo.lower.outputs import lower_outputs
from fzn2amo.lower.start import expose
from fzn2amo.model import Model, Sum
from fzn2amo.options import Options


class Start(NamedTuple):
    """Where a search begins. It need not be feasible, and it does not change the problem."""

    values: Mapping[int, Scalar] = {}  # of flat variables, by index
    is_whole: bool = False
    bound: int | None = None  # no solution has a better objective

    @staticmethod
    def at(solution: Sequence[Scalar]) -> "Start":
        return Start(dict(enumerate(solution)), is_whole=True)


class Problem(NamedTuple):
    """Nothing writes to it once it is made. A worker that must add to the model takes a copy."""

    model: Model
    bindings: Bindings
    # If set, nothing may drop a solution on the ground that another is as good.
    keeps_all_solutions: bool

    def fingerprint(self) -> bytes:
        """Processes exchange assignments and clauses only between problems that agree on this."""
        from hashlib import blake2b

        model = self.model
        totals = [linear.total for linear in model.linears] + [model.objective or Sum()]
        digest = blake2b(model.clauses.tobytes() + model.definitions.tobytes(), digest_size=8)
        shape = (
            model.variable_count,
            len(model.at_most_ones),
            len(model.globals),
            [(variable.lo, variable.hi) for variable in model.integers],
            [(total.constant, len(total)) for total in totals],
            totals[-1].literals,
            [(variable.index, weight) for variable, weight in totals[-1].integers.items()],
            [(variable.index, table) for variable, table in totals[-1].tables.items()],
        )
        digest.update(repr(shape).encode())
        return digest.digest()


def make_problem(
    flat: FlatModel,
    domains: list[IntSet | None],
    options: Options,
    warn: Callable[[str], None],
    is_steered: bool = False,
) -> Problem:
    """It depends on neither the seed nor the rank, so that every process makes the same.

    `is_steered` says that the search will be given values of the outputs, as a start or a question.
    """
    bindings = lower(flat, domains, options.int_encoding == "binary")
    lower_hints(bindings, warn)
    lists = options.lists(flat.solve.sense)
    if lists:
        lower_outputs(bindings)
    if is_steered:
        expose(bindings)
    keeps_all_solutions = (
        is_steered or lists or options.fixed_search or options.why or bool(flat.assumptions)
    )
    return Problem(bindings.model, bindings, keeps_all_solutions)

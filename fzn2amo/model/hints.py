"""How the model asks to be searched, in FlatZinc's words. None of it changes the solutions."""

from typing import NamedTuple

from fzn2amo.intset import IntSet
from fzn2amo.model.integers import Int

# In the order of the enumerations in native/engine/search/branching.h.
VARIABLE_CHOICES = (
    *("input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence"),
    *("most_constrained", "max_regret", "dom_w_deg", "random_order"),
)
VALUE_CHOICES = (
    *("indomain_min", "indomain_max", "indomain_middle", "indomain_median", "indomain_random"),
    *("indomain_split", "indomain_reverse_split", "indomain_split_random", "indomain_interval"),
    *("outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random", "indomain"),
)


class Branching(NamedTuple):
    variables: list[Int]
    variable_choice: str
    value_choice: str


class SetBranching(NamedTuple):
    sets: list[list[tuple[int, int]]]  # each possible member with its literal, ascending
    variable_choice: str
    value_choice: str


class Restarts(NamedTuple):
    kind: str
    scale: int = 1
    base: float = 1.0


class Reconstruction(NamedTuple):
    """Each variable keeps its value from the best solution with this chance."""

    variables: list[Int]
    percentage: int


class Hints:
    def __init__(self) -> None:
        self.branchings: list[Branching | SetBranching] = []
        self.restarts = Restarts("none")
        self.reconstructions: list[Reconstruction] = []
        self.domains: dict[Int, IntSet] = {}  # as declared, which a view's own bounds may not show
        self.printed: set[Int] = set()  # the outputs, if all solutions are wanted

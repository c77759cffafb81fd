"""The options of a run: one table serves the command line, the API and MiniZinc."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fzn2amo.parameters import settings
from fzn2amo.stopping import Tolerance

MAX_WORKERS = 64

_STRATEGIES = ("bounds", "cores", "neighbourhoods")


class Options(NamedTuple):
    all_solutions: bool = False
    solution_limit: int | None = None
    intermediate: bool = False
    free_search: bool = False
    fixed_search: bool = False
    statistics: bool = False
    verbose: bool = False
    seed: int = 0
    time_limit_ms: int | None = None
    workers: int = 1
    memory_limit: int | None = None
    mpi: bool = False
    launcher: str | None = None
    gap: str | None = None
    stall: float | None = None
    state: str | None = None
    start_from: str | None = None
    stay_near: str | None = None
    diverse: int | None = None
    within: str | None = None
    pareto: str | None = None
    plot: str | None = None
    detect: str = "eo"
    pb_encoding: str = "auto"
    int_encoding: str = "auto"
    strategy: str = "auto"
    without: str = ""
    sat_solver: str = "auto"
    external_solver: str | None = None
    explain: bool = False
    why: bool = False
    relax: bool = False
    relax_only: str | None = None
    dimacs: str | None = None
    wcnf: str | None = None
    dot: str | None = None
    dot_sum: int = 1
    param: str = ""
    # The API sets these: MiniZinc with the model and its data, and a Session's question file.
    model_command: tuple[str, ...] = ()
    question: str | None = None
    # The runtime sets these for each process. The deadline is on its own monotonic clock.
    rank: int = 0
    deadline: float | None = None

    @property
    def exports(self) -> bool:
        """Whether the run writes the formula instead of solving it."""
        return self.dimacs is not None or self.wcnf is not None

    @property
    def files(self) -> list[str]:
        return [path for path in (self.dimacs, self.wcnf, self.dot) if path is not None]

    @property
    def plans(self) -> bool:
        """Whether the run builds on an earlier one, or has several answers."""
        files = self.state, self.start_from, self.stay_near, self.question
        return any((*files, self.diverse, self.within, self.pareto))

    @property
    def wants_formula(self) -> bool:
        """Whether the user chose a SAT solver that cannot take turns with the engine."""
        return self.external_solver is not None or self.sat_solver == "kissat"

    @property
    def shares(self) -> bool:
        """Whether another process, beside this one or after it, may go on from what it finds."""
        return self.workers > 1 or self.memory_limit is not None

    @property
    def can_resume(self) -> bool:
        """Whether a new process that has the best solution and bound could finish the run."""
        relaxes = self.relax or self.relax_only  # it might drop other constraints
        return not (self.exports or self.wants_formula or self.fixed_search or relaxes)

    @property
    def satisfaction_limit(self) -> int | None:
        """How many solutions of a satisfaction problem to find; None is all of them."""
        return self.solution_limit or (None if self.all_solutions else 1)

    def lists(self, sense: str) -> bool:
        """Whether more than one solution of a satisfaction problem is wanted."""
        return sense == "satisfy" and self.satisfaction_limit != 1

    def uses(self, part: str) -> bool:
        return part not in self.without.split(",")

    def runs(self, part: str) -> bool:
        """Whether `--strategy` and `--without` leave a part's workers in the portfolio."""
        is_chosen = self.strategy in ("auto", part) or part not in _STRATEGIES
        return is_chosen and self.uses(part)


class Option(NamedTuple):
    """How users set a field of `Options`. A one-letter flag is one of MiniZinc's standard ones."""

    field: str
    flag: str
    help: str
    kind: type = bool
    placeholder: str | None = None
    choices: tuple[str, ...] = ()
    members: tuple[str, ...] = ()  # what a comma list may hold
    minimum: int | None = None
    parse: Callable[[str], object] | None = None  # raises ValueError for a text that is wrong

    def check(self, value: object) -> None:
        if type(value) is not self.kind and (type(value), self.kind) != (int, float):
            raise TypeError(f"expected {self.kind.__name__}, not {value!r}")
        if isinstance(value, int | float) and not (self.minimum is None or value >= self.minimum):
            raise ValueError(f"expected at least {self.minimum}, not {value}")
        if not isinstance(value, str):
            return
        if self.parse is not None:
            self.parse(value)
            return
        allowed = self.choices or self.members
        if not allowed and not value.strip():
            raise ValueError("expected a value")
        for word in filter(None, value.split(",")) if self.members else (value,):
            if allowed and word not in allowed:
                raise ValueError(f"{word!r} is not one of {', '.join(allowed)}")


def pareto_names(text: str) -> list[str]:
    """A comma between brackets, as in `x[1,2]`, belongs to its name."""
    import re

    names = [name.strip() for name in re.split(r",(?![^\[]*\])", text)]
    bare = {name.removeprefix("+") for name in names} - {""}
    if len(bare) != len(names) or len(names) not in (2, 3):
        raise ValueError(
            f"expected two or three different names, as in cost,+comfort, not {text!r}"
        )
    return names


def _check_svg(path: str) -> None:
    if not path.lower().endswith(".svg"):
        raise ValueError(f"expected a name that ends in .svg, not {path!r}")


# The first of each row goes with none of the others.
_EXCLUSIONS = (
    ("relax", "state", "dimacs", "wcnf"),
    ("relax_only", "state", "dimacs", "wcnf"),
    ("pareto", "diverse", "within", "stay_near", "state", "gap"),
    ("diverse", "stay_near", "state", "plot"),
    ("stay_near", "within", "plot"),
    ("dimacs", "pareto", "diverse", "stay_near", "state", "plot"),
    ("wcnf", "pareto", "diverse", "stay_near", "state", "plot"),
)

_PARTS = (
    "hints",
    "dive",
    "presolve",
    "symmetry",
    "lp",
    "bounds",
    "cores",
    "neighbourhoods",
    "repairs",
    "bisection",
    "formula",
)

TABLE = (
    Option("all_solutions", "-a", "print all solutions, or each improving one"),
    Option(
        "solution_limit",
        "-n",
        "print up to N solutions of a satisfaction problem (0: all)",
        int,
        "N",
        minimum=0,
    ),
    Option("intermediate", "-i", "print each improving solution"),
    Option("free_search", "-f", "allow the solver to ignore search annotations"),
    Option("fixed_search", "--fixed-search", "follow the search annotations throughout"),
    Option("statistics", "-s", "print statistics"),
    Option("verbose", "-v", "log to standard error"),
    Option("seed", "-r", "random seed", int, "SEED"),
    Option("time_limit_ms", "-t", "stop after MS milliseconds of wall time", int, "MS"),
    Option("workers", "-p", "search with N processes", int, "N", minimum=0),
    Option(
        "memory_limit",
        "--memory-limit",
        "keep all processes together within MB megabytes",
        int,
        "MB",
        minimum=1,
    ),
    Option("mpi", "--mpi", "run as a rank of an MPI job, with one process for each rank"),
    Option(
        "launcher",
        "--launcher",
        "start an MPI job with a command such as 'mpirun -np 8'",
        str,
        "COMMAND",
    ),
    Option(
        "gap",
        "--gap",
        "stop once the best solution is within this amount, or percentage, of the bound",
        str,
        "GAP",
        parse=Tolerance.parse,
    ),
    Option(
        "stall",
        "--stall",
        "stop when nothing has improved for so long",
        float,
        "SECONDS",
        minimum=0,
    ),
    Option("state", "--state", "save the run in this file, and resume if it exists", str, "FILE"),
    Option("start_from", "--start-from", "start from a solution in dzn or JSON", str, "FILE"),
    Option("stay_near", "--stay-near", "change the fewest values of this solution", str, "FILE"),
    Option(
        "diverse", "--diverse", "print K good solutions that lie far apart", int, "K", minimum=1
    ),
    Option(
        "within",
        "--within",
        "how much worse than the best a diverse solution may be: an amount or a percentage",
        str,
        "GAP",
        parse=Tolerance.parse,
    ),
    Option(
        "pareto",
        "--pareto",
        "print the best trade-offs of two or three variables; a leading + maximises one",
        str,
        "A,B",
        parse=pareto_names,
    ),
    Option(
        "plot", "--plot", "draw the progress, or the trade-offs", str, "FILE.svg", parse=_check_svg
    ),
    Option(
        "detect",
        "--detect",
        "groups to find in sums: none, at-most-one, or exactly-one too",
        str,
        choices=("none", "amo", "eo"),
    ),
    Option(
        "pb_encoding",
        "--pb-encoding",
        "encoding of sums",
        str,
        choices=("auto", "mdd", "watchdog", "totalizer", "network", "adder"),
    ),
    Option(
        "int_encoding",
        "--int-encoding",
        "encoding of integers",
        str,
        choices=("auto", "order", "binary"),
    ),
    Option(
        "strategy",
        "--strategy",
        "how to optimise",
        str,
        choices=("auto", *_STRATEGIES),
    ),
    Option(
        "without",
        "--without",
        f"comma list of parts to leave out of the search: {', '.join(_PARTS)}",
        str,
        "PARTS",
        members=_PARTS,
    ),
    Option(
        "sat_solver",
        "--sat-solver",
        "built-in SAT solver",
        str,
        choices=("auto", "cadical", "kissat"),
    ),
    Option(
        "external_solver",
        "--external-solver",
        "solve with a program that reads DIMACS and answers in SAT Competition format",
        str,
        "COMMAND",
    ),
    Option("explain", "--explain", "report the sums, their groups and their sizes, then solve"),
    Option("why", "--why", "if there is no solution, list constraints that conflict"),
    Option("relax", "--relax", "if there is no solution, drop the fewest constraints and solve"),
    Option(
        "relax_only",
        "--relax-only",
        "as --relax, but drop only constraints with these names",
        str,
        "NAME,...",
    ),
    Option("dimacs", "--dimacs", "write the formula as DIMACS CNF and stop", str, "FILE"),
    Option("wcnf", "--wcnf", "write the problem for MaxSAT solvers and stop", str, "FILE"),
    Option("dot", "--dot", "write the MDD of one sum as Graphviz DOT", str, "FILE"),
    Option(
        "dot_sum",
        "--dot-sum",
        "which sum --dot draws, as numbered by --explain",
        int,
        "N",
        minimum=1,
    ),
    Option(
        "param",
        "--param",
        "comma list of search parameters to set; --help-params lists them",
        str,
        "NAME=VALUE",
        parse=settings.parse,
    ),
)


def make_options(given: dict[str, Any], name_by_flag: bool = False) -> Options:
    """Check what a user gave, raising TypeError or ValueError. None asks for the default."""
    options = {option.field: option for option in TABLE}
    for field, value in given.items():
        if field not in options:
            raise TypeError(f"unknown option {field!r}; there are {', '.join(options)}")
        try:
            if value is not None:
                options[field].check(value)
        except (TypeError, ValueError) as error:
            name = options[field].flag if name_by_flag else field
            raise type(error)(f"{name}: {error}") from None
    for first, *others in _EXCLUSIONS:
        for other in others:
            if given.get(first) not in (None, False) and given.get(other) is not None:
                names = [options[each].flag if name_by_flag else each for each in (first, other)]
                raise ValueError(" does not go with ".join(names))
    result = Options(**{field: value for field, value in given.items() if value is not None})
    if result.solution_limit == 0:
        result = result._replace(all_solutions=True, solution_limit=None)
    # SAT solvers take a signed 32-bit seed, and MiniZinc passes on longer ones.
    return result._replace(
        seed=result.seed % (2**31 - 1), workers=min(max(result.workers, 1), MAX_WORKERS)
    )

"""Everything that all workers share: first solutions, detection and the linear relaxation."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from fzn2amo.detect.detector import Detector
from fzn2amo.detect.grouped import Scaled
from fzn2amo.detect.propagation import Propagation
from fzn2amo.model import TwoValued
from fzn2amo.options import Options
from fzn2amo.search import dive
from fzn2amo.search.incumbent import Incumbent
from fzn2amo.search.repair import Repair
from fzn2amo.search.selection import FEWEST_DECISIONS, open_decisions

# With the LP to guide and prune it, a dive gets the work of a model this much larger.
_GUIDED_BONUS = 300_000
# From this size on, a better bound saves more in translation than some rounds of repairs cost.
_LARGE_MODEL = 50_000
_EARLY_REPAIRS = 6


class ImpliedSum(NamedTuple):
    """`grouped <= scale * cost` in every solution."""

    grouped: Scaled
    scale: int


class Opening:
    """It goes no further once the incumbent is settled, and may then have no detector."""

    detector: Detector

    def __init__(self, incumbent: Incumbent, options: Options, enumerates: bool) -> None:
        self.incumbent = incumbent
        self.options = options
        self.enumerates = enumerates
        self.implied: ImpliedSum | None = None
        self._propagation = propagation = Propagation(incumbent.model, options.detect == "eo")
        self._ceilings = ceilings = dive.Ceilings(propagation, incumbent)
        objective = propagation.objective
        is_bounded = objective is None or ceilings.add(objective, 1) is not None
        self._may_dive = options.uses("dive") and propagation.is_whole and is_bounded
        if enumerates:  # the formula must keep every solution
            self.detector = Detector(propagation, options.detect)
            return

        ceilings.lift_lower()
        self._dive(self._first_phases())
        if propagation.size >= _LARGE_MODEL:
            self._repair_while_it_pays()
        if incumbent.is_settled:
            return
        self.detector = Detector(propagation, options.detect)
        ceilings.lift_lower()
        if options.uses("lp") and propagation.is_whole and not incumbent.is_settled:
            self._relax(self.detector)

    @property
    def ceilings(self) -> dive.Ceilings | None:
        """For a search on the engine, if that holds the whole model."""
        return self._ceilings if self._may_dive else None

    def frozen(self) -> list[int]:
        """The variables that the search reads or assumes, besides the objective's."""
        model = self.incumbent.model
        variables = [output for output in model.outputs if isinstance(output, int)]
        if model.objective is not None:
            variables += [
                term.literal
                for own in model.decisions
                for term in own
                if isinstance(term, TwoValued)
            ]
        if self.implied is not None:
            variables += self.implied.grouped.grouped.terms.literals
        return variables

    def searches(self) -> Iterator[dive.Search]:
        """A dive as the model's hints ask for it, and one that learns where it fails."""
        if self._may_dive:
            yield dive.Search(self._ceilings, self._first_phases())
            yield dive.Search(self._ceilings, dive.default_phases(self.incumbent.model))

    def repair(self, random: Random) -> Repair | None:
        """A neighbourhood search on the engine, if the model suits one."""
        decisions = open_decisions(self._propagation)
        if self._may_dive and self.options.uses("repairs") and len(decisions) >= FEWEST_DECISIONS:
            return Repair(self._ceilings, decisions, random, self.options.uses("hints"))
        return None

    def _first_phases(self) -> list[dive.Phase]:
        model = self.incumbent.model
        if not self.options.uses("hints"):
            return dive.default_phases(model)
        return dive.warm_phases(model) + (
            dive.annotated_phases(model) or dive.default_phases(model)
        )

    def _repair_while_it_pays(self) -> None:
        incumbent = self.incumbent
        if incumbent.best is None or incumbent.is_settled:
            return
        repair = self.repair(Random(self.options.seed))
        if repair is None:
            return
        for _ in range(_EARLY_REPAIRS):
            ceiling = incumbent.ceiling
            repair.run(dive.work_budget(self._propagation.size))
            if (
                incumbent.is_settled
                or 50 * (ceiling - incumbent.ceiling) <= ceiling - incumbent.lower
            ):
                break
        self._ceilings.lift_lower()
        incumbent.flush()
        self._log("repairs")

    def _dive(self, phases: list[dive.Phase], bonus: int = 0) -> None:
        if self._may_dive and not self.incumbent.is_settled:
            dive.Search(self._ceilings, phases).run(
                dive.work_budget(self._propagation.size + bonus)
            )
            self.incumbent.flush()
            self._log("dive")

    def _relax(self, detector: Detector) -> None:
        from fzn2amo.search.relaxation import relax

        relaxation = relax(detector)
        if relaxation is None:
            return
        total = detector.propagation.merged(relaxation.total, may_add_literals=False)
        self._ceilings.add(total, relaxation.scale)
        self._ceilings.lift_lower()
        self._log("lp")
        self._dive([dive.Phase(relaxation.targets, dive.INPUT_ORDER, dive.TARGET)], _GUIDED_BONUS)
        if not self.incumbent.is_settled:
            self.implied = ImpliedSum(detector.group(total), relaxation.scale)

    def _log(self, step: str) -> None:
        incumbent = self.incumbent
        incumbent.reporter.log(f"{step}: cost in {incumbent.lower}..{incumbent.ceiling}")

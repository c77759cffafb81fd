"""Counts the cases in which each part of the solver ran."""

from collections import Counter

from fzn2amo.decompose import _DECOMPOSITIONS
from fzn2amo.encode.sums import ENCODINGS
from fzn2amo.schedule.catalogue import CATALOGUE
from tests.engine.audit import CHECKED, CUTS

from .patching import follow

_ON_ENGINE = "fzn2amo.workers.on_engine"
_DIVES = f"{_ON_ENGINE}.relaxed_neighbourhoods.RelaxedNeighbourhoods"
_KINDS = f"{_ON_ENGINE}.selection"

# The parts that are known by a call.
_CALLS = {
    "neighbourhood: scattered": f"{_KINDS}.ByArrays.scattered",
    "neighbourhood: a run": f"{_KINDS}.ByArrays.in_a_run",
    "neighbourhood: by value": f"{_KINDS}.ByArrays.by_value",
    "neighbourhood: by constraints": f"{_KINDS}.ByConstraints.__call__",
    "neighbourhood: whole groups": f"{_KINDS}.ByGroups.__call__",
    "neighbourhood: with its own relaxation": f"{_DIVES}._explore",
    "neighbourhood: by the relaxation": f"{_KINDS}.ByRelaxation.__call__",
    "neighbourhood: stretches of a tour": f"{_KINDS}.ByStretches.__call__",
    "neighbourhood: a window of tasks": f"{_KINDS}.ByPrecedences.in_a_window",
    "neighbourhood: scattered tasks": f"{_KINDS}.ByPrecedences.scattered",
    "cores: a core": f"{_ON_ENGINE}.cores.Cores._charge",
    "cores: a count": f"{_ON_ENGINE}.cores.Cores._count",
    "engine: regrouping": "fzn2amo.detect.regrouping.Regrouping._restate",
    "engine: a replayed solution": f"{_ON_ENGINE}.shared.SharedEngine.replay",
    "engine: an at-most-k group": "fzn2amo.detect.regrouping.Regrouping._add_quota",
    "engine: a detected machine": "fzn2amo.engine.scheduling.Scheduling.add_machine",
    "engine: a detected all_different": "fzn2amo.detect.distinct._post_clique",
    "engine: a detected packing": "fzn2amo.detect.packings._post_packing",
    "presolve: a key": "fzn2amo.presolve.tuples._conjunction",
    "presolve: a congruence": "fzn2amo.presolve.congruences.Congruences._post",
    "presolve: a fair share": "fzn2amo.presolve.shares._least_cost",
    "symmetry: an order": "fzn2amo.presolve.symmetry.breaking._order",
    "walk: a step": f"{_ON_ENGINE}.walk._Walker._step",
    "walk: a kick": f"{_ON_ENGINE}.walk._Walker._kick",
    "engine: listing": "fzn2amo.schedule.listing.list_on_engine",
    "formula: listing": "fzn2amo.workers.on_formula.enumeration.list_on_formula",
    "formula: joining in mid-search": "fzn2amo.workers.on_formula.loaded.LoadedFormula.take_facts",
    **{
        f"encoding: {kind.name}": f"{kind.__module__}.{kind.__name__}.at_most" for kind in ENCODINGS
    },
}
_WORKERS = ("annotations", "activity", "reconstruction", *(entry.name for entry in CATALOGUE))
PARTS = (
    *_CALLS,
    *(f"worker: {name}" for name in _WORKERS),
    *(f"reason: {name}" for name in (*CHECKED, *(f"{kind} cut" for kind in CUTS))),
    *(f"decomposition: {record.__name__}" for record in _DECOMPOSITIONS),
    *("engine: clause deletion", "engine: a witness", "workers: a solution", "workers: a bound"),
    *("workers: a clause", "encoding: an at-most-k group"),
)


class Census:
    """It listens until the stack closes."""

    def __init__(self, stack):
        self.counts = Counter(dict.fromkeys(PARTS, 0))
        self._ran = set()
        note = self._ran.add
        for part, name in _CALLS.items():
            follow(stack, name, lambda *_, part=part: note(part))
        turn = "fzn2amo.schedule.portfolio.Portfolio._give_turn"
        follow(stack, turn, lambda _, __, runner: note(f"worker: {runner.worker.name}"))
        follow(stack, "fzn2amo.workers.on_formula.building.decompose", self._note_globals)
        follow(stack, "tests.engine.audit.AuditedEngine.check", self._note_engine)
        follow(stack, "tests.fuzz.workers.Listener.news", self._note_news)
        for part, name in (
            ("workers: a clause", "fzn2amo.native._core.Exchange.receive"),
            ("encoding: an at-most-k group", "fzn2amo.encode.sums.mdd._caps"),
        ):
            follow(stack, name, lambda found, *_, part=part: found and note(part))

    def close_case(self):
        self.counts.update(self._ran)
        self._ran.clear()

    @property
    def idle(self):
        return [part for part, count in self.counts.items() if not count]

    def table(self):
        return "\n".join(f"{count:8} {part}" for part, count in sorted(self.counts.items()))

    def _note_globals(self, _, model, *__):
        self._ran.update(f"decomposition: {type(record).__name__}" for record, _ in model.globals)

    def _note_engine(self, _, engine):
        self._ran.update(f"reason: {name}" for name in engine.counts)
        self._ran.update(["engine: clause deletion"] * bool(engine.reductions))
        self._ran.update(["engine: a witness"] * bool(engine.witnesses))

    def _note_news(self, news, _):
        if news is not None:
            self._ran.update(["workers: a solution"] * (news.objective is not None))
            self._ran.update(["workers: a bound"] * (news.bound is not None))

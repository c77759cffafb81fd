"""What makes solutions diverse: `--diverse`, `--within` and the annotations of diversity.mzn."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fzn2amo.errors import InputError
from fzn2amo.events import Scalar
from fzn2amo.flatzinc.annotations import leaves
from fzn2amo.flatzinc.model import Annotation, FlatModel, Variable
from fzn2amo.flatzinc.sources import printable
from fzn2amo.options import Options
from fzn2amo.runs.extension import Extension, Integer
from fzn2amo.saved.matching import as_read
from fzn2amo.stopping import Tolerance

_WAYS = ("sum", "min", "max")
_METRICS = {"hamming_distance": Extension.hamming, "manhattan_distance": Extension.manhattan}
_WITHIN = Tolerance(5, is_relative=True)


class Measure(NamedTuple):
    variables: list[Variable]
    metric: str = "hamming_distance"
    limits: tuple[int, int] | None = None
    weight: int = 1


class Diversity(NamedTuple):
    size: int  # of the list
    within: Tolerance
    measures: list[Measure]
    aggregator: str = "min"  # of the distances from the earlier solutions
    combinator: str = "sum"  # of the measures

    def distance(self, extension: Extension, values: Sequence[Scalar]) -> Integer:
        parts = []
        for variables, metric, limits, weight in self.measures:
            pairs: Any = [(x, values[x.index]) for x in variables]
            part = _METRICS[metric](extension, pairs)
            if limits is not None:
                extension.limit(-1, part, -limits[0])
                extension.limit(1, part, limits[1])
            parts.append(part if weight == 1 else extension.total([(weight, part)]))
        return extension.combined(self.combinator, parts)


def diversity_of(flat: FlatModel, options: Options) -> Diversity | None:
    """The flags go before the annotations."""
    diversity = Diversity(0, _WITHIN, [])
    annotations = [each for each in leaves(flat.solve.annotations) if is_on_diversity(each)]
    # The way that `diversity_incremental` implies is only a default.
    for annotation in sorted(annotations, key=lambda each: each.name != "diversity_incremental"):
        diversity = _with(annotation, diversity, flat.source)
    diversity = diversity._replace(
        size=options.diverse or diversity.size,
        within=diversity.within if options.within is None else Tolerance.parse(options.within),
        measures=diversity.measures or [Measure(_printed(flat))],
    )
    if not diversity.size and (annotations or options.within is not None):
        what = annotations[0].name if annotations else "--within"
        raise InputError(f"{what} needs --diverse K, or diversity_incremental in the model")
    return diversity if diversity.size else None


def is_on_diversity(annotation: Annotation) -> bool:
    return annotation.name.startswith(("diversity_", "diverse_"))


def _with(annotation: Annotation, diversity: Diversity, source: str) -> Diversity:
    match (annotation.name, *annotation.arguments):
        case "diversity_incremental", int(count), float(gap) | int(gap) if count > 0 and gap >= 0:
            return diversity._replace(size=count, within=Tolerance(gap, True), aggregator="sum")
        case "diversity_aggregator", str(way) if way in _WAYS:
            return diversity._replace(aggregator=way)
        case "diversity_combinator", str(way) if way in _WAYS:
            return diversity._replace(combinator=way)
        case "diverse_pairwise", list(atoms), str(metric), *rest if metric in _METRICS:
            measure = Measure([x for x in atoms if isinstance(x, Variable)], metric)
            match rest:
                case int(least), int(most), int(weight) if weight > 0:
                    measure, rest = measure._replace(limits=(least, most), weight=weight), []
            if not rest and all(x.kind in ("int", "bool") for x in measure.variables):
                return diversity._replace(measures=[*diversity.measures, measure])
    cause = (
        f"cannot follow this {printable(annotation.name)}; "
        f"the metrics are {' and '.join(_METRICS)} "
        f"on integers, they combine by {', '.join(_WAYS)}, and counts and weights are positive"
    )
    raise InputError(cause, source)


def _printed(flat: FlatModel) -> list[Variable]:
    """Floats follow from the other variables, and so does the objective."""
    outputs = as_read(flat).outputs
    atoms = [x for _, _, value in outputs for x in (value if isinstance(value, list) else [value])]
    variables = [x for x in atoms if isinstance(x, Variable) and x.kind != "float"]
    return [x for x in variables if x is not flat.solve.objective] or variables

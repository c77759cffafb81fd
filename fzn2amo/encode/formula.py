"""The whole formula: which parts of the core model it needs, and the way back from a model."""

from typing import Any

from fzn2amo.detect.detector import Detection
from fzn2amo.detect.grouped import GroupedSum
from fzn2amo.detect.quotas import Quotas
from fzn2amo.encode.choice import Chooser
from fzn2amo.encode.integers import EncodedInt
from fzn2amo.encode.normalise import Normaliser
from fzn2amo.encode.sum_constraints import SumConstraints, build_sums
from fzn2amo.encode.sums.mdd import DecisionDiagram
from fzn2amo.errors import InputError
from fzn2amo.model import TRUE, Assignment, Linear, Sum
from fzn2amo.native._core import Cnf, Definitions, Exclusions
from fzn2amo.options import Options

MAX_CLAUSES = 30_000_000
# Past this many clauses for all the sums together, size counts for more and strength for less.
_COMFORTABLE_CLAUSES = 2_000_000
_FUSSINESS = (1.0, 0.8, 0.6, 0.4, 0.2, 0.0)


def encode(detection: Detection, options: Options, frozen: list[int]) -> "Formula":
    try:
        return Formula(detection, Chooser(options.pb_encoding, options.int_encoding), frozen)
    except OverflowError as error:
        raise InputError(str(error)) from None


class Formula:
    """`frozen` variables keep their whole definitions. Call `link` after adding to the formula."""

    def __init__(self, detection: Detection, chooser: Chooser, frozen: list[int]) -> None:
        self.detection = detection
        self.model = model = detection.engine.model
        self.chooser = chooser
        self.shared: dict[Any, Any] = {Quotas: detection.quotas}
        self.integers: list[EncodedInt] = []
        self.sums: list[SumConstraints] = []
        self.fussiness = 1.0
        self._unlinked: list[EncodedInt] = []

        self.is_refuted = not detection.engine.native.settle()
        fixed = [] if self.is_refuted else detection.engine.fixed()
        self.cnf = cnf = Cnf(model.variable_count, fixed, MAX_CLAUSES)
        self.definitions = Definitions(cnf, model.definitions)
        self.normaliser = Normaliser(model, cnf, self.integers, Exclusions(cnf))
        if self.is_refuted:
            cnf.add(())
            return
        self.integers += [
            EncodedInt(cnf, variable, lo, hi, self._unlinked)
            for variable, (lo, hi) in zip(model.integers, detection.engine.bounds(), strict=True)
        ]
        exact = [*frozen, *(model.objective or Sum()).literals]
        self.definitions.need([*fixed, *exact, *[-literal for literal in exact]])
        self.definitions.add_clauses(model.clauses)
        self.definitions.need([-literal for members in model.at_most_ones for literal in members])
        self.sums = self._needed_sums()
        self._post_exclusions()
        self._encode_sums()
        self.link()

    def _needed_sums(self) -> list[SumConstraints]:
        """Definitions speak only of older literals, so one pass from the newest finds them all."""
        sums: dict[GroupedSum, SumConstraints] = {}
        pairs = list(zip(self.model.linears, self.detection.linears, strict=True))
        stated = [pair for pair in pairs if not pair[0].defining]
        for linear, scaled in stated + [pair for pair in reversed(pairs) if pair[0].defining]:
            if self.cnf.value(linear.guard) < 0:
                continue
            if linear.defining and not self.definitions.is_needed(linear.guard):
                continue
            self._need(linear)
            if self.cnf.value(linear.guard) > 0:
                linear = linear._replace(guard=TRUE)
            if scaled.grouped not in sums:
                sums[scaled.grouped] = SumConstraints(scaled.grouped, linear.origin)
            sums[scaled.grouped].require(linear, scaled)
            if linear.is_equality and len(linear.total) == len(linear.total.integers) == 2:
                self._match_values(linear)
        return list(sums.values())

    def _need(self, linear: Linear) -> None:
        helpful = [-item if weight > 0 else item for item, weight in linear.total.literals.items()]
        if linear.is_equality:
            helpful += [-literal for literal in helpful]
        if not linear.defining:
            helpful.append(-linear.guard)
        self.definitions.need(helpful)

    def _match_values(self, linear: Linear) -> None:
        """An equality of two integers passes on lost values, which its two bounds alone do not."""
        sides = [(self.integers[x.index], weight) for x, weight in linear.total.integers.items()]
        if any(2 * (len(side.equalities) + 1) < side.domain.size for side, _ in sides):
            return
        if not any(side.equalities for side, _ in sides):
            return
        for (near, near_weight), (other, other_weight) in (sides, sides[::-1]):
            for value in near.domain:
                partner, rest = divmod(-linear.total.constant - near_weight * value, other_weight)
                match = -TRUE if rest else other.equals(partner)
                self.cnf.add((-linear.guard, -near.equals(value), match))

    def _post_exclusions(self) -> None:
        exclusions = self.normaliser.exclusions
        grouped = [
            literal
            for total in self.detection.sums
            for group in total.groups
            if len(group.literals) > 1
            for literal in group.literals
        ]
        if grouped:
            exclusions.learn_pairs(grouped)
        for members in self.model.at_most_ones:
            exclusions.post(members)

    def _encode_sums(self) -> None:
        for constraints in self.sums:
            constraints.plan(self.normaliser, self.chooser)
        for self.fussiness in _FUSSINESS:
            plans = [constraints.choose(self.fussiness) for constraints in self.sums]
            if (
                sum([choice.clauses for plan in plans for _, choice in plan])
                <= _COMFORTABLE_CLAUSES
            ):
                break
        build_sums(self.sums, self.normaliser, self.fussiness, self.shared)

    def link(self) -> None:
        while self._unlinked:
            self._unlinked.pop().link(self.normaliser.exclusions)

    def statistics(self) -> dict[str, int]:
        encodings = [encoding for constraints in self.sums for encoding in constraints.encodings]
        diagrams = [item.diagram for item in encodings if isinstance(item, DecisionDiagram)]
        return {
            "mutexes": self.detection.mutex_count,
            "groups": self.normaliser.group_count,
            "mddNodes": sum([diagram.node_count for diagram in diagrams]),
            "variables": self.cnf.count_used_variables(),
            "clauses": self.cnf.clause_count,
        }

    def literals_of(self, assignment: Assignment) -> list[int]:
        """The model's variables, and those that encode its integers, as an assignment sets them."""
        truths = assignment.truths[: self.model.variable_count + 1]
        literals = [variable if truth else -variable for variable, truth in enumerate(truths)][2:]
        for variable, value in zip(self.integers, assignment.integers, strict=False):
            literals += variable.literals_for(value)
        return literals

    def assignment(self, truths: bytearray) -> Assignment:
        """Read the integers from a model, and set right the literals with half a definition."""
        truths = truths[:]
        result = Assignment(truths, [variable.value(truths) for variable in self.integers])
        is_needed, repaired = self.definitions.is_needed, 2
        for total, is_equality, guard, defining, _ in self.model.linears:
            if defining and guard > 0 and not (is_needed(guard) and is_needed(-guard)):
                self.definitions.repair(truths, repaired, guard)
                value = total.evaluate(result)
                truths[guard] = value == 0 if is_equality else value <= 0
                repaired = guard + 1
        self.definitions.repair(truths, repaired, self.model.variable_count + 1)
        return result

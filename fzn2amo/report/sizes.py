"""Where the clauses of a formula come from, and what a sum would cost without its groups."""

from collections import Counter
from typing import NamedTuple

from fzn2amo.detect.grouped import GroupedSum, Scaled
from fzn2amo.encode.choice import Chooser
from fzn2amo.encode.formula import MAX_CLAUSES, Formula
from fzn2amo.encode.integers import EncodedInt
from fzn2amo.encode.normalise import Normaliser
from fzn2amo.encode.sum_constraints import SumConstraints
from fzn2amo.model import TRUE, Sum
from fzn2amo.model.core import split_clauses
from fzn2amo.native._core import Cnf, Exclusions

# A trial encoding that is estimated above this many clauses is not built.
_LARGEST_TRIAL = 1_000_000


class Size(NamedTuple):
    encoding: str
    clauses: int
    is_estimate: bool = False


def largest_sums(formula: Formula) -> list[SumConstraints]:
    """The encoded sums of several terms, in the order that `--explain` and `--dot-sum` number."""
    sums = [item for item in formula.sums if item.encodings and len(item.grouped.terms) > 1]
    return sorted(sums, key=lambda constraints: -constraints.clause_count)


def size_of(constraints: SumConstraints) -> Size:
    names = dict.fromkeys(encoding.name for encoding in constraints.encodings)
    return Size("+".join(names), constraints.clause_count)


class Trials:
    """Encodes sums into a scratch formula, to measure what the real one does not hold."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._cnf = cnf = _scratch(formula)
        integers = [
            EncodedInt(cnf, variable, encoded.lo, encoded.hi, [])
            for variable, encoded in zip(formula.model.integers, formula.integers, strict=True)
        ]
        self._normaliser = Normaliser(formula.model, cnf, integers, Exclusions(cnf))

    def halfway_bound(self, objective: Scaled) -> SumConstraints:
        """The objective under one bound, in the middle of its range."""
        sign = 1 if objective.scale > 0 else -1
        least, terms = self._normaliser.terms(objective.grouped, sign)
        constraints = SumConstraints(objective.grouped, -1)
        constraints.limits = {sign: {(least + sum([term.span for term in terms]) // 2, TRUE): None}}
        return constraints

    def size(self, constraints: SumConstraints, chooser: Chooser) -> Size:
        constraints.plan(self._normaliser, chooser)
        plan = constraints.choose(self._formula.fussiness)
        if (estimate := sum([choice.clauses for _, choice in plan])) > _LARGEST_TRIAL:
            return Size(plan[0][1].encoding.name, int(estimate), is_estimate=True)
        constraints.build(self._normaliser, self._formula.fussiness, {})
        return size_of(constraints)

    def size_without_groups(self, constraints: SumConstraints, encoding: str) -> Size:
        """With each literal, and each value of a table, as a term of its own."""
        grouped, terms = constraints.grouped.terms, Sum()
        terms.literals, terms.integers = dict(grouped.literals), grouped.integers
        for variable, table in grouped.tables.items():
            for value in self._formula.integers[variable.index].domain:
                terms.add_literal(table[value], self._cnf.fresh())
        plain = SumConstraints(GroupedSum(terms), constraints.origin)
        plain.limits = constraints.limits
        return self.size(plain, Chooser(encoding, self._formula.chooser.int_encoding))


def clauses_by_origin(formula: Formula) -> Counter[int]:
    """The clauses of each flat constraint. Shared parts count for the first that needed them."""
    model, is_needed = formula.model, formula.definitions.is_needed
    scratch = _scratch(formula)
    exclusions = Exclusions(scratch)
    satisfying = {TRUE, *formula.detection.engine.fixed()}
    counts: Counter[int] = Counter()
    clauses_start = definitions_start = groups_start = 0
    for origin, clauses_end, definitions_end, groups_end in model.marks:
        clauses = list(split_clauses(model.clauses[clauses_start:clauses_end]))
        definitions = split_clauses(model.definitions[definitions_start:definitions_end])
        clauses += [clause for clause in definitions if is_needed(-clause[0])]
        before = scratch.clause_count
        for members in model.at_most_ones[groups_start:groups_end]:
            exclusions.post(members)
        counts[origin] += sum(map(satisfying.isdisjoint, clauses)) + scratch.clause_count - before
        clauses_start, definitions_start, groups_start = clauses_end, definitions_end, groups_end
    for constraints in formula.sums:
        counts[constraints.origin] += constraints.clause_count
    return +counts


def _scratch(formula: Formula) -> Cnf:
    fixed = formula.detection.engine.fixed()
    return Cnf(formula.model.variable_count, fixed, MAX_CLAUSES)

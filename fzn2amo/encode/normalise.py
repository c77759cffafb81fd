"""Grouped sums to terms with no negative value, and the clauses that their groups assume."""

from itertools import pairwise

from fzn2amo.detect.grouped import Group, GroupedSum
from fzn2amo.encode.integers import EncodedInt
from fzn2amo.encode.terms import ChoiceTerm, Gates, IntegerTerm, LiteralTerm, MonotoneTerm, Term
from fzn2amo.model import IntVar, Model
from fzn2amo.native._core import Cnf, Exclusions


class Normaliser:
    def __init__(
        self, model: Model, cnf: Cnf, integers: list[EncodedInt], exclusions: Exclusions
    ) -> None:
        self.model = model
        self.cnf = cnf
        self.integers = integers
        self.exclusions = exclusions
        self.gates = Gates(cnf)
        self._enforced: set[tuple[object, ...]] = set()
        self._integer_terms: dict[tuple[int, int], tuple[int, Term]] = {}
        self._known_cliques: set[IntVar] = set()

    @property
    def group_count(self) -> int:
        return len(self._enforced)

    def terms(self, grouped: GroupedSum, sign: int) -> tuple[int, list[Term]]:
        """A constant and terms that add up to `sign * grouped`."""
        parts = [self._group(group, sign) for group in grouped.groups]
        for variable, table in grouped.terms.tables.items():
            parts.append(self._table(self.integers[variable.index], table, sign))
        for variable, coefficient in grouped.terms.integers.items():
            parts.append(self._integer(variable.index, sign * coefficient))
        constant = sign * grouped.constant + sum([least for least, _ in parts])
        return constant, [term for _, term in parts if term is not None and term.span]

    def _integer(self, index: int, coefficient: int) -> tuple[int, Term]:
        if (index, coefficient) not in self._integer_terms:
            variable = self.integers[index]
            least = coefficient * (variable.lo if coefficient > 0 else variable.hi)
            self._integer_terms[index, coefficient] = least, IntegerTerm(coefficient, variable)
        return self._integer_terms[index, coefficient]

    def _group(self, group: Group, sign: int) -> tuple[int, Term | None]:
        literals, weights, is_exactly_one = group
        if len(literals) == 1:
            weight, literal = sign * weights[0], literals[0]
            if known := self.cnf.value(literal):
                return weight if known > 0 else 0, None
            if weight < 0:
                return weight, LiteralTerm(-weight, -literal)
            return 0, LiteralTerm(weight, literal)

        self._enforce(group)
        options = [
            (sign * weight, literal)
            for weight, literal in zip(weights, literals, strict=True)
            if self.cnf.value(literal) >= 0
        ]
        for weight, literal in options:
            if self.cnf.value(literal) > 0:
                return weight, None
        if len(options) < 2:
            return self._group(Group([options[0][1]], [options[0][0]]), 1) if options else (0, None)
        least = min(options)[0]
        if not is_exactly_one:
            if least > 0:
                return 0, ChoiceTerm(self.gates, options)
            options.append((0, -self.gates.any_of([literal for _, literal in options])))
        return least, ChoiceTerm(self.gates, [(weight - least, item) for weight, item in options])

    def _enforce(self, group: Group) -> None:
        """The group may follow from the very sum that is about to assume it."""
        key = (group.is_exactly_one, *sorted(group.literals))
        if key in self._enforced:
            return
        self._enforced.add(key)
        for literal in group.literals:
            if (atom := self.model.atoms.get(abs(literal))) is not None:
                self._learn_values(atom[0])
        self.exclusions.enforce([item for item in group.literals if self.cnf.value(item) >= 0])
        if group.is_exactly_one:
            self.cnf.add(group.literals)

    def _learn_values(self, variable: IntVar) -> None:
        if variable not in self._known_cliques:
            self._known_cliques.add(variable)
            encoded = self.integers[variable.index]
            values = {encoded.lo, encoded.hi, *encoded.equalities}
            self.exclusions.learn_clique([encoded.equals(value) for value in sorted(values)])

    def _table(self, variable: EncodedInt, table: dict[int, int], sign: int) -> tuple[int, Term]:
        values = list(variable.domain)
        weights = [sign * table[value] for value in values]
        least = min(weights)
        options = [(w - least, variable.equals(v)) for w, v in zip(weights, values, strict=True)]
        is_rising = weights == sorted(weights)
        if not (is_rising or weights == sorted(weights, reverse=True)):
            return least, ChoiceTerm(self.gates, options)
        changes = zip(values, pairwise(weights), strict=False)
        rungs = [variable.at_most(value) for value, (before, after) in changes if before != after]
        rungs = [-rung for rung in rungs] if is_rising else rungs[::-1]
        return least, MonotoneTerm(self.gates, options, rungs)

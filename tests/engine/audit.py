"""A native engine that records what it is given, and has its claims checked."""

from collections import Counter

from fzn2amo.native import _core

from .checkers import PROPAGATORS, channelling, cycle, learning, linear
from .checkers.box import Box, Vocabulary, variable_of
from .checkers.relaxation import Certificates

# The sources of claims, as in native/engine/fact.h and engine.h. From 0 on, they are propagators.
_CLAUSES, _SUMS, _CHANNELS = (-2, -3), (-4, -5), (-6, -7, -8)
_CYCLE, _CONFLICT, _LEARNED, _ROOT = -9, -21, -22, -23

CHECKED = (*PROPAGATORS, "linear", "cycle", "channelling", "learning", "relaxation")
CUTS = ("subtour", "cover", "rounding", "implied", "flow cover", "path", "zero-half")


class FalseClaimError(AssertionError):
    """Its arguments are the kind of claim, and the claim."""


class AuditedEngine(_core.Engine):
    """No claim may exclude one of the `witnesses`, each of which is a `Witness`.

    That is the only check of the relaxation's rows, and of the clauses that the engine keeps.
    """

    def __init__(self, booleans):
        super().__init__(booleans)
        self.is_audited = True
        self.vocabulary = Vocabulary(self.meaning)
        self.witnesses = []
        self.choices = {}
        self.integer_count = 0
        self.counts = Counter()
        self._sums = {}
        self._propagators = {}
        self._premises = []
        self._certificates = Certificates()
        self._passed = set()

    def add_integer(self, starts, ends, thresholds, equalities):
        variable = super().add_integer(starts, ends, thresholds, equalities)
        self.vocabulary.add_integer(variable, starts, ends)
        self.integer_count += 1
        return variable

    def add_sum(self, *arguments):
        index = super().add_sum(*arguments)
        if index >= 0:
            self._sums[index] = arguments
        return index

    def retire_sums(self, indices):
        self._forget(indices)
        super().retire_sums(indices)

    def retire_guard(self, guard):
        self._forget([index for index, posted in self._sums.items() if posted[0] == guard])
        super().retire_guard(guard)

    def new_guard(self):
        """What was known of an earlier guard of the same number no longer holds."""
        self.check()
        guard = super().new_guard()
        self.vocabulary.root.pop(variable_of(-guard), None)
        return guard

    def _forget(self, indices):
        """Later sums take these indices."""
        self.check()
        self._passed.clear()
        for index in indices:
            del self._sums[index]

    def check(self):
        """Raise FalseClaimError unless all that was claimed since the last call is true."""
        for row in self.take_cuts():
            self._take_row(*row)
        for source, data, facts in self.take_claims():
            if source == _ROOT:
                self._take_root(facts)
                continue
            if source == _CONFLICT:
                self._premises.clear()
            if (key := (source, data if source in _SUMS else 0, *facts)) not in self._passed:
                self._check(source, data, facts)
                self._passed.add(key)
            self._premises.append(facts)

    def _take_row(self, kind, terms, limit):
        if kind == "multipliers":
            if not self._certificates.combine(terms):
                raise FalseClaimError("relaxation", (terms, "are no multipliers"))
            return
        self.counts[f"{kind} cut"] += 1
        self._certificates.add_row(terms, limit, is_objective=kind == "objective")
        if any(witness.exceeds(terms, limit) for witness in self.witnesses):
            raise FalseClaimError(f"{kind} cut", (terms, limit))

    def _take_root(self, facts):
        root = self.vocabulary.root
        for variable, bound in facts:
            root[variable] = bound
            if any(witness.meets([(variable ^ 1, 1 - bound)]) for witness in self.witnesses):
                raise FalseClaimError("root", (variable, bound))

    def _check(self, source, data, facts):
        name, refutes, arguments = self._checker(source, data)
        self.counts[name] += 1
        if refutes is not None:
            box = Box(self.vocabulary, facts)
            if not (box.is_empty or refutes(box, *arguments)):
                raise FalseClaimError(name, (facts, arguments))
        if any(witness.meets(facts) for witness in self.witnesses):
            raise FalseClaimError(name, (facts, "excludes a solution"))

    def _checker(self, source, data):
        if source >= 0:
            return self._propagators.get(source, ("relaxation", self._certificates.refutes, ()))
        if source in _SUMS:
            return "linear", linear.refutes, self._sums[data]
        if source in _CHANNELS:
            return "channelling", channelling.refutes, ()
        if source == _CYCLE:
            return "cycle", cycle.refutes, (self._sums.values(), self._propagators.values())
        if source == _LEARNED:
            return "learning", learning.refutes, (self._premises,)
        assert source in (*_CLAUSES, _CONFLICT), f"claims of source {source} have no checker"
        return "clause", None, ()


def _recording(name):
    add = getattr(_core.Engine, f"add_{name}")

    def record(engine, *arguments):
        index = add(engine, *arguments)
        engine._propagators[index] = name, PROPAGATORS[name], arguments
        if name == "choice":
            engine.choices[arguments[0]] = arguments[1]
        return index

    return record


for _name in PROPAGATORS:
    setattr(AuditedEngine, f"add_{_name}", _recording(_name))

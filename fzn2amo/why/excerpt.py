"""Some rules as a flat model of their own, with only the variables that they use."""

from typing import Any

from fzn2amo.flatzinc.model import Constraint, FlatModel, Solve, Variable
from fzn2amo.intset import IntSet
from fzn2amo.why.rules import Rules


class Excerpt:
    """`constraints` holds the copies, by the position of their originals.

    With `positions`, it has just those constraints.
    """

    def __init__(self, rules: Rules, chosen: list[int], positions: list[int] | None = None) -> None:
        self._rules = rules
        self._variables: list[Variable] = []
        self.copies: dict[Variable, Variable] = {}
        self._copy(rules.impossible)
        self.constraints: dict[int, Constraint] = {}
        for position in positions or rules.positions(chosen):
            name, arguments, line, defines, _ = rules.constraints[position]
            copies = tuple(map(self._copy, arguments))
            self.constraints[position] = Constraint(name, copies, line, self._copy(defines))

    def model(self, constraints: list[Constraint] | None = None) -> FlatModel:
        if constraints is None:
            constraints = list(self.constraints.values())
        return FlatModel(
            self._rules.flat.source, self._variables, constraints, [], Solve("satisfy")
        )

    def new_variable(self, kind: str, domain: IntSet | None = None) -> Variable:
        index = len(self._variables)
        self._variables.append(Variable(index, f"#{index}", kind, domain, 0))
        return self._variables[-1]

    def _copy(self, argument: Any) -> Any:
        if type(argument) is list:
            return list(map(self._copy, argument)) if Variable in map(type, argument) else argument
        if type(argument) is not Variable:
            return argument
        if argument not in self.copies:
            domain = self._rules.domains.get(argument, argument.domain)
            self.copies[argument] = self.new_variable(argument.kind, domain)
        return self.copies[argument]

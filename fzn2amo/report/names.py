"""Literals and integers of the core model, in the words of the MiniZinc model.

A literal goes by the variable that it stands for, or else by what it says about named things. A
name that MiniZinc made up is the last resort.
"""

from functools import cached_property

from fzn2amo.flatzinc.model import Constraint, Variable
from fzn2amo.flatzinc.sources import model_name, named_outputs
from fzn2amo.lower.bindings import Bindings
from fzn2amo.model import TRUE, IntVar, Linear, Sum, TwoValued
from fzn2amo.model.core import split_clauses

# How many definitions deep a description goes, and how many parts of each it shows.
_DEPTH = 3
_PARTS = 4
# How a model writes the result of a builtin, given the builtin's arguments.
_EXPRESSIONS = {
    "int_abs": "abs({0})",
    "int_div": "({0} div {1})",
    "int_max": "max({0}, {1})",
    "int_min": "min({0}, {1})",
    "int_mod": "({0} mod {1})",
    "int_pow": "pow({0}, {1})",
    "int_times": "({0} * {1})",
    "array_var_int_element": "element({0})",
}


class Names:
    def __init__(self, bindings: Bindings) -> None:
        self._model = bindings.model
        self._output_names: dict[Variable, str] = {}
        for name, atom in named_outputs(bindings.flat):
            if isinstance(atom, Variable):
                self._output_names.setdefault(atom, name)
        self._bindings = bindings
        # The flat variables that each Boolean variable or integer stands for, outputs first.
        self._owners: dict[int | IntVar, list[Variable]] = {}
        for variable in dict.fromkeys([*self._output_names, *bindings.flat.variables]):
            for key in _keys(bindings.terms[variable.index]):
                self._owners.setdefault(key, []).append(variable)

    def knows(self, literal: int) -> bool:
        """Whether the literal is the model's, and not one that the encoder made."""
        return abs(literal) <= self._model.variable_count

    def is_named(self, variable: IntVar) -> bool:
        return self._named_owner(variable) is not None

    def integer(self, variable: IntVar) -> str:
        if named := self._named_owner(variable):
            return named[1]
        owners = self._owners.get(variable)
        return self._expression(owners[0]) if owners else f"(integer {variable.index + 1})"

    def literal(self, literal: int, depth: int = _DEPTH) -> str:
        if abs(literal) == TRUE:
            return "true" if literal > 0 else "false"
        if named := self._named_owner(abs(literal)):
            return self._about_variable(*named, literal)
        if atom := self._model.atoms.get(abs(literal)):
            return self._about_integer(*atom, holds=literal > 0)
        if bit := self._bits.get(abs(literal)):
            return f"{'not ' * (literal < 0)}bit {bit[1]} of {self.integer(bit[0])}"
        if depth and (meaning := self._meaning(literal, depth - 1)):
            return meaning
        if owners := self._owners.get(abs(literal)):
            return self._about_variable(owners[0], owners[0].name, literal)
        return f"{'not ' * (literal < 0)}(literal {abs(literal)})"

    def total(self, total: Sum, depth: int = _DEPTH) -> str:
        """The first few terms, without the constant."""
        terms = [(w, self.integer(x)) for x, w in list(total.integers.items())[: _PARTS + 1]]
        terms += [(1, f"table[{self.integer(x)}]") for x in list(total.tables)[: _PARTS + 1]]
        for literal, weight in list(total.literals.items())[: _PARTS + 1]:
            terms.append((weight, _bracketed(self.literal(literal, depth))))
        words = [{1: name, -1: f"-{name}"}.get(w, f"{w}*{name}") for w, name in terms]
        return _first_few(" + ", words).replace(" + -", " - ")

    def _name(self, variable: Variable) -> str | None:
        return model_name(variable, self._output_names.get(variable))

    def _named_owner(self, key: int | IntVar) -> tuple[Variable, str] | None:
        for variable in self._owners.get(key, ()):
            if name := self._name(variable):
                return variable, name
        return None

    def _expression(self, atom: object, depth: int = _DEPTH) -> str:
        if not isinstance(atom, Variable):
            return str(atom)
        if name := self._name(atom):
            return name
        if not depth or (definition := self._arithmetic.get(atom)) is None:
            return atom.name
        operands = [item for item in definition.arguments[:-1] if not isinstance(item, list)]
        words = [self._expression(operand, depth - 1) for operand in operands]
        return _EXPRESSIONS[definition.name].format(*words)

    def _about_variable(self, variable: Variable, name: str, literal: int) -> str:
        term = self._bindings.terms[variable.index]
        if isinstance(term, TwoValued):
            return f"{name} = {term.hi if literal == term.literal else term.lo}"
        if isinstance(term, dict):
            member, membership = next(item for item in term.items() if abs(item[1]) == abs(literal))
            return f"{member} {'in' if literal == membership else 'not in'} {name}"
        return name if literal == term else f"not {name}"

    def _about_integer(self, variable: IntVar, value: int, is_equality: bool, holds: bool) -> str:
        name = self.integer(variable)
        if is_equality:
            return f"{name} {'=' if holds else '!='} {value}"
        if holds:
            return f"{name} {'=' if value == variable.lo else '<='} {value}"
        above = variable.domain.ceil(value + 1) if value < variable.hi else value + 1
        return f"{name} {'=' if above == variable.hi else '>='} {above}"

    def _meaning(self, literal: int, depth: int) -> str | None:
        if linear := self._defining_linears.get(abs(literal)):
            holds = literal == linear.guard
            relation = ("!=", "=")[holds] if linear.is_equality else (">", "<=")[holds]
            return f"{self.total(linear.total, depth)} {relation} {-linear.total.constant}"
        conjuncts = self._conjuncts.get(abs(literal))
        if not conjuncts:
            return None
        sign, joint = (1, " /\\ ") if literal > 0 else (-1, " \\/ ")
        parts = [self.literal(sign * part, depth) for part in conjuncts[: _PARTS + 1]]
        other = " \\/ " if literal > 0 else " /\\ "
        return _first_few(joint, [f"({part})" if other in part else part for part in parts])

    @cached_property
    def _arithmetic(self) -> dict[Variable, Constraint]:
        return {
            constraint.defines: constraint
            for constraint in self._bindings.flat.constraints
            if constraint.name in _EXPRESSIONS and constraint.defines is constraint.arguments[-1]
        }

    @cached_property
    def _bits(self) -> dict[int, tuple[IntVar, int]]:
        return {
            abs(bit): (variable, position)
            for variable in self._model.integers
            if variable.binary is not None
            for position, bit in enumerate(variable.binary[1])
        }

    @cached_property
    def _defining_linears(self) -> dict[int, Linear]:
        return {
            item.guard: item for item in self._model.linears if item.defining and item.guard > 0
        }

    @cached_property
    def _conjuncts(self) -> dict[int, list[int]]:
        """For each literal that is defined as a conjunction, its parts."""
        definitions = self._model.definitions
        conjuncts: dict[int, list[int]] = {}
        others = set()
        for clause in split_clauses(definitions):
            if clause[0] < 0 and len(clause) == 2:
                conjuncts.setdefault(-clause[0], []).append(clause[1])
            elif clause[0] < 0:
                others.add(-clause[0])
        return {literal: parts for literal, parts in conjuncts.items() if literal not in others}


def _keys(term: object) -> list[int | IntVar]:
    if isinstance(term, dict):
        return [abs(literal) for literal in term.values()]
    if isinstance(term, TwoValued):
        return [abs(term.literal)]
    return [abs(term)] if isinstance(term, int) else [term] if isinstance(term, IntVar) else []


def _bracketed(text: str) -> str:
    return f"({text})" if " " in text else text


def _first_few(joint: str, parts: list[str]) -> str:
    return joint.join(parts[:_PARTS] + ["..."] * (len(parts) > _PARTS))

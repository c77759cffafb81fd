"""Which rules `--relax` may drop, and what is left of the model without them."""

from collections.abc import Collection

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.model import Constraint, FlatModel, Unscaled, Variable
from fzn2amo.flatzinc.semantics.floats import FUNCTIONS
from fzn2amo.flatzinc.sources import VariableNames, constraint_name, printable
from fzn2amo.why.origins import Origin
from fzn2amo.why.rules import Rules

_NAMES_SHOWN = 5
# These have a result for any operands, at the given position.
_TOTAL = dict.fromkeys(("array_int_minimum", "array_int_maximum"), 0) | dict.fromkeys(
    (
        *("bool2int", "int_abs", "int_plus", "int_times", "int_min", "int_max", "bool_lin_eq"),
        *("bool_not", "bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"),
    ),
    -1,
)


class Droppable:
    """`soft` holds the rules that may go. The positions in `fixed` stay whatever is dropped."""

    def __init__(self, rules: Rules, origins: list[Origin], only: str | None) -> None:
        self.rules = rules
        names = VariableNames(rules.flat)
        self.soft = {
            rule for rule, origin in enumerate(origins) if not self._declares(rule, origin, names)
        }
        if only:
            self.soft = self._named([word.strip() for word in only.split(",")])
        hard = [rule for rule in range(len(origins)) if rule not in self.soft]
        shown = [output.value for output in rules.flat.outputs] + [rules.flat.solve.objective]
        atoms = [x for value in shown for x in (value if isinstance(value, list) else [value])]
        needed = [at for x in atoms if isinstance(x, Variable) for at in rules.needs.get(x, ())]
        self.fixed = set(rules.positions(hard)) | rules.reach(needed + self._float_definitions())
        for variable, positions in rules.needs.items():
            if len(positions) == 1 and self._is_total(rules.constraints[positions[0]], variable):
                self.fixed.add(positions[0])

    def without(self, dropped: Collection[int]) -> FlatModel:
        """It widens the helpers' domains in place, since a dropped rule may have narrowed them."""
        rules, flat = self.rules, self.rules.flat
        kept = self.fixed.union(rules.positions(self.soft.difference(dropped)))
        if dropped:
            for variable, domain in rules.domains.items():
                variable.domain = domain
        else:
            kept = set(range(len(flat.constraints)))
        gone = [each for at, each in enumerate(rules.constraints) if at not in kept]
        return flat._replace(
            constraints=[rules.constraints[position] for position in sorted(kept)],
            unscaled=flat.unscaled and _unscaled_without(flat.unscaled, gone if dropped else []),
        )

    def _declares(self, rule: int, origin: Origin, names: VariableNames) -> bool:
        """Whether it gives a variable its value or its declared domain, and constrains nothing."""
        constraints = [self.rules.constraints[position] for position in self.rules.members[rule]]
        if origin.kind == "bound":
            return names.name(constraints[0].arguments[0]) not in (None, "_objective")
        if origin.file or origin.name:
            return origin.kind == "own" and bool(origin.declared)
        return constraints[0].defines is not None

    def _named(self, wanted: list[str]) -> set[int]:
        """A name also stands for the longer ones that continue it after a space."""
        rules = self.rules
        names = {
            rule: next(
                filter(None, (constraint_name(rules.constraints[at]) for at in positions)), ""
            )
            for rule, positions in enumerate(rules.members)
        }
        chosen: set[int] = set()
        for word in filter(None, wanted):
            matches = {rule for rule, name in names.items() if f"{name} ".startswith(f"{word} ")}
            if not matches:
                raise InputError(_unknown_name(word, list(names.values())))
            chosen |= matches
        return chosen

    def _float_definitions(self) -> list[int]:
        """The positions of all that computes a float, or keeps a declared one in its domain."""
        if (unscaled := self.rules.flat.unscaled) is None:
            return []
        sources = {
            _source(each)
            for each in unscaled.model.constraints
            if each.name in FUNCTIONS
            or (each.name == "float_dom" and "var_is_introduced" not in each.annotations)
        }
        constraints = self.rules.flat.constraints
        return [position for position, each in enumerate(constraints) if _source(each) in sources]

    def _is_total(self, definition: Constraint, variable: Variable) -> bool:
        """Whether it excludes no values of its operands."""
        name, arguments = definition[:2]
        if variable.kind == "set":
            return False
        if name == "int_lin_eq":
            weights = [w for w, x in zip(*arguments[:2], strict=True) if x is variable]
            return abs(sum(weights)) == 1
        if name.endswith("_element") and isinstance(index := arguments[0], Variable):
            domain = self.rules.domains.get(index, index.domain)
            is_within = domain is not None and domain.lo >= 1 and domain.hi <= len(arguments[1])
            return is_within and arguments[-1] is variable
        position = -1 if name.endswith(("_reif", "_imp")) else _TOTAL.get(name)
        return position is not None and arguments[position] is variable


def _source(constraint: Constraint) -> tuple[int, str]:
    """A float constraint passes these on to the integer constraints that stand for it."""
    return constraint.line, constraint.annotations


def _unscaled_without(unscaled: Unscaled, gone: list[Constraint]) -> Unscaled:
    sources, model = set(map(_source, gone)), unscaled.model
    kept = [
        position
        for position, each in enumerate(model.constraints)
        if _source(each) not in sources
        # The bounds that MiniZinc derived may rest on what is gone.
        and not (gone and each.name == "float_dom" and "var_is_introduced" in each.annotations)
    ]
    tolerances = {
        new: unscaled.tolerances[at] for new, at in enumerate(kept) if at in unscaled.tolerances
    }
    model = model._replace(constraints=[model.constraints[position] for position in kept])
    return Unscaled(model, unscaled.values, unscaled.objective_scale, tolerances, unscaled.stand_in)


def _unknown_name(word: str, names: list[str]) -> str:
    firsts = list(dict.fromkeys(name.split(" ")[0] for name in names if name))
    known = f"the names begin with {', '.join(firsts[:_NAMES_SHOWN])}"
    known += ", ..." * (len(firsts) > _NAMES_SHOWN)
    advice = known if firsts else 'name one as in constraint :: "name" ...'
    return printable(f'--relax-only: no constraint is named "{word}"; {advice}')

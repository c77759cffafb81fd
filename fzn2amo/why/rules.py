"""Splits a flat model into rules: the model's own constraints, each a few flat ones.

The flattener shares its helper variables between rules. So what defines a helper belongs to no
rule, and is in force exactly while some rule that uses the helper is.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from fzn2amo.flatzinc.model import Constraint, FlatModel, Variable
from fzn2amo.flatzinc.sources import model_path, printable
from fzn2amo.intset import IntSet
from fzn2amo.why.bounds import folded_bounds
from fzn2amo.why.merged import separate_merged
from fzn2amo.why.origins import Origin, is_within_one_rule, origin_of
from fzn2amo.why.variables import variables_of


@dataclass
class Rules:
    """Flat constraints are known by their positions in `constraints`, and rules by number."""

    flat: FlatModel
    constraints: list[Constraint]
    members: list[list[int]] = field(default_factory=list)  # by rule
    always: list[int] = field(default_factory=list)
    needs: dict[Variable, list[int]] = field(default_factory=dict)  # by helper
    domains: dict[Variable, IntSet | None] = field(default_factory=dict)  # where not as declared

    def __post_init__(self) -> None:
        # A variable without a value matters even where no constraint mentions it.
        integers = (x for x in self.flat.variables if x.kind == "int" and x.domain is not None)
        self.impossible = [x for x in integers if not x.domain]

    def positions(self, chosen: Iterable[int]) -> list[int]:
        """All that is in force with these rules."""
        return sorted(self.reach(self.always + [p for rule in chosen for p in self.members[rule]]))

    def reach(self, positions: list[int]) -> set[int]:
        """These, and what their helpers need."""
        reached, pending = set(positions), positions[:] if self.needs else []
        seen: set[int] = set()  # many helpers may share one list
        while pending:
            for variable in variables_of(self.constraints[pending.pop()]):
                if (needed := self.needs.get(variable)) and id(needed) not in seen:
                    seen.add(id(needed))
                    pending += [position for position in needed if position not in reached]
                    reached.update(needed)
        return reached


def assumed_rules(flat: FlatModel) -> tuple[Rules, list[str]]:
    """One rule for each assumption, and its identifier. All else always holds."""
    rules = Rules(flat, flat.constraints)
    assumed = set(map(id, flat.assumptions))
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for position, constraint in enumerate(flat.constraints):
        if id(constraint) in assumed:
            atom = constraint.arguments[0]
            name = printable(atom.name) if isinstance(atom, Variable) else str(atom).lower()
            groups[name].append(position)
        else:
            rules.always.append(position)
    rules.members = list(groups.values())
    return rules, list(groups)


def model_rules(flat: FlatModel) -> tuple[Rules, list[Origin]]:
    """One rule for each constraint of the model, and where it comes from."""
    flat, merged = separate_merged(flat)
    rules = Rules(flat, flat.constraints[:])
    helpers = _helpers(flat)
    roots = []
    for position, constraint in enumerate(flat.constraints):
        if constraint.defines is not None and constraint.defines in helpers:
            rules.needs.setdefault(constraint.defines, []).append(position)
        else:
            roots.append(position)

    definitions = {x: flat.constraints[positions[0]] for x, positions in rules.needs.items()}
    rules.domains, bounds = folded_bounds(definitions)
    _share_local_constraints(rules, helpers - definitions.keys(), roots)
    first_bound = len(rules.constraints)
    rules.constraints += bounds
    roots += range(first_bound, len(rules.constraints))
    # A definition that nothing uses may still exclude values, as a division excludes zero.
    roots += sorted(set(range(first_bound)) - rules.reach(roots))

    groups: defaultdict[Origin, list[int]] = defaultdict(list)
    for position in roots:
        kind = "bound" if position >= first_bound else "merged" if position in merged else "own"
        groups[origin_of(rules.constraints[position], position, kind)].append(position)
    # Earlier rules are dropped first, and those without a path of their own tell the reader least.
    origins = sorted(groups, key=lambda origin: origin.kind == "own")
    rules.members = [groups[origin] for origin in origins]
    return rules, origins


def _helpers(flat: FlatModel) -> set[Variable]:
    declared = len(flat.unscaled.model.variables if flat.unscaled else flat.variables)
    return {
        x for x in flat.variables if x.index >= declared or "var_is_introduced" in x.annotations
    }


def _share_local_constraints(rules: Rules, undefined: set[Variable], roots: list[int]) -> None:
    """A helper that no one constraint defines gets its meaning from the `let` that declares it.

    That holds within a function. In a `let` around whole constraints, each is a rule of its own.
    """
    scopes: defaultdict[str, list[Variable]] = defaultdict(list)
    for variable in undefined:
        before, let, _ = model_path(variable.annotations).rpartition("|l;")
        if let and is_within_one_rule(before + let):
            scopes[before].append(variable)
    # The helpers of one scope share a list, so that a large decomposition is stored once.
    insides: dict[str, list[int]] = {scope: [] for scope in scopes}
    for position in roots if scopes else ():
        path = model_path(rules.constraints[position].annotations)
        while path := path.rpartition("|l;")[0]:
            if path in insides:
                insides[path].append(position)
    for scope, variables in scopes.items():
        rules.needs |= dict.fromkeys(variables, insides[scope])

"""Merges the terms of a sum that depend on one variable, such as `[x = 1]` and `[x = 2]`."""

from fzn2amo.model.core import Model
from fzn2amo.model.integers import IntVar, Sum

# A variable's literals merge into a table if that lists at most this many values for each.
_VALUES_PER_ATOM = 16


def merge_by_variable(model: Model, total: Sum) -> Sum:
    """An equal sum, with a table for each such variable."""
    atoms = model.atoms
    if atoms.keys().isdisjoint(total.literals) and (not total.tables or _has_tidy_tables(total)):
        return total
    atoms_of: dict[IntVar, list[int]] = {variable: [] for variable in total.tables}
    for literal in total.literals:
        if (atom := atoms.get(literal)) is not None:
            atoms_of.setdefault(atom[0], []).append(literal)

    merged = Sum(constant=total.constant)
    merged.literals, merged.integers = dict(total.literals), dict(total.integers)
    for variable, members in atoms_of.items():
        if variable in total.tables:
            table = {value: total.tables[variable][value] for value in variable.domain}
        else:
            count = len(members) + (variable in total.integers)
            if count < 2 or variable.size > _VALUES_PER_ATOM * count:
                continue
            table = dict.fromkeys(variable.domain, 0)
        if coefficient := merged.integers.pop(variable, 0):
            for value in table:
                table[value] += coefficient * value
        for literal in members:
            _, limit, is_equality = atoms[literal]
            weight = merged.literals.pop(literal)
            for value in [limit] if is_equality else [v for v in table if v <= limit]:
                if value in table:
                    table[value] += weight
        merged.tables[variable] = table
    return merged


def _has_tidy_tables(total: Sum) -> bool:
    """Whether each is its variable's only term, and lists no lost value."""
    for variable, table in total.tables.items():
        if variable in total.integers or len(table) != variable.domain.size:
            return False
    return True

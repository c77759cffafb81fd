"""Brute force, one constraint at a time, judged by the meanings that the solution check uses."""

from itertools import compress, product, repeat, starmap
from operator import add, itemgetter, mul

from fzn2amo.flatzinc.model import Variable
from fzn2amo.flatzinc.semantics import MEANINGS
from tests.support.solving import candidates

MAX_ROWS = 300_000


class TooLargeError(Exception):
    """Brute force would take too long."""


def _quotient(a, b):
    return b and abs(a) // abs(b) * (1 if a * b > 0 else -1)


def _power(a, b):
    # Past 64, only the parity of an exponent matters to a result of 64 bits.
    return a ** min(abs(b), 64 + b % 2) if b >= 0 or abs(a) == 1 else 0


def _entry(index, entries):
    return entries[index - 1] if 1 <= index <= len(entries) else 0


def _dot(weights, terms):
    return sum(map(mul, weights, terms))


# The position of a result, and its only candidate. So a result may have a domain too wide to list.
FUNCTIONS = {
    "bool2int": (1, int),
    "bool_lin_eq": (2, _dot),
    "int_abs": (1, abs),
    "int_plus": (2, add),
    "int_times": (2, mul),
    "int_div": (2, _quotient),
    "int_mod": (2, lambda a, b: a - b * _quotient(a, b)),
    "int_pow": (2, _power),
    "int_pow_fixed": (2, _power),
    "int_min": (2, min),
    "int_max": (2, max),
    "array_int_minimum": (0, lambda items: min(items, default=0)),
    "array_int_maximum": (0, lambda items: max(items, default=0)),
    "array_int_element": (2, _entry),
    "array_var_int_element": (2, _entry),
    "set_card": (1, lambda members: members.size),
}
# The functions whose candidate always satisfies the constraint.
_TOTAL = {"bool2int", "int_abs", "int_plus", "int_times", "int_min", "int_max"}

# Constraints that also hold of their first few items, and the arrays that list the items.
_HEREDITARY = {
    "fzn_all_different_int": (0,),
    "fzn_cumulative": (0, 1, 2),
    "fzn_disjunctive": (0, 1),
    "fzn_disjunctive_strict": (0, 1),
    "fzn_diffn": (0, 1, 2, 3),
    "fzn_diffn_nonstrict": (0, 1, 2, 3),
}


def variables_in(arguments):
    """With repetitions."""
    atoms = []
    for argument in arguments:
        atoms += argument if type(argument) is list else (argument,)
    return [atom for atom in atoms if type(atom) is Variable]


def domain_size(variable):
    if variable.kind == "bool":
        return 2
    if variable.domain is None:
        return MAX_ROWS + 1
    return 2**variable.domain.size if variable.kind == "set" else variable.domain.size


def _as_function(constraint):
    """The argument that may be a result, the function that gives it, and that one's arguments."""
    name, arguments = constraint.name, constraint.arguments
    if name in FUNCTIONS:
        position, function = FUNCTIONS[name]
        return arguments[position], function, arguments[:position] + arguments[position + 1 :]
    if name == "int_lin_eq" and arguments[0] and arguments[0][-1]:
        (*weights, last), (*terms, result), total = arguments
        return result, lambda values: (total - _dot(weights, values)) // last, (terms,)
    return None, None, ()


def _is_total(constraint):
    if constraint.name == "int_lin_eq":
        return abs(constraint.arguments[0][-1]) == 1
    return constraint.name in _TOTAL


class Table:
    """The assignments to some variables that satisfy some constraints."""

    def __init__(self, positions=None, rows=((),), most_rows=MAX_ROWS):
        self.positions = positions or {}
        self.rows = rows
        self.most_rows = most_rows

    def column(self, argument):
        """The argument's value in each row. A constant's column has no end."""
        if isinstance(argument, Variable):
            return map(itemgetter(self.positions[argument]), self.rows)
        if isinstance(argument, list) and Variable in map(type, argument):
            return map(list, zip(*map(self.column, argument), strict=False))
        return repeat(argument)

    def projection(self, variables):
        columns = [self.column(variable) for variable in variables]
        return set(zip(*columns, strict=True)) if columns else {() for _ in self.rows}

    def _with(self, variable, rows):
        return Table(self.positions | {variable: len(self.positions)}, rows, self.most_rows)

    def _where(self, verdicts):
        return Table(self.positions, list(compress(self.rows, verdicts)), self.most_rows)

    def extended(self, variables):
        table = self
        for variable in variables:
            if variable not in table.positions:
                if max(len(table.rows), 1) * domain_size(variable) > self.most_rows:
                    raise TooLargeError(variable.name)
                values = zip(candidates(variable))
                table = table._with(variable, list(starmap(add, product(table.rows, values))))
        return table

    def within_domain(self, variable):
        if variable.domain is None:
            return self
        image = set(self.column(variable))
        allowed = {value for value in image if value in variable.domain}
        if allowed == image:
            return self
        return self._where(map(allowed.__contains__, self.column(variable)))

    def constrained(self, constraint):
        table = self
        result, function, inputs = _as_function(constraint)
        is_new = isinstance(result, Variable) and result not in self.positions
        if is_new and result not in variables_in(inputs):
            table = table.extended(variables_in(inputs))
            results = map(function, *map(table.column, inputs))
            rows = list(map(add, table.rows, zip(results)))
            table = table._with(result, rows).within_domain(result)
            if _is_total(constraint):
                return table
        for name, arguments in _growing_calls(constraint):
            wider = table.extended(variables_in(arguments))
            if wider is not table or arguments is constraint.arguments:
                table = wider._where(map(MEANINGS[name], *map(wider.column, arguments)))
        return table


def _growing_calls(constraint):
    """The constraint's name and arguments, after those of weaker calls that drop rows early."""
    name, arguments = constraint.name, constraint.arguments
    if name in ("fzn2amo_circuit", "fzn2amo_subcircuit"):
        name, arguments = "fzn_all_different_int", arguments[:1]
    if lists := _HEREDITARY.get(name):
        for length in range(2, len(arguments[0])):
            yield (
                name,
                [each[:length] if at in lists else each for at, each in enumerate(arguments)],
            )
    yield constraint.name, constraint.arguments


def known_solutions(case):
    """The planted solutions of a case that has some, and otherwise all of its solutions."""
    if not case.planted:
        return brute_force(case.flat)
    variables = case.flat.variables
    rows = [tuple(solution[x.name] for x in variables) for solution in case.planted]
    table = Table({variable: position for position, variable in enumerate(variables)}, rows)
    for variable in variables:
        table = table.within_domain(variable) if variable.kind == "int" else table
    for constraint in case.flat.constraints:
        table = table.constrained(constraint)
    return table


def brute_force(flat, most_rows=MAX_ROWS):
    table = Table(most_rows=most_rows)
    for constraint in flat.constraints:
        table = table.constrained(constraint)
    return table.extended(flat.variables)

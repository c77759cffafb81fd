"""Makes a failing case smaller, one greedy step at a time."""

from fzn2amo.flatzinc.model import Solve, Variable
from fzn2amo.flatzinc.signatures import SAME_LENGTH
from fzn2amo.intset import IntSet
from tests.support import solving as support

from .case import Case
from .judge import judge
from .oracle import domain_size, known_solutions, variables_in


def shrink(case, disagreement, path):
    """A case that no step can shrink without changing the kind of disagreement, and that one."""
    has_shrunk = True
    while has_shrunk:
        has_shrunk = False
        for step in _STEPS:
            while smaller := _first_failing(step(case), disagreement.kind, path):
                (case, disagreement), has_shrunk = smaller, True
    return case, disagreement


def _first_failing(candidates, kind, path):
    for candidate in candidates:
        try:
            case = Case.from_text(candidate.text())
            table = known_solutions(case)
        except Exception:  # the step broke the shape of a call, or left too much to list
            continue
        disagreement = judge(case, table, path)
        if disagreement and disagreement.kind == kind:
            return case, disagreement
    return None


def _without_each(items):
    return ([*items[:index], *items[index + 1 :]] for index in reversed(range(len(items))))


def _with_flat(case, **changes):
    """Also drops the variables that nothing uses any more."""
    flat = case.flat._replace(**changes)
    used = {x for constraint in flat.constraints for x in variables_in(constraint.arguments)}
    used |= {flat.solve.objective, *(constraint.defines for constraint in flat.constraints)}
    if not flat.solve.annotations:
        flat = flat._replace(variables=[x for x in flat.variables if x in used])
    return case._replace(flat=flat)


def _fewer_settings(case):
    if case.listener:
        yield case._replace(listener=0)
    budgets = list(case.budgets.items())
    for size in (16, 4):
        for first in range(0, len(budgets) if len(budgets) > size else 0, size):
            yield case._replace(budgets=dict(budgets[:first] + budgets[first + size :]))
    for field in ("options", "budgets"):
        for items in _without_each(list(getattr(case, field).items())):
            yield case._replace(**{field: dict(items)})


def _plainer_goal(case):
    solve = case.flat.solve
    for annotations in _without_each(solve.annotations):
        yield _with_flat(case, solve=solve._replace(annotations=annotations))
    if solve.sense != "satisfy":
        yield _with_flat(case, solve=Solve("satisfy", None, solve.annotations))


def _fewer_constraints(case):
    for constraints in _without_each(case.flat.constraints):
        yield _with_flat(case, constraints=constraints)


def _plainer_constraints(case):
    constraints = case.flat.constraints
    for index, constraint in enumerate(constraints):
        for plainer in _plainer_calls(constraint):
            changed = [*constraints[:index], plainer, *constraints[index + 1 :]]
            yield _with_flat(case, constraints=changed)


def _plainer_calls(constraint):
    if constraint.defines:
        yield constraint._replace(defines=None)
    arguments, tied = constraint.arguments, SAME_LENGTH.get(constraint.name, ())
    for position, argument in enumerate(arguments):
        changes = []
        if isinstance(argument, list) and position not in tied[1:]:
            together = tied if position in tied else (position,)
            shorter = zip(*(_without_each(arguments[each]) for each in together), strict=True)
            changes += [dict(zip(together, arrays, strict=True)) for arrays in shorter]
        changes += [{position: plainer} for plainer in _plainer_values(argument)]
        for change in changes:
            changed = tuple(change.get(each, old) for each, old in enumerate(arguments))
            yield constraint._replace(arguments=changed)


def _plainer_values(value):
    if isinstance(value, list):
        for index, element in enumerate(value):
            for plainer in _plainer_values(element):
                yield [*value[:index], plainer, *value[index + 1 :]]
    elif isinstance(value, Variable):
        yield from support.candidates(value) if domain_size(value) <= 4 else ()
    elif type(value) is int:
        yield from (
            small for small in (0, 1, int(value / 2**16), int(value / 2)) if abs(small) < abs(value)
        )


def _smaller_domains(case):
    for variable in case.flat.variables:
        domain = variable.domain
        if domain is not None and domain.size > 1:
            middle = (domain.lo + domain.hi) // 2
            lower, upper = IntSet.span(domain.lo, middle), IntSet.span(middle + 1, domain.hi)
            ends = [IntSet.of([end]) for end in (domain.lo, domain.hi) if domain.size < 50]
            for lost in (upper, lower, *ends):
                variable.domain = domain - lost
                smaller = Case.from_text(case.text())
                variable.domain = domain
                yield smaller


_STEPS = (
    _plainer_goal,
    _fewer_constraints,
    _fewer_settings,
    _smaller_domains,
    _plainer_constraints,
)

"""`--explain`: the largest sums with their groups, and the constraints that cost most clauses."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from fzn2amo.detect.grouped import GroupedSum
from fzn2amo.encode.formula import Formula
from fzn2amo.encode.sum_constraints import SumConstraints
from fzn2amo.flatzinc.sources import constraint_source, constraint_title
from fzn2amo.lower.bindings import Bindings
from fzn2amo.report.names import Names
from fzn2amo.report.sizes import Size, Trials, clauses_by_origin, largest_sums, size_of

WIDTH = 100
_SUMS = 4
_SOURCES = 5
_SUM_ROW = "{:>2} {:<52} {:>7}  {:<9} {:>9} {:>15}"


def explain(bindings: Bindings, formula: Formula) -> str:
    if formula.is_refuted:
        return "Propagation alone shows that the model has no solution; nothing was encoded.\n"
    lines = [
        f"The formula has {_count(formula.cnf.clause_count, 'clause')}.",
        *_sums(bindings, formula),
        *_costliest(bindings, formula),
    ]
    return "".join(f"{clipped(line, WIDTH).rstrip()}\n" for line in lines)


def sum_title(bindings: Bindings, constraints: SumConstraints) -> str:
    return (
        constraint_title(bindings.flat.constraints[constraints.origin])
        if constraints.origin >= 0
        else "sum"
    )


def _sums(bindings: Bindings, formula: Formula) -> Iterator[str]:
    sums, trials, names = largest_sums(formula), Trials(formula), Names(bindings)
    rows = [
        (str(number), sum_title(bindings, constraints), constraints, size_of(constraints))
        for number, constraints in enumerate(sums[:_SUMS], 1)
    ]
    objective = formula.detection.objective
    if objective is not None and len(objective.grouped.terms) > 1:
        constraints = trials.halfway_bound(objective)
        size = trials.size(constraints, formula.chooser)
        rows.append(("", "the objective, for one bound half way", constraints, size))
    yield ""
    if not rows:
        yield "No sum is left to encode."
        return
    heading = f"Largest sums, of {len(sums):,}" if len(sums) > _SUMS else "Sums"
    yield _SUM_ROW.format("", heading, "terms", "encoding", "clauses", "without groups")
    for number, title, constraints, size in rows:
        groups = list(_groups(constraints.grouped, formula, names))
        plain = trials.size_without_groups(constraints, size.encoding) if groups else size
        other = "" if plain.encoding == size.encoding else f"{plain.encoding} "
        cells = [f"{_term_count(constraints.grouped, formula):,}", size.encoding or "none"]
        cells += [_clauses(size), other + _clauses(plain)]
        yield _SUM_ROW.format(number, clipped(title, 52), *cells)
        for line in groups or [f"no groups: {names.total(constraints.grouped.terms)}"]:
            yield f"     {line}"


def _term_count(grouped: GroupedSum, formula: Formula) -> int:
    """A table counts as its values, as it does when it is written out as a sum."""
    terms = grouped.terms
    values = sum([formula.integers[variable.index].domain.size for variable in terms.tables])
    return len(terms.literals) + len(terms.integers) + values


def _groups(grouped: GroupedSum, formula: Formula, names: Names) -> Iterator[str]:
    """A line for each kind of group that the sum has, with the largest as its example."""
    for kind, is_exactly_one in (("exactly-one", True), ("at-most-one", False)):
        groups: list[tuple[int, Iterator[str]]] = [
            (len(group.literals), map(names.literal, sorted(group.literals, key=abs)))
            for group in grouped.groups
            if len(group.literals) > 1 and group.is_exactly_one == is_exactly_one
        ]
        for variable in grouped.terms.tables if is_exactly_one else ():
            domain = formula.integers[variable.index].domain
            groups.append(
                (domain.size, map(f"{names.integer(variable)} = ".__add__, map(str, domain)))
            )
        if groups := [group for group in groups if group[0] > 1]:
            least, (most, members) = (
                min(size for size, _ in groups),
                max(groups, key=lambda g: g[0]),
            )
            sizes = f"{least} to {most}" if least < most else most
            start = f"{_count(len(groups), f'{kind} group')} of {sizes}"
            start += ", such as" if len(groups) > 1 else ":"
            yield f"{start} {_listed(members, most, WIDTH - len(start) - 6)}"


def _listed(members: Iterator[str], count: int, room: int) -> str:
    """As many whole members as fit, and at least a part of the first."""
    shown = [clipped(next(members), room - len("{, ...}"))]
    for member in islice(members, room):
        if len(", ".join([*shown, member])) + len("{, ...}") > room:
            break
        shown.append(member)
    return "{" + ", ".join(shown + ["..."] * (len(shown) < count)) + "}"


def _costliest(bindings: Bindings, formula: Formula) -> Iterator[str]:
    constraints, total = bindings.flat.constraints, formula.cnf.clause_count
    clauses: Counter[str] = Counter()
    items: Counter[str] = Counter()
    for origin, count in clauses_by_origin(formula).items():
        if origin >= 0:
            source = constraint_source(constraints[origin])
            clauses[source] += count
            items[source] += 1
    rows = [
        (count, f"{clipped(source, 52)} ({_count(items[source], 'flat constraint')})")
        for source, count in clauses.most_common(_SOURCES)
    ]
    if (rest := total - clauses.total()) > 0:
        rows.append((rest, "the encodings of integers and groups"))
    if not total:
        return
    yield ""
    yield "   Most clauses"
    for count, source in sorted(rows, key=lambda row: -row[0]):
        yield f"   {min(count / total, 1):>4.0%} {count:>11,}  {source}"
    if not any("mzn_path" in constraint.annotations for constraint in constraints[:100]):
        yield ""
        yield "For source lines and more names, run minizinc with --keep-paths."


def _clauses(size: Size) -> str:
    return f"{'~' * size.is_estimate}{size.clauses:,}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def clipped(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 3]}..."

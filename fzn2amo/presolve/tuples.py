"""Finds keys of several choices that must differ, such as the room and the slot of each talk.

Choices form a key if short clauses keep naming them together. Each combination of values gets a
literal, and probing tells which keys cannot share it.
"""

from collections import Counter, defaultdict
from itertools import combinations, product
from math import prod

from fzn2amo import parameters
from fzn2amo.model import TRUE
from fzn2amo.model.core import split_clauses
from fzn2amo.native._core import edge_cover
from fzn2amo.presolve.groups import Group
from fzn2amo.presolve.tallies import Tallies


def add_key_groups(
    tallies: Tallies, choices: list[dict[int, int]], work: int
) -> dict[int, list[int]]:
    """Gives each new literal, with those whose conjunction it is."""
    choices = list(choices)
    native = tallies.engine.native
    last_work = native.work + work
    rivals = _rival_keys(_supports(tallies, choices))
    keys = {key: [choices[place] for place in key] for pair in rivals for key in pair}
    sizes = [prod(map(len, key)) for key in keys.values()]
    if (
        not keys
        or len(rivals) < 2 * len(keys)
        or sum(sizes) > parameters.presolve.most_key_literals
    ):
        return {}
    if len(keys) > len(choices):  # any two of many choices, which is no sign of a key
        return {}
    clique = max(edge_cover([(first[0], second[0]) for first, second in rivals]), key=len)
    # With few rivals for the combinations there is nothing to count.
    if len(clique) < parameters.presolve.tightness * min(sizes):
        return {}
    numbers = {key: number for number, key in enumerate(keys)}
    cells = [
        {
            values: [choice[value] for choice, value in zip(key, values, strict=True)]
            for values in product(*key)
        }
        for key in keys.values()
    ]
    clashes = defaultdict(list)
    for pair in rivals:
        first, second = numbers[pair[0]], numbers[pair[1]]
        for values, literals in cells[first].items() if native.work < last_work else ():
            if values in cells[second] and native.refutes(literals + cells[second][values]):
                clashes[values].append((first, second))
    if 2 * len(clashes) < min(sizes):
        return {}
    names = [{values: _conjunction(tallies, xs) for values, xs in key.items()} for key in cells]
    for row in names:
        native.add_clause(list(row.values()))
        tallies.add_count(row.values(), 1, None)
    for values, pairs in clashes.items():
        for clique in edge_cover(pairs):
            members = [names[number][values] for number in clique]
            native.add_at_most_one(members)
            tallies.add_count(members, None, 1)
    return {
        row[values]: key[values] for row, key in zip(names, cells, strict=True) for values in key
    }


def _conjunction(tallies: Tallies, literals: list[int]) -> int:
    native = tallies.engine.native
    result = native.new_literal()
    native.add_clause([result, *[-literal for literal in literals]])
    for literal in literals:
        native.add_clause((-result, literal))
    return result


def find_choices(tallies: Tallies, demands: list[Group]) -> list[dict[int, int]]:
    """Disjoint sets of literals of which one must hold. The integers come first."""
    choices = list(tallies.values.values())
    taken = {abs(literal) for choice in choices for literal in choice.values()}
    for demand in demands:
        if demand.quota == 1 and taken.isdisjoint(map(abs, demand.members)):
            taken.update(map(abs, demand.members))
            choices.append(dict(enumerate(sorted(demand.members, key=abs))))
    return choices


def _supports(tallies: Tallies, choices: list[dict[int, int]]) -> set[frozenset[int]]:
    """The choices that each clause depends on, where those could be two keys.

    A free Boolean that a definition names, such as an integer of two values, joins the choices.
    """
    model, most = tallies.engine.model, 2 * parameters.presolve.longest_key
    support: dict[int, frozenset[int]] = defaultdict(frozenset)
    for place, choice in enumerate(choices):
        support |= dict.fromkeys(map(abs, choice.values()), frozenset((place,)))
    places = {id(choice): place for place, choice in enumerate(choices)}
    for total, _, guard, is_defining, _ in model.linears:
        is_short = is_defining and 4 <= len(total) == len(total.integers) <= most
        if (
            is_short
            and max(x.size for x in total.integers) <= parameters.presolve.most_spelt_values
        ):
            for choice in map(tallies.values_of, total.integers):
                if places.setdefault(id(choice), len(choices)) == len(choices):
                    choices.append(choice)
                support[abs(guard)] |= {places[id(choice)]}
    for guard, *literals in split_clauses(model.definitions):
        for variable in map(abs, literals):
            if variable not in support and variable != TRUE:
                support[variable] = frozenset((len(choices),))
                choices.append({0: -variable, 1: variable})
        if len(support[abs(guard)]) <= most:
            support[abs(guard)] = support[abs(guard)].union(*[support[abs(x)] for x in literals])
    supports = {
        frozenset[int]().union(*[support[abs(literal)] for literal in clause])
        for clause in split_clauses(model.clauses)
        if len(clause) <= most
    }
    return {places for places in supports if 4 <= len(places) <= most}


def _rival_keys(supports: set[frozenset[int]]) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The supports that fall into two halves, each of which is named together more often."""
    ordered = sorted(map(sorted, supports))
    together = Counter(pair for places in ordered for pair in combinations(places, 2))
    rivals = []
    for first, *others in ordered:
        others.sort(key=lambda other: -together[first, other])
        half = len(others) // 2
        if len(others) % 2 and together[first, others[half - 1]] > together[first, others[half]]:
            rivals.append(((first, *sorted(others[:half])), tuple(sorted(others[half:]))))
    return rivals

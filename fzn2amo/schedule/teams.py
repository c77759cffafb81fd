"""What each process of a run works on. No two of them are alike.

A team lists roles: "search" is conflict-driven search, "hints" the model's own search, "bounds"
cores and ascent, "lns" large neighbourhoods, "local" the local searches, and "lp" and "formula"
are as their names say.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Team(NamedTuple):
    roles: frozenset[str]
    settings: Mapping[str, float]  # parameters that differ from their defaults


def _roles(*teams: str) -> list[frozenset[str]]:
    return [frozenset(team.split()) for team in teams]


# The teams for each number of processes. A larger run takes the last row, and repeats it.
_TEAMS = (
    _roles("search hints lp bounds lns local formula"),
    _roles("search hints lp bounds lns", "formula local"),
    _roles("search hints lp bounds", "formula", "lns local"),
    _roles("search hints", "formula", "lns local", "lp bounds"),
    _roles("search hints", "formula", "lns", "lp bounds", "local", "search", "bounds", "lns lp"),
)
_SEARCH_STYLES: tuple[Mapping[str, float], ...] = (
    {},
    {"search.restart_conflicts": 10, "search.activity_growth": 1.15},
    {"search.restart_conflicts": 400, "search.activity_growth": 1.02},
    {"search.first_learned_clauses": 20_000, "search.activity_growth": 1.08},
)
_LNS_STYLES: tuple[Mapping[str, float], ...] = (
    {},
    {"lns.conflicts": 1000, "lns.walk_conflicts": 300},
)


def team_of(rank: int, count: int) -> Team:
    """Beside this, the rank is added to the seed."""
    teams = next((row for row in _TEAMS if len(row) >= count), _TEAMS[-1])
    lap, place = divmod(rank, len(teams))
    # Within a lap, the second team with a role has another style than the first.
    is_second = any(teams[place] & earlier for earlier in teams[:place])
    turn, search_style = divmod(lap + is_second, len(_SEARCH_STYLES))
    settings = {**_SEARCH_STYLES[search_style], **_LNS_STYLES[turn % len(_LNS_STYLES)]}
    return Team(teams[place], settings)

"""Set builtins. A constant set may be huge, so nothing here lists the members of one."""

from itertools import compress

from fzn2amo.flatzinc.semantics.registry import meaning
from fzn2amo.intset import IntSet

_BINARY = "var set, var set"
_TERNARY = "var set, var set, var set"

meaning("set_in", "var int, var set", reifiable=True)(lambda value, members: value in members)
meaning("set_card", "var set, var int")(lambda members, size: members.size == size)
meaning("set_eq", _BINARY, reifiable=True)(lambda a, b: a == b)
meaning("set_ne", _BINARY, reifiable=True)(lambda a, b: a != b)
meaning("set_subset", _BINARY, reifiable=True)(lambda a, b: not a - b)
meaning("set_superset", _BINARY, reifiable=True)(lambda a, b: not b - a)
meaning("set_union", _TERNARY)(lambda a, b, result: a | b == result)
meaning("set_intersect", _TERNARY)(lambda a, b, result: a & b == result)
meaning("set_diff", _TERNARY)(lambda a, b, result: a - b == result)
meaning("set_symdiff", _TERNARY)(lambda a, b, result: (a - b) | (b - a) == result)


@meaning("fzn2amo_set_of", "var bool[], var int[], var set", same_length=(0, 1))
def set_of(present: list[bool], elements: list[int], members: IntSet) -> bool:
    return IntSet.of(compress(elements, present)) == members


@meaning("set_lt", _BINARY, reifiable=True)
def precedes(a: IntSet, b: IntSet) -> bool:
    """Compare the ascending lists of members; a prefix comes first."""
    difference = (a - b) | (b - a)
    if not difference:
        return False
    # The lists agree below `first`. The set that lacks it is the smaller only if it ends there.
    first = difference.lo
    if first in a:
        return bool(b) and b.hi > first
    return not a or a.hi < first


@meaning("set_le", _BINARY, reifiable=True)
def precedes_or_equals(a: IntSet, b: IntSet) -> bool:
    return not precedes(b, a)

"""Sets of ranges against Python's own sets."""

import random
from operator import and_, or_, sub

from fzn2amo.intset import IntSet


def test_every_way_to_make_a_set_gives_the_same_one():
    pick = random.Random(0)
    for _ in range(500):
        spans = [(pick.randint(-6, 6), pick.randint(-6, 6)) for _ in range(3)]
        plain = [set(range(lo, hi + 1)) for lo, hi in spans]
        plain.append(set(pick.choices(range(-6, 7), k=pick.randrange(12))))
        made = [*(IntSet.span(*span) for span in spans), IntSet.of(plain[-1])]
        for operation in pick.choices((and_, or_, sub), k=6):
            first, second = pick.choices(range(len(plain)), k=2)
            plain.append(operation(plain[first], plain[second]))
            made.append(operation(made[first], made[second]))
        for made_set, members in zip(made, plain, strict=True):
            assert made_set == IntSet((value, value) for value in members)
            assert (
                list(made_set)
                == [value for value in range(-8, 9) if value in made_set]
                == sorted(members)
            )
            ends = min(members, default=1), max(members, default=0)
            assert (made_set.lo, made_set.hi, made_set.size) == (*ends, len(members))

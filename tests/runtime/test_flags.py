"""The quick reading of a command line agrees with argparse wherever it gives an answer."""

import random

from fzn2amo.options import TABLE
from fzn2amo.runtime.flags import parse_plainly
from fzn2amo.runtime.usage import parse_fully

_ODD_WORDS = ("b.fzn", "-", "--", "-as", "-n3", "--detect=amo", "-5", "", "--register", "-t")


def test_what_minizinc_passes_is_plain():
    request = parse_plainly(["-f", "-i", "-t", "500", "--detect", "amo", "a.fzn"])
    assert request.path == "a.fzn"
    assert (request.options.time_limit_ms, request.options.detect) == (500, "amo")


def test_both_parsers_agree():
    pick, plain_count = random.Random(0), 0
    for _ in range(400):
        parts = [["a.fzn"]]
        for option in pick.choices(TABLE, k=pick.randrange(4)):
            values = (*option.choices, *option.members, "0", "7", "-1", "x y")
            parts.append([option.flag] + [pick.choice(values)] * (option.kind is not bool))
        if pick.random() < 0.3:
            parts.append([pick.choice(_ODD_WORDS)])
        pick.shuffle(parts)
        words = [word for part in parts for word in part]
        if (request := parse_plainly(words)) is not None:
            plain_count += 1
            assert request == parse_fully(words), words
    assert 100 < plain_count < 300

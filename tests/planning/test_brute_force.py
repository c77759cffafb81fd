"""A short run of the fuzzer of the planning features, which must reach each of them."""

from collections import Counter

import pytest

from tests.fuzz.planning import FEATURES, judge_planning


@pytest.mark.filterwarnings("ignore::fzn2amo.ModelWarning")
def test_every_feature_agrees_with_brute_force(tmp_path):
    tried = Counter()
    for seed in range(10 * len(FEATURES)):
        feature, disagreement = judge_planning(seed, tmp_path)
        assert disagreement is None, f"seed {seed}: {disagreement}"
        tried[feature] += 1
    assert all(tried[feature.__name__] >= 5 for feature in FEATURES), tried

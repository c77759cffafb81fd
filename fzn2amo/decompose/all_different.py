"""All different, where lowering has not listed the values already."""

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.all_different import post_differences
from fzn2amo.model import Int, Model


def decompose_all_different(model: Model, members: list[Int], is_listed: bool) -> None:
    if not is_listed:
        post_differences(model, members, IntSet())

"""All different, where lowering has not listed the values already."""

from fzn2amo.intset import IntSet
from fzn2amo.lower.global_constraints.all_different import post_differences
from fzn2amo.model import Int, Model


def decompose_all_different(model: Model, members: list[Int], is_listed: bool) -> None:
    if not is_listed:
        post_differences(model, members, IntSet())


def decompose_different_from(model: Model, members: list[Int], floor: int) -> None:
    post_differences(model, members, IntSet.span(min(x.lo for x in members), floor - 1))

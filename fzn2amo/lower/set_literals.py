"""A set that is given by its elements, such as `{a, b}`, at a cost that ignores its universe."""

from collections import defaultdict
from typing import NamedTuple

from fzn2amo.intset import IntSet
from fzn2amo.model import Assignment, Int, Model
from fzn2amo.model.linear import difference, is_eq


class Element(NamedTuple):
    occurs: int
    value: Int


class Elements:
    """The values of the elements that occur. Two of them may be equal."""

    def __init__(self, model: Model, items: list[Element]) -> None:
        self.model = model
        self.items = items

    def has(self, value: Int) -> int:
        model = self.model
        matches = [
            (occurs, is_eq(model, difference(member, value))) for occurs, member in self.items
        ]
        return model.any_of([model.all_of(match) for match in matches])

    def first_occurrences(self) -> list[int]:
        """For each element, the literal that it adds a member to those before it."""
        return [
            self.model.all_of((occurs, -Elements(self.model, self.items[:position]).has(value)))
            for position, (occurs, value) in enumerate(self.items)
        ]

    def listed(self) -> dict[int, int]:
        """The literal for each possible member, in ascending order."""
        model = self.model
        model.check_room(max([value.size for _, value in self.items], default=0))
        reasons = defaultdict(list)
        for occurs, value in self.items:
            for member in value.values():
                reasons[member].append(model.all_of((occurs, value.equals(member))))
        return {member: model.any_of(reasons[member]) for member in sorted(reasons)}

    def evaluate(self, assignment: Assignment) -> IntSet:
        return IntSet.of(
            value.evaluate(assignment) for occurs, value in self.items if assignment.holds(occurs)
        )

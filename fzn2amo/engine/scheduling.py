"""Cumulative, disjunctive and diffn, as propagators and as orders of pairs."""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from fzn2amo import parameters
from fzn2amo.engine.variables import Operand, Terms, Variables, at_least, constant
from fzn2amo.model import FALSE, TRUE, Constant, Int
from fzn2amo.model import globals as records

_ZERO, _ONE = constant(0), constant(1)


class Task(NamedTuple):
    start: Operand
    duration: Operand
    usage: Operand
    present: int


class Scheduling:
    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._native = variables.native
        self.resources: list[list[Task]] = []
        self.corners: list[Operand] = []  # of the boxes that are best placed one at a time

    def post_cumulative(self, records_: list[records.Task], capacity: Int) -> None:
        tasks = [self.task(*task) for task in records_]
        self.resources.append(tasks)
        self._share(tasks, self._variables.operand(capacity))

    def post_disjunctive(self, starts: list[Int], durations: list[Int], strict: bool) -> None:
        pairs = list(zip(starts, durations, strict=True))
        may_be_points = strict and any(duration.lo <= 0 for duration in durations)
        if may_be_points:
            operand = self._variables.operand
            tasks = [Task(operand(s), operand(d), _ONE, TRUE) for s, d in pairs]
        else:
            tasks = [self._lasting(s, d) for s, d in pairs if d.hi > 0]
        self.resources.append(tasks)
        if not self._can_pair(len(tasks), parameters.engine.most_ordered_tasks, ways=1):
            if may_be_points:
                self._native.add_no_overlap([(*task[:2], _ZERO, _ONE) for task in tasks], True)
            else:
                self._share(tasks, _ONE)
            return
        for first, second in combinations(tasks, 2):
            self._order(first, second)
        if 2 < len(tasks) <= parameters.engine.most_tasks_in_sets:
            self._native.add_disjunctive(tasks)

    def post_diffn(self, boxes: list[records.Box], strict: bool) -> None:
        operand = self._variables.operand
        sides = [[(operand(start), operand(length)) for start, length in box] for box in boxes]
        if self._can_pair(len(boxes), parameters.engine.most_separated_boxes, ways=4):
            self._separate(sides, strict)
        else:
            self._native.add_no_overlap([(*across, *up) for across, up in sides], strict)
            self.corners += [start for box in sides for start, _ in box]
        self.add_packing(boxes)

    def _can_pair(self, count: int, most: int, ways: int) -> bool:
        return self._variables.has_room(ways * comb(count, 2), ways * comb(most, 2))

    def _separate(self, sides: list[list[tuple[Operand, Operand]]], strict: bool) -> None:
        exemptions = [
            [] if strict else [self._variables.equalities(length, [0])[0] for _, length in box]
            for box in sides
        ]
        for first, second in combinations(range(len(sides)), 2):
            ways = exemptions[first] + exemptions[second]
            for (start, length), (other, other_length) in zip(
                sides[first], sides[second], strict=True
            ):
                before = self.precedence(start, length, other)
                after = self.precedence(other, other_length, start)
                ways += before, after
                if self._least(length) + self._least(other_length) > 0:
                    self._native.add_clause((-before, -after))
            self._native.add_clause(ways)

    def add_machine(self, spans: Sequence[tuple[Int, Int]]) -> None:
        """The rules on sets of tasks, for tasks that other constraints keep apart."""
        operand = self._variables.operand
        tasks = [Task(operand(start), operand(length), _ONE, TRUE) for start, length in spans]
        self.resources.append(tasks)
        if len(tasks) <= parameters.engine.most_tasks_in_sets:
            self._native.add_disjunctive(tasks)

    def add_packing(self, boxes: Sequence[Sequence[tuple[Int, Int]]]) -> None:
        """A cumulative on each axis, for boxes that other constraints keep apart."""
        operand = self._variables.operand
        sides = [[(operand(start), operand(length)) for start, length in box] for box in boxes]
        solid = [box for box in sides if all(self._least(length) >= 0 for _, length in box)]
        for axis in (0, 1) if len(solid) > 2 else ():
            tasks = [Task(*box[axis], box[1 - axis][1], TRUE) for box in solid]
            self._share(tasks, self._extent([box[1 - axis] for box in solid]))

    def precedence(self, start: Operand, length: Operand, later: Operand) -> int:
        """A literal that implies `start + length <= later`."""
        bounds = self._variables.bounds
        if self._least(start) + self._least(length) > bounds(later)[1]:
            return FALSE
        if bounds(start)[1] + bounds(length)[1] <= self._least(later):
            return TRUE
        literal = self._native.new_literal()
        self.precede(start, length, later, literal)
        return literal

    def precede(self, start: Operand, length: Operand, later: Operand, guard: int) -> None:
        """Post `guard -> start + length <= later`."""
        self._variables.post(Terms(((1, start), (1, length), (-1, later))), guard)

    def _least(self, operand: Operand) -> int:
        return self._variables.bounds(operand)[0]

    def task(self, start: Int, duration: Int, usage: Int) -> Task:
        """A factor of 0 or 1 in the duration or the usage is the task's presence."""
        present, duration = duration.gated()
        gate, inner = usage.gated()
        if present in (TRUE, gate):
            present, usage = gate, inner
        operand = self._variables.operand
        return Task(operand(start), operand(duration), operand(usage), present)

    def _lasting(self, start: Int, duration: Int) -> Task:
        """A task that is present only if it takes time."""
        if duration.gated()[1].lo > 0:
            return self.task(start, duration, Constant(1))
        length = self._variables.operand(duration)
        present = self._native.literal_of(at_least(length, 1))
        return Task(self._variables.operand(start), length, _ONE, present)

    def _order(self, first: Task, second: Task) -> None:
        bounds = self._variables.bounds
        for task, other in ((first, second), (second, first)):
            if bounds(task.start)[1] + bounds(task.duration)[1] <= self._least(other.start):
                return
        if first.present == second.present == TRUE:
            before = self._native.new_literal()
            self.precede(first.start, first.duration, second.start, before)
            self.precede(second.start, second.duration, first.start, -before)
            return
        ways = [
            self.precedence(task.start, task.duration, other.start)
            for task, other in ((first, second), (second, first))
        ]
        self._native.add_clause((-first.present, -second.present, *ways))
        self._native.add_clause([-way for way in ways])
        for way in ways:  # an absent task has no order, so that no search decides one
            for task in (first, second) if way != TRUE else ():
                self._native.add_clause((-way, task.present))

    def _share(self, tasks: list[Task], capacity: Operand) -> None:
        self._native.add_cumulative(tasks, capacity)
        if len(tasks) > parameters.engine.most_tasks_in_sets:
            return
        room = self._variables.bounds(capacity)[1]
        tall = [task for task in tasks if 2 * self._least(task.usage) > max(room, 0)]
        if len(tall) > 2:
            self._native.add_disjunctive(tall)
        if len(tall) < len(tasks):
            self._native.add_energy(tasks, capacity)

    def _extent(self, sides: Sequence[tuple[Operand, Operand]]) -> Operand:
        """No less than the room that boxes take up on one axis."""
        bounds = self._variables.bounds
        floor = min(self._least(start) for start, _ in sides)
        ends = [(*start[:2], start[2] + bounds(length)[1] - floor) for start, length in sides]
        extent = self._variables.new_integer(0, max(bounds(end)[1] for end in ends))
        self._native.add_maximum(extent, ends)
        return extent

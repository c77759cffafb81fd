"""What is known of several goals in order: the best costs, and how low each can go.

No goal is weighted against another, so their ranges do not multiply. The supervisor sees one
objective to minimise, the rank, whose digits are the costs of the goals.
"""

from operator import le

from fzn2amo.lower.domains.box import UNBOUNDED

RADIX = 2 * UNBOUNDED

Costs = tuple[int, ...]


class Ranks:
    def __init__(self, count: int) -> None:
        self.best: Costs = ()  # of the best solution of any process
        self._count = count
        # A floor holds for the next goal wherever the goals before it cost at most the key.
        self._floors: dict[Costs, int] = {}

    def improve(self, costs: Costs) -> bool:
        if is_better := not self.best or costs < self.best:
            self.best = costs
        return is_better

    def add_floor(self, limits: Costs, floor: int) -> None:
        self._floors[limits] = max(floor, self._floors.get(limits, floor))

    def add_bound(self, rank: int) -> None:
        costs = self.costs(rank)
        for place, cost in enumerate(costs):
            self.add_floor(costs[:place], cost)

    def floor(self, limits: Costs) -> int | None:
        """Of the goal that follows these limits."""
        floors = [
            floor
            for key, floor in self._floors.items()
            if len(key) == len(limits) and all(map(le, limits, key)) and floor > -UNBOUNDED
        ]
        return max(floors, default=None)

    def is_settled(self, place: int) -> bool:
        """Whether this goal is at its best, as long as those before it do not improve."""
        floor = self.floor(self.best[:place]) if self.best else None
        return floor is not None and floor >= self.best[place]

    def bound(self) -> int:
        """No solution has a lower rank."""
        place = next((k for k in range(self._count) if not self.is_settled(k)), self._count)
        settled = self.best[:place]
        floor = self.floor(settled)
        return self.rank(settled if floor is None else (*settled, floor))

    def rank(self, costs: Costs) -> int:
        """The least rank of a solution whose costs begin with these."""
        rank = 0
        for place in range(self._count):
            rank = rank * RADIX + (costs[place] + UNBOUNDED if place < len(costs) else 0)
        return rank

    def costs(self, rank: int) -> Costs:
        costs = []
        for _ in range(self._count):
            rank, digit = divmod(rank, RADIX)
            costs.append(digit - UNBOUNDED)
        return tuple(reversed(costs))

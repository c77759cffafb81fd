"""What MiniZinc's globals mean, written from its handbook. An absent value is None."""

from itertools import combinations


class Array(list):
    """A list that knows its first index."""

    def __init__(self, entries, first=1):
        super().__init__(entries)
        self.first = first


def indices(array):
    first = getattr(array, "first", 1)
    return range(first, first + len(array))


def _present(starts, *columns):
    return [task for task in zip(starts, *columns, strict=True) if task[0] is not None]


def _loads(tasks):
    """The usage at each moment at which it may change and some task runs."""
    for time in {start + offset for start, duration, _ in tasks for offset in (0, duration)}:
        if running := [usage for start, length, usage in tasks if start <= time < start + length]:
            yield sum(running)


def cumulative(starts, durations, usages, capacity):
    return max(_loads(_present(starts, durations, usages)), default=0) <= capacity


def fzn_cumulatives(starts, durations, usages, machines, bounds, is_upper, first):
    tasks = _present(starts, durations, usages, machines)
    return all(
        load <= bound if is_upper else load >= bound
        for machine, bound in enumerate(bounds, first)
        for load in _loads([task[:3] for task in tasks if task[3] == machine])
    )


def disjunctive(starts, durations):
    return min(durations) >= 0 and cumulative(starts, durations, [1] * len(starts), 1)


def disjunctive_strict(starts, durations):
    pairs = combinations(_present(starts, durations), 2)
    return min(durations) >= 0 and all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


def span(start, duration, starts, durations):
    tasks = _present(starts, durations)
    if not tasks:
        return start is None and duration == 0
    return start == min(tasks)[0] and start + duration == max(map(sum, tasks))


def alternative(start, duration, starts, durations):
    return len(_present(starts)) <= 1 and span(start, duration, starts, durations)


def diffn_k(corners, sizes):
    return all(
        any(x + w <= y or y + v <= x for x, w, y, v in zip(*box, *other, strict=True))
        for box, other in combinations(zip(corners, sizes, strict=True), 2)
    )


def diffn_nonstrict_k(corners, sizes):
    solid = [i for i, size in enumerate(sizes) if all(size)]
    return diffn_k([corners[i] for i in solid], [sizes[i] for i in solid])


def _packed(numbers, bins, weights):
    """The load of each bin, or None if an item is in none of them."""
    items = _present(bins, weights)
    if all(place in numbers for place, _ in items):
        return [sum(weight for place, weight in items if place == number) for number in numbers]
    return None


def bin_packing_capa(capacities, bins, weights):
    loads = _packed(indices(capacities), bins, weights)
    return loads is not None and all(map(int.__le__, loads, capacities))


def bin_packing_load(loads, bins, weights):
    return loads == _packed(indices(loads), bins, weights)


fzn_cumulatives_opt = fzn_cumulatives
fzn_bin_packing_capa_opt = bin_packing_capa
fzn_bin_packing_load_opt = bin_packing_load

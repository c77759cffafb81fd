"""Sums that hold, read as differences of two integers each, go round a cycle that gains."""

from itertools import permutations


def refutes(box, sums):
    edges = [edge for guard, *rest in sums if box.holds(guard) for edge in _edges(box, *rest)]
    heights = dict.fromkeys([node for edge in edges for node in edge[:2]], 0)
    for _ in range(len(heights) + 1):
        before = dict(heights)
        for source, target, gain in edges:
            heights[target] = max(heights[target], heights[source] + gain)
        if heights == before:
            return False
    return True


def _edges(box, variables, weights, limit):
    """`target >= source + gain`, with the other terms at their least."""
    terms = [(own ^ (w < 0), abs(w)) for own, w in zip(variables, weights, strict=True) if w]
    excess = sum(weight * box.least(own) for own, weight in terms) - limit
    for (source, weight), (other, same) in permutations(terms, 2):
        if weight == same and source < 0 and other < 0:
            rest = excess - weight * (box.least(source) + box.least(other))
            yield source, other ^ 1, -(-rest // weight)

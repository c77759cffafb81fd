"""Sums, look-ups and maxima, read as differences of two integers each, leave no solution.

A rule says that its target is at least one of its sources, each with a gain. A source of `None`
is the constant 0.
"""

from itertools import permutations


def refutes(box, sums, propagators):
    rules = [rule for guard, *rest in sums if box.holds(guard) for rule in _of_sum(box, *rest)]
    for name, _, arguments in propagators:
        if name in _READERS:
            rules += _READERS[name](box, *arguments)
    edges = [(target, *sources[0]) for target, sources in rules if len(sources) == 1]
    return _fails(box, edges, [rule for rule in rules if len(rule[1]) != 1])


def _fails(box, edges, choices):
    """The least solution of the edges; then each way to mend a rule that it breaks."""
    heights = {None: 0}

    def height(variable):
        return heights[variable] if variable in heights else box.least(variable)

    for _ in range(len(edges) + 2):
        before = dict(heights)
        for target, source, gain in edges:
            heights[target] = max(height(target), height(source) + gain)
        if heights == before:
            break
    else:
        return True
    if any(heights[target] > -box.least(target ^ 1) for target, _, _ in edges):
        return True
    for target, sources in choices:
        if all(height(target) < height(source) + gain for source, gain in sources):
            return all(_fails(box, [*edges, (target, *way)], choices) for way in sources)
    return False


def _of_sum(box, variables, weights, limit):
    """With the other terms at their least."""
    terms = [(x ^ (w < 0), abs(w)) for x, w in zip(variables, weights, strict=True) if w]
    excess = sum(weight * box.least(x) for x, weight in terms) - limit
    for (source, weight), (other, same) in permutations(terms, 2):
        if weight == same and source < 0 and other < 0:
            rest = excess - weight * (box.least(source) + box.least(other))
            yield other ^ 1, [(source, -(-rest // weight))]


def _at_least_one(box, result, operands, sign):
    """`sign * result >= sign * operand`, for one of the operands."""
    variable, scale, shift = result
    sources = []
    for operand in operands:
        source, its_scale, its_shift = operand
        if source < 0 and abs(its_scale) == abs(scale):
            source, rest = source ^ (sign * its_scale < 0), sign * its_shift
        else:
            source, rest = None, box.lo(operand) if sign > 0 else -box.hi(operand)
        sources.append((source, -((sign * shift - rest) // abs(scale))))
    return variable ^ (sign * scale < 0), sources


def _of_element(box, selectors, entries, result):
    cases = list(zip(selectors, entries, strict=True))
    left = [entry for selector, entry in cases if not box.holds(-selector)]
    for sign in (1, -1):
        yield _at_least_one(box, result, left, sign)
        for entry in (entry for selector, entry in cases if box.holds(selector)):
            yield _at_least_one(box, result, [entry], sign)
            yield _at_least_one(box, entry, [result], sign)


def _of_maximum(box, result, operands):
    yield _at_least_one(box, result, operands, -1)


_READERS = {"element": _of_element, "maximum": _of_maximum}

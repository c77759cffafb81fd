"""Exactly one selector holds, and the result equals its entry."""


def refutes(box, selectors, entries, result):
    cases = list(zip(selectors, entries, strict=True))
    chosen = [entry for selector, entry in cases if box.holds(selector)]
    if chosen:
        return any(_differ(box, entry, result) for entry in chosen)
    return all(box.holds(-selector) or _differ(box, entry, result) for selector, entry in cases)


def _differ(box, entry, result):
    lo, hi = max(box.lo(entry), box.lo(result)), min(box.hi(entry), box.hi(result))
    variable, scale, shift = entry
    barred = [
        scale * (value if subject == variable else -value) + shift
        for subject, value, holds in box.equalities()
        if subject == variable | 1 and not holds
    ]
    return lo > hi or (lo == hi and lo in barred)

"""What tasks must spend within a window fits its area."""


def refutes(box, tasks, capacity):
    room, tasks = max(box.hi(capacity), 0), box.tasks(tasks)
    return any(
        sum(_spent(task, first, end) for task in tasks) > room * (end - first)
        for first, end in _windows(tasks)
        if first < end
    )


def _spent(task, first, end):
    earliest, latest, length, height = task
    inside = min(min(begin + length, end) - max(begin, first) for begin in (earliest, latest))
    return height * max(inside, 0)


def _windows(tasks):
    """Those at which the excess can peak (Baptiste, Le Pape and Nuijten, 1999)."""
    times = {time for lo, hi, length, _ in tasks for time in (lo, hi, lo + length, hi + length)}
    yield from ((first, end) for first in times for end in times)
    for lo, hi, length, _ in tasks:
        for time in times:
            yield sorted((time, lo + hi + length - time))

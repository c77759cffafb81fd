"""Each task has a place beside the parts of the others that are certain."""


def refutes(box, tasks, capacity):
    room, tasks = box.hi(capacity), box.tasks(tasks)
    parts = [(latest, earliest + length, height) for earliest, latest, length, height in tasks]
    return room < 0 or any(
        not _has_place(task, parts[:index] + parts[index + 1 :], room)
        for index, task in enumerate(tasks)
    )


def _has_place(task, parts, room):
    earliest, latest, length, height = task
    parts = [part for part in parts if part[0] < part[1]]

    def fits(start):
        times = [start, *(first for first, _, _ in parts if start < first < start + length)]
        loads = (sum(usage for first, end, usage in parts if first <= time < end) for time in times)
        return max(loads) + height <= room

    return any(map(fits, [earliest, *(end for _, end, _ in parts if earliest < end <= latest)]))

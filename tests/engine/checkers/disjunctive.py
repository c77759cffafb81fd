"""The tasks can run one after another, in some order."""


def refutes(box, tasks):
    named = [
        (start, duration, (2, 1, 0), present)
        for start, duration, _, present in tasks
        if box.names(start)
    ]
    tasks = box.tasks(named)
    # For each set of tasks that is left, the earliest time at which the others can be done.
    states = {frozenset(range(len(tasks))): min((task[0] for task in tasks), default=0)}
    for _ in tasks:
        earlier, states = states, {}
        for left, time in earlier.items():
            if all(time <= tasks[own][1] for own in left):
                for own in left:
                    end = max(time, tasks[own][0]) + tasks[own][2]
                    states[left - {own}] = min(end, states.get(left - {own}, end))
    return not states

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
            if all(time <= tasks[index][1] for index in left):
                for next_task in left:
                    end = max(time, tasks[next_task][0]) + tasks[next_task][2]
                    states[left - {next_task}] = min(end, states.get(left - {next_task}, end))
    return not states

"""In a permutation with one cycle besides loops, each visited node reaches every other."""


def refutes(box, arcs, visited):
    taken = [[head for head, literal in leaving if box.holds(literal)] for leaving in arcs]
    entered = {head for heads in taken for head in heads}
    if len(entered) < sum(map(len, taken)):
        return True
    closed = entered | {node for node, literal in enumerate(visited) if box.holds(-literal)}
    heads = [
        chosen or [head for head, arc in leaving if not (box.holds(-arc) or head in closed)]
        for chosen, leaving in zip(taken, arcs, strict=True)
    ]
    heads = [[] if box.holds(-node) else row for node, row in zip(visited, heads, strict=True)]
    needed = {node for node, literal in enumerate(visited) if taken[node] or box.holds(literal)}
    return any(not needed <= _reached(heads, node) for node in needed)


def _reached(heads, start):
    reached, pending = {start}, [start]
    while pending:
        fresh = set(heads[pending.pop()]) - reached
        reached |= fresh
        pending += fresh
    return reached

"""In a permutation with one cycle besides loops, each visited node reaches every other."""


def refutes(box, arcs, visited):
    taken = [[head for head, literal in outgoing if box.holds(literal)] for outgoing in arcs]
    heads = [
        chosen or [head for head, literal in outgoing if not box.holds(-literal)]
        for chosen, outgoing in zip(taken, arcs, strict=True)
    ]
    needed = {node for node, literal in enumerate(visited) if taken[node] or box.holds(literal)}
    return any(not needed <= _reached(heads, node) for node in needed)


def _reached(heads, start):
    reached, pending = {start}, [start]
    while pending:
        fresh = set(heads[pending.pop()]) - reached
        reached |= fresh
        pending += fresh
    return reached

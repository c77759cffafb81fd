"""No cycle of fixed successors leaves out a node that is visited."""


def refutes(box, successors, visited):
    fixed = {tail: box.lo(x) for tail, x in enumerate(successors) if box.lo(x) == box.hi(x)}
    needed = {node for node, literal in enumerate(visited) if box.holds(literal)}
    for start, node in fixed.items():
        cycle = [start]
        while node in fixed and node not in cycle:
            cycle.append(node)
            node = fixed[node]
        if node == start and len(cycle) > 1 and not needed <= set(cycle):
            return True
    return False

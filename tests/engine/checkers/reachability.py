"""The arcs that are left lead to each chosen node, from a root or else from each chosen node."""


def refutes(box, arcs, nodes, roots):
    chosen = {node for node, literal in enumerate(nodes) if box.holds(literal)}
    possible = [node for node, literal in enumerate(roots) if not box.holds(-literal)]
    starts = [possible] if roots else [[node] for node in chosen]
    return any(not chosen <= _reached(box, arcs, nodes, list(start)) for start in starts)


def _reached(box, arcs, nodes, pending):
    reached = set()
    while pending:
        node = pending.pop()
        if node not in reached and not box.holds(-nodes[node]):
            reached.add(node)
            pending += [head for head, literal in arcs[node] if not box.holds(-literal)]
    return reached

"""Each demand has enough true literals, and each capacity few enough."""


def refutes(box, demands, capacities, edges, share):
    need = [sum(step <= box.lo(bound) for step in steps) for bound, steps in demands]
    room = [sum(step <= box.hi(bound) for step in steps) for bound, steps in capacities]
    unused, used = [], []
    for literal, demand, capacity in edges:
        if box.holds(literal):
            need[demand] -= 1
            room[capacity] -= 1
        elif not box.holds(-literal):
            unused.append((demand, capacity))

    def serve(demand, seen):
        for edge in [edge for edge in unused if edge[0] == demand]:
            if edge[1] not in seen:
                seen.add(edge[1])
                if make_room(edge[1], seen):
                    unused.remove(edge)
                    used.append(edge)
                    return True
        return False

    def make_room(capacity, seen):
        if room[capacity] > 0:
            room[capacity] -= 1
            return True
        for edge in [edge for edge in used if edge[1] == capacity]:
            if serve(edge[0], seen):
                used.remove(edge)
                unused.append(edge)
                return True
        return False

    units = [demand for demand, count in enumerate(need) for _ in range(count)]
    return min(room) < 0 or not all(serve(demand, set()) for demand in units)

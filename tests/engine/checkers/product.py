"""`left * right = result`."""


def refutes(box, left, right, result):
    corners = [a * b for a in (box.lo(left), box.hi(left)) for b in (box.lo(right), box.hi(right))]
    return max(corners) < box.lo(result) or min(corners) > box.hi(result)

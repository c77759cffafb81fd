"""`left * right = result`."""


def refutes(box, left, right, result):
    corners = [a * b for a in (box.lo(left), box.hi(left)) for b in (box.lo(right), box.hi(right))]
    if left == right:
        lo, hi = box.lo(left), box.hi(left)
        corners = [lo * lo, hi * hi] + [0] * (lo < 0 < hi)
    return max(corners) < box.lo(result) or min(corners) > box.hi(result)

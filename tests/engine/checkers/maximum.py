"""The result is at most the greatest operand."""


def refutes(box, result, operands):
    return all(box.hi(operand) < box.lo(result) for operand in operands)

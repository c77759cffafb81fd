"""Products, quotients, remainders and powers.

A function of one small variable becomes a view. The rest becomes clauses while the operands are
small, and linear equalities over their values or their bits when they are wide.
"""

from fzn2amo.lower.arithmetic import division, power, product

__all__ = ["division", "power", "product"]

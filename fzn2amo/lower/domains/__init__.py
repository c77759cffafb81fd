"""Domains for the integer variables that are declared without one.

Bounds follow from the constraints where they can. The rest are assumed, and `Domains` says which,
so that no verdict need rest on them.
"""

from fzn2amo.lower.domains.inference import (
    Domains,
    Wanted,
    first_domains,
    narrow_domains,
    needed_ranges,
    wider_domains,
)

__all__ = ["Domains", "Wanted", "first_domains", "narrow_domains", "needed_ranges", "wider_domains"]

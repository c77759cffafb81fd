"""Decides whether a model gets a relaxation, and makes it."""

from fzn2amo import parameters
from fzn2amo.detect.grouped import Group
from fzn2amo.engine import Engine
from fzn2amo.model import Sum
from fzn2amo.native._core import Relaxation
from fzn2amo.relax.rows import Rows, entry_count

# A short sum is worth a relaxation too if it is this wide.
_WIDE = 100_000


def relax(engine: Engine, groups: list[Group], probes: bool) -> Relaxation | None:
    """None if the model is not made of sums, or is too large."""
    totals = [posted.total for posted in engine.sums if engine.native.value(posted.guard) > 0]
    if engine.objective is not None:
        totals.append(engine.objective.total)
    entries = sum(map(entry_count, totals))
    if entries > parameters.lp.most_entries or not any(map(_is_long, totals)):
        return None
    rows = Rows(engine, probes)
    rows.add_objective()
    rows.add_sums()
    rows.add_clauses(groups)
    rows.add_globals()
    return rows.post()


def _is_long(total: Sum) -> bool:
    lo, hi = total.bounds()
    return len(total) >= parameters.lp.fewest_terms or (len(total) > 2 and hi - lo >= _WIDE)

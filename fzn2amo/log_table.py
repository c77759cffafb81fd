"""The table of `-v`. The supervisor puts the time before each line."""

_WIDTH = 12
HEADER = f"{'best':>{_WIDTH}} {'bound':>{_WIDTH}} {'gap':>8}  found by"


def row(best: float | None, bound: float | None, finder: str) -> str:
    gap = "-"
    if best is not None and bound is not None:
        gap = f"{abs(best - bound) / (max(abs(best), abs(bound)) or 1):.2%}"
    return f"{_cell(best)} {_cell(bound)} {gap:>8}  {finder}"


def _cell(value: float | None) -> str:
    text = "-" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
    return text.rjust(_WIDTH)

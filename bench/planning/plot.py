"""Each run's objective over time, beside the best known value."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bench.planning.runs import Run

_COLUMNS = 4


def draw(runs: Sequence[Run], path: Path) -> None:
    columns, rows = min(len(runs), _COLUMNS), -(-len(runs) // _COLUMNS)
    figure = Figure(figsize=(3.4 * columns, 2.6 * rows), layout="constrained")
    for index, run in enumerate(runs, 1):
        _draw_run(figure.add_subplot(rows, columns, index), run)
    figure.savefig(path, format="svg")


def _draw_run(axes: Axes, run: Run) -> None:
    instance = run.instance
    title = instance.name + (f", {instance.scale} times the size" if instance.scale > 1 else "")
    axes.set_title(title, fontsize="medium", parse_math=False)
    axes.set(xlim=(0, run.limit), xlabel="seconds (grey: loading)")
    axes.axvspan(0, run.load_seconds, color="0.92")
    if run.plans:
        seconds, values = zip(*run.plans, strict=True)
        axes.step([*seconds, run.limit], [*values, values[-1]], where="post", label="fzn2amo")
    else:
        axes.text(0.5, 0.7, "no plan", ha="center", transform=axes.transAxes)
    if instance.best_known is not None:
        axes.axhline(instance.best_known, color="black", linestyle=":", label="best known")
        axes.legend(frameon=False, fontsize="small")
    axes.grid(alpha=0.3)

"""Cactus and scatter plots of a contest."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, MaxNLocator, NullFormatter

from bench.cases import by_family
from bench.judge.scoring import Contest

_MARKERS = "osD^vP<X>*"
_UNFINISHED = 1.6  # where an unfinished run is drawn, in time limits


def draw_cactus(contest: Contest, path: Path) -> None:
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    left = _time_axis_start(contest)
    for label in contest.labels:
        times = sorted(filter(None, (contest.finishing_time(label, c) for c in contest.cases)))
        counts = [*range(len(times) + 1), len(times)]
        axes.step([left, *times, contest.limit], counts, where="post", label=_plain(label))
    axes.set(xscale="log", xlim=(left, contest.limit), ylim=(0, len(contest.cases) * 1.02))
    axes.set(xlabel="seconds, whole command", ylabel=f"cases finished, of {len(contest.cases)}")
    _mark_seconds(axes.xaxis)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=130)


def draw_scatter(contest: Contest, path: Path) -> None:
    """One panel for each rival of the first entrant, which is faster below the diagonal."""
    first, *rivals = contest.labels
    figure = Figure(figsize=(4.2 * len(rivals) + 1.8, 4.2), layout="constrained")
    for index, rival in enumerate(rivals, 1):
        axes = figure.add_subplot(1, len(rivals), index)
        _scatter(axes, contest, rival, first)
    handles, families = axes.get_legend_handles_labels()
    if 1 < len(families) <= len(_MARKERS):
        figure.legend(handles, families, loc="outside right center", frameon=False)
    figure.savefig(path, dpi=130)


def _scatter(axes: Axes, contest: Contest, across: str, up: str) -> None:
    unfinished = _UNFINISHED * contest.limit
    span = (_time_axis_start(contest), 1.4 * unfinished)
    for index, (family, cases) in enumerate(by_family(contest.cases).items()):
        xs, ys = (
            [contest.finishing_time(label, case) or unfinished for case in cases]
            for label in (across, up)
        )
        marker = _MARKERS[index % len(_MARKERS)]
        axes.scatter(xs, ys, s=24, alpha=0.7, marker=marker, label=_plain(family), zorder=2)
    axes.plot(span, span, color="grey", linewidth=0.8)
    for shade in (axes.axhspan, axes.axvspan):
        shade(contest.limit, span[1], color="0.92", zorder=0)
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span)
    axes.set(
        xlabel=f"{_plain(across)}, seconds (grey: unfinished)", ylabel=f"{_plain(up)}, seconds"
    )
    _mark_seconds(axes.xaxis)
    _mark_seconds(axes.yaxis)


def _mark_seconds(axis: Axis) -> None:
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_formatter(NullFormatter())


def _time_axis_start(contest: Contest) -> float:
    return 0.7 * min(run.seconds for run in contest.runs.values())


def _plain(text: str) -> str:
    """Matplotlib reads text between dollar signs as a formula."""
    return text.replace("$", r"\$")

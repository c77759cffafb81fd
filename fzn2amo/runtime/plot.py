"""`--plot`: the progress of a run, or a Pareto front, as a small SVG with no dependency."""

import math
from collections.abc import Sequence
from html import escape

Point = tuple[float, ...]

_WIDTH, _HEIGHT = 640, 420
_LEFT, _RIGHT, _TOP, _BOTTOM = 90, 610, 40, 360
_BLUE, _ORANGE = "#1f63b5", "#d9730d"


class _Axis:
    def __init__(self, values: Sequence[float], start: int, end: int) -> None:
        least, most = min(values, default=0), max(values, default=1)
        margin = (most - least) / 25 or max(abs(most) / 25, 1)
        self._least, self._span = least - margin, most - least + 2 * margin
        self._start, self._length = start, end - start

    def at(self, value: float) -> float:
        return round(self._start + self._length * (value - self._least) / self._span, 1)

    def ticks(self) -> list[float]:
        unit = 10 ** math.floor(math.log10(self._span / 6))
        step = next(unit * each for each in (1, 2, 5, 10) if self._span / (unit * each) <= 8)
        first = math.ceil(self._least / step)
        return [k * step for k in range(first, first + 9) if k * step <= self._least + self._span]


def draw_progress(best: list[Point], bounds: list[Point], seconds: float) -> str:
    """Each point is a time and a value. A bound far from every solution is cut off."""
    values = [value for _, value in best or bounds] + [value for _, value in bounds[-1:]]
    x, y = _Axis([0, seconds], _LEFT, _RIGHT), _Axis(values, _BOTTOM, _TOP)
    marks = []
    for name, points, colour, place in ("best", best, _BLUE, 0), ("bound", bounds, _ORANGE, 60):
        if points := [point for point in points if _TOP <= y.at(point[1]) <= _BOTTOM]:
            steps = "".join(f"H{x.at(time)}V{y.at(value)}" for time, value in points[1:])
            path = f"M{x.at(points[0][0])} {y.at(points[0][1])}{steps}H{x.at(seconds)}"
            marks.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
            marks.append(_text(_LEFT + place, _TOP - 12, name, f'fill="{colour}"'))
    marks += [
        _dot(x.at(time), y.at(value), 2.5, f"{value} at {time:.2f} s") for time, value in best
    ]
    return _figure(x, y, ("seconds", "objective"), marks)


def draw_front(names: Sequence[str], points: Sequence[Point]) -> str:
    """A third goal is the size of each dot."""
    x = _Axis([point[0] for point in points], _LEFT, _RIGHT)
    y = _Axis([point[1] for point in points], _BOTTOM, _TOP)
    size = _Axis([point[-1] for point in points], 3, 12)
    marks = [_text(_LEFT, _TOP - 12, f"a larger dot has more {name}") for name in names[2:]]
    for point in points:
        title = ", ".join(f"{name} = {value}" for name, value in zip(names, point, strict=True))
        radius = size.at(point[2]) if len(point) > 2 else 5
        marks.append(_dot(x.at(point[0]), y.at(point[1]), radius, title))
    return _figure(x, y, names, marks)


def _figure(x: _Axis, y: _Axis, names: Sequence[str], marks: list[str]) -> str:
    middle, centred = (_TOP + _BOTTOM) // 2, 'text-anchor="middle"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text((_LEFT + _RIGHT) // 2, _BOTTOM + 45, names[0], centred),
        _text(18, middle, names[1], f'{centred} transform="rotate(-90 18 {middle})"'),
    ]
    for tick in x.ticks():
        parts.append(f'<path d="M{x.at(tick)} {_TOP}V{_BOTTOM}" stroke="#ddd"/>')
        parts.append(_text(x.at(tick), _BOTTOM + 20, f"{tick:.8g}", centred))
    for tick in y.ticks():
        parts.append(f'<path d="M{_LEFT} {y.at(tick)}H{_RIGHT}" stroke="#ddd"/>')
        parts.append(_text(_LEFT - 8, y.at(tick) + 4, f"{tick:.8g}", 'text-anchor="end"'))
    return "\n".join([*parts, *marks, "</svg>\n"])


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'


def _dot(x: float, y: float, radius: float, title: str) -> str:
    style = f'fill="{_BLUE}" fill-opacity="0.75"'
    return f'<circle cx="{x}" cy="{y}" r="{radius}" {style}><title>{escape(title)}</title></circle>'

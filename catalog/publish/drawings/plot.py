"""Draws a Chart."""

import math

import numpy as np

from catalog.chart import Chart, Curve
from catalog.geometry.arrays import Array
from catalog.publish.drawings.drawing import DASHED, GRAY, INK, RULE, WHITE, Drawing, Label, Path, Pen, tint
from catalog.publish.drawings.fonts import shortened, text_width, wrapped
from catalog.publish.language import Language

# Distinct under the common color blindnesses; beyond these, the shape of the dots tells curves apart.
HUES = ("#14507a", "#d55e00", "#00876c", "#b04a8f", "#8a6d00", "#3d9bd1", "#555555", "#7b52c7", "#c02942")
_LEFT, _TOP, _BELOW, _SMALL = 40.0, 17.0, 27.0, 6.8


def plot_area(width: float, height: float) -> tuple[complex, complex]:
    """Return the corner and the size of the part of a chart that shows its window."""
    return complex(_LEFT, _TOP), complex(width - _LEFT - 6, height)


def plot(chart: Chart, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return the chart with a plot area `height` high, and its legend below."""
    corner, size = plot_area(width, height)
    area, drawing = Drawing(size.real, size.imag), Drawing(width, 0)
    left, right, low, high = _window(chart)

    def to_page(x: Array, y: Array) -> Array:
        x = np.searchsorted(chart.steps, x) if chart.steps else x
        return (x - left) / (right - left) * area.width + 1j * np.clip((high - y) / (high - low), -50, 50) * height

    for shaded in chart.areas:
        if shaded.rings:
            area.shape(*(to_page(*ring.T) for ring in shaded.rings), pen=_shade(color, shaded.strong))
    steps = chart.steps[:: math.ceil(len(chart.steps) / 10) or 1]
    for value, text in [(step, say(step)) for step in steps] or _ticks(left, right, area.width / 42, say):
        x = float(to_page(np.array(value), np.array(low)).real)
        area.line(x, x + 1j * height, pen=Pen(RULE, 0.25))
        drawing.text(corner + x + 1j * (height + 9), text, _SMALL, GRAY, align=0.5)
    for value, text in _ticks(low, high, height / 15, say):
        y = 1j * (high - value) / (high - low) * height
        area.line(y, y + area.width, pen=Pen(RULE, 0.25))
        drawing.text(corner + y - 3 + 2.3j, text, _SMALL, GRAY, align=1.0)
    tags: list[complex] = []
    for curve in chart.curves:
        _draw(area, curve, to_page(curve.x, curve.y), say, tags)
    if chart.mark and np.isfinite(chart.mark).all():
        _mark(area, complex(to_page(*np.array(chart.mark))))
    drawing.place(corner, area, clipped=True)
    drawing.box(corner, complex(area.width, height), Pen(GRAY, 0.4))
    drawing.text(9j, shortened(say(chart.title), width, 8.5, True), 8.5, color, bold=True)
    drawing.text(corner + area.width / 2 + 1j * (height + 20), say(chart.x_label), 7, align=0.5)
    drawing.items.append(Label(7 + 1j * (_TOP + height / 2), say(chart.y_label), 7, align=0.5, upright=True))
    drawing.height = _legend(drawing, chart, say, color, _TOP + height + _BELOW + 5)
    return drawing


def _window(chart: Chart) -> tuple[float, float, float, float]:
    if chart.window:
        return chart.window
    limits: list[float] = []
    for values in (
        np.concatenate([c.x for c in chart.curves]),
        np.concatenate([chart.y_shown, *(c.y for c in chart.curves)]),
    ):
        finite = values[np.isfinite(values)]
        low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
        margin = max(0.07 * (high - low), 1e-3 * abs(high), 1e-4)
        limits += [low - margin, high + margin]
    return (
        (-0.4, len(chart.steps) - 0.6, limits[2], limits[3])
        if chart.steps
        else (limits[0], limits[1], limits[2], limits[3])
    )


def _ticks(low: float, high: float, most: float, say: Language) -> list[tuple[float, str]]:
    rough = (high - low) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    return [
        (n * step, say.fixed(n * step, decimals)) for n in range(math.ceil(low / step), math.floor(high / step) + 1)
    ]


def _shade(color: str, strong: bool) -> Pen:
    return Pen(None, fill=tint(color, 0.42 if strong else 0.15))


def _pen(curve: Curve) -> Pen:
    return Pen(HUES[curve.hue % len(HUES)], 0.9, dash=DASHED if curve.dashed else ())


def _draw(area: Drawing, curve: Curve, points: Array, say: Language, tags: list[complex]) -> None:
    finite = np.isfinite(points)
    if curve.line:
        pieces = (piece[np.isfinite(piece)] for piece in np.split(points, np.flatnonzero(~finite)))
        if lines := [_decimated(piece) for piece in pieces if len(piece) > 1]:
            area.items.append(Path(lines, _pen(curve)))
    if curve.dots:
        for point in points[finite]:
            _dot(area, point, curve.hue)
    inside = points[
        finite & (abs(points.real / area.width - 0.5) < 0.46) & (abs(points.imag / area.height - 0.5) < 0.46)
    ]
    if curve.tag and inside.size:
        # As far from the other tags as it gets, up to a point; and then near the middle.
        free = np.min([np.full(len(inside), 30.0), *(np.abs(inside - tag) for tag in tags)], axis=0)
        tags.append(inside[np.argmax(free - 0.03 * np.abs(inside - complex(area.width, area.height) / 2))])
        area.circle(tags[-1], 4.3, Pen(_pen(curve).stroke, 0.6, WHITE))
        area.text(tags[-1] + 2.2j, say(curve.tag), 6.2, HUES[curve.hue % len(HUES)], bold=True, align=0.5)


def _decimated(points: Array) -> Array:
    """Keep the lowest and highest point of each stretch of a line that has more points than the page can show."""
    if len(points) < 2000:
        return points
    parts = np.array_split(points, 500)
    return np.concatenate([part[sorted((part.imag.argmin(), part.imag.argmax()))] for part in parts])


def _dot(drawing: Drawing, at: complex, hue: int) -> None:
    pen, corners = Pen(None, fill=HUES[hue % len(HUES)]), (12, 4, 3, 5)[hue % 4]
    drawing.shape(
        at - (2 if corners == 12 else 2.7) * 1j * np.exp(2j * math.pi * np.arange(corners) / corners), pen=pen
    )


def _mark(drawing: Drawing, at: complex) -> None:
    drawing.circle(at, 3.2, Pen(INK, 1.0, WHITE))
    drawing.circle(at, 1.2, Pen(None, fill=INK))


def _legend(drawing: Drawing, chart: Chart, say: Language, color: str, y: float) -> float:
    x = 0.0

    def entry(text: str) -> complex:
        nonlocal x, y
        text = shortened(text, drawing.width - 24, _SMALL)
        length = 19 + text_width(text, _SMALL)
        if x and x + length > drawing.width:
            x, y = 0.0, y + 9.5
        drawing.text(complex(x + 19, y), text, _SMALL)
        x += length + 9
        return complex(x - length - 9, y - 2.3)

    labeled: dict[str, Curve] = {}
    for curve in chart.curves:
        labeled.setdefault(f"{say(curve.tag)} {say(curve.label)}".strip(), curve)
    for text, curve in labeled.items():
        at = entry(text)
        if curve.line:
            drawing.line(at, at + 15, pen=Pen(_pen(curve).stroke, 0.9) if curve.tag else _pen(curve))
        if curve.dots:
            _dot(drawing, at + 7.5, curve.hue)
    for shaded in chart.areas:
        drawing.box(entry(say(shaded.label)) - 3j, 15 + 6j, _shade(color, shaded.strong))
    if chart.mark:
        _mark(drawing, entry(say(chart.mark_label)) + 7.5)
    for line in wrapped(say(chart.note), drawing.width, _SMALL) if chart.note else ():
        y += 9.5
        drawing.text(1j * y, line, _SMALL, GRAY)
    return y + 4

"""Draws Bars."""

from catalog.chart import Bars
from catalog.publish.drawings.drawing import GRAY, INK, Drawing, Pen, tint
from catalog.publish.drawings.fonts import shortened, text_width, wrapped
from catalog.publish.language import Language

_TOP, _STEP, _THICK, _SIZE = 19.0, 17.6, 12.0, 7.4


def bar_chart(chart: Bars, say: Language, color: str, width: float) -> Drawing:
    """The least bar is in full color. One that would dwarf the others is cut short, and ends in a point."""
    drawing, values = Drawing(width, 0), sorted(value for _, value in chart.bars)
    drawing.text(9j, shortened(say(chart.title), width, 8.5, True), 8.5, color, bold=True)
    labels = [shortened(say(label), width / 3, _SIZE, True) for label, _ in chart.bars]
    left = max(text_width(label, _SIZE, True) for label in labels) + 6
    room, full = width - left - 40, min(values[-1], 2.5 * values[len(values) // 2]) or values[-1] or 1.0
    for index, (label, (_, value)) in enumerate(zip(labels, chart.bars, strict=True)):
        corner, least = complex(left, _TOP + index * _STEP), value == values[0]
        length, point = room * min(value / full, 1), 5 * (value > full)
        edge = (length - point, length + 0.5j * _THICK, length - point + 1j * _THICK)
        pen = Pen(None, fill=color if least else tint(color, 0.3))
        drawing.shape([corner + offset for offset in (0, *edge, 1j * _THICK)], pen=pen)
        baseline = corner + 1j * (_THICK - 3.3)
        drawing.text(baseline - 5, label, _SIZE, bold=least, align=1.0)
        drawing.text(baseline + length + 4, say.value(chart.key, value), _SIZE, bold=least)
    drawing.height = _TOP + len(labels) * _STEP
    drawing.line(complex(left, _TOP - 3), complex(left, drawing.height - 4), pen=Pen(INK, 0.5))
    for line in wrapped(say(chart.note), width, 6.8):
        drawing.height += 9.5
        drawing.text(1j * drawing.height, line, 6.8, GRAY)
    drawing.height += 4
    return drawing

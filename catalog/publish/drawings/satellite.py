"""The drawing of a stepped satellite as one part: its blank, and the timing of its steps."""

import cmath
import math

from catalog.product.axial_layout import axial_layout
from catalog.publish.drawings.drawing import AXIS, DASHED, GRAY, INK, OUTLINE, THIN, WHITE, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, Shapes, fill_of, scale_words, standard_scale
from catalog.publish.drawings.marks import datum, diameter_words, timing_mark
from catalog.publish.drawings.section import Section
from catalog.publish.language import Language
from catalog.text import Text

_ABOVE, _BELOW, _BESIDE = 36.0, 46.0, 190.0  # points for the dimensions
_LEAST_ANGLE = math.radians(10)  # at which a clocking is drawn, so that its sense can be seen


def satellite_views(shapes: Shapes, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return both steps from the front with their marks, and the axial section at the same scale."""
    size, length = max(map(shapes.outside, shapes.topology.steps)), shapes.geometry.satellite_width
    scale = min(standard_scale(size, height - _ABOVE - _BELOW), standard_scale(size + length, width - _BESIDE))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, size * unit + _ABOVE + _BELOW)
    left = (width - (size + length) * unit - _BESIDE) / 2 + 8
    center = complex(left + size * unit / 2, _ABOVE + size * unit / 2)
    _timing(drawing, shapes, say, color, center, unit)
    front = axial_layout(shapes.stage).satellite.start
    _blank(Section(drawing, center + (size / 2 - front) * unit + 120, unit), shapes, say, color)
    captions = [
        Text(
            "{scale}. The steps from the front, and the axial section with the front on the left.",
            scale=scale_words(scale),
        )
    ]
    if shapes.stage.is_clocked:
        captions.append(Text("The angle δ is not to scale; the table gives it for each satellite."))
    for index, caption in enumerate(captions):
        drawing.text(complex(width / 2, drawing.height - 13 + 9 * index), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def _timing(drawing: Drawing, shapes: Shapes, say: Language, color: str, center: complex, unit: float) -> None:
    (first, second), wheels = shapes.topology.steps, shapes.geometry.wheels
    angles = {second: _LEAST_ANGLE if shapes.stage.is_clocked else 0.0, first: 0.0}
    outlines = {n: center + unit * (shapes.coarse[n] * cmath.rect(1, angle)).conj() for n, angle in angles.items()}
    for n, outline in outlines.items():
        drawing.shape(outline, pen=Pen(INK, 0.45, fill_of(shapes, n, color)))
    drawing.shape(outlines[second], pen=Pen(INK, 0.3, dash=(1.5, 1.0)))  # where the first step hides it
    if bore := shapes.seats[first].finished_bore:
        drawing.circle(center, bore * unit / 2, Pen(INK, OUTLINE.width, WHITE))
    reach = max(map(shapes.outside, angles)) * unit / 2
    drawing.cross(center, reach + 4)
    for n, angle in angles.items():
        end = center + cmath.rect(reach + 30, -angle)
        drawing.line(center, end, pen=Pen(color, 0.6, dash=DASHED if n == second else ()))
        timing_mark(drawing, center, wheels[n].d_f * unit / 2, angle, hidden=n == second)
        drawing.text(end + 3 + (-2j if n == second else 8j), say(Text("Mark of {number}", number=n)), 7)
    if angles[second]:
        drawing.turn_arrow(center, reach + 14, 0, angles[second] - 2 / (reach + 14))
        drawing.text(center + cmath.rect(reach + 20, -angles[second] / 2) + 2.5j, say.symbol("satellite_clocking"), 8)


def _blank(section: Section, shapes: Shapes, say: Language, color: str) -> None:
    drawing, at, layout = section.drawing, section.at, axial_layout(shapes.stage)
    (first, second), wheels, timing = shapes.topology.steps, shapes.geometry.wheels, shapes.stage.known_details.timing
    assert layout.groove is not None and timing is not None
    whole, groove, bore = layout.satellite, layout.groove, shapes.stage.bore_fit(first)
    inside, top = bore.size if bore else 0.0, max(map(shapes.outside, (first, second))) / 2

    # One piece of steel is cut; teeth are not.
    corners = [
        (place, diameter / 2)
        for span, diameter in (
            (layout.wheels[first], wheels[first].d_f),
            (groove, timing.groove_diameter),
            (layout.wheels[second], wheels[second].d_f),
        )
        for place in (span.start, span.end)
    ]
    outline = [*(at(*corner) for corner in corners), *(at(along, -up) for along, up in reversed(corners))]
    drawing.shape(outline, pen=Pen(INK, OUTLINE.width, fill_of(shapes, first, color)))
    if bore:
        section.tube(whole, 0, inside, Pen(INK, OUTLINE.width, WHITE))
    for n in (first, second):
        span = layout.wheels[n]
        section.tube(span, wheels[n].d_f, wheels[n].d_a, THIN)
        middle = at(span.start + span.length / 2, (inside + wheels[n].d_f) / 4)
        drawing.text(middle + 3j, str(n), 8, color, bold=True, align=0.5)
    drawing.line(at(whole.start, 0) - 6, at(whole.end, 0) + 6, pen=AXIS)

    def across(diameter: float, along: float, line: complex, words: str) -> complex:
        """Dimension a diameter on an upright line, and return that line's lower end."""
        offset = (line - at(along, 0)).real
        drawing.dimension(at(along, -diameter / 2), at(along, diameter / 2), offset, words)
        return at(along, -diameter / 2) + offset

    front, rear = at(whole.start, 0), at(whole.end, 0)
    across(wheels[first].d_a, whole.start, front - 32, diameter_words(say, wheels[first].d_a))
    across(timing.groove_diameter, groove.end, rear + 20, diameter_words(say, timing.groove_diameter))
    across(wheels[second].d_a, whole.end, rear + 38, diameter_words(say, wheels[second].d_a))
    if bore:
        datum(drawing, across(inside, whole.start, front - 14, diameter_words(say, inside, bore.fit)), 1j, "A")
        drawing.line(at(whole.start, -wheels[first].d_a / 2), at(whole.start, -top) + 20j)
        datum(drawing, at(whole.start, -top) + 14j, -1, "B")
    for span, tip, below in ((layout.wheels[first], first, False), (layout.wheels[second], second, True)):
        up = wheels[tip].d_a / 2 * (-1 if below else 1)
        offset = (at(0, -top) + 14j if below else at(0, top) - 9j) - at(0, up)
        drawing.dimension(at(span.start, up), at(span.end, up), offset, say(round(span.length, 3)))
    drawing.dimension(at(whole.start, top), at(whole.end, top), -24j, say(round(whole.length, 3)))

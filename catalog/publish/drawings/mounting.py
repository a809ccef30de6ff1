"""The mounting drawing: a gearbox from the side and from its mounting flange, lettered like the table of sizes."""

from typing import NamedTuple

from catalog.gearbox.frame.layout import Layout
from catalog.geometry.turned import with_starts
from catalog.product.axial_layout import Span
from catalog.product.products import Product
from catalog.publish.drawings.drawing import AXIS, DASHED, INK, THIN, WHITE, Drawing, Pen
from catalog.publish.drawings.frame import SHELL_FILL, draw_keys
from catalog.publish.drawings.marks import leader
from catalog.publish.drawings.section import Section
from catalog.publish.language import Language

_LETTER, _PITCH = 8.0, 15.0  # points: the letters' size, and the distance between dimension lines
_ABOVE, _BELOW = 24.0, 52.0  # the room for those lines
_STEEL, _HIDDEN = Pen(INK, 0.6, SHELL_FILL), Pen(INK, 0.3, dash=DASHED)


def mounting_view(product: Product, say: Language, width: float, height: float) -> Drawing:
    """The output is on the right."""
    layout = product.layout
    assert layout is not None
    (start, body), sense = layout.outside, layout.sides[1].direction
    start, body = (start, body) if sense > 0 else (-start - body.length, body.mirrored())
    face = layout.frame.mount.bolts.flange
    before, behind = ((len(keys) + 1) * _PITCH for keys in _diameters(product, layout))
    unit = min(
        (height - _ABOVE - _BELOW) / body.diameter, (width - before - behind - 2 * _PITCH) / (body.length + face)
    )
    drawing = Drawing(width, body.diameter * unit + _ABOVE + _BELOW)
    left, middle = (width - (body.length + face) * unit + before - behind) / 2, _ABOVE + body.diameter * unit / 2
    section = Section(drawing, complex(left - start * unit, middle), unit)
    for begin, step in with_starts(body.outside):
        span = Span(start + begin, step.end - begin)
        section.tube(span, 0, step.diameter, _STEEL)
        for up in (holes.circle / 2, -holes.circle / 2) if (holes := body.holes_in(step)) else ():
            drawing.line(section.at(span.start, up) - 3, section.at(span.end, up) + 3, pen=AXIS)
    for begin, step in (own for own in with_starts(body.inside) if own[1].diameter):
        section.tube(Span(start + begin, step.end - begin), 0, step.diameter, _HIDDEN)
    for side in (own for own in layout.sides if own.end.spline and not own.end.bolts):
        ends = sorted(sense * side.at(place) for place in (side.end.shoulder, side.end.tip))
        section.tube(Span(ends[0], side.end.length), 0, side.end.sections[0].diameter, THIN)
    draw_keys(section, layout, sense)
    drawing.line(section.at(start, 0) - 6, section.at(start + body.length, 0) + 6, pen=AXIS)
    for letter in (_letter_diameters, _letter_lengths):
        letter(section, product, layout, say, Span(start, body.length))
    _flange_view(drawing, layout, say, section.at(start + body.length, 0) + behind + face * unit / 2, unit)
    return drawing


def _diameters(product: Product, layout: Layout) -> tuple[list[str], list[str]]:
    """Return the keys of the diameters that are dimensioned on the left and on the right, the smallest first."""
    left = ["input_diameter", "input_pilot", "input_bolt_circle"]
    right = ["shaft_diameter", "output_pilot", "output_bolt_circle", "housing_diameter"]
    (left if layout.frame.turns else right).append("pilot_diameter")
    left, right = (sorted(filter(product.record.get, keys), key=product.record.__getitem__) for keys in (left, right))
    return left, right


class _Places(NamedTuple):
    """Along the axis as it is drawn."""

    tip: float  # of the output
    face: float  # that lies against the machine
    pilot_end: float
    flange_back: float
    driven: float  # where the buyer's drive begins

    @staticmethod
    def of(layout: Layout) -> "_Places":
        (other, output), mount = layout.sides, layout.frame.mount
        of_the_flange = (mount.face + own for own in (0, mount.pilot_length, -mount.bolts.thickness))
        places = (
            output.at(output.end.tip),
            *map(layout.mounting_side.at, of_the_flange),
            other.at(layout.frame.input_place),
        )
        return _Places(*(output.direction * place for place in places))


def _letter_diameters(section: Section, product: Product, layout: Layout, say: Language, whole: Span) -> None:
    places, output, turns = _Places.of(layout), layout.sides[1], layout.frame.turns

    def letter(key: str, place: float, offset: float) -> None:
        ends = [section.at(place, side * product.record[key] / 2) for side in (-1, 1)]
        section.drawing.dimension(ends[0], ends[1], offset, say.symbol(key), _LETTER)

    taken_at = {
        "output_bolt_circle": places.tip - output.end.pilot_length,
        "pilot_diameter": places.pilot_end,
        "housing_diameter": layout.bays[0].length if turns else places.face,
    }
    edges = (whole.start, -1, places.driven), (whole.end, 1, places.tip)
    for keys, (edge, side, usual) in zip(_diameters(product, layout), edges, strict=True):
        for number, key in enumerate(keys, 1):
            place = taken_at.get(key, usual)
            letter(key, place, (edge - place) * section.unit + side * number * _PITCH)
    if not turns:
        letter("body_diameter", output.direction * layout.bays[0].length / 2, 0)


def _letter_lengths(section: Section, product: Product, layout: Layout, say: Language, whole: Span) -> None:
    (tip, face, pilot_end, flange_back, driven), sizes, at = _Places.of(layout), product.record, section.at
    half, shaft, mount = sizes["housing_diameter"] / 2, sizes["shaft_diameter"] / 2, layout.frame.mount

    def letter(key: str, one: float, two: float, up: float, line: float) -> None:
        """Dimension from a height `up` to the line with this number below the body, or for 0 to the one above it."""
        target = at(0, -half) + 1j * line * _PITCH if line else at(0, half) - 12j
        offset = 1j * (target - at(0, up)).imag
        section.drawing.dimension(at(min(one, two), up), at(max(one, two), up), offset, say.symbol(key), _LETTER)

    letter("shaft_length", tip - sizes["shaft_length"], tip, -shaft, 1)
    letter(
        "input_length",
        driven,
        driven + sizes["input_length"],
        -(sizes["input_diameter"] or sizes["input_pilot"]) / 2,
        1,
    )
    letter("face_distance", face, tip, -shaft, 2)
    letter("overall_length", whole.start, whole.end, 0, 3)
    letter("pilot_length", face, pilot_end, -mount.pilot / 2, 1.5 if layout.frame.turns else 1)
    letter("flange_thickness", flange_back, face, mount.bolts.flange / 2, 0)


def _flange_view(drawing: Drawing, layout: Layout, say: Language, center: complex, unit: float) -> None:
    bolts, end = layout.frame.mount.bolts, layout.mounting_side.end
    for diameter in (bolts.flange, layout.frame.mount.pilot, end.diameter):
        drawing.circle(center, diameter * unit / 2, _STEEL)
    drawing.circle(center, bolts.circle * unit / 2, AXIS)
    holes = [center + unit * at.conjugate() for at in bolts.holes(0.0).centers]
    for hole in holes:
        drawing.circle(hole, bolts.hole * unit / 2, Pen(INK, 0.5, WHITE))
    reach, edge = bolts.circle * unit / 2, bolts.flange * unit / 2
    drawing.cross(center, edge + 4)
    drawing.dimension(center - reach, center + reach, 1j * (edge + _PITCH), say.symbol("bolt_circle"), _LETTER)
    words = f"{say.symbol('bolt_count')} × {say.symbol('bolt_hole')}"
    leader(drawing, holes[0] - 0.5j * bolts.hole * unit, center + 8 - 1j * (edge + 10), words)

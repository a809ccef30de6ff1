"""The mounting drawing: a gearbox from the side and from its mounting flange, lettered like the table of sizes."""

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
    _letter(section, product, layout, say, Span(start, body.length))
    _flange_view(drawing, layout, say, section.at(start + body.length, 0) + behind + face * unit / 2, unit)
    return drawing


def _diameters(product: Product, layout: Layout) -> tuple[list[str], list[str]]:
    """Return the keys of the diameters that are dimensioned on the left and on the right, the smallest first."""
    left, right = (
        ["input_diameter", "input_pilot", "input_bolt_circle"],
        ["shaft_diameter", "output_pilot", "output_bolt_circle", "housing_diameter"],
    )
    (left if layout.frame.turns else right).append("pilot_diameter")
    sizes = product.record
    return sorted(filter(sizes.get, left), key=sizes.__getitem__), sorted(
        filter(sizes.get, right), key=sizes.__getitem__
    )


def _letter(section: Section, product: Product, layout: Layout, say: Language, whole: Span) -> None:
    (other, output), mount, sizes, at = layout.sides, layout.frame.mount, product.record, section.at
    sense, half, fixed = output.direction, sizes["housing_diameter"] / 2, layout.mounting_side
    tip, face, driven = (
        sense * place for place in (output.at(output.end.tip), layout.mounting_face, other.at(layout.frame.input_place))
    )
    pilot_end, flange_back = (
        sense * fixed.at(mount.face + own) for own in (mount.pilot_length, -mount.bolts.thickness)
    )
    inward = sense * other.direction * -sizes["input_length"]

    def dimension(key: str, start: complex, end: complex, offset: complex) -> None:
        section.drawing.dimension(start, end, offset, say.symbol(key), _LETTER)

    output_face = tip - output.end.pilot_length
    diameters = {
        "shaft_diameter": tip,
        "output_pilot": tip,
        "output_bolt_circle": output_face,
        "pilot_diameter": pilot_end,
    }
    diameters |= dict.fromkeys(("input_diameter", "input_pilot", "input_bolt_circle"), driven)
    diameters["housing_diameter"] = layout.bays[0].length if layout.frame.turns else face
    for keys, edge, side in zip(_diameters(product, layout), (whole.start, whole.end), (-1, 1), strict=True):
        for number, key in enumerate(keys, 1):
            place, reach = diameters[key], sizes[key] / 2
            dimension(key, at(place, -reach), at(place, reach), (edge - place) * section.unit + side * number * _PITCH)
    if not layout.frame.turns:
        place, reach = sense * layout.bays[0].length / 2, sizes["body_diameter"] / 2
        dimension("body_diameter", at(place, -reach), at(place, reach), 0)

    def length(key: str, one: float, two: float, up: float, line: float) -> None:
        """Dimension from a height `up` to the line with this number below the body, or for 0 to the one above it."""
        target = at(0, -half) + 1j * line * _PITCH if line else at(0, half) - 12j
        dimension(key, at(min(one, two), up), at(max(one, two), up), 1j * (target - at(0, up)).imag)

    length("shaft_length", tip - output.end.length, tip, -output.end.diameter / 2, 1)
    length("input_length", driven, driven + inward, -(sizes["input_diameter"] or sizes["input_pilot"]) / 2, 1)
    length("face_distance", face, tip, -output.end.diameter / 2, 2)
    length("overall_length", whole.start, whole.end, 0, 3)
    length("pilot_length", face, pilot_end, -mount.pilot / 2, 1 if not layout.frame.turns else 1.5)
    length("flange_thickness", flange_back, face, mount.bolts.flange / 2, 0)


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

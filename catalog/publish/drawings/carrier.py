"""The drawings of a carrier's sheets."""

import cmath
import math

from catalog.product.axial_layout import Span
from catalog.product.carriers import Carrier
from catalog.publish.drawings.drawing import AXIS, DASHED, GRAY, INK, WHITE, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, scale_words, standard_scale
from catalog.publish.drawings.marks import datum, diameter_words, leader, position_frame
from catalog.publish.drawings.section import CARRIER_FILL, PIN_FILL, Section, draw_carrier_section
from catalog.publish.language import Language
from catalog.text import Text

_ENVELOPE, _CUT = Pen(GRAY, 0.4, dash=DASHED), Pen(INK, 0.7, CARRIER_FILL)
_ABOVE, _BELOW, _BESIDE = 34.0, 52.0, 150.0  # points for the dimensions: over and under the views, and by the section


def _sized(say: Language, carrier: Carrier, key: str) -> str:
    fit = carrier.fits.get(key)
    return diameter_words(say, fit.size, fit.fit) if fit else diameter_words(say, carrier.sizes_by_key[key])


def has_front_shaft(carrier: Carrier) -> bool:
    """Return whether the carrier's own shaft leaves at the front, as it does where there is no sun."""
    return carrier.sizes.largest_sun is None


def carrier_views(carrier: Carrier, say: Language, width: float, height: float) -> Drawing:
    """Return the cut between the cheeks and, if the carrier is complete, the axial section at the same scale."""
    known = carrier.known_sizes
    size = max(
        carrier.sizes.outside_diameter or known.cavity,
        known.pin_circle + known.largest_satellite,
    )
    length, beside = (known.overall_length, _BESIDE) if carrier.complete else (0, 0)
    scale = min(standard_scale(size, height - _ABOVE - _BELOW), standard_scale(size + length, width - beside - 12))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, size * unit + _ABOVE + _BELOW)
    left = (width - (size + length) * unit - beside) / 2
    center = complex(left + size * unit / 2, _ABOVE + size * unit / 2)
    _cross_section(drawing, carrier, say, center, unit, size * unit / 2)
    if carrier.complete:
        _axial_section(Section(drawing, center + size * unit / 2 + 72, unit), carrier, say)
    captions = [
        Text("{scale}. Cut between the cheeks, seen from the front. Dashed: the nearest tips of any variant.",
             scale=scale_words(scale)),
    ]  # fmt: skip
    if carrier.complete:
        captions.append(Text("Axial section through a pin bore, with the front on the left."))
    for index, caption in enumerate(captions):
        drawing.text(complex(width / 2, drawing.height - 13 + 9 * index), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def _cross_section(
    drawing: Drawing, carrier: Carrier, say: Language, center: complex, unit: float, reach: float
) -> None:
    def circle(at: complex, diameter: float | None, pen: Pen) -> None:
        if diameter:
            drawing.circle(center + unit * at.conjugate(), unit * diameter / 2, pen)

    sizes = carrier.sizes
    face, hole, cheeks = Pen(INK, 0.7, "#eef0f2"), Pen(INK, 0.7, WHITE), carrier.has_cheeks
    if cheeks:
        circle(0j, sizes.outside_diameter, _CUT if carrier.is_housing else face)
    circle(0j, sizes.cavity, face)
    circle(0j, sizes.rear_bore if cheeks else None, hole)
    pins, posts = carrier.pin_centers, carrier.post_centers
    for at in () if carrier.webs else posts:
        circle(at, sizes.post_diameter, _CUT)
    for web in carrier.webs:
        drawing.shape(center + unit * web.outline.conj(), pen=_CUT)
    for at in pins:
        circle(at, sizes.pin_diameter, hole)
        circle(at, sizes.largest_satellite, _ENVELOPE)
    for envelope in (sizes.largest_sun, sizes.least_ring):
        circle(0j, envelope, _ENVELOPE)
    circle(0j, sizes.pin_circle, AXIS)
    drawing.cross(center, reach + 4)
    for at in (*pins, *([end for web in carrier.webs for end in web.ends] or posts)):
        drawing.cross(center + unit * at.conjugate(), 4, Pen(INK, 0.4))
    pin = (sizes.pin_diameter or 0) * unit / 2
    for index, at in enumerate(pins, 1):
        where = center + unit * at.conjugate() + (0 if pin > 19 else 0.7 * pin) * (1 + 1j) + 2 + 9j
        drawing.text(where, f"S{index}", 7, bold=True)
    half = carrier.known_sizes.pin_circle * unit / 2
    drawing.dimension(center - half, center + half, 1j * (reach + 17), _sized(say, carrier, "pin_circle"))

    # The frame hangs under the leader's line, in the corner that the round carrier leaves free.
    words = f"{len(pins)} × {_sized(say, carrier, 'pin_bore')}" if pin else f"{len(pins)} ×"
    knee = center + complex(reach - 16, -reach - 22)
    leader(drawing, center + half - 1j * pin, knee, words)
    if sizes.pin_position is not None:
        position_frame(drawing, knee + 3, diameter_words(say, sizes.pin_position), "A")
    if posts:
        at = center + unit * (carrier.webs[0].ends[1] if carrier.webs else posts[0]).conjugate()
        knee = complex(at.real - 14, center.imag - reach - 10)
        edge = at + cmath.rect(carrier.known_sizes.post_diameter * unit / 2, cmath.phase(knee - at))
        size = _sized(say, carrier, "post_diameter")
        shape = Text("{size} over {span}°", size=size, span=sizes.post_span) if carrier.webs else size
        on = Text(
            "{count} × {size} on {circle}", count=len(posts), size=shape, circle=_sized(say, carrier, "post_circle")
        )
        leader(drawing, edge, knee, say(on), side=-1)
    elif sizes.cavity and not carrier.complete:
        edge = center + cmath.rect(sizes.cavity * unit / 2, -0.6 * math.pi)
        leader(drawing, edge, complex(edge.real - 10, center.imag - reach - 10), _sized(say, carrier, "cavity"), -1)


def _axial_section(section: Section, carrier: Carrier, say: Language) -> None:
    drawing, at = section.drawing, section.at
    sizes = carrier.known_sizes
    length, cheek, top = sizes.overall_length, sizes.cheek, sizes.outside_diameter / 2
    draw_carrier_section(section, carrier)
    for up in (0, sizes.pin_circle / 2):
        section.axis(length, up)

    def across(key: str, along: float, offset: float) -> complex:
        """Dimension a diameter, and return the lower end of the dimension line."""
        half, words = carrier.sizes_by_key[key] / 2, _sized(say, carrier, key)
        short = 2 * half * section.unit < 4 * len(words) + 8
        drawing.dimension(at(along, -half), at(along, half), offset, "" if short else words)
        if short:
            drawing.line(at(along, half) + offset, at(along, half) + offset - 1j * (4 * len(words) + 6))
            drawing.upright_text(at(along, half) + offset - 2.5 - 6j, words)
        return at(along, -half) + offset

    # The datums lie at the cheek that has the carrier's shaft, and else at the rear one.
    cheeks = [("front_bore", 0.0, -1), ("rear_bore", length, 1)]
    (bore, face, side), (seat, seat_face, seat_side) = reversed(cheeks) if has_front_shaft(carrier) else cheeks
    if carrier.sizes_by_key[bore]:
        across(bore, face, 13 * side if side < 0 else 19)
    if carrier.is_housing:
        across("cavity", cheek, -31 - cheek * section.unit)
    stub = 0 if carrier.sizes_by_key[seat] else 9 / section.unit * seat_side
    if stub:
        section.tube(Span(seat_face, stub), 0, sizes.carrier_shaft, CARRIER_FILL)
    datum(drawing, across("carrier_shaft" if stub else seat, seat_face + stub, 19 * seat_side), 1j, "A")
    across("outside_diameter", length, 52)
    datum(drawing, at(seat_face, 0.85 * top), seat_side, "B")
    drawing.dimension(at(cheek, -top), at(length - cheek, -top), 17j, say(sizes.room))
    drawing.dimension(at(length - cheek, top), at(length, top), -9j, say(cheek))
    drawing.dimension(at(0, top), at(length, top), -22j, say(length))


def pin_view(carrier: Carrier, say: Language, width: float, height: float) -> Drawing:
    pin, length = carrier.known_sizes.pin_diameter, carrier.known_sizes.overall_length
    scale = min(standard_scale(pin, height - 40), standard_scale(length, width - 130))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, pin * unit + 40)
    section = Section(drawing, complex((width - length * unit) / 2 - 20, pin * unit / 2 + 20), unit)
    section.tube(Span(0, length), 0, pin, PIN_FILL)
    section.axis(length, 0)
    drawing.dimension(section.at(0, pin / 2), section.at(length, pin / 2), -9j, say(length))
    drawing.dimension(section.at(length, -pin / 2), section.at(length, pin / 2), 13, "")
    drawing.text(section.at(length, 0) + 18 + 2.5j, _sized(say, carrier, "pin_diameter"))
    drawing.text(complex(width / 2, drawing.height - 5), say(scale_words(scale)), 6.5, GRAY, align=0.5)
    return drawing

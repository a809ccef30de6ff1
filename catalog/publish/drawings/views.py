"""A train's wheels from the front and from the side, without their carrier."""

import cmath
import math

from catalog.product.axial_layout import axial_layout
from catalog.publish.drawings.drawing import AXIS, GRAY, INK, OUTLINE, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, Shapes, draw_train, fill_of, scale_words, standard_scale
from catalog.publish.drawings.marks import timing_mark
from catalog.publish.drawings.section import Section
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.topology import SATELLITE

_LEAST_FOR_AN_ARROW = 16.0  # points of a sun's radius


def _front_frame(shapes: Shapes, width: float, height: float, captions: int = 1) -> tuple[Drawing, complex, float]:
    """Return an empty drawing that holds the train above so many lines, with the train's center and the scale."""
    geometry, below = shapes.geometry, 15 + 9 * captions
    scale = standard_scale(geometry.size, min(width - 6, height - below + 2))
    reach = max(abs(place.center.imag) + shapes.outside(place.number) / 2 for place in shapes.placements)
    reach = max(reach, geometry.center_distance) * scale * POINTS_PER_MM
    return Drawing(width, 2 * reach + below), complex(width / 2, reach + 4), scale


def _draw_axes(drawing: Drawing, shapes: Shapes, center: complex, unit: float) -> None:
    drawing.circle(center, shapes.geometry.center_distance * unit, AXIS)
    drawing.cross(center, 9)
    for place in shapes.satellites:
        drawing.cross(center + unit * place.center.conjugate(), 5, Pen(INK, 0.4))


def _caption(drawing: Drawing, say: Language, *lines: Text) -> Drawing:
    for index, line in enumerate(reversed(lines)):
        drawing.text(complex(drawing.width / 2, drawing.height - 6 - 9 * index), say(line), 6.5, GRAY, align=0.5)
    return drawing


def _with_arrow(drawing: Drawing, shapes: Shapes, center: complex, scale: float) -> Text:
    """Draw the input's direction if the middle has room for it, and return the caption."""
    geometry, suns = shapes.geometry, shapes.topology.suns
    beside_the_satellites = 2 * geometry.center_distance - max(map(shapes.outside, shapes.topology.steps))
    radius = (geometry.wheels[suns[0]].d_f if suns else beside_the_satellites) * scale * POINTS_PER_MM / 2
    if radius <= _LEAST_FOR_AN_ARROW:
        return scale_words(scale)
    turning = 1.3 * shapes.forward
    drawing.turn_arrow(center, 0.62 * min(radius, 40), -math.pi / 2 - turning / 2, turning)
    return Text("{scale}. Front view; the arrow is the input's forward direction.", scale=scale_words(scale))


def front_view(shapes: Shapes, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return the train from the front. Planes that are shown apart take one half of the picture each."""
    apart = shapes.planes_apart
    drawing, center, scale = _front_frame(shapes, width, height, 2 if apart else 1)
    unit, captions = scale * POINTS_PER_MM, []
    if apart:
        for plane, left in enumerate((width / 2, 0.0)):
            half = Drawing(width / 2, drawing.height)
            draw_train(half, shapes, color, center - left, unit, plane)
            drawing.place(left, half, clipped=True)
        drawing.line(center.real, center + 1j * center.imag, pen=AXIS)
        halves = {"front": shapes.wheels_in(0), "rear": shapes.wheels_in(1)}
        captions.append(Text("The right half shows wheels {front}, and the left half wheels {rear}.", **halves))
    else:
        draw_train(drawing, shapes, color, center, unit)
    _draw_axes(drawing, shapes, center, unit)
    return _caption(drawing, say, _with_arrow(drawing, shapes, center, scale), *captions)


def assembly_view(shapes: Shapes, plane: int | None, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return one plane or else all from the front, with the satellites' names and the teeth whose angles are given."""
    topology, wheels = shapes.topology, shapes.geometry.wheels
    drawing, center, scale = _front_frame(shapes, width, height, 1 if plane is None else 2)
    unit = scale * POINTS_PER_MM
    draw_train(drawing, shapes, color, center, unit, plane)
    _draw_axes(drawing, shapes, center, unit)
    shown = shapes.wheels_in(plane)
    satellite = next(n for n in shown if topology.member_of[n] == SATELLITE)
    for index, place in enumerate((place for place in shapes.placements if place.number == satellite), 1):
        at, toward = center + unit * place.center.conjugate(), cmath.rect(1, -place.angle)
        drawing.line(at, at + toward * wheels[satellite].d_f * unit / 2, pen=Pen(color, 0.9))
        name = at - 11 * toward + 2.5j if topology.stepped else at - 7 + 11j
        drawing.text(name, f"S{index}", 7, bold=True, align=0.5)
    for place in (place for place in shapes.placements if topology.stepped and place.number in shown):
        at = center + unit * place.center.conjugate()
        timing_mark(drawing, at, wheels[place.number].d_f * unit / 2, place.angle, place.number in topology.rings)
    view = Text("The rear plane, also seen from the front.") if plane else _with_arrow(drawing, shapes, center, scale)
    return _caption(drawing, say, view, *([] if plane is None else [Text("Wheels {numbers}", numbers=shown)]))


def side_view(shapes: Shapes, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return the wheels in an axial section through one satellite."""
    geometry, topology, layout = shapes.geometry, shapes.topology, axial_layout(shapes.stage)
    (front, length), distance, top = layout.satellite, geometry.center_distance, geometry.size / 2
    below = max(shapes.outside(central.number) for central in topology.centrals) / 2
    faces = {"face_width": topology.centrals[0].number}
    if shapes.has_two_widths:
        faces["face_width2"] = topology.centrals[-1].number
    around = 40 + 12 * len(faces)
    scale = min(standard_scale(top + below, height - around), standard_scale(length, width - 110))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, (top + below) * unit + around)
    section = Section(drawing, complex((width - length * unit) / 2 - front * unit, top * unit + 20), unit)
    at, rear = section.at, front + length

    def size(key: str, value: float) -> str:
        return f"{say.symbol(key)} = {say(round(value, 3))}"

    def pen(number: int) -> Pen:
        return Pen(INK, OUTLINE.width, fill_of(shapes, number, color))

    if layout.groove and (timing := shapes.stage.known_details.timing):
        section.tube(layout.groove, 0, timing.groove_diameter, pen(topology.steps[0]), distance)
    for n in sorted(layout.wheels, key=lambda n: topology.member_of[n] == SATELLITE):
        span, tip, rim = layout.wheels[n], geometry.wheels[n].d_a, shapes.rim(n)
        center = distance if topology.member_of[n] == SATELLITE else 0.0
        section.tube(span, tip if rim else 0, rim or tip, pen(n), center)
        if rim:  # beside it, on the side where no other ring is
            where = at(span.end, -rim / 2) + 7 if n == topology.rings[-1] else at(span.start, -rim / 2) - 7
        else:
            where = (
                at(span.start + span.length / 2, center + tip / 4) + 3j
                if center
                else at(span.start + span.length / 2, -tip / 4)
            )
        drawing.text(where, str(n), 8, color, bold=True, align=0.5)
    for up in (0, distance):
        drawing.line(at(front, up) - 8, at(rear, up) + 8, pen=AXIS)
    drawing.dimension(at(front, 0), at(front, distance), -18, size("center_distance", distance))
    if length > geometry.face_width:
        drawing.dimension(at(front, top), at(rear, top), -8j, size(shapes.length_key, length))
    for row, (key, n) in enumerate(faces.items()):
        span = layout.wheels[n]
        drawing.dimension(at(span.start, -below), at(span.end, -below), 14j + 12j * row, size(key, span.length))
    drawing.dimension(at(rear, 0), at(rear, top), 22, f"D/2 = {say.fixed(top, 1)}")
    caption = Text("{scale}. The front is on the left.", scale=scale_words(scale))
    drawing.text(complex(width / 2, drawing.height - 4), say(caption), 6.5, GRAY, align=0.5)
    return drawing

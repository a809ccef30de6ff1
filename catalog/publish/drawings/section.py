"""Axial sections of a stage: through a pin above the axis, and through a post or the drum below it."""

from dataclasses import dataclass

from catalog.product.axial_layout import Span, axial_layout
from catalog.product.carriers import Carrier
from catalog.publish.drawings.drawing import AXIS, GRAY, INK, THIN, WHITE, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, Shapes, fill_of, scale_words, standard_scale
from catalog.publish.drawings.marks import balloon, diameter_words
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.topology import SATELLITE

CARRIER_FILL, PIN_FILL, BEARING_FILL, WASHER_FILL = "#b9c1c9", "#7d8893", "#e8c877", "#b5713f"


@dataclass(frozen=True)
class Section:
    """Draws sizes in mm. `origin` is the axis at the front face, and `unit` the points to the mm."""

    drawing: Drawing
    origin: complex
    unit: float

    def at(self, along: float, up: float) -> complex:
        return self.origin + self.unit * complex(along, -up)

    def band(self, span: Span, low: float, high: float, fill: str | Pen) -> None:
        pen = fill if isinstance(fill, Pen) else Pen(INK, 0.45, fill)
        self.drawing.box(self.at(span.start, high), self.unit * complex(span.length, high - low), pen)

    def tube(self, span: Span, bore: float, outside: float, fill: str | Pen, center: float = 0.0) -> None:
        """Cut a tube around an axis at the height `center`; with a bore of 0 it is solid."""
        walls = ((bore, outside), (-outside, -bore)) if bore else ((-outside, outside),)
        for low, high in walls:
            self.band(span, center + low / 2, center + high / 2, fill)

    def axis(self, length: float, up: float) -> None:
        self.drawing.line(self.at(0, up) - 6, self.at(length, up) + 6, pen=AXIS)


def draw_carrier_section(section: Section, carrier: Carrier) -> None:
    """Draw a complete carrier, without its pins."""
    sizes = carrier.known_sizes
    cheek, room, outside = (
        sizes.cheek,
        Span(sizes.cheek, sizes.room),
        sizes.outside_diameter,
    )
    distance, pin = sizes.pin_circle / 2, sizes.pin_diameter
    for span, bore in ((Span(0, cheek), sizes.front_bore), (Span(room.end, cheek), sizes.rear_bore)):
        section.band(span, -outside / 2, outside / 2, CARRIER_FILL)
        section.tube(span, 0, pin, WHITE, distance)
        if bore:
            section.tube(span, 0, bore, WHITE)
    if carrier.is_housing:
        section.tube(room, sizes.cavity, outside, CARRIER_FILL)
    else:
        section.tube(room, 0, sizes.post_diameter, CARRIER_FILL, -sizes.post_circle / 2)


def draw_stage_section(drawing: Drawing, shapes: Shapes, color: str, origin: complex, unit: float) -> None:
    """Draw all the parts that a stage has, with its front face on the axis at `origin`, at `unit` points to the mm.

    It reaches the stage's `length` to the right, and half of its `outside_diameter` up and down.
    """
    section, carrier = Section(drawing, origin, unit), shapes.stage.carrier
    layout, distance = axial_layout(shapes.stage), shapes.geometry.center_distance
    for ring in shapes.topology.rings:
        section.tube(layout.wheels[ring], 0, shapes.outside(ring), THIN)  # the half that lies behind the cut
    if carrier and carrier.complete:
        draw_carrier_section(section, carrier)
    if layout.groove and (timing := shapes.stage.known_details.timing):
        step = shapes.topology.steps[0]
        bore, fill = shapes.seats[step].finished_bore or 0, fill_of(shapes, step, color)
        section.tube(layout.groove, 0, timing.groove_diameter, WHITE, distance)
        section.tube(layout.groove, bore, timing.groove_diameter, fill, distance)
    for n, span in layout.wheels.items():
        center, fill = distance if shapes.topology.member_of[n] == SATELLITE else 0, fill_of(shapes, n, color)
        tip, root, bore = (
            shapes.geometry.wheels[n].d_a,
            shapes.geometry.wheels[n].d_f,
            shapes.seats[n].finished_bore or 0,
        )
        if rim := shapes.rim(n):
            section.tube(span, root, rim, fill)
        else:
            section.tube(span, 0, root, WHITE, center)
            section.tube(span, bore, root, fill, center)
        if n in layout.necks and (neck := shapes.seats[n].neck):
            section.tube(layout.necks[n], 0, neck, fill)
        section.tube(span, min(root, tip), max(root, tip), THIN, center)  # teeth are not cut
    if carrier and layout.bearings:
        pin = carrier.known_sizes.pin_diameter
        for span in layout.washers:
            section.tube(span, pin, carrier.known_sizes.washer_outside, Pen(INK, 0.2, WASHER_FILL), distance)
        for span in layout.bearings:
            section.tube(span, pin, carrier.known_sizes.bearing_outside, BEARING_FILL, distance)
        section.tube(Span(0, layout.length), 0, pin, PIN_FILL, distance)
    for up in (0, distance):
        section.axis(layout.length, up)


def stage_view(shapes: Shapes, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return the section of a variant on its pins, with its main sizes and the item numbers of the parts list."""
    carrier, layout = shapes.stage.carrier, axial_layout(shapes.stage)
    assert carrier is not None
    sizes = carrier.known_sizes
    size, distance, length = shapes.figures.outside_diameter, shapes.geometry.center_distance, layout.length
    scale = min(standard_scale(size, height - 56), standard_scale(length, width - 150))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, size * unit + 56)
    section = Section(drawing, complex((width - length * unit) / 2, size / 2 * unit + 20), unit)
    draw_stage_section(drawing, shapes, color, section.origin, unit)
    at, (first, satellite, *others), cheek = section.at, shapes.topology.parts, sizes.cheek
    drawing.dimension(at(0, 0), at(0, distance), -16, f"a = {say(round(distance, 3))}")
    drawing.dimension(at(0, -size / 2), at(0, size / 2), -34, diameter_words(say, round(size, 1)))
    edge = (sizes.outside_diameter if carrier.complete else size) / 2
    spare = (size / 2 - edge) * unit
    drawing.dimension(at(0, edge), at(length, edge), -1j * (9 + spare), say(length))
    drawing.dimension(at(cheek, -edge), at(length - cheek, -edge), 1j * (14 + spare), say(sizes.room))

    def inside(n: int) -> tuple[float, float]:
        """Return the middle of a wheel's face, and half the way through its steel."""
        plain = shapes.rim(n) or shapes.seats[n].finished_bore or 0
        return layout.wheels[n].start + layout.wheels[n].length / 2, (plain + shapes.geometry.wheels[n].d_f) / 4

    pin, cage, washer = sizes.pin_diameter, layout.bearings[-1], layout.washers[-1]
    targets = [  # in the order of the parts list
        at(inside(first)[0], -inside(first)[1]),
        at(inside(satellite)[0], distance + inside(satellite)[1]),
        *(at(*inside(n)) for n in others),
        at(length - cheek / 2, distance - pin / 4),
        at(cage.start + cage.length / 2, distance - (pin + sizes.bearing_outside) / 4),
        at(washer.start + washer.length / 2, distance + (pin + sizes.washer_outside) / 4),
        *([at(length - cheek / 2, -distance)] if carrier.complete else []),
    ]
    taken = -8.0
    for number, target in sorted(enumerate(targets, 1), key=lambda item: item[1].imag):
        taken = max(target.imag - 8, taken + 15)
        balloon(drawing, target, complex(at(length, 0).real + 34, taken), number)
    caption = Text("{scale}. Lengths in mm. The front is on the left.", scale=scale_words(scale))
    drawing.text(complex(width / 2, drawing.height - 5), say(caption), 6.5, GRAY, align=0.5)
    return drawing

"""A stage's wheels as bodies, each in its places and in mesh."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.gearbox.frame.forms import Frame
from catalog.product.axial_layout import AxialLayout
from catalog.publish.cad.solids import LEAST_WALL, Stepped, Toothed, helix_twist
from catalog.publish.drawings.gears import Shapes
from catalog.text import Text
from catalog.trains.assembly import helix_hand


class Place(NamedTuple):
    center: complex
    angle: float  # of a tooth in the body's front face


class WheelBody(NamedTuple):
    number: int
    name: Text
    body: Toothed | Stepped
    start: float
    places: list[Place]


def wheel_bodies(shapes: Shapes, layout: AxialLayout, frame: Frame | None) -> Iterator[WheelBody]:
    """Yield a body for each wheel. The steps of a satellite are one, if there is a groove to join them."""
    wheels = {number: _wheel(shapes, layout, frame, number) for number in layout.wheels}
    steps = shapes.topology.steps if layout.groove and layout.groove.length >= LEAST_WALL else ()
    for number, wheel in wheels.items():
        if number not in steps:
            yield wheel
        elif number == steps[0]:
            yield from _joined(shapes, wheel, wheels[steps[-1]])


def _wheel(shapes: Shapes, layout: AxialLayout, frame: Frame | None, number: int) -> WheelBody:
    topology, wheel, span = shapes.topology, shapes.wheels[number], layout.wheels[number]
    seat = frame.seat_of(topology.member_of[number]) if frame else None
    body = Toothed(
        wheel=wheel,
        width=span.length,
        twist=helix_twist(wheel, helix_hand(shapes.train, number)),
        bore=shapes.seats[number].finished_bore or 0.0,
        outside=(seat or shapes.rim(number) or 0.0) if number in topology.rings else 0.0,
    )
    # As on the assembly sheet, the phases hold in the middle of each step, or else in the satellite's front face.
    datum = span.start + span.length / 2 if topology.stepped else layout.satellite.start
    lead = body.twist * (datum - span.start)
    places = [Place(at.center, at.angle + lead) for at in shapes.placements if at.number == number]
    return WheelBody(number=number, name=topology.wheel_name(number), body=body, start=span.start, places=places)


def _joined(shapes: Shapes, front: WheelBody, rear: WheelBody) -> Iterator[WheelBody]:
    """Yield the one body of identical satellites, or that of each clocked one."""
    first, second, timing = front.body, rear.body, shapes.stage.known_details.timing
    assert isinstance(first, Toothed) and isinstance(second, Toothed) and timing is not None
    behind = rear.start - front.start
    bodies = (
        Stepped(
            front=first,
            groove_diameter=timing.groove_diameter,
            groove_width=behind - first.width,
            rear=second,
            turn=other.angle + second.twist * behind - own.angle,
        )
        for own, other in zip(front.places, rear.places, strict=True)
    )
    if not shapes.stage.is_clocked:
        yield front._replace(body=next(bodies))
        return
    for station, (body, place) in enumerate(zip(bodies, front.places, strict=True), 1):
        name = Text("{wheel}, for place S{station}", wheel=front.name, station=station)
        yield front._replace(name=name, body=body, places=[place])

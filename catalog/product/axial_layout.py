"""Where a stage's parts lie along its axis, in mm from its front face. Sections and solids are both built on this."""

from dataclasses import dataclass
from typing import NamedTuple

from catalog.product.products import Stage
from catalog.trains.topology import FIRST, SATELLITE


class Span(NamedTuple):
    start: float
    length: float

    @property
    def end(self) -> float:
        return self.start + self.length


@dataclass(frozen=True)
class AxialLayout:
    """`length` is over the cheeks, or without pins over the wheels. All but `length` and `wheels` may be empty."""

    length: float
    satellite: Span
    wheels: dict[int, Span]  # by number; a satellite with a stepped tip has a half for each
    groove: Span | None  # between the steps of a satellite
    bearings: list[Span]
    washers: list[Span]
    necks: dict[int, Span]  # of the suns that are in one piece with their shafts, out to the cheek's face


def axial_layout(stage: Stage) -> AxialLayout:
    topology, sizes, length = stage.topology, stage.known_details, stage.known_figures.length
    satellite, seats, long = topology.parts[SATELLITE], stage.details.in_carrier.wheels, sizes.geometry.satellite_width
    front = (length - long) / 2
    whole, faces = Span(front, long), [sizes.geometry.wheels[central.number].width for central in topology.centrals]
    planes = Span(front, faces[0]), Span(whole.end - faces[-1], faces[-1])
    wheels = {number: planes[topology.plane_of[number]] for number in sorted(topology.gears)}
    groove = Span(planes[0].end, planes[1].start - planes[0].end) if topology.stepped else None
    if stage.has_stepped_tip:  # the satellite's wheels meet between the planes
        middle = (planes[0].end + planes[1].start) / 2
        halves = Span(front, middle - front), Span(middle, whole.end - middle)
        wheels |= {central.mate: halves[central.plane] for central in topology.centrals}
    elif not groove:
        wheels[satellite] = whole
    if not seats[satellite].finished_bore:
        return AxialLayout(
            length=length, satellite=whole, wheels=wheels, groove=groove, bearings=[], washers=[], necks={}
        )
    count, width = int(sizes.bearings.bearing_count), sizes.bearings.bearing_width
    places = [index / (count - 1) for index in range(count)] if count > 1 else [0.5]
    cheek, washer = front - sizes.in_carrier.gap_end, sizes.in_carrier.washer_thickness
    # The first wheel's shaft leaves at the front, and any other's at the rear.
    necks = {
        n: Span(0.0 if n == topology.parts[FIRST] else front + long, front) for n in topology.suns if seats[n].neck
    }
    return AxialLayout(
        length=length,
        satellite=whole,
        wheels=wheels,
        groove=groove,
        bearings=[Span(front + place * (long - width), width) for place in places],
        washers=[Span(cheek, washer), Span(length - cheek - washer, washer)],
        necks=necks,
    )

"""To-scale drawings of a whole train, from the true outlines."""

import cmath
import math
from functools import cached_property, lru_cache

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.outline import outline
from catalog.geometry.wheel import Wheel
from catalog.product.products import Product, Stage
from catalog.publish.drawings.drawing import AXIS, GRAY, INK, OUTLINE, Drawing, Pen, tint
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.assembly import Placement, placements
from catalog.trains.topology import FIRST, SATELLITE, SECOND, THIRD

POINTS_PER_MM = 72 / 25.4
_STEPS = tuple(step * 10.0**power for power in range(4) for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
_SCALES = tuple(sorted({*_STEPS, *(1 / step for step in _STEPS)}))
_COARSE = 0.02  # modules; finer than a printer shows a whole wheel
_TINTS = {FIRST: 0.34, SECOND: 0.13, THIRD: 0.55}
_GRAYS = ("#e3e7ea", "#cdd3d9")


class Shapes:
    """A stage's wheels at mid-tolerance, where they can be cut, and their places in the train."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.train, self.topology, self.record = stage, stage.train, stage.topology, stage.record
        self.geometry, self.figures = stage.known_details.geometry, stage.known_figures
        self.shop, self.seats = stage.details.shop, stage.details.in_carrier.wheels

    @cached_property
    def wheels(self) -> dict[int, Wheel]:
        return {number: self.train.as_drawn(number) for number in self.train.wheels}

    def outlines(self, tolerance: float) -> dict[int, Array]:
        traced = {number: outline(self.wheels[number], tolerance) for number in self.stage.wheels}
        return {number: points for number, points in traced.items() if points is not None}

    @cached_property
    def coarse(self) -> dict[int, Array]:
        return self.outlines(_COARSE)

    @cached_property
    def placements(self) -> list[Placement]:
        return [place for place in placements(self.train) if place.number in self.stage.wheels]

    @property
    def complete(self) -> bool:
        return len(self.coarse) == len(self.stage.wheels)

    @property
    def satellites(self) -> list[Placement]:
        return [place for place in self.placements if place.number == self.topology.parts[SATELLITE]]

    @property
    def back_to_front(self) -> list[Placement]:
        """The wheels' numbers rise from the front to the rear."""
        return sorted(self.placements, key=lambda place: -place.number)

    @property
    def forward(self) -> float:
        """1 if the input turns counterclockwise in forward drive, else -1."""
        return math.copysign(1, float(self.train.torque_arms[self.train.drive.input][0]))

    def rim(self, number: int) -> float | None:
        return self.shop.wheels[number].rim_diameter


@lru_cache(maxsize=5)  # the files of a product are made one after the other, and it has no more stages
def shapes_of(stage: Stage) -> Shapes:
    return Shapes(stage)


def standard_scale(size: float, room: float) -> float:
    """Return the largest drawing scale at which `size` in mm fits `room` in points."""
    return max((scale for scale in _SCALES if size * scale * POINTS_PER_MM <= room), default=_SCALES[0])


def scale_words(scale: float) -> Text:
    return Text("Scale {paper}:{part}", paper=max(scale, 1), part=round(max(1 / scale, 1), 3))


def fill_of(shapes: Shapes, number: int, color: str) -> str:
    """Return a tint of the color for a central wheel, and a gray for a step of the satellite."""
    member = shapes.topology.member_of[number]
    return _GRAYS[shapes.topology.step_of[number]] if member == SATELLITE else tint(color, _TINTS[member])


def wheel_rings(shapes: Shapes, number: int) -> list[Array]:
    """Return a wheel's contour in mm, and a ring's rim around it."""
    rim = shapes.rim(number)
    return [shapes.coarse[number], *([rim / 2 * np.exp(2j * math.pi * np.arange(180) / 180)] if rim else [])]


def draw_train(drawing: Drawing, shapes: Shapes, color: str, center: complex, unit: float) -> None:
    """Draw the wheels around `center`, at `unit` points to the mm."""
    for place in shapes.back_to_front:
        rings = (place.center + ring * cmath.rect(1, place.angle) for ring in wheel_rings(shapes, place.number))
        drawing.shape(
            *(center + unit * ring.conj() for ring in rings), pen=Pen(INK, 0.3, fill_of(shapes, place.number, color))
        )


def front_view(
    shapes: Shapes, say: Language, color: str, width: float, height: float, numbered: bool = False
) -> Drawing:
    """Return the train from the front; `numbered` marks the satellites for the assembly sheet."""
    geometry, topology = shapes.geometry, shapes.topology
    scale = standard_scale(geometry.size, min(width - 6, height - 22))
    unit = scale * POINTS_PER_MM
    reach = max(
        abs(place.center.imag) + (shapes.rim(place.number) or geometry.wheels[place.number].d_a) / 2
        for place in shapes.placements
    )
    reach = max(reach, geometry.center_distance)
    drawing = Drawing(width, 2 * reach * unit + 24)
    center = complex(width / 2, reach * unit + 4)
    draw_train(drawing, shapes, color, center, unit)
    distance = geometry.center_distance * unit
    drawing.circle(center, distance, AXIS)
    drawing.cross(center, 9)
    for index, place in enumerate(shapes.satellites, 1):
        at = center + unit * place.center.conjugate()
        drawing.cross(at, 5, Pen(INK, 0.4))
        if numbered:
            tooth = cmath.rect(geometry.wheels[place.number].d_f * unit / 2, -place.angle)
            drawing.line(at, at + tooth, pen=Pen(color, 0.9))
            drawing.text(at - 7 + 11j, f"S{index}", 7, bold=True, align=0.5)
    sun_radius = geometry.wheels[topology.parts[0]].d_f * unit / 2
    if sun_radius > 16:
        turning = 1.3 * shapes.forward
        drawing.turn_arrow(center, 0.62 * min(sun_radius, 40), -math.pi / 2 - turning / 2, turning)
    caption = Text("{scale}. Front view; the arrow is the input's forward direction.", scale=scale_words(scale))
    drawing.text(
        complex(width / 2, drawing.height - 6),
        say(caption if sun_radius > 16 else scale_words(scale)),
        6.5,
        GRAY,
        align=0.5,
    )
    return drawing


def side_view(shapes: Shapes, say: Language, color: str, width: float, height: float) -> Drawing:
    """Return the wheels in an axial section through one satellite."""
    geometry, topology = shapes.geometry, shapes.topology
    sun, satellite, last = topology.parts
    face, length, distance = (
        geometry.face_width,
        geometry.wheels[satellite].width,
        geometry.center_distance,
    )
    below = max(geometry.wheels[sun].d_a, shapes.rim(last) or geometry.wheels[last].d_a) / 2
    scale = min(standard_scale(geometry.size / 2 + below, height - 52), standard_scale(length, width - 110))
    unit = scale * POINTS_PER_MM
    drawing = Drawing(width, (geometry.size / 2 + below) * unit + 52)
    origin = complex((width - length * unit) / 2, geometry.size / 2 * unit + 20)

    def at(along: float, up: float) -> complex:
        return origin + unit * complex(along, -up)

    def band(number: int, start: float, span: float, low: float, high: float) -> None:
        drawing.box(
            at(start, high), unit * complex(span, high - low), Pen(INK, OUTLINE.width, fill_of(shapes, number, color))
        )

    def size(key: str, value: float) -> str:
        return f"{say.symbol(key)} = {say(round(value, 3))}"

    for number, start in ((sun, 0), (last, length - face)):
        tip, rim = geometry.wheels[number].d_a / 2, shapes.rim(number)
        for low, high in ((tip, rim / 2), (-rim / 2, -tip)) if rim else ((-tip, tip),):
            band(number, start, face, low, high)
        where = at(start + face, -rim / 2) + 7 if rim else at(start + face / 2, -tip / 2)
        drawing.text(where, str(number), 8, color, bold=True, align=0.5)
    tip = geometry.wheels[satellite].d_a / 2
    band(satellite, 0, length, distance - tip, distance + tip)
    drawing.text(at(length / 2, distance + tip / 2) + 3j, str(satellite), 8, color, bold=True, align=0.5)
    for up in (0, distance):
        drawing.line(at(0, up) - 8, at(length, up) + 8, pen=AXIS)
    drawing.dimension(at(0, 0), at(0, distance), -18, size("center_distance", distance))
    if length > face:
        drawing.dimension(
            at(0, geometry.size / 2),
            at(length, geometry.size / 2),
            -8j,
            size(f"width{satellite}", length),
        )
    drawing.dimension(at(0, -below), at(face, -below), 14j, size("face_width", face))
    drawing.dimension(
        at(length, 0),
        at(length, geometry.size / 2),
        22,
        f"D/2 = {say.fixed(geometry.size / 2, 1)}",
    )
    caption = Text("{scale}. The front is on the left.", scale=scale_words(scale))
    drawing.text(complex(width / 2, drawing.height - 4), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def is_drawable(product: Product) -> bool:
    """Return whether all wheels of all its stages can be cut."""
    return product.figures.outside_diameter is not None and all(shapes_of(stage).complete for stage in product.stages)

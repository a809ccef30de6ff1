"""To-scale drawings of a whole train, from the true outlines."""

import cmath
import math
from functools import cached_property, lru_cache

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.outline import outline
from catalog.geometry.wheel import Wheel
from catalog.product.products import Product, Stage
from catalog.publish.drawings.drawing import INK, Drawing, Pen, tint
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

    @property
    def planes_apart(self) -> bool:
        """Whether each plane needs a front view of its own. Two suns on plain satellites look alike, and share one."""
        return self.topology.compound

    def wheels_in(self, plane: int | None) -> list[int]:
        """Return the wheels to cut that mesh in a plane, or else all."""
        meshing = (n for n, own in self.topology.plane_of.items() if plane in (own, None))
        return sorted(set(map(self.cut_as, meshing)))

    def cut_as(self, number: int) -> int:
        """Return the one of the wheels to cut that a wheel number stands for."""
        return number if number in self.stage.wheels else self.topology.gear_number(number)

    @property
    def has_two_widths(self) -> bool:
        """Whether the second plane's face width is stated beside the first's."""
        return self.topology.stepped or self.stage.details.geometry.face_width2 not in (None, self.geometry.face_width)

    @property
    def length_key(self) -> str:
        """The result key of the satellite's whole length."""
        return "satellite_width" if self.topology.stepped else f"width{self.topology.parts[SATELLITE]}"

    def outside(self, number: int) -> float:
        return self.rim(number) or self.geometry.wheels[number].d_a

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


def draw_train(
    drawing: Drawing, shapes: Shapes, color: str, center: complex, unit: float, plane: int | None = None
) -> None:
    """Draw the wheels of a plane, or else all, around `center` and at `unit` points to the mm."""
    shown = shapes.wheels_in(plane)
    for place in (place for place in shapes.back_to_front if place.number in shown):
        rings = (place.center + ring * cmath.rect(1, place.angle) for ring in wheel_rings(shapes, place.number))
        drawing.shape(
            *(center + unit * ring.conj() for ring in rings), pen=Pen(INK, 0.3, fill_of(shapes, place.number, color))
        )


def is_drawable(product: Product) -> bool:
    """Return whether all wheels of all its stages can be cut."""
    return product.figures.outside_diameter is not None and all(shapes_of(stage).complete for stage in product.stages)

"""An assembly of solids, free of any file format. A body that would be no valid solid raises ValueError."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from catalog.geometry.outline import tooth
from catalog.geometry.turned import Holes, Turned
from catalog.geometry.web import Web
from catalog.geometry.wheel import Wheel

LEAST_WALL = 0.001  # mm; CAD systems take faces that are much closer for touching


class Circle(NamedTuple):
    center: complex
    diameter: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Toothed:
    """One wheel, with a tooth centered on +X in its front face.

    An external wheel may have a `bore`, and a ring must have an `outside` diameter. `twist` is the counterclockwise
    turn of the section per mm towards the front, and so positive for a right hand, in a ring too.
    """

    wheel: Wheel
    width: float
    twist: float = 0.0
    bore: float = 0.0
    outside: float = 0.0

    def __post_init__(self) -> None:
        _require(len(self.wheel.z) == 1, "a solid is made of one wheel, not of a batch")
        _require(self.width >= LEAST_WALL and math.isfinite(self.twist), "a wheel needs a width and a finite twist")
        _require(tooth(self.wheel) is not None, "no such wheel can be cut")
        root = 2 * abs(float(self.wheel.r_f[0]))
        if self.wheel.internal:
            _require(not self.bore, "a ring has no bore")
            _require_room("the ring's root circle", [Circle(0j, root)], self.outside)
        else:
            _require(not self.outside, "only a ring has an outside diameter")
            _require_room("the wheel's bore", central_bore(self.bore), root)

    @property
    def length(self) -> float:
        return self.width

    @property
    def diameter(self) -> float:
        return self.outside or 2 * float(self.wheel.r_a[0])


@dataclass(frozen=True, eq=False, kw_only=True)
class Stepped:
    """Two external wheels on one bore, joined into one solid by the bottom of the groove between them.

    A tooth of the `rear` wheel, carried on along its helix, stands at the angle `turn` in the body's front face.
    """

    front: Toothed
    groove_diameter: float
    groove_width: float
    rear: Toothed
    turn: float = 0.0

    def __post_init__(self) -> None:
        _require(self.groove_width >= LEAST_WALL, "a stepped wheel needs a groove")
        _require(self.front.bore == self.rear.bore, "the steps need one bore")
        _require_room("the wheel's bore", central_bore(self.front.bore), self.groove_diameter)
        for step in (self.front, self.rear):
            _require_room("the groove", [Circle(0j, self.groove_diameter)], 2 * float(step.wheel.r_f[0]))

    @property
    def rear_start(self) -> float:
        return self.front.width + self.groove_width

    @property
    def length(self) -> float:
        return self.rear_start + self.rear.width

    @property
    def diameter(self) -> float:
        return max(self.front.diameter, self.rear.diameter)


def cylinder(diameter: float, length: float, bore: float = 0.0) -> Turned:
    """Return a pin, or with a bore a sleeve or a bearing's envelope."""
    _require(diameter >= LEAST_WALL and length >= LEAST_WALL, "a cylinder needs a diameter and a length")
    _require_room("the cylinder's bore", central_bore(bore), diameter)
    return Turned.tube(diameter, length, bore)


@dataclass(frozen=True)
class Cheek:
    thickness: float
    bore: float = 0.0


@dataclass(frozen=True)
class Drum:
    """A closed wall between the cheeks, from the diameter of the `cavity` to the carrier's own."""

    cavity: float


@dataclass(frozen=True)
class Posts:
    """Round posts between the cheeks, or with a `span` webs of that angle."""

    centers: tuple[complex, ...]
    diameter: float
    span: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """Two cheeks with `room` between them, joined into one solid. The pin bores go through both."""

    diameter: float
    front: Cheek
    room: float
    rear: Cheek
    pin_centers: tuple[complex, ...]
    pin_bore: float
    joint: Drum | Posts

    def __post_init__(self) -> None:
        lengths = (self.front.thickness, self.room, self.rear.thickness)
        _require(all(length >= LEAST_WALL for length in lengths), "a carrier needs two cheeks and room between them")
        _require(bool(self.pin_centers), "a carrier needs pin bores")
        if isinstance(self.joint, Drum):
            _require_room("the carrier's cavity", [Circle(0j, self.joint.cavity)], self.diameter)
        else:
            _require(bool(self.joint.centers), "a carrier needs posts to join its cheeks")
        inside = self.joint.cavity if isinstance(self.joint, Drum) else self.diameter
        for cheek in (self.front, self.rear):
            _require_room("the carrier's bores and posts", self.holes(cheek) + self.posts, inside)
            for ends in zip(*(web.ends for web in self.webs), strict=True):
                circles = [Circle(end, web.thickness) for end, web in zip(ends, self.webs, strict=True)]
                _require_room("the carrier's bores and webs", self.holes(cheek) + circles, inside)

    @property
    def length(self) -> float:
        return self.front.thickness + self.room + self.rear.thickness

    @property
    def posts(self) -> list[Circle]:
        """The round ones."""
        joint = self.joint
        return (
            [Circle(at, joint.diameter) for at in joint.centers] if isinstance(joint, Posts) and not joint.span else []
        )

    @property
    def webs(self) -> list[Web]:
        joint = self.joint
        return (
            [Web(at, joint.diameter, joint.span) for at in joint.centers]
            if isinstance(joint, Posts) and joint.span
            else []
        )

    def holes(self, cheek: Cheek) -> list[Circle]:
        return central_bore(cheek.bore) + [Circle(center, self.pin_bore) for center in self.pin_centers]


Body = Toothed | Stepped | Turned | Carrier


@dataclass(frozen=True, eq=False)
class Part:
    """A named body. To reuse a part, place the same object again.

    A part that `encloses` others is shown translucent. Those of a frame have a `side`: the front (−1) or the rear (1).
    """

    name: str
    body: Body
    encloses: bool = False
    side: int = 0


@dataclass(frozen=True)
class Placed:
    """A part turned counterclockwise about its axis, with its front face `offset` behind the assembly's z = 0."""

    part: Part
    center: complex = 0j
    angle: float = 0.0
    offset: float = 0.0


@dataclass(frozen=True)
class Assembly:
    name: str
    placed: tuple[Placed, ...]

    def __post_init__(self) -> None:
        _require(bool(self.placed), "an assembly needs parts")
        names = [self.name, *(part.name for part in self.parts)]
        # CAD systems tell products apart by their names.
        _require(len(set(names)) == len(names), "the assembly and each of its parts need names of their own")

    @property
    def parts(self) -> list[Part]:
        return list(dict.fromkeys(placed.part for placed in self.placed))


def helix_twist(wheel: Wheel, hand: int) -> float:
    """Return the twist tan β / r in rad/mm, for a right hand (1), a left hand (−1) or spur teeth (0)."""
    return hand * abs(math.tan(wheel.rack.helix_angle) / float(wheel.r[0]))


def central_bore(diameter: float) -> list[Circle]:
    """Return the bore on a body's axis, or nothing for a diameter of 0."""
    return [Circle(0j, diameter)] if diameter else []


def drilled(holes: Holes | None) -> list[Circle]:
    return [Circle(center, holes.diameter) for center in holes.centers] if holes else []


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def _require_room(what: str, circles: list[Circle], diameter: float) -> None:
    for circle in circles:
        _require(circle.diameter >= LEAST_WALL, f"{what} cannot have a diameter of {circle.diameter:g} mm")
        wall = (diameter - circle.diameter) / 2 - abs(circle.center)
        _require(wall >= LEAST_WALL, f"{what} must lie inside a diameter of {diameter:g} mm")
    for one, other in combinations(circles, 2):
        wall = abs(one.center - other.center) - (one.diameter + other.diameter) / 2
        _require(wall >= LEAST_WALL, f"{what} run into each other")

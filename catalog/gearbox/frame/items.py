"""The parts of a frame, and their places on the axis. Lengths are in mm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catalog.gearbox.frame.joints import Bolts, Key, Spline
from catalog.gearbox.frame.main_bearings import MainBearing
from catalog.geometry.turned import Turned
from catalog.rating.materials import DENSITY, SHEAR_MODULUS
from catalog.text import Text

Joint = Key | Spline | Bolts
Owner = tuple[int, int]  # a stage's place in its gearbox, and one of its members


class PartKind(NamedTuple):
    word: str  # as catalog.json spells it
    name: Text
    bought: bool = False
    encloses: bool = False  # whether it is part of the shell that sheds the heat
    fill: float = 1.0  # its mass, over that of its outline in steel


HOUSING = PartKind("housing", Text("Housing"), encloses=True)
COVER = PartKind("cover", Text("Cover"), encloses=True)
HUB = PartKind("hub", Text("Bearing hub"), encloses=True)
MOTOR_FLANGE = PartKind("motor flange", Text("Motor flange"), encloses=True)
INPUT_SHAFT = PartKind("input shaft", Text("Input shaft"))
OUTPUT_SHAFT = PartKind("output shaft", Text("Output shaft"))
FIXED_SHAFT = PartKind("fixed shaft", Text("Shaft of the fixed sun"))
SUN_SHAFT = PartKind("sun shaft", Text("Floating shaft of the sun"))
CARRIER_SHAFT = PartKind("carrier shaft", Text("Floating shaft of the carrier"))
COUPLING = PartKind("coupling", Text("Coupling to the next stage"))
CARRIER_SEAT = PartKind("carrier seat", Text("Seat of the fixed carrier"))
FLANGE = PartKind("flange", Text("Flange on a spline"))
SPACER = PartKind("spacer", Text("Spacer"))
BALL_BEARING = PartKind("ball bearing", Text("Deep groove ball bearing"), bought=True, fill=0.7)
TAPERED_BEARING = PartKind("tapered bearing", Text("Tapered roller bearing"), bought=True, fill=0.75)
NITRILE_SEAL = PartKind("nitrile seal", Text("Shaft seal of nitrile rubber"), bought=True, fill=0.2)
FLUORINE_SEAL = PartKind("fluororubber seal", Text("Shaft seal of fluororubber"), bought=True, fill=0.2)
RETAINING_RING = PartKind("retaining ring", Text("Retaining ring with shims"), bought=True)
KEY = PartKind("key", Text("Parallel key"), bought=True)
SCREW = PartKind("screw", Text("Screw of class 12.9"), bought=True)


class Seat(NamedTuple):
    """A toleranced diameter. A capital letter in its fit makes it a bore."""

    use: Text
    diameter: float
    fit: str


class Cut(NamedTuple):
    """A keyway, a spline, or for None the groove of a retaining ring. Places are from the item's start."""

    joint: Key | Spline | None
    start: float
    end: float
    diameter: float  # to which it is turned; for a keyway, that of the shaft
    in_a_bore: bool = False

    @staticmethod
    def splined(spline: Spline, start: float, in_a_bore: bool = False) -> "Cut":
        return Cut(spline, start, start + spline.length, spline.bore if in_a_bore else spline.tip, in_a_bore)

    def moved(self, by: float) -> "Cut":
        return self._replace(start=round(self.start + by, 6), end=round(self.end + by, 6))


@dataclass(frozen=True)
class Item:
    """Equal items are the same part. A key or a screw has no body, and its `label` gives its size."""

    kind: PartKind
    body: Turned | None
    seats: tuple[Seat, ...] = ()
    cuts: tuple[Cut, ...] = ()
    bolts: tuple[Bolts, ...] = ()
    label: Text | None = None
    bearing: MainBearing[float] | None = None
    integral: bool = False  # whether it is one piece with the sun or the carrier that it meets

    @property
    def size(self) -> Text:
        """Its outer sizes, as a parts list has them."""
        if (body := self.body) is None:
            assert self.label is not None
            return self.label
        sizes = {"outside": body.diameter, "length": body.length}
        if len(body.slabs) == 1 and body.inside[0].diameter:
            return Text("Ø{bore} × Ø{outside} × {length}", bore=body.inside[0].diameter, **sizes)
        return Text("Ø{outside} × {length}", **sizes)

    @cached_property
    def mass(self) -> float:
        """In kg."""
        return self.kind.fill * DENSITY * self.body.volume if self.body else 0.0

    @cached_property
    def inertia(self) -> float:
        """In kg·m²."""
        slabs = self.body.slabs if self.body else []
        return self.kind.fill * DENSITY * sum(slab.polar_moment * (slab.end - slab.start) for slab in slabs) / 1e6


class Piece(NamedTuple):
    """An item in its place. It turns with its `owner`, and stands still without one.

    `twisted` is the stretch of the item's own length that carries its owner's torque.
    """

    item: Item
    start: float = 0.0
    owner: Owner | None = None
    twisted: tuple[float, float] = (0.0, 0.0)
    number: int = 1
    mirrored: bool = False

    def moved(self, origin: float, direction: int) -> "Piece":
        """Return it on the gearbox's axis, from an axis that starts at `origin` and runs forward (1) or back (−1)."""
        length = self.item.body.length if self.item.body else 0.0
        start = origin + self.start if direction > 0 else origin - self.start - length
        return self._replace(start=round(start, 6), mirrored=direction < 0)

    @property
    def body(self) -> Turned | None:
        """As it lies on the gearbox's axis."""
        return self.item.body.mirrored() if self.item.body and self.mirrored else self.item.body

    @property
    def compliance(self) -> float:
        """Return Σ l / (G I_p), in rad/(N·mm)."""
        (first, last), slabs = self.twisted, self.item.body.slabs if self.item.body else []
        return (
            sum(max(min(own.end, last) - max(own.start, first), 0) / own.polar_moment for own in slabs) / SHEAR_MODULUS
        )


def shaft_compliance(diameter: float, length: float) -> float:
    """Return l / (G I_p) of a solid shaft, in rad/(N·mm)."""
    return 32 * length / (SHEAR_MODULUS * math.pi * diameter**4)


def fasteners(joint: Key | Bolts) -> Piece:
    """Return the keys or the screws of a joint."""
    return Piece(Item(KEY if isinstance(joint, Key) else SCREW, None, label=joint.name), number=joint.number)

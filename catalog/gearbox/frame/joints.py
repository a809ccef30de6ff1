"""Keys, splines and bolted flanges, and the torque that each carries. Lengths are in mm, and torques in N·m.

No worked example confirms these rules; docs/frame.md lists their unconfirmed figures.
"""

import math
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from catalog.gearbox.frame import standards
from catalog.gearbox.frame.shaft_strength import SAFETY, YIELD_POINT, Notch, fatigue_use
from catalog.gearbox.frame.standards import rounded
from catalog.geometry.turned import Holes
from catalog.text import Text

KEY_PRESSURE = 0.9 * 490.0  # MPa; 0.9 R_e of a tempered key, and of a hub that is as strong
REVERSING_SHARE = 0.5  # of that pressure, where the torque reverses
SECOND_KEY = 0.5  # the share that it adds
WEAR_PRESSURE = 120.0  # MPa, on the hardened and crowned splines of a sun that floats
SCREW_YIELD_POINT, FRICTION = 1100.0, 0.12  # class 12.9; dry steel on steel
_SCREW_COUNTS = (4, 6, 8, 12, 16, 20, 24, 32, 36, 48)
_USUAL_SCREWS = {50: 8, 300: 12, math.inf: 16}  # by the hub's diameter; more only where the largest do not hold
_LEAST_PITCH, _MOST_PITCH = 2.2, 25  # in screw diameters: room for the wrench, and a joint that stays tight


class Capacity(NamedTuple):
    """What a joint carries for a thousand events, for ever in one direction, and for ever in both."""

    peak: float
    lasting: float
    reversing: float


def notched(diameter: float, notch: Notch) -> Capacity:
    """Return that of a shaft in torsion alone. Its peak torque is rated with its stage."""
    lasting, reversing = (1 / (SAFETY * fatigue_use(diameter, notch, 0.0, 1000.0, both)) for both in (False, True))
    return Capacity(math.inf, float(lasting), float(reversing))


@dataclass(frozen=True)
class Key:
    """Round-ended parallel keys in a shaft. `depth` is that of the keyway."""

    shaft: float
    width: float
    height: float
    depth: float
    length: float
    number: int = 1

    @staticmethod
    def of(shaft: float, room: float, number: int = 1) -> "Key":
        width, height, depth = standards.key_section(shaft)
        length = standards.key_length(room)
        return Key(shaft=shaft, width=width, height=height, depth=depth, length=length, number=number)

    @property
    def name(self) -> Text:
        return Text("{width} × {height} × {length}", width=self.width, height=self.height, length=self.length)

    def pressure(self, torque: float) -> float:
        """Return p = 2 T / (d (h − t₁)(l − b)) in MPa. Of the length, at most 1.3 d carries."""
        carrying = min(self.length - self.width, 1.3 * self.shaft) * (1 + SECOND_KEY * (self.number - 1))
        return 2000 * torque / (self.shaft * (self.height - self.depth) * carrying)

    @property
    def capacity(self) -> Capacity:
        torque = KEY_PRESSURE / self.pressure(1.0)
        return Capacity(torque, torque, REVERSING_SHARE * torque)


@dataclass(frozen=True)
class Spline:
    """An involute spline of 30°, modeled on DIN 5480. One that `floats` is crowned, and wears."""

    reference: float  # d_B
    module: float
    length: float
    floats: bool = False

    @staticmethod
    def on_core(core: float, length: float, passage: float = math.inf, floats: bool = False) -> "Spline":
        """Return the spline whose hub has the bore `core`, and that goes through a hole of the diameter `passage`."""
        module = _module_up_to(min(core / 18, (passage - core) / 2.2))
        return Spline(reference=round(core + 2 * module, 6), module=module, length=length, floats=floats)

    @staticmethod
    def on_end(diameter: float, length: float) -> "Spline":
        return Spline(reference=diameter, module=_module_up_to(diameter / 20), length=length)

    @property
    def teeth(self) -> int:
        """So many that the shift x = (d_B/m − z − 1.1)/2 lies from −0.05 to 0.45."""
        return math.floor(self.reference / self.module - 1 + 1e-9)

    @property
    def name(self) -> Text:
        return Text("{reference} × {module} × {teeth}", reference=self.reference, module=self.module, teeth=self.teeth)

    @property
    def tip(self) -> float:
        """The shaft's tip diameter."""
        return round(self.reference - 0.2 * self.module, 6)

    @property
    def bore(self) -> float:
        """The hub's tip diameter."""
        return round(self.reference - 2 * self.module, 6)

    @property
    def root(self) -> float:
        """The shaft's root diameter, hobbed."""
        return self.reference - 2.3 * self.module

    def pressure(self, torque: float) -> float:
        """Return p = 2 T / (0.75 z d_m h l) in MPa, with h = 0.9 m and d_m = d_B − 1.1 m."""
        mean_diameter, depth = self.reference - 1.1 * self.module, 0.9 * self.module
        return 2000 * torque / (0.75 * self.teeth * mean_diameter * depth * self.length)

    @property
    def capacity(self) -> Capacity:
        peak = YIELD_POINT / SAFETY / self.pressure(1.0)
        if self.floats:
            return Capacity(peak, *[WEAR_PRESSURE / self.pressure(1.0)] * 2)
        return Capacity(peak, peak, REVERSING_SHARE * peak)


def _module_up_to(most: float) -> float:
    return max((module for module in standards.SPLINE_MODULES if module <= most), default=standards.SPLINE_MODULES[0])


@dataclass(frozen=True)
class Bolts:
    """A circle of screws that holds a flange by friction."""

    size: float  # the 8 of M8
    number: int
    circle: float

    @staticmethod
    def around(hub: float, torque: float, least_size: float = 0.0) -> "Bolts":
        """Return the smallest screws that hold a torque, on the smallest circle outside a hub's diameter."""
        largest, usual = max(standards.STRESS_AREAS), next(own for most, own in _USUAL_SCREWS.items() if hub <= most)
        for inner in (hub * 1.1**step for step in count()):
            sizes = [
                size
                for size in standards.STRESS_AREAS
                if min(max(inner / 60, least_size), largest) <= size <= max(inner / 7, 2)
            ]
            for size in sizes:
                circle = rounded(inner + 2 * size)
                most = min(math.pi * circle / (_LEAST_PITCH * size), math.inf if size == largest else usual)
                least = min(math.pi * circle / (_MOST_PITCH * size), usual)
                for bolts in (Bolts(size, number, circle) for number in _SCREW_COUNTS if least <= number <= most):
                    if bolts.grip >= torque:
                        return bolts
        raise AssertionError("a wider circle always holds more")

    @property
    def name(self) -> Text:
        return Text("M{size}", size=self.size)

    @property
    def grip(self) -> float:
        """T = μ n F_V D / (2 S), with the least preload F_V = 0.7 R_e A_s / 1.6."""
        preload = 0.7 * SCREW_YIELD_POINT * standards.STRESS_AREAS[self.size] / 1.6
        return FRICTION * self.number * preload * self.circle / (2000 * SAFETY)

    @property
    def capacity(self) -> Capacity:
        return Capacity(self.grip, self.grip, self.grip)

    @property
    def hole(self) -> float:
        return math.ceil(11 * self.size - 1e-9) / 10 if self.size < 5 else rounded(1.1 * self.size)

    @property
    def flange(self) -> float:
        """The outside diameter that they need."""
        return rounded(self.circle + 2.2 * self.size)

    @property
    def thickness(self) -> float:
        """Of that flange."""
        return rounded(1.2 * self.size)

    def holes(self, face: float) -> Holes:
        """Return the holes through a flange that ends at `face`."""
        return Holes(at=face - self.thickness / 2, circle=self.circle, number=self.number, diameter=self.hole)

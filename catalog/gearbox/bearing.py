"""A generic bearing, rated from its kind and its three sizes, and the life of a rolling one.

Lengths are in mm, forces in N and speeds in 1/min. A cage's number and length of needles are a fit to 42 cages of one
maker, whose C it gives within 0.83 to 1.17 times. Every rating here is an estimate.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.gearbox import bearing_kinds
from catalog.gearbox.bearing_kinds import CAGE, FULL, KINDS, PLAIN, ROLLER, Kind
from catalog.gearbox.drag import BearingFactors
from catalog.geometry.arrays import Array

LIFE_EXPONENT = 10 / 3
HIGHEST_LOAD_SHARE = 0.5  # P/C up to which the life formula is commonly held to apply
STATIC_SAFETY = 1.5  # the least C0/P0 in normal running, by NSK's needle bearing catalog
LOAD_SHARE_AT_FULL_SPEED = 0.08  # P/C up to which the speed limit holds, by the same
DIAMETER_RATIO_RANGE = (0.01, 0.3)  # D_w/D_pw, for which f_c is tabulated
HIGHEST_SPEED = 30_000.0  # an estimate for the smallest bearings
BUSH_STIFFNESS = 30_000.0  # N/mm for each mm of its length; an estimate, at 0.3 of bronze's elastic modulus


def rating_factor(gamma: Array) -> Array:
    """Return f_c of a radial roller bearing from γ = D_w/D_pw, modeled on ISO 281.

    f_c = 172.45 γ^(2/9) (1 − γ)^(29/27) (1 + γ)^(−1/4) [1 + (1.04 ((1 − γ)/(1 + γ))^(143/108))^(9/2)]^(−2/9)

    It is unconfirmed; docs/validation.md says where it comes from.

    >>> rating_factor(np.array([0.01, 0.05, 0.1, 0.2, 0.3])).round(1).tolist()
    [52.1, 74.1, 84.2, 88.7, 83.7]
    """
    raceways = 1 + (1.04 * ((1 - gamma) / (1 + gamma)) ** (143 / 108)) ** 4.5
    return 172.45 * gamma ** (2 / 9) * (1 - gamma) ** (29 / 27) * (1 + gamma) ** -0.25 * raceways ** (-2 / 9)


class Tangent(NamedTuple):
    """A bearing's deflection and stiffness at a usual load, from which those at other loads follow quickly."""

    load: Array
    deflection: Array
    stiffness: Array

    def deflection_at(self, load: Array) -> Array:
        """Follow the tangent in double logarithms."""
        return self.deflection * (load / self.load) ** (self.load / (self.stiffness * self.deflection))


@dataclass(frozen=True)
class Bearing:
    """A batch of bearings. Needles run on the pin and in the wheel's bore. Impossible sizes rate as NaN.

    A roller bearing has rings. If it is wide it has several rows, which are rated as one row of long rollers.
    """

    bore: Array
    outside: Array
    width: Array
    kind: Array  # places in KINDS

    @staticmethod
    def of(kind: Kind, bore: Array, outside: Array, width: Array) -> "Bearing":
        return Bearing(bore=bore, outside=outside, width=width, kind=np.full(len(bore), KINDS.index(kind)))

    def is_a(self, kind: Kind) -> Array:
        return self.kind == KINDS.index(kind)

    def _of_its_kind(self, figure: str) -> Array:
        return np.array([getattr(kind, figure) for kind in KINDS])[self.kind]

    @cached_property
    def rolls(self) -> Array:
        return self._of_its_kind("rolls")

    @cached_property
    def friction(self) -> BearingFactors:
        return BearingFactors(f0=self._of_its_kind("f0"), f1=self._of_its_kind("f1"))

    @cached_property
    def mean_diameter(self) -> Array:
        """D_pw, or d_m. A bush slides on its bore."""
        return np.where(self.rolls, (self.bore + self.outside) / 2, self.bore)

    @cached_property
    def roller_diameter(self) -> Array:
        """D_w; the wall of a bush."""
        section = np.where((self.outside > self.bore) & (self.bore > 0), (self.outside - self.bore) / 2, np.nan)
        return np.where(self.is_a(ROLLER), section / 2, section)

    @cached_property
    def roller_length(self) -> Array:
        """L_we, of all rows together; the length of a bush."""
        needles = bearing_kinds.needle_length(self.width)
        length = np.select([self.is_a(ROLLER), self.is_a(PLAIN)], [0.6 * self.width, self.width], needles)
        return np.where(length > 0, length, np.nan)

    @cached_property
    def contact_length(self) -> Array:
        """From the first row's front edge to the last row's rear edge."""
        rows = np.maximum(self.width - 2 / 3 * self.roller_diameter, self.roller_length)
        return np.where(self.is_a(ROLLER), rows, self.roller_length)

    @cached_property
    def rollers(self) -> Array:
        """Z in a row. Caged needles fill 60 % of the pitch circle, and rollers 75 %; loose ones touch."""
        caged = np.where(self.is_a(CAGE), 0.6, 0.75) * math.pi * self.mean_diameter / self.roller_diameter
        return np.floor(np.where(self.is_a(FULL), math.pi / np.arcsin(self.diameter_ratio), caged))

    @cached_property
    def diameter_ratio(self) -> Array:
        """γ = D_w/D_pw."""
        return 2 * self.roller_diameter / (self.bore + self.outside)

    @cached_property
    def c(self) -> Array:
        """The dynamic load rating C = b_m f_c L_we^(7/9) Z^¾ D_w^(29/27); modeled on ISO 281.

        b_m is 1 for needles, and 1.1 for rollers. A bush does not tire, so its C is infinite.
        """
        factor = np.where(self.is_a(ROLLER), 1.1, 1) * rating_factor(self.diameter_ratio)
        c = factor * self.roller_length ** (7 / 9) * self.rollers**0.75 * self.roller_diameter ** (29 / 27)
        return np.where(self.rolls, c, np.inf)

    @cached_property
    def c0(self) -> Array:
        """The static load rating C0 = 44 (1 − γ) Z L_we D_w; modeled on ISO 76.

        A bush has the C0 that leaves it the STATIC_SAFETY at its highest pressure p = F/(d B).
        """
        rolling = 44 * (1 - self.diameter_ratio) * self.rollers * self.roller_length * self.roller_diameter
        return np.where(self.rolls, rolling, STATIC_SAFETY * bearing_kinds.BUSH_PRESSURE * self.bore * self.width)

    def speed_limit(self, grease: bool = False) -> Array:
        """Return an estimate of the highest speed. It leaves out what a fast carrier's acceleration does to a cage."""
        in_oil = np.minimum(self._of_its_kind("speed_factor") / self.mean_diameter, HIGHEST_SPEED)
        return np.where(self.rolls & grease, bearing_kinds.GREASE_SPEED_SHARE * in_oil, in_oil)

    def pv(self, load: Array, speed: Array) -> Array:
        """Return a bush's p v = π F n / (60000 B) in MPa·m/s, whatever its diameter."""
        return math.pi * load * speed / (60_000 * self.width)

    @property
    def clearance(self) -> Array:
        """An estimate of the radial clearance: the whole play, of which a load takes up half.

        It is meant to follow the middle of the normal group for roller bearings, and is not checked against a source.
        """
        return (25 + 0.48 * self.bore) / 1000

    def deflection(self, load: Array | float, clearance: Array | float | None = None) -> Array:
        """Return how far a radial load moves the raceways together once they touch, by Palmgren.

        Each of a roller's two contacts yields by 3.84e-5 Q^0.9 / L_we^0.8, and the most loaded roller carries
        Q = F / (Z J_r). The clearance, by default the typical one, narrows the load zone ε = δ / (2δ + clearance);
        J_r = √ε (0.415 − 0.135 ε) is a fit to Sjövall's integral. It is the mean as the cage turns.
        """
        play = self.clearance if clearance is None else clearance
        alone = 2 * 3.84e-5 * np.abs(load) ** 0.9 / self.roller_length**0.8  # if one roller carried it all
        deflection = alone * (5 / self.rollers) ** 0.9
        for _ in range(6):  # each round more than halves the error
            zone = deflection / np.maximum(2 * deflection + play, 1e-12)
            deflection = alone / np.maximum(self.rollers * np.sqrt(zone) * (0.415 - 0.135 * zone), 1) ** 0.9
        return deflection

    def stiffness(self, load: Array | float, clearance: Array | float | None = None) -> Array:
        """Return the radial stiffness dF/dδ in N/mm at a load."""
        step = self.deflection(1.01 * load, clearance) - self.deflection(0.99 * load, clearance)
        return 0.02 * np.abs(load) / np.maximum(step, 1e-30)

    @cached_property
    def tangent(self) -> Tangent:
        load = self.c0 / 10
        stiffness = np.where(self.rolls, self.stiffness(load), BUSH_STIFFNESS * self.width)
        deflection = np.where(self.rolls, self.deflection(load), load / stiffness)
        return Tangent(load=load, deflection=deflection, stiffness=stiffness)


@dataclass(frozen=True)
class Bearings:
    """The `count` like bearings of one satellite; `c` and `c0` are those of one, in N. NaN where none fits."""

    single: Bearing
    count: Array
    c: Array
    c0: Array

    @property
    def kinds(self) -> list[Kind | None]:
        places = zip(self.single.kind.tolist(), self.count.tolist(), strict=True)
        return [KINDS[place] if count > 0 else None for place, count in places]

    def load_at_speed(self, speed: Array, grease: bool) -> Array:
        """Return the load that heats one of them as much as it may be heated.

        That is a bush's limit on p v. Makers lower a rolling bearing's speed limit above a load of 0.08 C, by charts
        that we have not seen. We hold P n at its value there, and so the heat of the friction.
        """
        single = self.single
        rolling = LOAD_SHARE_AT_FULL_SPEED * self.c * single.speed_limit(grease) / speed
        return np.where(single.rolls, rolling, bearing_kinds.BUSH_PV / single.pv(np.ones(1), speed))


@np.errstate(divide="ignore")
def life(c: Array | float, load: Array | float, speed: Array | float, exponent: Array | float = LIFE_EXPONENT) -> Array:
    """Return L10h = 10⁶/(60 n) (C/P)^p in hours, as NSK's catalog has it; infinite without load or speed.

    >>> round(float(life(8000, 1000, 1000)))   # 2¹⁰ million turns
    17067
    """
    return 1e6 / (60 * np.abs(speed)) * (c / np.abs(load)) ** exponent


@np.errstate(divide="ignore")
def permissible_load(
    c: Array | float, hours: Array | float, speed: Array | float, exponent: Array | float = LIFE_EXPONENT
) -> Array:
    """Return the load that lasts so many hours, and at most HIGHEST_LOAD_SHARE of C."""
    return c * np.minimum((1e6 / (60 * np.abs(speed) * hours)) ** (1 / exponent), HIGHEST_LOAD_SHARE)


@np.errstate(divide="ignore")
def static_safety(c0: Array | float, load: Array | float) -> Array:
    """Return the static safety s_0 = C0/P0."""
    return c0 / np.abs(load)

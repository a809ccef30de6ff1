"""Generic deep groove ball bearings and tapered roller bearings, rated from their three sizes.

The forms of C and C0 are modeled on ISO 281 and ISO 76. The proportions inside the bearings are a fit to NTN's and
Timken's catalogs, and docs/validation.md sets the results beside theirs. Lengths are in mm, and forces in N.
"""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from catalog.gearbox import bearing
from catalog.gearbox.bearing_kinds import GREASE_SPEED_SHARE
from catalog.gearbox.drag import BearingFactors
from catalog.geometry.arrays import Array

V = TypeVar("V", float, Array)

CONTACT_ANGLE = math.radians(14)  # of tapered rollers
TAPERED_Y = 0.4 / math.tan(CONTACT_ANGLE)  # Y = 0.6/e, with e = 1.5 tan α
_E_RANGE = (0.19, 0.44)  # of ball bearings, as far as NTN's table goes
_BALLS = BearingFactors(f0=1.7, f1=0.00015)  # dimension series 00 in table 114 of the Timken Engineering Manual
_ROLLERS = BearingFactors(f0=6, f1=0.0004)  # unconfirmed
_BALL_SPEED, _ROLLER_SPEED = 500_000.0, 250_000.0  # n d_m in oil; unconfirmed


@dataclass(frozen=True)
class MainBearing(Generic[V]):
    """One bearing, or a batch of them. `f0` is a ball bearing's factor in C0, and 0 for a tapered one."""

    bore: V
    outside: V
    width: V
    c: V
    c0: V
    f0: V

    @property
    def tapered(self) -> Array:
        return np.equal(self.f0, 0)

    @property
    def mean_diameter(self) -> V:
        return (self.bore + self.outside) / 2

    @property
    def load_offset(self) -> Array:
        """How far from its middle the load acts: (D_pw/2) tan α, toward the large end of tapered rollers."""
        return self.tapered * self.mean_diameter / 2 * math.tan(CONTACT_ANGLE)

    @property
    def friction(self) -> BearingFactors:
        tapered = self.tapered
        return BearingFactors(np.where(tapered, _ROLLERS.f0, _BALLS.f0), np.where(tapered, _ROLLERS.f1, _BALLS.f1))

    def speed_limit(self, grease: bool) -> Array:
        in_oil = np.where(self.tapered, _ROLLER_SPEED, _BALL_SPEED) / self.mean_diameter
        return GREASE_SPEED_SHARE * in_oil if grease else in_oil

    @property
    def life_exponent(self) -> Array:
        return np.where(self.tapered, bearing.LIFE_EXPONENT, 3.0)

    def permissible_load(self, hours: Array | float, speed: Array) -> Array:
        """Return the equivalent load P that it carries for a plain L10h, and at rest."""
        lasting = bearing.permissible_load(self.c, hours, speed, self.life_exponent)
        return np.minimum(lasting, self.c0 / bearing.STATIC_SAFETY)

    def axial_load_for(self, load: Array) -> Array:
        """Return the F_a that alone makes an equivalent load P, and at most C0/2.

        P = Y F_a. For balls Y = 0.44/e, with e = 0.283 (f0 F_a/C0)^0.232: a fit to NTN's table.
        """
        unclamped = (0.283 / 0.44 * load * (self.f0 / self.c0) ** 0.232) ** (1 / 0.768)
        on_balls = np.clip(unclamped, *(load * e / 0.44 for e in _E_RANGE))
        return np.minimum(np.where(self.tapered, load / TAPERED_Y, on_balls), self.c0 / 2)


def ball_bearing(bore: float, outside: float, width: float) -> MainBearing[float]:
    """Return it with C = 1.3 f_c Z^⅔ D_w^1.8 and C0 = f0 Z D_w². Above D_w = 25.4, C has 3.647 D_w^1.4."""
    ball, pitch = 0.30 * (outside - bore), (bore + outside) / 2
    gamma, balls = ball / pitch, 0.56 * math.pi * pitch / ball
    raceways = 1 + (1.04 * ((1 - gamma) / (1 + gamma)) ** 1.72) ** (10 / 3)
    f_c = 145.3 * gamma**0.3 * (1 - gamma) ** 1.39 * (1 + gamma) ** (-1 / 3) * raceways**-0.3
    c = 1.3 * f_c * balls ** (2 / 3) * (ball**1.8 if ball <= 25.4 else 3.647 * ball**1.4)
    f0 = min(14.7 + 20 * gamma, 18.7 - 23.5 * gamma)
    return MainBearing(bore=bore, outside=outside, width=width, c=c, c0=f0 * balls * ball**2, f0=f0)


def tapered_bearing(bore: float, outside: float, width: float) -> MainBearing[float]:
    """Return it with C = 1.1 f_c (L cos α)^(7/9) Z^¾ D_w^(29/27) and C0 = 44 (1 − γ) Z L D_w cos α."""
    roller, pitch, cos = 0.25 * (outside - bore), (bore + outside) / 2, math.cos(CONTACT_ANGLE)
    gamma, rollers, length = roller * cos / pitch, 0.87 * math.pi * pitch / roller, 0.65 * width
    f_c = float(bearing.rating_factor(np.array(gamma)))
    c = 1.1 * f_c * (length * cos) ** (7 / 9) * rollers**0.75 * roller ** (29 / 27)
    c0 = 44 * (1 - gamma) * rollers * length * roller * cos
    return MainBearing(bore=bore, outside=outside, width=width, c=c, c0=c0, f0=0.0)

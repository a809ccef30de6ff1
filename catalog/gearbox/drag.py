"""The power that bearings, seals and the oil bath take, in W. All are estimates.

Lengths are in mm, forces in N, speeds in 1/min of either sign, and the kinematic viscosity ν in mm²/s.
"""

import math
from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Array

GRAVITY = 9.81  # m/s²
LEAST_VISCOSITY_SPEED = 2000.0  # ν n, below which a bearing's idle torque no longer falls
LEAST_FROUDE = 1.0  # ω² r / g; a slower wheel throws no oil, and its churning coefficient is held


@dataclass(frozen=True)
class BearingFactors:
    """Palmgren's factors in an oil bath."""

    f0: Array | float
    f1: Array | float


BALL_BEARING = BearingFactors(f0=2, f1=0.0002)  # dimension series 02 in table 114 of the Timken Engineering Manual


def angular(speed: Array | float) -> Array:
    """Return the angular speed |ω| in 1/s, from a speed in 1/min."""
    return np.abs(speed) * (math.pi / 30)


def bearing_idle_loss(
    mean_diameter: Array | float,
    speed: Array | float,
    viscosity: Array | float,
    factors: BearingFactors,
) -> Array:
    """Return the loss of Palmgren's M0 = 1e-7 f0 (ν n)^⅔ d_m³ (N·mm), as the Timken Engineering Manual has it.

    No worked example is known; the constant agrees with Thermca's in SI units.
    """
    shear = np.maximum(viscosity * np.abs(speed), LEAST_VISCOSITY_SPEED) ** (2 / 3)
    return 1e-7 * factors.f0 * shear * mean_diameter**3 * angular(speed) / 1000


def bearing_load_loss(
    mean_diameter: Array | float, speed: Array | float, load: Array | float, factors: BearingFactors
) -> Array:
    """Return the loss of Palmgren's M1 = f1 F d_m (N·mm), from the same manual."""
    return factors.f1 * np.abs(load) * mean_diameter * angular(speed) / 1000


def seal_loss(diameter: Array | float, speed: Array | float) -> Array:
    """Return a radial shaft seal's loss 7.69e-6 d² n, modeled on ISO/TR 14179-2 and unconfirmed."""
    return 7.69e-6 * diameter**2 * np.abs(speed)


def pumping_loss(tip_diameter: Array, width: Array, wetted_depth: Array, speed: Array, density: Array) -> Array:
    """Return P = ρ b h v³ / 2 of one wheel that dips into a ring of oil. `density` is in kg/dm³.

    The gaps, which are half of the wetted depth h, fill with oil at rest and fling it out at the tips' speed v. It is
    our own estimate, and no measurement confirms it.

    >>> float(pumping_loss(*np.array([100, 80, 4, 6000 / math.pi, 0.85])).round(6))   # at 10 m/s
    136.0
    """
    velocity = angular(speed) * tip_diameter / 2000
    return (1000 * density) * (width / 1000) * (wetted_depth / 1000) * velocity**3 / 2


@np.errstate(invalid="ignore", divide="ignore")
def churning_loss(
    tip_diameter: Array | float,
    width: Array | float,
    immersion: Array | float,
    speed: Array | float,
    viscosity: Array | float,
    density: Array | float,
) -> Array:
    """Return the loss of one wheel that dips `immersion` deep into its sump. `density` is in kg/dm³.

    Modeled on the low-speed law of Changenet and Velex (J. Mech. Des. 129, 2007), not checked against the paper:

        T = ½ ρ ω² r³ S C_m,   C_m = 1.366 (h/d)^0.45 (V/d³)^0.1 Fr^−0.6 Re^−0.21,   Fr = ω² r/g,   Re = ω r²/ν

    S is the wetted surface, and the sump's volume V is taken as d³. The law is for a car's wheels on fixed axes, and
    no measured loss confirms it here: allow for a factor of 3. It leaves out the oil that a mesh squeezes out.
    For small, fast wheels it falls below the laminar drag of a smooth disc (von Kármán's C_m = 3.87/√Re, on the wetted
    part of the sides), which then counts instead.
    """
    radius, omega = np.asarray(tip_diameter) / 2000, angular(speed)
    depth = np.clip(immersion / np.asarray(tip_diameter), 0, 1)
    half_arc = np.arccos(1 - 2 * depth)
    sides = radius**2 * (2 * half_arc - np.sin(2 * half_arc))
    teeth = 2.5 * (2 * half_arc * radius) * width / 1000  # their flanks make it 2.5 times a smooth rim's surface
    froude = np.maximum(omega**2 * radius / GRAVITY, LEAST_FROUDE)
    reynolds = np.maximum(omega * radius**2 / (viscosity * 1e-6), 1e-9)
    c_m = 1.366 * depth**0.45 * froude**-0.6 * reynolds**-0.21
    torque = 0.5 * (1000 * density) * omega**2 * radius**3 * (sides + teeth) * c_m
    disc = 0.5 * (1000 * density) * omega**2 * radius**5 * 3.87 / np.sqrt(reynolds)
    return np.maximum(torque, disc * sides / (2 * math.pi * radius**2)) * omega

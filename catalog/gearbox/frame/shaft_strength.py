"""The fatigue of a notched, turning shaft, by Shigley's Mechanical Engineering Design, 10th ed., chapter 7.

Lengths are in mm, stresses in MPa, and moments in N·mm.
"""

import math
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array

TENSILE_STRENGTH, YIELD_POINT = 900.0, 650.0  # of a quenched and tempered steel such as 42CrMo4
SAFETY = 1.3  # against fatigue, and for every joint
RELIABILITY_FACTOR = 0.814  # k_e, for 99 %


class Notch(NamedTuple):
    """K_f and K_fs. We take them as large as K_t and K_ts, which is on the safe side."""

    bending: float
    torsion: float


FILLET, SHOULDER, GROOVE = Notch(1.7, 1.5), Notch(2.7, 2.2), Notch(5.0, 3.0)
KEYWAY = Notch(SHOULDER.bending, 3.0)  # it runs out at a shoulder, so the worse factor of each kind counts


def section_modulus(diameter: float) -> float:
    """Return W = π d³/32 against bending; that against torsion is twice as much."""
    return math.pi * diameter**3 / 32


def endurance_limit(diameter: float, tensile_strength: float = TENSILE_STRENGTH) -> float:
    """Return S_e = 0.5 R_m k_a k_b k_e of a machined shaft, with k_a = 4.51 R_m^−0.265.

    The size factor is k_b = 1.24 d^−0.107 up to 51 mm, and 1.51 d^−0.157 beyond; it is at most 1.
    """
    size_factor = min(1.24 * diameter**-0.107 if diameter <= 51 else 1.51 * diameter**-0.157, 1)
    return 0.5 * tensile_strength * 4.51 * tensile_strength**-0.265 * size_factor * RELIABILITY_FACTOR


def fatigue_use(
    diameter: float,
    notch: Notch,
    moment: Array | float,
    torque: Array | float,
    reversing: bool = False,
    tensile_strength: float = TENSILE_STRENGTH,
) -> Array:
    """Return 1/n = σ_a/S_e + σ_m/R_m, by Goodman, with σ_a = 32 K_f M/(π d³) and σ_m = √3 · 16 K_fs T/(π d³).

    A torque that reverses counts against S_e as well.
    """
    modulus, limit = section_modulus(diameter), endurance_limit(diameter, tensile_strength)
    sigma_a, sigma_m = notch.bending * moment / modulus, math.sqrt(3) * notch.torsion * torque / (2 * modulus)
    return np.add(sigma_a / limit, sigma_m / (limit if reversing else tensile_strength))

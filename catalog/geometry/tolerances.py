"""Tolerances modeled on ISO 1328-1:2013, DIN 3967:1978 and ISO 286-1. Outside a standard's range a value is NaN.

The figures are second-hand quotations, not checked against the standards' texts.
"""

import math
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array

# DIN 3967 tables 1 and 2, in µm, by reference diameter up to:
_DIN_DIAMETERS = (10, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6300, 10000)
THINNING_SERIES = {
    "a": (100, 135, 180, 250, 330, 450, 600, 820, 1100, 1500, 2000),
    "ab": (85, 110, 150, 200, 280, 370, 500, 680, 920, 1250, 1650),
    "b": (70, 95, 125, 170, 230, 310, 420, 560, 760, 1020, 1350),
    "bc": (58, 75, 105, 140, 190, 260, 340, 460, 620, 840, 1150),
    "c": (48, 65, 85, 115, 155, 210, 290, 390, 520, 700, 940),
    "cd": (40, 54, 70, 95, 130, 175, 240, 320, 430, 580, 780),
    "d": (33, 44, 60, 80, 110, 145, 200, 270, 360, 480, 640),
    "e": (22, 30, 40, 56, 75, 100, 135, 180, 250, 330, 450),
    "f": (10, 14, 19, 26, 35, 48, 64, 85, 115, 155, 210),
    "g": (5, 7, 9, 12, 17, 22, 30, 41, 56, 75, 100),
    "h": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
}
TOLERANCE_SERIES = {
    "21": (3, 5, 6, 8, 10, 12, 16, 20, 25, 30, 40),
    "22": (5, 8, 10, 12, 16, 20, 25, 30, 40, 50, 60),
    "23": (8, 12, 16, 20, 25, 30, 40, 50, 60, 80, 100),
    "24": (12, 20, 25, 30, 40, 50, 60, 80, 100, 130, 160),
    "25": (20, 30, 40, 50, 60, 80, 100, 130, 160, 200, 250),
    "26": (30, 50, 60, 80, 100, 130, 160, 200, 250, 300, 400),
    "27": (50, 80, 100, 130, 160, 200, 250, 300, 400, 500, 600),
    "28": (80, 130, 160, 200, 250, 300, 400, 500, 600, 800, 1000),
    "29": (130, 200, 250, 300, 400, 500, 600, 800, 1000, 1300, 1600),
    "30": (200, 300, 400, 500, 600, 800, 1000, 1300, 1600, 2000, 2400),
}

# ISO 286-1 standard tolerances, in µm, by size up to:
_ISO_SIZES = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)
_ISO_GRADES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55, 65, 78, 96),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78, 92, 110, 135),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125, 150, 175, 210),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230, 260, 310, 370, 440, 540),
}
# ISO 286-1 fundamental deviations of shafts, in µm, for the same sizes up to 500 mm
_ISO_DEVIATIONS = {
    "g": (-2, -4, -5, -6, -7, -9, -10, -12, -14, -15, -17, -18, -20),
    "h": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68),
}


class Allowances(NamedTuple):
    """Of the normal tooth thickness, in mm."""

    upper: Array
    lower: Array


def _row(limits: tuple[int, ...], size: Array) -> Array:
    """Return the row of each size; past the last for one that is too large. 280.00000000000006 is still 280."""
    return (size > np.array(limits)[:, None] + 1e-9).sum(axis=0, dtype=np.int8)


def _mm(microns: tuple[int, ...]) -> Array:
    return np.array([*microns, np.nan]) / 1000


def thickness_allowances(code: str, diameter: Array) -> Allowances:
    """Return the upper and lower normal thickness allowance in mm for a DIN 3967 code.

    >>> [limit.round(3) for limit in thickness_allowances("cd25", np.array([150]))]
    [array([-0.095]), array([-0.145])]
    """
    upper, row = 0.0 - _mm(THINNING_SERIES[code[:-2]]), _row(_DIN_DIAMETERS, diameter)
    return Allowances(upper.take(row), (upper - _mm(TOLERANCE_SERIES[code[-2:]])).take(row))


def standard_tolerance(grade: int, size: Array) -> Array:
    """Return IT5, IT6, IT7 or IT9 in mm."""
    return _mm(_ISO_GRADES[grade]).take(_row(_ISO_SIZES, size))


def fit_deviations(code: str, size: float) -> tuple[float, float] | None:
    """Return the upper and lower deviation in mm of g, h, k, m or p in grade 5 to 7, or of such a hole in grade 6 or 7.

    None above 500 mm. A hole mirrors its shaft; K, M and P move up by Δ = IT(n) − IT(n − 1) above 3 mm.

    >>> fit_deviations("G6", 55), fit_deviations("P6", 45)
    ((0.029, 0.01), (-0.021, -0.037))
    """
    letter, grade, row = code[0], int(code[1:]), sum(size > limit + 1e-9 for limit in _ISO_SIZES)
    if row >= len(_ISO_DEVIATIONS["h"]):
        return None
    nearest, width = _ISO_DEVIATIONS[letter.lower()][row], _ISO_GRADES[grade][row]
    upper = nearest if letter.lower() in "gh" else nearest + width
    if letter.isupper():
        delta = width - _ISO_GRADES[grade - 1][row] if letter in "KMP" and row else 0
        upper = width - upper + delta
    return upper / 1000, (upper - width) / 1000


def flank_deviations(quality: int, diameter: Array, module: Array, face_width: Array) -> dict[str, Array]:
    """Return the unrounded tolerances in µm, modeled on ISO 1328-1:2013, whatever the size. Sizes are in mm.

    Each is its formula for class 5, times √2^(A − 5) for the class A.
    """
    root_d, root_b = np.sqrt(diameter), np.sqrt(face_width)
    factor = math.sqrt(2) ** (quality - 5)
    cumulative = factor * (0.002 * diameter + 0.55 * root_d + 0.7 * module + 12)
    profile_slope, profile_form = factor * (0.4 * module + 0.001 * diameter + 4), factor * (0.55 * module + 5)
    helix_slope = factor * (0.05 * root_d + 0.35 * root_b + 4)
    helix_form = factor * (0.07 * root_d + 0.45 * root_b + 4)
    return {
        "pitch_single": profile_slope + factor,  # f_p = 0.001 d + 0.4 m + 5
        "pitch_total": cumulative,  # F_p
        "profile_slope": profile_slope,  # f_Hα
        "profile_form": profile_form,  # f_fα
        "profile_total": np.sqrt(profile_slope**2 + profile_form**2),  # F_α
        "helix_slope": helix_slope,  # f_Hβ
        "helix_form": helix_form,  # f_fβ
        "helix_total": np.sqrt(helix_slope**2 + helix_form**2),  # F_β
        "runout": 0.9 * cumulative,  # F_r
    }


def flank_tolerances(quality: int, teeth: Array, diameter: Array, module: Array, face_width: Array) -> dict[str, Array]:
    """Return the tolerances in µm, modeled on ISO 1328-1:2013: rounded to 1 above 10, to 0.5 from 5, and else to 0.1.

    >>> found = flank_tolerances(6, *np.array([[25], [150], [6], [44]]))
    >>> found["pitch_total"], found["profile_slope"]  # KISSsoft 2026 spur pair
    (array([33.]), array([9.5]))
    """
    covered = np.ones_like(teeth, dtype=bool)
    for size, low, high in ((teeth, 5, 1000), (diameter, 5, 15000), (module, 0.5, 70), (face_width, 4, 1200)):
        covered &= (size >= low) & (size <= high)
    rounded = {}
    for name, value in flank_deviations(quality, diameter, module, face_width).items():
        steps = np.where(value > 10, 1, np.where(value >= 5, 2, 10))
        rounded[name] = np.where(covered, np.floor(value * steps + 0.5) / steps, np.nan)
    return rounded

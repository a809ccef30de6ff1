"""The load across the face of a mesh, and K_Hβ from it; modeled on ISO 6336-1, method C and annex E.

The face is cut into slices, each a spring of the stiffness c_γβ. With s from −½ to ½ across the face, a misalignment f
and a crowning C open the gap f s + 4 C s², and a slice carries what the teeth's approach leaves of that:

    w(s) = c_γβ max(d − f s − 4 C s², 0),   with d such that the mean of w is w_m;   K_Hβ = max w / w_m

The slices are summed in closed form. Line loads are in N/mm, and gaps in µm.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array
from catalog.rating import ranges
from catalog.rating.materials import SHEAR_MODULUS
from catalog.rating.stiffness import softening

BEST_CROWNING = 0.433  # C/f that gives the least K_Hβ while the whole face carries: √3/4
_NEWTON_STEPS = 4  # from a start that is at most a third too high, they leave 1e-10


class Spread(NamedTuple):
    """How the load lies on the face. Lengths are shares of the face width."""

    peak: Array  # K_Hβ
    offset: Array  # of the load's center from the middle
    inertia: Array  # L³/12 of the length L that carries; the offset grows by that for each unit of f/δ


@np.errstate(divide="ignore", invalid="ignore")
def spread(slope: Array, crowning: Array | float) -> Spread:
    """Return the load under a misalignment f/δ and a crowning C/δ, with δ = w_m / c_γβ the mean deflection.

    >>> spread(np.array([0.0, 1, 2, 4]), 0.0).peak.round(2).tolist()
    [1.0, 1.5, 2.0, 2.83]
    >>> spread(np.array([1.0, 2, 4]), 0.433 * np.array([1, 2, 4])).peak.round(2).tolist()
    [1.29, 1.54, 1.84]
    """
    if not np.any(crowning):
        length = np.minimum(np.sqrt(2 / slope), 1)
        inertia = length**2 * length / 12
        return Spread(1 / length + slope * length / 2, (1 - length) / 2 + slope * inertia, inertia)
    start, length = _contact(slope, crowning)
    middle, inertia = start + length / 2, length**2 * length / 12
    rise = slope + 8 * crowning * (middle - 0.5)  # of the gap, in the middle of the contact
    top = np.fmax(-rise / (8 * crowning), -length / 2)  # where the load is highest, from that middle
    peak = 1 / length + crowning * length**2 / 3 - rise * top - 4 * crowning * top**2
    return Spread(peak, 0.5 - middle + rise * inertia, inertia)


def _contact(slope: Array, crowning: Array | float) -> tuple[Array, Array]:
    """Return where the contact begins, from the more loaded end, and how long it is.

    If both ends lift off, it has the half length ∛(3δ / 16C) around the first point to touch. Else it starts at the
    end, and its length L follows from δ = (f/2 − 2C) L² + (8C/3) L³.
    """
    half, first = np.cbrt(3 / (16 * np.asarray(crowning))), 0.5 - slope / (8 * np.asarray(crowning))
    square, cube = slope / 2 - 2 * crowning, 8 / 3 * np.asarray(crowning)
    length = np.fmin(np.fmin(np.cbrt(1 / cube) - np.minimum(square, 0) / cube, 1 / np.sqrt(square)), 1) + 0 * slope
    for _ in range(_NEWTON_STEPS):
        miss = np.maximum((square + cube * length) * length**2 - 1, 0)
        length = length - miss / np.maximum((2 * square + 3 * cube * length) * length, 1e-12)
    inside = half < first
    return np.where(inside, first - half, 0), np.where(inside, 2 * half, length)


@dataclass(frozen=True)
class LoadCurve:
    """A figure that is known at a few loads, each `step` times the one before, and follows a power law between them."""

    first_load: Array
    step: float
    logarithms: Array  # a row for each load

    @cached_property
    def _bends(self) -> Array:
        """The first slope, and by how much it changes at each further load."""
        return np.diff(np.diff(self.logarithms, axis=0), axis=0, prepend=0)

    def at(self, load: Array, beyond: bool = True) -> Array:
        """Return the figure. Past the first and the last load it runs on if `beyond`, and else it is held."""
        place = np.log(np.maximum(load / self.first_load, 1e-9)) / math.log(self.step)
        place = place if beyond else np.clip(place, 0, len(self.logarithms) - 1)
        value = self.logarithms[0] + self._bends[0] * place
        for known, bend in enumerate(self._bends[1:], start=1):
            value += bend * np.maximum(place - known, 0)
        return np.exp(value)


@dataclass(frozen=True)
class Face:
    """K_Hβ from the misalignment F_βx = `deflection` F_m/b + `misalignment` + `tilt`, less what wears in."""

    c_gamma_beta: Array
    deflection: Array  # µm per N/mm
    misalignment: Array
    worn_share: float
    most_worn: float
    crowning: Array | float = 0.0  # NaN while it is still to be chosen
    tilt: LoadCurve | None = None  # the gap that a tilted satellite opens, over the line load

    def gap(self, load: Array, tilt: Array | float = 0.0) -> Array:
        """Return F_βy = F_βx − y_β."""
        f_beta_x = self.deflection * load + self.misalignment + tilt
        return f_beta_x - np.minimum(self.worn_share * f_beta_x, self.most_worn)

    def crowning_at(self, load: Array) -> Array | float:
        """Return the crowning. One that is still to be chosen counts as the best for the teeth at this load."""
        if not np.isnan(self.crowning).any():
            return self.crowning
        return np.where(np.isnan(self.crowning), BEST_CROWNING * self.gap(load), self.crowning)

    def at(self, load: Array, k_v: Array) -> Array:
        """Return K_Hβ under the line load K_A K_γ F_t / b.

        Method C takes a light load as one of 100 N/mm. That would hide how little of a crowned face it presses flat.
        So crowned flanks have the slices of their true load, unless method C gives unmodified ones less than that.
        """
        mean_load = load * k_v  # F_m / b
        method_c = _uncrowned(np.multiply(*self._gap_and_stiffness(np.maximum(mean_load, ranges.LEAST_LINE_LOAD), k_v)))
        if not np.any(self.crowning):
            return method_c
        gap, per_gap = self._gap_and_stiffness(mean_load, k_v)
        crowned = spread(per_gap * gap, per_gap * self.crowning_at(mean_load)).peak
        return np.minimum(crowned, method_c * np.maximum(crowned / _uncrowned(per_gap * gap), 1))

    def _gap_and_stiffness(self, mean_load: Array, k_v: Array) -> tuple[Array, Array]:
        """Return F_βy and 1/δ."""
        gap = self.gap(mean_load, self.tilt.at(mean_load) if self.tilt else 0.0)
        return gap, self.c_gamma_beta * softening(mean_load / k_v) / mean_load


def _uncrowned(slope: Array) -> Array:
    """Return what the slices give without crowning, as method C prints it. Beyond 2, one end carries nothing."""
    return np.where(slope < 2, 1 + slope / 2, np.sqrt(2 * slope))


def with_twist(face: Face, slenderness: Array, satellites: int) -> Face:
    """Return the face of a sun with the slenderness b/d, which N satellites twist against its driven end.

    The ends of a solid sun turn against each other by f = 4 N w (b/d)² / (π G), along the reference circle. That gap
    is a parabola, and loads the end as a straight one of 1.33 times its size does.

    Method C allows for a pinion with one mate, which is about half of that for three. It stands up to b/d = 0.5, where
    this moves K_Hβ by less than 0.07 for three satellites. From b/d = 1 on, the whole twist counts.
    """
    twist = 1.33 * 4000 * satellites * slenderness**2 / (math.pi * SHEAR_MODULUS)
    beyond_method_c = np.maximum(twist - face.deflection, 0) * np.clip(2 * slenderness - 1, 0, 1)
    return replace(face, deflection=face.deflection + beyond_method_c)

"""What the slope between a pin and its satellite's bore does to the needles: they bear on one edge.

Forces are complex and in N, as in `satellite`; lengths are in mm, and slopes in radians.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.gearbox.bearing import LIFE_EXPONENT, Bearing
from catalog.geometry.arrays import Array
from catalog.trains.running import SatelliteForces

# These three are a least-squares fit of the edge load to a model of slices; docs/validation.md says how well it holds.
EDGE_SHIFT = 0.24  # of a needle's length, by which its load moves outward
CROSS_SLOPE = 0.2  # how much a slope across the load counts; it acts on the needles at the sides, which carry less
PROFILE_RELIEF = 0.00115  # of a needle's diameter: the deflection that softens an edge as its crowned ends do
_ENDS = np.array([[1], [-1]])  # a row for the front bearing, and one for the rear


class EdgeLoads(NamedTuple):
    """The loads on an aligned bearing that would be as hard on it as the worst one's load with its slope."""

    dynamic: Array
    static: Array
    slope: Array


class _Moved(NamedTuple):
    """An end of a satellite under its load."""

    load: Array
    direction: Array
    deflection: Array
    way: Array


def edge_factors(slope_share: Array) -> tuple[Array, Array]:
    """Return the factors on a bearing's load for its life and for its static safety.

    `slope_share` is θ L_we / δ: the gap that the slope θ opens along a needle, over its mean deflection. The load
    along it is w ∝ δ^(10/9), taken as a straight line that falls by r = (10/9) θ L_we / δ of its mean:

        w_max = 1 + r/2 up to r = 2, and √(2 r) once one end lifts off;    L ∝ (mean of w^4.5)^(−8/9)

    The exponents are those of the slices of ISO/TS 16281, from memory.

    >>> np.round(edge_factors(np.array([0, 0.9, 1.8])), 3).tolist()
    [[1.0, 1.15, 1.458], [1.0, 1.5, 2.0]]
    """
    r = np.maximum(10 / 9 * slope_share, 1e-4)
    peak = np.where(r <= 2, 1 + r / 2, np.sqrt(2 * r))
    mean = (peak**5.5 - np.maximum(1 - r / 2, 1e-9) ** 5.5) / (5.5 * r)
    return mean ** (8 / 9 / LIFE_EXPONENT), peak


@dataclass(frozen=True)
class Needles:
    """The `count` bearings of each satellite. The outer ones stand `reach` from the middle of a pin of this `span`.

    `force` is the tangential force of the first mesh. Of the moment that the meshes would have with even loads on
    their faces, the share `left` reaches the bearings.
    """

    single: Bearing
    count: Array
    reach: Array
    span: Array
    bending: Array  # the pin's EI
    shear: Array  # and its κGA
    forces: SatelliteForces
    centrifugal: Array

    def at(self, force: Array, left: Array | float) -> EdgeLoads:
        """Return the edge loads. A bush runs in, and its limits are for its mean pressure."""
        total, moment = self._loads(force, left)
        loads = self._shared_by(np.minimum(self.count, 2), total, moment)
        if (self.count > 2).any():  # the inner bearings help only as far as the slope leaves them in contact
            gap = loads.slope * self.reach / self.single.tangent.deflection_at(np.abs(total) / self.count + 1e-9)
            loads = self._shared_by(self.count - np.maximum(self.count - 2, 0) * np.minimum(gap, 1), total, moment)
        return loads

    def tilt(self, force: Array, left: float) -> Array:
        """Return the satellite's tilt against the carrier: that against the pin, and the pin's own."""
        total, moment = self._loads(force, left)
        even, couple = total / np.minimum(self.count, 2), moment / (np.minimum(self.count, 2) * self.reach)
        front, rear = self._moved(even + couple).way, self._moved(even - couple).way
        return (front - rear) * (0.5 / self.reach) + self._pin_tilt * moment

    def _loads(self, force: Array, left: Array | float) -> tuple[Array, Array]:
        return force * self.forces.total + 1j * self.centrifugal, left * force * self.forces.moment

    def _moved(self, vectors: Array) -> _Moved:
        """An end of the satellite moves toward its load, by half the play and by the needles' deflection."""
        loads = np.maximum(np.abs(vectors), 1e-9)
        directions, deflections = vectors * (1 / loads), self.single.tangent.deflection_at(loads)
        return _Moved(loads, directions, deflections, (self.single.clearance / 2 + deflections) * directions)

    def _shared_by(self, carrying: Array, total: Array, moment: Array) -> EdgeLoads:
        """Return the edge loads if so many bearings share the force, and the outer ones take the moment.

        The ends' ways tilt the satellite against the pin. The pin's own bending adds to the slope at both ends.
        """
        single, arm, (per_load, per_moment) = self.single, self._arm, self._pin_slopes
        ends = self._moved(total * (1 / carrying) + _ENDS * (moment * (1 / (np.minimum(carrying, 2) * arm))))
        slopes = per_load * total + _ENDS * ((ends.way[0] - ends.way[1]) * (0.5 / arm) + per_moment * moment)
        against_load = slopes * ends.direction.conj()
        acting = np.sqrt(against_load.real**2 + (CROSS_SLOPE * against_load.imag) ** 2) * single.rolls
        length, relief = self._share * single.contact_length, self._share * PROFILE_RELIEF * single.roller_diameter
        dynamic, static = edge_factors(acting * length / (ends.deflection + relief))
        return EdgeLoads(*(np.maximum(*each) for each in (dynamic * ends.load, static * ends.load, np.abs(slopes))))

    @cached_property
    def _share(self) -> Array:
        """What stands at each end of the satellite: a whole bearing, or half of a lone one."""
        return np.where(self.count > 1, 1, 0.5)

    @cached_property
    def _arm(self) -> Array:
        """From the satellite's middle to the load of an outer bearing that bears on its edge."""
        return self.reach + np.where(self.count > 1, EDGE_SHIFT * self.single.contact_length, 0)

    @cached_property
    def _pin_tilt(self) -> Array:
        """For each N·mm of moment. Under its opposite loads Q, each half of the pin is a beam of its own.

        It yields by δ = Q a b (a b / 3EI + 1 / κGA) / (a + b), at a from its support and b from the middle.
        """
        a, b = self.span / 2 - self.reach, self.reach
        return a * (a * b / (3 * self.bending) + 1 / self.shear) / (self.span * b)

    @cached_property
    def _pin_slopes(self) -> tuple[Array, Array]:
        """The pin's slope in an outer bearing against the line to the other, for each N of load and N·mm of moment.

        Each half of the bearings puts Q on the pin, at a from its support and b from the middle. Under the moment,
        the slope is Q (a b² / 3EI (a + b) + 1 / 2κGA). Under the load it is Q (a b / EI + 1 / 2κGA), less what the
        needles hold the pin straight: their stiffness k L²/12 against tilting acts in parallel with its EI / b. They
        cannot hold a thin pin straighter than by bearing on their edges, which shortens a.
        """
        a, b, share = self.span / 2 - self.reach, self.reach, self._share
        against_tilting = share * self.single.tangent.stiffness * (share * self.single.contact_length) ** 2 / 12
        per_load = (a * b / self.bending + 0.5 / self.shear) / 2 / (1 + against_tilting * b / self.bending)
        on_edges = ((self.span / 2 - self._arm) * b / self.bending + 0.5 / self.shear) / 2
        per_load = np.where(self.count > 1, np.maximum(per_load, on_edges), per_load)
        return per_load, (a * b**2 / (3 * self.bending * (a + b)) + 0.5 / self.shear) / (2 * b)

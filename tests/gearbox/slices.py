"""A satellite between its teeth and its needles, all cut into slices. It shares no formula with the product.

The satellite is rigid, and the pin a Timoshenko beam on two supports. The needles have the logarithmic profile of
ISO/TS 16281, from memory. Forces and displacements are complex.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize

ELASTIC, SHEAR = 206_000, 0.886 * 206_000 / 2.6
PLACES = 60  # around the cage: a needle is at each of them for an equal time

ACROSS = (np.arange(200) + 0.5) / 200 - 0.5  # the slices of a face


def face_loads(slope, crowning, deflection):
    """Return each slice's load over the mean, for a misalignment, a crowning and a mean deflection in one unit."""
    gap = slope * ACROSS + 4 * crowning * ACROSS**2
    approach = brentq(lambda d: np.maximum(d - gap, 0).mean() - deflection, gap.min(), gap.max() + 2 * deflection)
    return np.maximum(approach - gap, 0) / deflection


class Teeth(NamedTuple):
    """One mesh. `force` is on the satellite, and all lengths are in mm."""

    force: complex
    width: float
    deflection: float
    crowning: float
    error: float

    def loads(self, tilt):
        along = (tilt * self.force.conjugate()).real / abs(self.force)
        return face_loads(along * self.width + self.error, self.crowning, self.deflection)

    def energy(self, tilt):
        """Return the least potential energy of the slices under their force, and its slope against the tilt."""
        loads, along = self.loads(tilt), (tilt * self.force.conjugate()).real / abs(self.force)
        gap = (along * self.width + self.error) * ACROSS + 4 * self.crowning * ACROSS**2
        energy = -abs(self.force) * (self.deflection * loads**2 / 2 + loads * gap).mean()
        return energy, -self.force * self.width * (loads * ACROSS).mean()


class Sliced:
    def __init__(self, pin, span, centers, roller_diameter, roller_length, rollers, play, slices=16):
        """`centers` are the bearings', from the middle of the pin; `play` is the whole radial clearance."""
        along = (np.arange(slices) + 0.5) / slices - 0.5
        self.x = np.concatenate([center + roller_length * along for center in centers])
        self.count, self.rollers = len(centers), rollers
        profile = 0.00035 * roller_diameter * np.log(1 / (1 - (2 * along) ** 2))
        self.gap = play / 2 + 2 * np.tile(profile, self.count)[:, None]
        self.rays = np.exp(2j * math.pi * np.arange(PLACES) / PLACES)
        self.spring = (roller_length**0.8 / 7.68e-5) ** (10 / 9) / slices  # Palmgren, for one slice of one needle
        near = np.minimum.outer(self.x, self.x) + span / 2
        far = span / 2 - np.maximum.outer(self.x, self.x)
        bending = (span**2 - near**2 - far**2) / (6 * ELASTIC * math.pi * pin**4 / 64)
        self.influence = near * far / span * (bending + 1 / (SHEAR * math.pi * pin**2 / 4))

    def _squeeze(self, approach):
        return np.maximum((approach[:, None] * self.rays.conj()).real - self.gap, 0)

    def needle_loads(self, force, moment, pin_bends=True, meshes=()):
        """Return the load on each slice at each place, from the least potential energy; it also sets `tilt`.

        `moment` is that of even loads on the faces of the `meshes`, which then right the satellite.
        """
        count, scale = len(self.x), self.rollers / PLACES
        values, modes = np.linalg.eigh(self.influence * pin_bends)
        shapes = np.column_stack([np.ones(count), self.x / abs(self.x).max(), modes * np.sqrt(abs(values))])
        unit = np.concatenate([[0.01, 0.01], np.full(count, math.sqrt(0.01 * abs(force)))])
        outer = np.concatenate([[force, moment / abs(self.x).max()], np.zeros(count)])
        elastic = np.arange(count + 2) >= 2

        def energy(flat):
            q = unit * flat.view(complex)
            squeeze = self._squeeze(shapes @ q)
            stored = scale * self.spring * (squeeze ** (19 / 9)).sum() * 9 / 19 + (elastic * abs(q) ** 2).sum() / 2
            slope = shapes.T @ (scale * self.spring * squeeze ** (10 / 9) @ self.rays) + elastic * q - outer
            for mesh in meshes:
                own, righting = mesh.energy(q[1] / abs(self.x).max())
                stored, slope[1] = stored + own, slope[1] + righting / abs(self.x).max()
            return (stored - (q * outer.conj()).real.sum()) / abs(force), (unit * slope).view(float) / abs(force)

        found = minimize(energy, np.zeros(2 * count + 4), jac=True, method="BFGS", options={"gtol": 1e-7})
        assert abs(found.jac).max() < 1e-5
        self.tilt = (unit * found.x.view(complex))[1] / abs(self.x).max()
        return self.spring * self._squeeze(shapes @ (unit * found.x.view(complex))) ** (10 / 9)

    def worst(self, loads):
        """Return the worst bearing's damage, for which L ∝ (Σ q^4.5)^(−8/9), and the highest load on a slice."""
        return ((loads**4.5).reshape(self.count, -1).sum(axis=1).max()) ** (8 / 9), loads.max()

    def against_aligned(self, force, moment, load, meshes=()):
        """Return the life and the static safety, over those of a bearing that carries `load` without a slope."""
        damage, peak = self.worst(self.needle_loads(force, moment, meshes=meshes))
        aligned_damage, aligned_peak = self.worst(self.needle_loads(self.count * load + 0j, 0j, pin_bends=False))
        return aligned_damage / damage, aligned_peak / peak


def sliced_needles(mounting):
    """Return the model of a batch of one."""
    single, count = mounting.bearings.single, int(mounting.bearings.count[0])
    reach = (mounting.satellite.length[0] - single.width[0]) / 2
    return Sliced(
        pin=single.bore[0],
        span=mounting.span[0],
        centers=np.linspace(-reach, reach, count) if count > 1 else [0],
        roller_diameter=single.roller_diameter[0],
        roller_length=single.roller_length[0],
        rollers=single.rollers[0],
        play=single.clearance[0],
    )

"""A satellite on its needles and its pin, with every needle cut into slices. It shares no formula with the product.

The satellite is rigid, and the pin a Timoshenko beam on two supports. The needles have the logarithmic profile of
ISO/TS 16281, from memory. Forces and displacements are complex.
"""

import math

import numpy as np
from scipy.optimize import minimize

ELASTIC, SHEAR = 206_000, 0.886 * 206_000 / 2.6
PLACES = 60  # around the cage: a needle is at each of them for an equal time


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

    def needle_loads(self, force, moment, pin_bends=True):
        """Return the load on each slice at each place, from the least potential energy."""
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
            return (stored - (q * outer.conj()).real.sum()) / abs(force), (unit * slope).view(float) / abs(force)

        found = minimize(energy, np.zeros(2 * count + 4), jac=True, method="BFGS", options={"gtol": 1e-7})
        assert abs(found.jac).max() < 1e-5
        return self.spring * self._squeeze(shapes @ (unit * found.x.view(complex))) ** (10 / 9)

    def worst(self, loads):
        """Return the worst bearing's damage, for which L ∝ (Σ q^4.5)^(−8/9), and the highest load on a slice."""
        return ((loads**4.5).reshape(self.count, -1).sum(axis=1).max()) ** (8 / 9), loads.max()

    def against_aligned(self, force, moment, load):
        """Return the life and the static safety, over those of a bearing that carries `load` without a slope."""
        damage, peak = self.worst(self.needle_loads(force, moment))
        aligned_damage, aligned_peak = self.worst(self.needle_loads(self.count * load + 0j, 0j, pin_bends=False))
        return aligned_damage / damage, aligned_peak / peak

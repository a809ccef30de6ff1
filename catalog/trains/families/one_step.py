"""One step of a satellite with its central wheels: the teeth that can mesh at a center distance, and their shift.

A step's checks depend on no other step, so it is enumerated and shifted alone. Tooth sums z + p are signed.
"""

import math
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array, first_of_each, ragged, take, worse
from catalog.settings import Setup
from catalog.settings.gears import LEAST_TEETH, MOST_TEETH
from catalog.trains.checks import geometry_checks, shift_range
from catalog.trains.families.family import SatelliteLimits
from catalog.trains.families.reach import SLACK, settings, teeth_reach
from catalog.trains.gearing import CHUNK, Gearing
from catalog.trains.topology import CARRIER, FIRST, SATELLITE, CentralWheel, Drive, Topology
from catalog.trains.train import build_train, mesh_shift, mesh_shifts

GRID = 0.05  # of a step's shift; a finer one takes longer, and finds the few sets that pass only in a narrower range
_NEAR_MISS = 0.25  # teeth whose shift ranges miss each other by less still count, to explain a rejection
_ANY_DRIVE = Drive(FIRST, SATELLITE, CARRIER)  # no check of the geometry asks for it
_FAILING = 1e6  # what any failed check costs beside the sliding


class _Sums(NamedTuple):
    """Meshes by their tooth sums, with the shifts of the step that keep their central wheels within range."""

    module: Array
    distance: Array
    sums: tuple[Array, ...]
    low: Array
    high: Array


class Shifted(NamedTuple):
    gearing: Gearing
    passes: Array


@dataclass(frozen=True)
class OneStep:
    topology: Topology  # of the step alone
    setup: Setup = field(hash=False)  # it may hold thousands of variants
    bounds: SatelliteLimits

    def tooth_sets(self, modules: Array, distances: Array) -> Gearing:
        """Return all that assemble at equal angles and may keep their shift ranges, as yet without shifts."""
        module, distance, plain_sum = settings(self.setup, modules, distances)
        least, most = np.clip(self.setup.limits.shift, -self.bounds.shift, self.bounds.shift)
        found = _Sums(module, distance, (plain_sum,), np.full_like(module, least), np.full_like(module, most))
        for central in self.topology.centrals:
            found = self._with_mesh(found, central)
        sums, signs = found.sums[1:], [central.sign for central in self.topology.centrals]
        rows, p = _each(*self._step_teeth(found))
        first, *others = (sign * (own[rows] - p) for sign, own in zip(signs, sums, strict=True))
        sets = Gearing((first, p, *others), (found.module[rows],), (), found.distance[rows])
        low, high = self._shift_range(sets)
        return take(sets, np.flatnonzero(low - high < _NEAR_MISS))

    def _with_mesh(self, found: _Sums, central: CentralWheel) -> _Sums:
        """Return the rows with each tooth sum that one more mesh may have. The first of the `sums` is the unshifted."""
        setup, reach = self.setup, teeth_reach(self.setup)
        rows, size = _each(np.maximum(found.sums[0] - reach, 1), found.sums[0] + reach)
        found, teeth_sum = take(found, rows), central.sign * size
        shift_sum = mesh_shift(setup.rack.profile, teeth_sum, found.module, found.distance)[1]
        least, most = (-setup.most_ring_shift, setup.most_ring_shift) if central.internal else setup.limits.shift
        low, high = np.maximum(found.low, shift_sum - most), np.minimum(found.high, shift_sum - least)
        kept = low - high < _NEAR_MISS
        for other in found.sums[1:2]:
            kept &= (teeth_sum - other) % setup.satellites == 0
        return take(found._replace(sums=(*found.sums, teeth_sum), low=low, high=high), np.flatnonzero(kept))

    def _step_teeth(self, found: _Sums) -> tuple[Array, Array]:
        """Return the fewest and the most, within the bounds, the central wheels' own limits and the neighbors' room."""
        setup, (fewest, most), sums = self.setup, self.bounds.teeth, found.sums[1:]
        touching = (
            2 * found.distance * math.sin(math.pi / setup.satellites) * setup.rack.profile.cos_beta / found.module
        )
        lows, highs = [np.full_like(touching, fewest)], [np.minimum(np.floor(touching) + 1, most)]
        for central, teeth_sum in zip(self.topology.centrals, sums, strict=True):
            ends = [teeth_sum - central.sign * teeth for teeth in (LEAST_TEETH, MOST_TEETH)]
            lows.append(np.minimum(*ends))
            highs.append(np.maximum(*ends))
        # With the share s = p / |z| of the last wheel, p = |z + p| / (1/s ± 1).
        sign = self.topology.centrals[-1].sign
        by_share = [np.abs(sums[-1]) / max(1 / max(share, SLACK) + sign, SLACK) for share in self.bounds.share]
        lows.append(np.ceil(by_share[0] - 1e-6))
        highs.append(np.floor(by_share[1] + 1e-6))
        return reduce(np.maximum, lows), reduce(np.minimum, highs)

    def _shift_range(self, sets: Gearing) -> tuple[Array, Array]:
        """Return the shifts of the step between which every wheel keeps to its range."""
        setup, rack, topology = self.setup, self.setup.rack.profile, self.topology
        low, high = np.clip(
            shift_range(setup.limits, rack, sets.teeth[SATELLITE]), -self.bounds.shift, self.bounds.shift
        )
        for central, (_, shift_sum) in zip(topology.centrals, mesh_shifts(topology, rack, sets), strict=True):
            own = shift_range(setup.limits, rack, sets.teeth[topology.gear_of[central.number]])
            least, most = (-setup.most_ring_shift, setup.most_ring_shift) if central.internal else own
            low, high = np.maximum(low, shift_sum - most), np.minimum(high, shift_sum - least)
        return low, high

    def _grid(self, sets: Gearing) -> tuple[Array, Array]:
        """Return the first and the last point within the range of the shift. Where none is, its middle stands in."""
        low, high = np.nan_to_num(self._shift_range(sets)) / GRID
        first, last, middle = np.ceil(low - SLACK), np.floor(high + SLACK), np.round((low + high) / 2)
        return np.where(first > last, middle, first), np.where(first > last, middle, last)

    def trials(self, sets: Gearing) -> float:
        """Return how many trains are checked to shift these sets."""
        first, last = self._grid(sets)
        return float((last - first + 1).sum())

    def shifted(self, sets: Gearing) -> Shifted:
        """Return each set with the shift that passes the checks, or misses them least, and balances the sliding."""
        shifts, least = np.zeros(len(sets)), np.full(len(sets), np.inf)
        for rows, points in ragged(*self._grid(sets), CHUNK):
            trials = np.round(points * GRID, 10) + 0.0
            costs = self._cost(take(sets, rows).with_x2(trials))
            order = np.lexsort((costs, rows))
            best = order[first_of_each(rows[order])]
            best = best[costs[best] < least[rows[best]]]  # a set may straddle two chunks
            shifts[rows[best]], least[rows[best]] = trials[best], costs[best]
        return Shifted(sets.with_x2(shifts), least < _FAILING)

    def _cost(self, gearing: Gearing) -> Array:
        """Return the most specific sliding at any root, and for a train that fails a check how far it misses."""
        train = build_train(self.topology, _ANY_DRIVE, self.setup.model_copy(update={"spacing": "equal"}), gearing)
        checks = geometry_checks(train, self.bounds.shift, chosen=False)
        shortfall = sum((check.shortfall for check in checks if not check.passes.all()), np.zeros(len(gearing)))
        sliding = -reduce(np.minimum, (worse(own) for mesh in train.meshes for own in mesh.root_sliding))
        return np.where(shortfall > 0, _FAILING * (1 + shortfall), np.fmin(sliding, _FAILING / 2))


def _each(first: Array, last: Array) -> tuple[Array, Array]:
    """Return (row, number) for every whole number from `first[row]` to `last[row]`."""
    return next(ragged(first, last, 2**62), (np.empty(0, int), np.empty(0)))

"""The search of a compound train: each step of the satellite is enumerated alone, and the steps are joined by ratio."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array, column, ragged, take
from catalog.settings import Setup
from catalog.trains.families.family import ABOVE_THE_MEASURED, Family, SatelliteLimits, SearchSpace
from catalog.trains.families.one_step import OneStep, Shifted
from catalog.trains.families.reach import SLACK, distance_blocks
from catalog.trains.gearing import CHUNK, Gearing
from catalog.trains.spacing import seats
from catalog.trains.topology import SATELLITE

_SETTINGS = 300  # pairs of module and center distance at a time; each has some hundred sets of teeth
_Setting = tuple[OneStep, tuple[float, ...], tuple[float, ...]]  # a step, its modules, and the center distances


class _Matches(NamedTuple):
    """For each set of the first step, the first and the last row of the second step that make the ratio with it."""

    first: Array
    last: Array


# A step's sets know no ratio, so all ratios of a series share them.
@lru_cache(maxsize=2)
def _all_sets(step: OneStep, modules: tuple[float, ...], distances: tuple[float, ...]) -> Gearing:
    return step.tooth_sets(column(modules), column(distances))


@lru_cache(maxsize=2)
def _all_shifted(step: OneStep, modules: tuple[float, ...], distances: tuple[float, ...]) -> Shifted:
    return step.shifted(_all_sets(step, modules, distances))


class StepwiseFamily(Family):
    """Each step has the shift that balances its sliding, so there is one candidate for each set of teeth."""

    tip_rules = ("safe", "clearance", "full", "optimal")
    objectives = ("torque", "shift", "ratio", "parts", "efficiency", "gearbox")
    has_many_sets = True
    caveats = (ABOVE_THE_MEASURED,)

    def ratio_range(self, setup: Setup) -> tuple[float, float]:
        return 1.0, 1e6  # the output's speed is a difference, which may be as small as one likes

    def balanced_shifts(self, setup: Setup, gearing: Gearing) -> tuple[Array, ...]:
        steps = enumerate(self._steps(setup, self.satellite_limits(setup)))
        return tuple(step.shifted(gearing.step_alone(self.topology, k)).gearing.x2 for k, step in steps)

    def candidates(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        if not self.topology.stepped:
            (step,) = self._steps(setup, space.satellite)
            for (sets,) in self._tooth_sets(setup, space):
                gearing = step.shifted(sets).gearing
                yield from (take(gearing, slice(start, start + CHUNK)) for start in range(0, len(sets), CHUNK))
            return
        for settings in self._settings(setup, space):
            shifted = [_all_shifted(*own) for own in settings]
            # A step that fails alone is joined only where nothing else is, to explain that.
            passing = self._joined(setup, space, *(take(own, np.flatnonzero(passes)) for own, passes in shifted))
            if (chunk := next(passing, None)) is None:
                yield from self._joined(setup, space, *(own.gearing for own in shifted))
            else:
                yield chunk
                yield from passing

    def search_size(self, setup: Setup, space: SearchSpace) -> float:
        size, steps = 0.0, self._steps(setup, space.satellite)
        for sets in self._tooth_sets(setup, space):
            size += sum(map(OneStep.trials, steps, sets))
            if self.topology.stepped:
                first, last = self._matches(setup, space, sets[0], self._sorted(sets[1]))
                size += (last - first + 1).sum() / setup.satellites
        return size

    def _steps(self, setup: Setup, bounds: SatelliteLimits) -> list[OneStep]:
        """The share is that of the last wheel's teeth, so it bounds only the last step."""
        count = len(self.topology.steps)
        any_share = replace(bounds, share=SatelliteLimits().share)
        return [
            OneStep(self.topology.steps_alone[k], setup, bounds if k == count - 1 else any_share) for k in range(count)
        ]

    def _settings(self, setup: Setup, space: SearchSpace) -> Iterator[list[_Setting]]:
        """Yield each step with its modules, for a few center distances at a time."""
        steps = self._steps(setup, space.satellite)
        modules = tuple(space.modules), tuple(space.modules) if space.module2 is None else (space.module2,)
        for distances in map(tuple, distance_blocks(space, _SETTINGS)):
            yield [(step, own, distances) for step, own in zip(steps, modules, strict=False)]

    def _tooth_sets(self, setup: Setup, space: SearchSpace) -> Iterator[list[Gearing]]:
        """Yield the sets of each step. Of a plain satellite, only those that make the ratio are worth shifting."""
        for settings in self._settings(setup, space):
            sets = [_all_sets(*own) for own in settings]
            if not self.topology.stepped:
                sets = [take(sets[0], np.flatnonzero(self._makes_the_ratio(setup, space, sets[0])))]
            yield sets

    def _makes_the_ratio(self, setup: Setup, space: SearchSpace, gearing: Gearing) -> Array:
        return np.abs(self.ratio(self.drive(setup), *gearing.teeth) / space.ratio - 1) <= space.tolerance + SLACK

    def _order_of(self, far: Gearing) -> Array:
        """Return the key by which the second step's sets are sorted: the center distance, and then the lever −p/z."""
        return far.distance - 1j * self.topology.centrals[-1].sign * far.teeth[SATELLITE] / far.teeth[0]

    def _sorted(self, far: Gearing) -> Gearing:
        return take(far, np.argsort(self._order_of(far)))

    def _matches(self, setup: Setup, space: SearchSpace, near: Gearing, far: Gearing) -> _Matches:
        """Find them by bisection. For a ratio i, the last wheel's lever follows from the others', as this is linear:

        i (r_out − r_fix) − (r_in − r_fix) = 0
        """
        topology, drive, alone = self.topology, self.drive(setup), self.topology.steps_alone[0]
        levers = np.zeros((len(topology.members), len(near)))
        for central, z, p in zip(alone.centrals, *alone.mesh_teeth(near.teeth), strict=True):
            levers[topology.member_of[central.number]] = -p / z
        needed = []
        for ratio in space.ratio * (1 + np.array([-1, 1]) * (space.tolerance + 2 * SLACK)):
            weights = np.zeros(len(topology.members))
            weights[[drive.output, drive.fixed, drive.input]] = ratio, 1 - ratio, -1
            needed.append(-(weights[:, None] * levers).sum(axis=0) / weights[topology.central_members[-1]])
        keys, (least, most) = self._order_of(far), np.sort(np.nan_to_num(needed), axis=0)
        first = np.searchsorted(keys, near.distance + 1j * least)
        return _Matches(first, np.searchsorted(keys, near.distance + 1j * most, side="right") - 1)

    def _joined(self, setup: Setup, space: SearchSpace, near: Gearing, far: Gearing) -> Iterator[Gearing]:
        """Yield the pairs of steps that make the ratio with identical satellites, in chunks that are not empty."""
        far = self._sorted(far)
        for rows, others in ragged(*self._matches(setup, space, near, far), 2 * CHUNK):
            first, second = take(near, rows), take(far, others.astype(int))
            pairs = Gearing(
                teeth=(*first.teeth, *second.teeth),
                modules=first.modules + second.modules,
                shifts=first.shifts + second.shifts,
                distance=first.distance,
            )
            fit = self._makes_the_ratio(setup, space, pairs) & (
                seats(self.topology, pairs.teeth) % setup.satellites == 0
            )
            if fit.any():
                yield take(pairs, np.flatnonzero(fit))

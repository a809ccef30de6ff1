"""What the twin-sun and the twin-ring train share: the carrier drives, wheel 1 is held, and wheel 4 is the output.

Both wheels mesh with one long satellite, and differ by as many teeth as there are satellites. The span of a mesh is its
tooth sum z + p for a sun, and z − p for a ring.
"""

import math
from collections.abc import Iterator

import numpy as np

from catalog.geometry.arrays import Array, both, ragged, take
from catalog.geometry.rack import Rack
from catalog.settings import Setup
from catalog.settings.gears import LEAST_TEETH, MOST_TEETH
from catalog.trains.families.family import Family, SearchSpace
from catalog.trains.families.reach import SLACK, settings_grid, teeth_reach
from catalog.trains.families.stepwise import StepwiseFamily
from catalog.trains.gearing import CHUNK, NEAR_MISS, Gearing
from catalog.trains.topology import CARRIER, FIRST, SECOND, Drive
from catalog.trains.train import Train, mesh_shift, mesh_shifts


def optimal_distance(rack: Rack, z1: Array, z2: Array, z4: Array, module: Array) -> Array:
    """Return a_opt, where the two shift sums cancel and the satellite needs no shift; NaN if there is none.

    The teeth of rings are negative.

    >>> optimal_distance(Rack(), *np.array([[40], [19], [42], [4.5]])).round(6)
    array([134.855948])
    """
    sums = z1 + z2, z4 + z2
    distance = module * np.abs(sums[0] + sums[1]) / (4 * rack.cos_beta)
    for _ in range(8):  # Newton's method, from a guess that is already good to a part in a thousand
        (first_tan, first), (second_tan, second) = (mesh_shift(rack, total, module, distance) for total in sums)
        slope = (sums[0] * both(first_tan) + sums[1] * both(second_tan)) / (2 * rack.tan_sum * distance)
        distance = distance - (first + second) / slope
    return distance


class TwinFamily(Family):
    drives = (Drive(CARRIER, FIRST, SECOND),)
    tip_rules = ("safe", "clearance", "per-mesh", "full", "optimal")
    table_keys = ("ratio", "center_distance", "a_opt", "module", "z1", "z4", "z2", "x1", "x4", "x2", "eps_12", "eps_34")
    least_usual_ratio = 12.5

    @property
    def _sign(self) -> int:
        return self.topology.centrals[0].sign

    def ratio_range(self, setup: Setup) -> tuple[float, float]:
        return LEAST_TEETH / setup.satellites, MOST_TEETH / setup.satellites

    def balanced_shifts(self, setup: Setup, gearing: Gearing) -> tuple[Array, ...]:
        (_, first), (_, second) = mesh_shifts(self.topology, setup.rack.profile, gearing)
        return ((first + second) / 2,)  # makes x1 = −x4

    def candidates(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        step = math.copysign(setup.satellites, space.ratio)  # z4 − z1
        for (span, module, distance, x2), fewest, most in self._output_ranges(setup, space):
            for rows, z4 in ragged(fewest, most, CHUNK):
                yield Gearing(
                    (z4 - step, self._sign * (span[rows] - z4), z4), (module[rows],), (x2[rows],), distance[rows]
                )

    def search_size(self, setup: Setup, space: SearchSpace) -> float:
        ranges = self._output_ranges(setup, space)
        return (
            sum((most - fewest + 1).sum() for _, fewest, most in ranges)
            + len(space.modules) * len(space.distances) / 10
        )

    def _output_ranges(self, setup: Setup, space: SearchSpace) -> Iterator[tuple[tuple[Array, ...], Array, Array]]:
        """Yield (span of mesh 3–4, module, distance, x2), with the least and most teeth of the output wheel.

        The span alone fixes the shifts, so they are computed once for all the wheels that share it.
        """
        count, ratio, tolerance, bounds = setup.satellites, space.ratio, space.tolerance, space.satellite
        rack, step, reach, sign = setup.rack.profile, math.copysign(count, ratio), teeth_reach(setup), self._sign
        lowest = max(math.ceil(abs(ratio) * count * (1 - tolerance) - SLACK), LEAST_TEETH + max(step, 0))
        highest = min(math.floor(abs(ratio) * count * (1 + tolerance) + SLACK), MOST_TEETH - count)
        largest_shift = min(bounds.shift, max(map(abs, setup.limits.shift))) + NEAR_MISS
        # The span less z4, and the span over z4, as the bounds on the satellite allow them.
        added = sorted(sign * teeth for teeth in bounds.teeth)
        factors = sorted(max(1 + sign * share, SLACK) for share in bounds.share)
        for module, distance, plain_span in settings_grid(setup, space, 2 * CHUNK):
            first = np.maximum(np.maximum(plain_span - reach, 1) + max(step, 0), lowest + added[0])
            last = np.minimum(plain_span + reach + min(step, 0), highest + added[1])
            for rows, span in ragged(first, last, CHUNK):
                sizes = module[rows], distance[rows]
                x2 = np.add(*(mesh_shift(rack, sign * own, *sizes)[1] for own in (span - step, span))) / 2
                fewest = np.maximum(np.ceil(span / factors[1] - SLACK), span - added[1])
                most = np.minimum(np.floor(span / factors[0] + SLACK), span - added[0])
                fewest, most = np.maximum(fewest, lowest), np.minimum(most, highest)
                yield take(
                    ((span, *sizes, x2), fewest, most), np.flatnonzero((np.abs(x2) <= largest_shift) & (fewest <= most))
                )

    def merits(self, train: Train) -> dict[str, Array]:
        first, satellite, last = train.gears
        return {"a_opt": optimal_distance(train.rack, first.z, satellite.z, last.z, train.gearing.module)}


class SteppedTwinFamily(StepwiseFamily):
    """The same drive, with a step of the satellite for each of the two wheels."""

    drives = TwinFamily.drives
    least_usual_ratio = TwinFamily.least_usual_ratio
    table_keys = (
        "ratio", "center_distance", "module", "module2", "z1", "z2", "z3", "z4", "x1", "x2", "x3", "x4", "eps_12",
        "eps_34",
    )  # fmt: skip

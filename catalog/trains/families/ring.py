"""The ring train (2K-H) of the 2012 paper: sun 1, satellites 2 and the internal wheel 3; and its stepped form."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from catalog.geometry.arrays import Array, ragged, take
from catalog.rating.pitting import curvature_merit
from catalog.rating.root import form_merit
from catalog.settings import Setup
from catalog.settings.gears import LEAST_TEETH, MOST_TEETH
from catalog.text import Text
from catalog.trains.checks import shift_range
from catalog.trains.families.family import Family, RegionAxes, SatelliteLimits, SearchSpace
from catalog.trains.families.reach import SLACK, settings_grid, teeth_reach
from catalog.trains.families.stepwise import StepwiseFamily
from catalog.trains.gearing import CHUNK, NEAR_MISS, Gearing
from catalog.trains.topology import CARRIER, FIRST, SATELLITE, SECOND, CentralWheel, Drive, Topology
from catalog.trains.train import Train, mesh_shift, mesh_shifts

SUN, RING = FIRST, SECOND
STEP = 0.01  # of x2 in the enumeration; a finer one multiplies the candidates, and the best are refined anyway


@dataclass(frozen=True)
class _Sums:
    """Pairs of meshes by their tooth sums z1 + z2 and z3 − z2, which alone fix the shift sums and the assembly."""

    outer: Array
    inner: Array
    module: Array
    distance: Array
    outer_shift: Array
    inner_shift: Array


def _fault_of_members(keys: Mapping[str, str]) -> str | None:
    if keys.get("output", "").startswith("second"):
        return f"a ring train has no {keys['output']}; write sun, ring or carrier as the output"
    for (first, one), (second, other) in combinations(keys.items(), 2):
        if one == other:
            return f"the {one} cannot be both {first} and {second}; change one of them"
    return None


class RingFamily(Family):
    name = "ring"
    title = Text("Ring train")
    summary = Text(
        "The ordinary planetary stage: the satellites mesh with the sun 1 and with the internal wheel 3. With the "
        "ring fixed and the sun driving, the ratio is 1 + z~3~/z~1~. Its ratios are small, and so are its losses."
    )
    topology = Topology(CentralWheel("sun", 1, mate=2), CentralWheel("ring", 3, mate=2, internal=True))
    drives = (
        Drive(SUN, RING, CARRIER), Drive(RING, SUN, CARRIER), Drive(SUN, CARRIER, RING),
        Drive(CARRIER, RING, SUN), Drive(CARRIER, SUN, RING), Drive(RING, CARRIER, SUN),
        Drive(SATELLITE, RING, SUN), Drive(SATELLITE, SUN, RING), Drive(SATELLITE, CARRIER, RING),
    )  # fmt: skip
    stacking_drives = drives[:1]
    extreme_teeth = ((20, 100, 220), (100, 20, 140))
    most_usual_ratio = 10.0
    tip_rules = ("safe", "clearance", "equal-height", "full", "optimal")
    objectives = ("strength", "shift", "ratio", "parts", "torque", "efficiency", "gearbox")
    table_keys = (
        "ratio", "center_distance", "module", "z1", "z2", "z3", "x1", "x2", "x3", "eps_12", "eps_23", "kappa",
        "lambda1", "lambda2", "lambda3",
    )  # fmt: skip
    split_step = STEP
    shares_rings = True
    enumerates_unequal_spacing = True
    idle_keys = (("manufacturing.sun_gap", "this family has one sun"),)

    def drive_fault(self, keys: Mapping[str, str]) -> str:
        return _fault_of_members(keys) or (
            "with a driven satellite the output is the sun if the ring is fixed, and otherwise the ring; "
            "give only input and fixed"
        )

    def ratio_range(self, setup: Setup) -> tuple[float, float]:
        # From the smallest satellites to those whose pitch circles touch: z2 = (z1 + z2) sin(π/s).
        sine = math.sin(math.pi / setup.satellites)
        most = min(sine / (1 - sine + 1e-9), (MOST_TEETH - LEAST_TEETH) / (2 * LEAST_TEETH))
        z2 = np.geomspace(LEAST_TEETH / MOST_TEETH, most, 200)
        sizes = np.abs(self.ratio(self.drive(setup), np.ones_like(z2), z2, 1 + 2 * z2))
        return float(sizes.min()), float(sizes.max())

    def balanced_shifts(self, setup: Setup, gearing: Gearing) -> tuple[Array, ...]:
        (_, outer), (_, inner) = mesh_shifts(self.topology, setup.rack.profile, gearing)
        return (np.round((outer + inner) / 3, 1),)  # near the least sum of squared shifts

    def ratio_of_a_stage(self, satellites: int) -> float:
        """The satellites' reference circles touch at i = 2 / (1 − sin(π/N)); their tips leave about 0.85 of that."""
        return min(self.most_usual_ratio, 0.85 * 2 / max(1 - math.sin(math.pi / satellites), 1e-9))

    def candidates(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        return self._trains(setup, space, every_split=True)

    def samples(self, setup: Setup, space: SearchSpace) -> Iterator[Gearing]:
        return self._trains(setup, space, every_split=False)

    def _trains(self, setup: Setup, space: SearchSpace, every_split: bool) -> Iterator[Gearing]:
        for sums, fewest, most in self._satellite_ranges(setup, space):
            for rows, z2 in ragged(fewest, most, CHUNK):
                chosen = take(sums, rows)
                sets = Gearing((chosen.outer - z2, z2, chosen.inner + z2), (chosen.module,), (), chosen.distance)
                low, high = self._split_range(setup, space, sets, chosen)
                first, last = np.ceil(low / STEP - SLACK), np.floor(high / STEP + SLACK)
                # Where no point of the grid is allowed, the middle stands for the teeth, as a design or a near miss.
                lone = (first > last) & (low - high < NEAR_MISS)
                last = np.where(lone, first, last)
                if not every_split:
                    middle = np.floor((first + last) / 2)
                    first, last = np.maximum(first, middle), np.minimum(last, middle)
                for sets_rows, steps in ragged(first, last, CHUNK):
                    x2 = np.where(lone[sets_rows], (low + high)[sets_rows] / 2, steps / round(1 / STEP))
                    yield take(sets, sets_rows).with_x2(x2)

    def search_size(self, setup: Setup, space: SearchSpace) -> float:
        splits = 1 + setup.most_ring_shift / STEP  # about half of the ring's range is open to the other wheels
        ranges = self._satellite_ranges(setup, space)
        return sum(np.maximum(most - fewest + 1, 0).sum() * splits + len(most) for _, fewest, most in ranges)

    def _satellite_ranges(self, setup: Setup, space: SearchSpace) -> Iterator[tuple[_Sums, Array, Array]]:
        """Yield every pair of meshes that assembles, with the least and most teeth of its satellite."""
        rack, limits, bounds = setup.rack.profile, setup.limits, space.satellite
        offsets = np.arange(-teeth_reach(setup), teeth_reach(setup) + 1)
        outer_offset, inner_offset = (axis.ravel() for axis in np.meshgrid(offsets, offsets))
        for module, distance, teeth_sum in settings_grid(setup, space, 2 * CHUNK // len(outer_offset)):
            outer, inner = ((teeth_sum[:, None] + offset).ravel() for offset in (outer_offset, inner_offset))
            assembles = ((outer + inner) % setup.satellites == 0) | (setup.spacing == "any")
            rows = np.flatnonzero(assembles & (outer > 0) & (inner > 0))
            outer, inner = outer[rows], inner[rows]
            module, distance = module[rows // len(outer_offset)], distance[rows // len(outer_offset)]
            shifts = mesh_shift(rack, outer, module, distance)[1], mesh_shift(rack, -inner, module, distance)[1]
            apart = np.abs(shifts[0] - shifts[1])  # x1 − x3
            near = apart <= max(map(abs, limits.shift)) + setup.most_ring_shift + NEAR_MISS
            sums = take(_Sums(outer, inner, module, distance, *shifts), np.flatnonzero(near))
            fewest = np.full_like(sums.outer, bounds.teeth[0])
            most = np.minimum(np.minimum(sums.outer - LEAST_TEETH, MOST_TEETH - sums.inner), bounds.teeth[1])
            fewest = np.maximum(fewest, sums.outer - MOST_TEETH)
            yield sums, *self._within_ratio(setup, space, sums, fewest, most)

    def _within_ratio(
        self, setup: Setup, space: SearchSpace, sums: _Sums, fewest: Array, most: Array
    ) -> tuple[Array, Array]:
        """Narrow the satellite's teeth to the ratio tolerance and its share, by bisection: both are monotonic."""
        drive, share = self.drive(setup), space.satellite.share
        tolerance = space.tolerance + SLACK

        def error(z2: Array) -> Array:
            return self.ratio(drive, sums.outer - z2, z2, sums.inner + z2) / space.ratio - 1

        rising = np.sign(error(fewest + 1) - error(fewest))

        def first_past(error_bound: float, share_bound: float, either: bool) -> Array:
            low, high = fewest, most + 1
            for _ in range(MOST_TEETH.bit_length()):
                middle = np.floor((low + high) / 2)
                by_ratio, by_share = rising * error(middle) > error_bound, middle / (sums.inner + middle) > share_bound
                past = (by_ratio | by_share if either else by_ratio & by_share) | (low >= high)
                low, high = np.where(past, low, middle + 1), np.where(past, middle, high)
            return high

        first, after = first_past(-tolerance, share[0] - SLACK, False), first_past(tolerance, share[1] + SLACK, True)
        return np.maximum(first, fewest), np.minimum(after - 1, most)

    def _split_range(self, setup: Setup, space: SearchSpace, sets: Gearing, sums: _Sums) -> tuple[Array, Array]:
        """Return the x2 between which all three wheels keep to their shift ranges."""
        limits, bound = setup.limits, space.satellite.shift
        sun, satellite = (shift_range(limits, setup.rack.profile, z) for z in sets.teeth[:2])
        low = np.maximum(np.maximum(satellite[0], sums.outer_shift - sun[1]), sums.inner_shift - setup.most_ring_shift)
        high = np.minimum(np.minimum(satellite[1], sums.outer_shift - sun[0]), sums.inner_shift + setup.most_ring_shift)
        return np.maximum(low, -bound), np.minimum(high, bound)

    def merits(self, train: Train) -> dict[str, Array]:
        """Return κ and λ of the 2012 paper."""
        rack, (first, second) = train.rack, train.loaded_flanks()
        sun, satellite, ring = train.gears
        satellite_merit = form_merit(rack, satellite.z, satellite.x, first)
        if not rack.symmetric:
            satellite_merit = np.minimum(satellite_merit, form_merit(rack, satellite.z, satellite.x, second))
        merits = {
            "lambda1": form_merit(rack, sun.z, sun.x, first),
            "lambda2": satellite_merit,
            "lambda3": form_merit(rack, -ring.z, ring.x, second),
        }
        least = np.minimum(np.minimum(merits["lambda1"], merits["lambda2"]), merits["lambda3"])
        return {"kappa": curvature_merit(train.meshes[0], first), **merits, "lambda_least": least}

    def region_axes(self, train: Train) -> RegionAxes:
        sun, satellite, _ = train.gears
        x1, x2 = float(sun.x[0]), float(satellite.x[0])
        window = min(-1.1, x1 - 0.4), max(1.3, x1 + 0.4), min(-1.1, x2 - 0.4), max(1.3, x2 + 0.4)

        def distance_and_shift(first: Array, second: Array) -> tuple[Array, Array]:
            return train.rack.center_distance(sun.z + satellite.z, sun.module, first + second), second

        return RegionAxes(Text("Profile shift x~1~"), Text("Profile shift x~2~"), (x1, x2), window, distance_and_shift)


class SteppedRingFamily(StepwiseFamily):
    name = RingFamily.name
    title = Text("Stepped ring train")
    summary = Text(
        "Each satellite has two steps: wheel 2 meshes with the sun 1, and wheel 3 with the ring 4. With the ring fixed "
        "and the sun driving, the ratio is 1 + z~4~ z~2~/(z~1~ z~3~). One stage thus does the work of two, and its "
        "losses stay small."
    )
    topology = Topology(CentralWheel("sun", 1, mate=2), CentralWheel("ring", 4, mate=3, internal=True, step=1, plane=1))
    drives = tuple(drive for drive in RingFamily.drives if drive.input != SATELLITE)
    extreme_teeth = ((12, 300, 324, 12), (100, 20, 140, 20))
    least_usual_ratio, most_usual_ratio = 8.0, 35.5
    table_keys = (
        "ratio", "center_distance", "module", "module2", "z1", "z2", "z3", "z4", "x1", "x2", "x3", "x4", "eps_12",
        "eps_34",
    )  # fmt: skip
    satellite_defaults = SatelliteLimits((17, 100), (0.12, 0.4))
    widest_satellites = SatelliteLimits((12, 120), (0.1, 0.5))

    def drive_fault(self, keys: Mapping[str, str]) -> str:
        return _fault_of_members(keys) or "a stepped satellite cannot be the input; write sun, ring or carrier"

    def ratio_range(self, setup: Setup) -> tuple[float, float]:
        sizes = np.abs(self._extreme_ratios[self.drive(setup)])
        return float(sizes.min()), float(sizes.max())

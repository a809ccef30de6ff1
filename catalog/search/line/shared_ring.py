"""The stages that one ring can hold, and the rings that a line may have."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from catalog.definition.series import Series
from catalog.fields import OPTIMAL
from catalog.geometry.arrays import Array, column, first_of_each, ragged, take
from catalog.geometry.mesh import longest_generated_tip
from catalog.geometry.ring import CutterChoice, shaper_cut
from catalog.geometry.ring import Ring as RingWheel
from catalog.search import goals
from catalog.search.common_bearings import offered_bearings
from catalog.search.face_width import MOST_MODULES_WIDE, on_one_ring
from catalog.search.judge import Freedom
from catalog.search.line.carrier_pool import StagePool
from catalog.search.objectives.objective import Objective
from catalog.search.optimal_tips import with_tips_pinned
from catalog.search.optimizer import optimize
from catalog.search.pipeline import screened
from catalog.search.ranking import Scored, Tally, order
from catalog.settings.gears import LEAST_TEETH, MOST_TEETH
from catalog.trains.families.reach import SLACK, teeth_reach
from catalog.trains.gearing import CHUNK, Gearing
from catalog.trains.topology import FIRST
from catalog.trains.train import mesh_shift, outer_radius

SHIFTS = (0.0, -0.25, 0.25, -0.5, 0.5)  # of the ring; each multiplies the rings to try
SHORTENINGS = (0.2, 0.0, 0.1, 0.3)  # of the ring's tip, in modules; the first serves while the ring is chosen
COARSE = 5  # steps of the center distance at a time, while the ring is chosen
_FEWEST_MODULES_ACROSS = 70  # in a range of sizes: coarser teeth and their rim leave the bearings too little room
_LIKELY_WIDTH = 0.35  # an optimal width over the ring's diameter; it serves while the ring is chosen


@dataclass(frozen=True)
class SharedRing:
    module: float
    teeth: int
    shift: float
    shortening: float = SHORTENINGS[0]
    optimal_width: float | None = None

    def wheel(self, series: Series) -> RingWheel:
        cutter = CutterChoice(**dict(series.cutter))
        return shaper_cut(series.rack.profile, column(-self.teeth), column(self.module), column(self.shift), cutter)

    def outside_diameter(self, series: Series) -> float:
        return 2 * float(outer_radius(self.wheel(series))[0])

    def tip_diameter(self, series: Series) -> float:
        wheel = self.wheel(series)
        if series.tips == "full":
            return -2 * float(wheel.r_a[0])
        radius = np.minimum(wheel.r_a - self.shortening * self.module, longest_generated_tip(wheel))
        step = _distance_step(self.module)
        return round(float(np.ceil(-2 * radius[0] / step - SLACK)) * step, 9)

    def usual_width(self, series: Series) -> int:
        """Return a tenth of the ring's diameter, which is about the usual 0.3 a."""
        return max(round(0.1 * self.teeth * self.module / series.rack.profile.cos_beta), 1)

    def face_width(self, series: Series) -> float:
        """Return the series' width, or else the usual one.

        For the objective "gearbox" that grows to the narrowest bearing, if this is at most twice as wide.
        """
        usual = self.usual_width(series)
        if series.face_width == OPTIMAL:
            likely = math.floor(min(_LIKELY_WIDTH * self.teeth, MOST_MODULES_WIDE) * self.module + SLACK)
            return self.optimal_width or max(likely, usual)
        if series.given_face_width or not series.designs_the_gearbox:
            return series.given_face_width or usual
        bearings = offered_bearings(series).bearings
        narrowest = math.ceil((bearings.count * bearings.single.width).min())
        return narrowest if usual < narrowest <= 2 * usual else usual

    def suns(self, series: Series) -> Array:
        """Return the teeth of the suns that assemble in it."""
        z1 = np.arange(LEAST_TEETH, self.teeth - 2 * LEAST_TEETH + 1.0)
        if series.sizes and series.stages > 1:  # two stages carry far more than one with a smaller sun
            most = series.train_family.most_usual_ratio * (1 + series.limits.ratio_tolerance)
            z1 = z1[1 + self.teeth / z1 <= most]
        return z1[((z1 + self.teeth) % series.satellites == 0) | (series.spacing == "any")]


def _distance_step(module: float) -> float:
    return 10.0 ** math.floor(math.log10(module / 25))


def ring_pool(objective: Objective, ring: SharedRing, stride: int = 1) -> StagePool:
    """Return for each sun its best satellite and center distance; the ring's shift then fixes the other two."""
    series, judge, tally = objective.series, objective.for_one_stage(), Tally()
    kept = [appraisal.survivors for appraisal in screened(judge, _candidates(series, ring, stride), None, tally)]
    if not tally.passed:
        return StagePool.of(series, [], tally)
    sound = Scored.join(kept)
    suns = sound.designs.teeth[FIRST]
    rows = order(sound.designs, sound.costs, suns)
    best = take(sound.designs, rows[first_of_each(suns[rows])])
    if series.tips == "optimal" and series.rated and stride == 1:
        # The ring fixes its own tip, and the split.
        tips = np.array([[number not in series.topology.rings] for number in series.topology.gears])
        best = optimize(
            judge, best, objective.goal or goals.rated_torque, Freedom(np.zeros((1, 1), bool), tips)
        ).gearing
    return StagePool.of(series, [with_tips_pinned(series, best) if series.tips == "optimal" else best], tally)


def _candidates(series: Series, ring: SharedRing, stride: int) -> Iterator[Gearing]:
    """Yield every sun with every satellite in reach, at every round distance that keeps both shifts in range."""
    rack, module, bounds = series.rack.profile, ring.module, series.train_family.satellite_limits(series)
    reach = teeth_reach(series)
    z1, offset = (axis.ravel() for axis in np.meshgrid(ring.suns(series), np.arange(-reach, reach + 1)))
    z2 = np.floor((ring.teeth - z1) / 2) + offset
    allowed = (z2 >= max(bounds.teeth[0], bounds.share[0] * ring.teeth - SLACK)) & (z2 < ring.teeth)
    z1, z2 = take(
        (z1, z2), np.flatnonzero(allowed & (z2 <= min(bounds.teeth[1], bounds.share[1] * ring.teeth + SLACK)))
    )

    def distances(teeth_sum: Array, shift_sum: float, otherwise: float) -> Array:
        return np.nan_to_num(np.abs(rack.center_distance(teeth_sum, column(module), column(shift_sum))), nan=otherwise)

    (least, most), step = series.limits.shift, stride * _distance_step(module)
    # A greater shift sum draws an internal mesh together, and an external one apart.
    low = np.maximum(distances(z2 - ring.teeth, ring.shift + most, 0), distances(z1 + z2, 2 * least, 0))
    high = np.minimum(distances(z2 - ring.teeth, ring.shift + least, 0), distances(z1 + z2, 2 * most, 0))
    low = np.maximum(low, high - 4 * module * (most - least))
    unshifted = np.round((ring.teeth - z2) * module / (2 * rack.cos_beta), 3)  # the grid passes through it
    tips = np.array([[np.nan], [np.nan], [np.nan], [ring.tip_diameter(series)]])
    for rows, steps in ragged(np.ceil((low - unshifted) / step), np.floor((high - unshifted) / step), CHUNK):
        distance, each = np.round(unshifted[rows] + steps * step, 9), np.ones(len(rows))
        stages = Gearing(
            teeth=(z1[rows], z2[rows], ring.teeth * each),
            modules=(module * each,),
            shifts=(mesh_shift(rack, z2[rows] - ring.teeth, module * each, distance)[1] - ring.shift,),
            distance=distance,
            tips=tips * each,
            face_width=ring.face_width(series) * each,
        )
        yield on_one_ring(series.topology, stages, ring.face_width(series)) if series.face_width == OPTIMAL else stages


def ring_sizes(series: Series) -> Iterator[list[SharedRing]]:
    """Yield for each module, the largest first, the rings near the greatest size that the user allows."""
    given = series.ring
    modules = sorted(series.searched_modules, reverse=True)
    if series.sizes and not given.teeth:
        modules = [module for module in modules if series.sizes[0] / module >= _FEWEST_MODULES_ACROSS] or modules
    for module in modules:
        most = given.teeth or min(math.floor((given.outside_diameter or 0) / module), MOST_TEETH)
        counts = [most] if given.teeth else range(most, max(math.floor(0.8 * most) - 12, 4 * LEAST_TEETH), -1)
        rings = (SharedRing(module, teeth, given.shift or 0.0) for teeth in counts)
        if fitting := [ring for ring in rings if fits(series, ring)]:
            yield fitting


def fits(series: Series, ring: SharedRing) -> bool:
    most = series.ring.outside_diameter
    return most is None or ring.outside_diameter(series) <= most + SLACK


def with_each_shift(series: Series, ring: SharedRing) -> list[SharedRing]:
    if series.ring.shift is not None:
        return [ring]
    shifted = (replace(ring, shift=shift) for shift in SHIFTS if abs(shift) <= series.most_ring_shift)
    return [ring for ring in shifted if fits(series, ring)]

"""Chooses a whole line: its ring, its stages, and the row of them for each ratio."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from catalog.definition.series import Series
from catalog.fields import OPTIMAL
from catalog.geometry.arrays import Array, take
from catalog.progress import Progress
from catalog.search.face_width import best_width
from catalog.search.line import shared_ring, workload
from catalog.search.line.carrier_pool import StagePool, carrier_pool
from catalog.search.line.ratio_products import nearest_ratio, reaches
from catalog.search.line.rows import stage_rows
from catalog.search.line.shared_ring import SharedRing, ring_pool
from catalog.search.measures import ERROR
from catalog.search.objectives.objective import Objective
from catalog.search.ranking import StageRows, Tally
from catalog.trains.checks import passing

_MODULES, _SIZES = 5, 2  # the modules, and the rings of each, that are tried in full; each ring takes about a second
_MODULES_OF_A_RANGE = 7
_SMALLEST_SUN = 11  # teeth that usually pass the checks; it only orders the rings to try


@dataclass(frozen=True)
class ChosenLine:
    """For each ratio, the `rows` of stages that make it, and the places in the pool of those that it takes."""

    pool: StagePool
    rows: list[StageRows]
    units: list[tuple[int, ...]]  # empty for a ratio that is unsolved
    score: tuple[float, ...]  # less is better
    proven: bool  # False if a line with fewer distinct stages may exist


def choose_line(objective: Objective, ratios: list[float], progress: Progress) -> ChosenLine:
    series = objective.series
    if not series.shares_ring:
        workload.refuse_long(series, workload.of_the_carrier_pool(objective, ratios))
        pool = carrier_pool(objective, ratios, progress)
        workload.refuse_many_rows(objective, ratios, pool.train.ratio, pools=1)
        return _line(objective, pool, ratios, series.rows_by_continuous_torque)
    rings = _promising(objective, ratios)
    # A range of sizes has many rings to try, so it tries the shifts only on the best.
    trials = rings if series.sizes else [own for ring in rings for own in shared_ring.with_each_shift(series, ring)]
    if not trials:
        return _line(objective, StagePool.of(series, [], Tally()), ratios)
    middling = sorted(trials, key=lambda ring: ring.teeth)[len(trials) // 2]
    pools = len(trials) + len(shared_ring.SHORTENINGS)
    workload.refuse_many_rows(objective, ratios, _likely_ratios(series, middling), pools)

    @cache
    def rough_line(ring: SharedRing) -> ChosenLine:
        progress(series.name, min(rough_line.cache_info().currsize / len(trials), 1))
        return _line(objective, ring_pool(objective, ring, shared_ring.COARSE), ratios)

    best = min(trials, key=lambda ring: rough_line(ring).score) if len(trials) > 1 else trials[0]
    if series.sizes:
        best = min(shared_ring.with_each_shift(series, best), key=lambda ring: rough_line(ring).score)
    if series.face_width == OPTIMAL:
        best = replace(best, optimal_width=_best_width(rough_line(best), best))
    tips = (replace(best, shortening=shortening) for shortening in shared_ring.SHORTENINGS)
    distinct = {ring.tip_diameter(series): ring for ring in tips}.values()
    line = min((_line(objective, ring_pool(objective, ring), ratios) for ring in distinct), key=lambda line: line.score)
    if series.rows_by_continuous_torque:
        line = _line(objective, line.pool, ratios, by_continuous_torque=True)
    return _narrowed(line) if series.rated and not objective.shares_parts and not series.given_face_width else line


def _best_width(line: ChosenLine, ring: SharedRing) -> float | None:
    series, used = line.pool.series, sorted({stage for unit in line.units for stage in unit})
    if not used:
        return None
    stages = replace(take(line.pool.train.gearing, used), face_width=None)
    products = [tuple(map(used.index, unit)) for unit in line.units if unit]
    return best_width(series, stages, products, ring.usual_width(series))


def _likely_ratios(series: Series, ring: SharedRing) -> Array:
    """Return the ratios of the stages that a ring may hold, by their teeth alone."""
    z1 = ring.suns(series)
    z2 = (ring.teeth - z1) / 2
    likely = (np.minimum(z1, z2) >= _SMALLEST_SUN) & ((z1 + z2) * math.sin(math.pi / series.satellites) > z2 + 2)
    return series.train_family.ratio(series.train_family.drive(series), z1, z2, np.full_like(z1, ring.teeth))[likely]


def _promising(objective: Objective, ratios: list[float]) -> list[SharedRing]:
    """Return the rings whose teeth alone reach the most ratios with the fewest stages: a few of the largest modules."""
    series = objective.series
    counts, tolerance = range(1, series.stages + 1), series.limits.ratio_tolerance

    def reach(ring: SharedRing) -> tuple[int, int, float]:
        own = _likely_ratios(series, ring)
        missed = stages = 0
        worst = 0.0
        for wanted in ratios:
            count = next((count for count in counts if reaches(own, wanted, count, tolerance)), 0)
            missed, stages = missed + (not count), stages + count
            if count and objective.measures[0] == ERROR:
                worst = max(worst, abs(nearest_ratio(own, wanted, count) / wanted - 1))
        return missed, stages, worst

    shortlist: list[tuple[tuple[int, int, float], SharedRing]] = []
    # Fine modules lie close together, so a range of sizes tries more of them, with one ring of each.
    modules, of_each = (_MODULES_OF_A_RANGE, 1) if series.sizes else (_MODULES, _SIZES)
    # It also goes on to finer ones until one stage makes each ratio that a maker would make so.
    enough = sum(series.stages_for(ratio) for ratio in ratios) if series.sizes else math.inf
    complete = 0
    for sizes in shared_ring.ring_sizes(series):
        workload.refuse_long(
            series, workload.of_the_reach(series, ratios, _likely_ratios(series, sizes[0]), len(sizes))
        )
        best = sorted(((reach(ring), ring) for ring in sizes), key=lambda item: item[0])[:of_each]
        shortlist += best
        complete += best[0][0][0] == 0 and best[0][0][1] <= enough
        if complete == modules or (sizes[0].teeth > 300 and not series.ring.teeth):
            break
    return [
        ring for _, ring in sorted(shortlist, key=lambda item: (item[0][0], item[0][1] > enough))[: modules * of_each]
    ]


def _line(objective: Objective, pool: StagePool, ratios: list[float], by_continuous_torque: bool = False) -> ChosenLine:
    """Return the best line from a pool.

    A line is better with more ratios solved, then with fewer stages in its units, then by its worst unit.
    """
    rows = stage_rows(objective, pool, ratios, by_continuous_torque)
    solved = [own for own in rows if len(own)]
    places, proven = objective.choose_rows(solved)
    picks = iter(places)
    units = [tuple(own.stages[:, next(picks)].tolist()) if len(own) else () for own in rows]
    costs = [own.costs[0, place] for own, place in zip(solved, places, strict=True)]
    distinct = len({stage for unit in units for stage in unit}) if objective.shares_parts else 0
    score = (-len(solved), sum(map(len, units)), distinct, *objective.line_cost(costs))
    return ChosenLine(pool=pool, rows=rows, units=units, score=score, proven=proven)


def _narrowed(line: ChosenLine) -> ChosenLine:
    """Return the line with each stage before the output at half its width, where that costs no torque of any kind."""
    series, full = line.pool.series, line.pool.train.gearing
    if full.face_width is None or max(map(len, line.units)) < 2:
        return line
    pool = StagePool.of(series, [full, replace(full, face_width=np.ceil(full.face_width / 2))], line.pool.tally)
    units = []
    for unit in line.units:
        for place in range(len(unit) - 1):
            narrow = (*unit[:place], unit[place] + len(full), *unit[place + 1 :])
            pair = pool.gearbox(np.array([unit, narrow]).T)
            # A range of sizes gives up some of its cooling surface for a shorter unit.
            of_the_rest = () if series.sizes else (pair.teeth.rated_torque, pair.continuous_torque)
            torques = np.array([pair.mechanical_torque, pair.peak_torque, *of_the_rest])
            sound = passing(series.train_family.checks(take(pool.train, [narrow[place]])))[0]
            is_full = full.face_width[unit[place]] == full.face_width.max() > 1
            if is_full and sound and (torques[:, 1] >= torques[:, 0] * (1 - 1e-9)).all():
                unit = narrow
        units.append(unit)
    return replace(line, pool=pool, units=units)

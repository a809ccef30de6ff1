"""The search for one ratio at one center distance: enumerate, check, rank, and refine the best."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from catalog.definition.series import Series
from catalog.geometry.arrays import Array, column, take
from catalog.search.goals import rated_torque
from catalog.search.judge import Appraisal, Judge
from catalog.search.optimizer import Race, optimize
from catalog.search.ranking import Ranking, Scored, Tally, least_of_each_set
from catalog.trains.families.family import SearchSpace
from catalog.trains.gearing import Gearing

SHORTLIST = 24  # sets of teeth whose free shift is refined; the coarse grid costs λ no more than about 0.002
FINE = 100  # points of the fine grid in one step of the coarse
MOST_SETS = 2000  # of teeth that a ranking keeps for the Pareto front; more cost only memory
# The optimizer takes about as long for one set of teeth as the checks for a thousand, so it gets only the best.
_MENDED = 200  # sets that fail, and are tried with other tips
_OPTIMIZED = 96  # sets that pass, and start its race
_FINALISTS = 8  # of those, that run to the end


@dataclass(frozen=True)
class Request:
    """One variant to find. What is None is left to the series."""

    ratio: float
    modules: tuple[float, ...]
    distance: float | None = None
    face_width: float | None = None
    tolerance: float | None = None
    face_width2: float | None = None
    module2: float | None = None

    def space(self, series: Series, distances: Array | float) -> SearchSpace:
        """Return the trains to try for it at these center distances."""
        return SearchSpace(
            ratio=self.ratio,
            tolerance=series.limits.ratio_tolerance if self.tolerance is None else self.tolerance,
            modules=column(self.modules),
            distances=column(distances),
            satellite=series.train_family.satellite_limits(series),
            face_width=self.face_width,
            face_width2=self.face_width2,
            module2=self.module2,
        )


def candidates(series: Series, space: SearchSpace, one_split: bool = False) -> Iterator[Gearing]:
    """Yield the family's candidates in chunks, or with `one_split` one for each set of teeth."""
    family = series.train_family
    for gearing in (family.samples if one_split else family.candidates)(series, space):
        first, second = (
            None if own is None else np.full(len(gearing), own) for own in (space.face_width, space.face_width2)
        )
        yield replace(gearing, face_width=first, face_width2=second)


def screened(judge: Judge, chunks: Iterable[Gearing], ratio: float | None, tally: Tally) -> Iterator[Appraisal]:
    """Yield each chunk of candidates after its checks, and count them. Without a `ratio`, any will do."""
    for gearing in chunks:
        train = judge.series.build(gearing)
        appraisal = judge.appraise(train, ratio or train.ratio)
        appraisal.count_in(tally)
        yield appraisal


def rank(judge: Judge, space: SearchSpace) -> Ranking:
    """Return the best sets of teeth, each with its best split, or as many designs as the objective keeps."""
    tally, optimal = Tally(), judge.series.tips == "optimal"
    designs, sets, failing = _collected(judge, space, tally)
    if judge.kept_designs == 0:
        designs = _with_fine_splits(judge, take(sets, slice(SHORTLIST)), space.ratio)
    # No other variant shares a wheel with a tip of its own, so such a wheel serves only for want of others.
    if len(failing) and not (judge.shares_parts and len(designs)):
        mended = _passing(judge, _mended(judge, failing.designs), space.ratio)
        designs, sets = designs + mended, sets + mended
    if optimal and judge.goal and len(designs):
        starts = (designs + sets).best_sets(_OPTIMIZED).designs
        optimum = optimize(judge, starts, judge.goal, judge.freedom(), race=Race.of_all(starts, _FINALISTS))
        designs += _passing(judge, optimum.gearing, space.ratio)
    if judge.kept_designs == 0:
        designs = designs.best_sets(SHORTLIST)
        sets = designs + sets
    return Ranking.of(designs.best().designs, tally, sets.best_sets(MOST_SETS).designs)


def around(gearing: Gearing, step: float, steps: int) -> Gearing:
    """Return each row 2 · steps + 1 times, with x2 on a grid around its own."""
    offsets = np.arange(-steps, steps + 1) * step
    x2 = np.round(gearing.x2[:, None] + offsets, 4).ravel() + 0.0
    return take(gearing, np.repeat(np.arange(len(gearing)), len(offsets))).with_x2(x2)


def _collected(judge: Judge, space: SearchSpace, tally: Tally) -> tuple[Scored, Scored, Scored]:
    """Go through all candidates in bounded memory.

    Return the designs that the objective keeps, the best split of each set of teeth that passes, and for optimal tips
    the sets that come nearest to passing.
    """
    nothing = Gearing.empty(judge.series.topology)
    sets, failing = Scored(nothing, np.empty((len(judge.measures), 0))), Scored(nothing, np.empty((1, 0)))
    kept = [sets]
    for appraisal in screened(judge, candidates(judge.series, space), space.ratio, tally):
        if judge.series.tips == "optimal" and len(appraisal.train):
            failing = (failing + _nearest_to_passing(appraisal)).best_sets(_MENDED)
        if not appraisal.rows.size:
            continue
        found = judge.contenders(appraisal, space.ratio)
        sets = (sets + take(found, least_of_each_set(found.designs, found.costs[0], ties=True))).best_sets(MOST_SETS)
        if judge.kept_designs is None:
            kept.append(found)
        elif judge.kept_designs:
            kept = [Scored.join([*kept, found]).best(judge.kept_designs)]
    return Scored.join(kept), sets, failing


def _with_fine_splits(judge: Judge, shortlist: Scored, ratio: float) -> Scored:
    """Return each set of teeth with the best x2 of a finer grid, where the family leaves that free."""
    step = judge.series.train_family.split_step
    if not (step and len(shortlist)):
        return shortlist
    return (shortlist + _passing(judge, around(shortlist.designs, step / FINE, FINE), ratio)).best_sets(SHORTLIST)


def _passing(judge: Judge, gearing: Gearing, ratio: float) -> Scored:
    return judge.appraise(judge.series.build(gearing), ratio).survivors


def _nearest_to_passing(appraisal: Appraisal) -> Scored:
    """Return the sets of teeth that fail with every split, each with its least shortfall as its cost."""
    gearing = appraisal.train.gearing
    shortfall = np.sum([check.shortfall for check in appraisal.checks], axis=0)
    shortfall[appraisal.sound] += np.sum([check.shortfall for check in appraisal.strength], axis=0)
    rows = least_of_each_set(gearing, shortfall)
    return take(Scored(gearing, shortfall[None]), rows[shortfall[rows] > 0])


def _mended(judge: Judge, starts: Gearing) -> Gearing:
    """Return what other tips, and another split where that is free, make of trains that fail."""
    series, free = judge.series, judge.freedom()
    mended = optimize(judge, starts, None, free)
    found, left = [take(mended.gearing, np.flatnonzero(mended.moved))], take(starts, np.flatnonzero(~mended.moved))
    if series.duty.torque and series.rated:  # a torque near the utmost is reached only by aiming at the utmost
        unloaded = judge.changed(duty=series.duty.unloaded())
        found.append(optimize(unloaded, left, rated_torque, free, race=Race.of_all(left, _FINALISTS)).gearing)
    return Gearing.join(found)

"""Optimal tips for designs whose teeth are settled."""

from dataclasses import replace

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.gearbox.bearing_choice import by_carrier
from catalog.geometry.arrays import Array, take
from catalog.search.common_bearings import continuous_torque, offered_bearings, on_common_bearings, series_score
from catalog.search.fewest_wheels import part_numbers
from catalog.search.goals import ContinuousTorque, Goal, balanced_sliding, efficiency, rated_torque
from catalog.search.judge import Freedom, Judge
from catalog.search.optimizer import optimize
from catalog.trains.checks import has_errors
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running
from catalog.trains.train import Train

_BLOCK = 2000  # variants that are optimized at a time; more only take memory


def optimized_pinned(judge: Judge, specs: list[VariantSpec], gearing: Gearing) -> Gearing:
    """Return pinned trains with optimal tips: first rid of their findings, if that can be, and then the best."""
    if judge.series.tips != "optimal" or not specs:
        return gearing
    blocks = []
    for start in range(0, len(specs), _BLOCK):
        block = slice(start, start + _BLOCK)
        free = Freedom.join(map(judge.freedom, specs[block]))
        mended = optimize(judge, take(gearing, block), None, free).gearing
        blocks.append(optimize(judge, mended, judge.goal, free, lenient=True).gearing if judge.goal else mended)
    return Gearing.join(blocks)


def with_best_tips(judge: Judge, specs: list[VariantSpec], designs: Gearing) -> Gearing:
    """Return designs whose objective leaves the tips open, with those that give the most continuous torque.

    Unrated materials get the most efficient ones. Where variants are to share parts, a shared wheel keeps its tip.
    A family that is not tuned for its losses gets the strongest tips, or if unrated those that slide least.
    """
    series, train = judge.series, judge.series.build(designs)
    sound = without_errors(series, train)
    shifts, tips = Freedom.join(map(judge.freedom, specs))
    if judge.shares_parts:
        parts = part_numbers([train])
        unshared = np.bincount(parts.ravel())[parts] == 1
        tips &= unshared[[series.topology.member_of[number] for number in series.topology.gears]]
    free, lenient = Freedom(shifts & sound, tips & sound), np.array([spec.pinned for spec in specs])

    def optimized(goal: Goal) -> Gearing:
        blocks = np.array_split(np.arange(len(specs)), len(specs) // _BLOCK + 1)
        return Gearing.join(
            [optimize(judge, *take((designs, goal, free), b), lenient=lenient[b]).gearing for b in blocks]
        )

    if not series.train_family.tunes_for_losses:
        return optimized(rated_torque if series.rated else balanced_sliding)
    if not series.rated:
        return optimized(efficiency)
    before = on_common_bearings(series, Running(train), sound)
    longest = by_carrier(train.satellite_length, before.carriers, np.isfinite(before.mounting.room), np.fmax)
    rim = offered_bearings(series).rim
    trimmed = optimized(ContinuousTorque(bearings=before.mounting.bearings, longest=longest, size=before.size, rim=rim))
    # Other tips may change the common bearing and the housing, so each carrier is judged as it will be published.
    after = on_common_bearings(series, Running(series.build(trimmed)), sound)
    diameters, torques = train.tip_diameters, np.array([continuous_torque(before), continuous_torque(after)])
    for carrier in np.unique(before.carriers):
        own = before.carriers == carrier
        if series_score(torques[:, own]).argmax():
            diameters[:, own] = after.train.tip_diameters[:, own]
    return replace(designs, tips=diameters)


def with_tips_pinned(series: Series, designs: Gearing) -> Gearing:
    """Return designs with all their tips written into them, as no rule gives optimal ones."""
    return replace(designs, tips=series.build(designs).tip_diameters)


def without_errors(series: Series, train: Train) -> Array:
    return ~has_errors(series.train_family.checks(train, chosen=True))

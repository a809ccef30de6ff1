"""The candidate that came nearest to a design, and the limits that would have to move to let it pass."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from catalog.definition.series import Series
from catalog.geometry.arrays import Array, take
from catalog.search.judge import Judge
from catalog.search.pipeline import candidates
from catalog.text import Text
from catalog.trains import rules
from catalog.trains.checks import Check, Verdict, wheel_subject
from catalog.trains.families.family import SearchSpace
from catalog.trains.gearing import Gearing
from catalog.trains.train import Train

WIDER_RATIO = 0.1  # the ratio error up to which a miss is looked for; one further off is another ratio
# What it costs to fail a check: a rule of thumb yields first, then the ratio, then a limit on the teeth's quality.
_COSTS = {"limits.satellite_teeth": 1.0, "limits.satellite_share": 1.05, "limits.ratio_tolerance": 1.1}
_QUALITY, _IMMOVABLE = 1.2, 10.0


@dataclass(frozen=True)
class Miss:
    """`remedy` holds the limits under which it passes, by key; it is empty if no limit would do."""

    design: Gearing
    verdicts: tuple[Verdict, ...]
    remedy: dict[str, Any]
    score: tuple[float, float]  # the cost of the checks that it fails, and by how much in all


def nearest_miss(judge: Judge, space: SearchSpace) -> Miss | None:
    """Return the candidate whose failed checks are the easiest to move, from within the space and somewhat beyond."""
    series, best = judge.series, None
    any_satellite = replace(series.train_family.widest_satellites.around(space.satellite), shift=space.satellite.shift)
    wider = replace(space, tolerance=max(WIDER_RATIO, space.tolerance), satellite=any_satellite)
    for gearing in filter(len, candidates(series, wider)):
        train = series.build(gearing)
        checks = [*_space_checks(train, space), *series.train_family.checks(train), *judge.preconditions(train)]
        costs: dict[str, Array] = {}
        for check in checks:
            key = check.rule.setting or check.rule.name
            cost = np.where(_movable(series, check), _COSTS.get(key, _QUALITY), _IMMOVABLE) * ~check.passes
            costs[key] = np.maximum(costs.get(key, 0), cost)
        total = np.round(np.sum(list(costs.values()), axis=0), 6)
        shortfall = np.sum([check.shortfall for check in checks], axis=0)
        row = int(np.lexsort((shortfall, total))[0])
        score = float(total[row]), float(shortfall[row])
        if best is None or score < best.score:
            failed = [check for check in checks if not check.passes[row]]
            verdicts = tuple(check.verdict(row) for check in failed)
            movable = all(_movable(series, check)[row] for check in failed)
            remedy = _moved_limits(series, verdicts) if movable else {}
            best = Miss(design=take(gearing, [row]), verdicts=verdicts, remedy=remedy, score=score)
    return best


def _space_checks(train: Train, space: SearchSpace) -> list[Check]:
    """Return the bounds of the search as checks, to tell how far outside them a design lies."""
    topology, bounds = train.topology, space.satellite
    steps = {number: train.wheels[number].z for number in topology.steps}
    last, share = (
        wheel_subject(topology.steps[-1]),
        steps[topology.steps[-1]] / np.abs(train.wheels[topology.parts[-1]].z),
    )
    return [
        Check(rules.RATIO_ERROR, Text("Train"), np.abs(train.ratio / space.ratio - 1), space.tolerance),
        *(
            Check(rule, wheel_subject(number), teeth, limit)
            for number, teeth in steps.items()
            for rule, limit in zip((rules.FEWEST_TEETH, rules.MOST_SATELLITE_TEETH), bounds.teeth, strict=True)
        ),
        Check(rules.LEAST_SHARE, last, share, bounds.share[0]),
        Check(rules.MOST_SHARE, last, share, bounds.share[1]),
    ]


def _movable(series: Series, check: Check) -> Array:
    """Return where a setting could let a check pass. None lifts an error, or the shift range of a small wheel."""
    movable = np.isfinite(check.value) & ~check.errors & bool(check.rule.setting)
    if check.rule in (rules.LEAST_SHIFT, rules.MOST_SHIFT):
        movable &= check.limit == series.limits.shift[check.rule.upper]
    return movable


def _moved_limits(series: Series, verdicts: tuple[Verdict, ...]) -> dict[str, Any]:
    """Return the limits that just admit the verdicts' values, rounded outward so that they can be typed."""
    satellite = series.train_family.satellite_limits(series)
    pairs = {
        "limits.shift": series.limits.shift,
        "limits.satellite_teeth": satellite.teeth,
        "limits.satellite_share": (satellite.share[0], min(satellite.share[1], 100)),
    }
    moved: dict[str, Any] = {}
    for verdict in verdicts:
        key, upper, scale = verdict.rule.setting, verdict.rule.upper, 10**verdict.rule.decimals
        rounded, outer = (math.ceil, max) if upper else (math.floor, min)
        value = rounded(verdict.value * scale) / scale if scale > 1 else rounded(verdict.value)
        if key in pairs:
            pair = moved.setdefault(key, list(pairs[key]))
            pair[upper] = outer(pair[upper], value)
        else:
            moved[key] = outer(moved.get(key, value), value)
    return moved

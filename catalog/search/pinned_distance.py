"""The center distance of pinned teeth, where the file states none."""

import math

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.geometry.arrays import Array, column
from catalog.search.judge import Judge
from catalog.search.pinned import pinned_at
from catalog.search.pipeline import around
from catalog.text import Text
from catalog.trains.train import mesh_shift, tooth_sums

DISTANCE_TRIALS = 2000  # about what one choice costs
_SPLIT_STEP, _SPLIT_STEPS = 0.05, 16  # the grid of x2 on which each distance is tried; coarse, as x2 is chosen later


def placed(judge: Judge, spec: VariantSpec) -> tuple[VariantSpec, Text]:
    """Return a pinned variant with a center distance, and the words that say where that came from."""
    series = judge.series
    family, topology, rack = series.train_family, series.topology, series.rack.profile
    module = column([spec.modules[central.step] for central in topology.centrals])
    sums = column(tooth_sums(topology, [getattr(spec, f"z{number}") for number in topology.gears]))
    unshifted = np.abs(sums) * module / (2 * rack.cos_beta)
    shifts = {topology.gear_of[number]: shift for number, shift in reversed(spec.shifts(family).items())}
    centrals = column([shifts.get(topology.gear_of[central.number], math.nan) for central in topology.centrals])
    mates = column([shifts.get(topology.gear_of[central.mate], math.nan) for central in topology.centrals])

    implied = list(np.abs(rack.center_distance(sums, module, centrals + mates)))
    if topology.steps_alone[0].suns and topology.steps_alone[0].rings:  # their shifts leave the satellite's to follow
        implied.append(_between_meshes(series, sums[:2], module[:2], centrals[0] - centrals[1]))
    if distance := next((value for value in implied if math.isfinite(value)), None):
        words = Text("No center distance is given; {distance} mm follows from the profile shifts.")
    elif np.ptp(unshifted) < 1e-9:
        distance, words = unshifted[0], Text("No center distance is given; {distance} mm is that of the standard set.")
        if not shifts:
            spec = spec.model_copy(update={f"x{number}": 0.0 for number in topology.steps})
            words = Text("No center distance or shift is given; the set is taken as unshifted, at {distance} mm.")
    else:
        distance = _least_shifted(judge, spec, unshifted)
        words = Text("No center distance is given, so we chose {distance} mm. State center_distance to keep your own.")
    distance = round(float(distance), 9)
    return spec.model_copy(update={"center_distance": distance}), Text(words.wording, distance=round(distance, 4))


def _between_meshes(series: Series, sums: Array, module: Array, difference: float) -> float:
    """Return the distance at which the two meshes' shift sums differ by so much, or NaN; by bisection."""
    if math.isnan(difference):
        return math.nan
    rack = series.rack.profile
    low = float((np.abs(sums) * module).max() * rack.cos_t.max() / (2 * rack.cos_beta)) * (1 + 1e-12)
    lowest, high = low, 2 * low
    for _ in range(60):
        middle = (low + high) / 2
        first, second = mesh_shift(rack, sums, module, column(middle))[1]
        low, high = (middle, high) if first - second < difference else (low, middle)
    return low if low > lowest else math.nan


def _least_shifted(judge: Judge, spec: VariantSpec, unshifted: Array) -> float:
    """Return the round distance with the fewest errors, then the fewest warnings, then the least shifts."""
    assert spec.module is not None
    series, rough = judge.series, spec.module / 20
    decade = 10.0 ** math.floor(math.log10(rough))
    step = max(factor * decade for factor in (1, 2, 5) if factor * decade <= rough * (1 + 1e-9))
    steps = np.linspace(unshifted.min() - spec.module / 2, unshifted.max() + spec.module, 120) / step
    distances = np.unique(np.maximum(np.round(steps), 1)) * step
    trials = pinned_at(judge, spec, distances, search_split=False)
    if series.train_family.split_step and not spec.shifts(series.train_family):
        trials = around(trials.with_x2(np.nan_to_num(trials.x2)), _SPLIT_STEP, _SPLIT_STEPS)
    train = series.build(trials)
    checks = series.train_family.checks(train)
    errors, warnings = np.sum([c.errors for c in checks], axis=0), np.sum([~c.passes for c in checks], axis=0)
    return float(
        trials.distance[np.lexsort((np.sum([wheel.x**2 for wheel in train.gears], axis=0), warnings, errors))[0]]
    )

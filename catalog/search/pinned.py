"""Pinned variants: the user gives the teeth, and only the shift split is left to settle."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.fields import Section
from catalog.geometry.arrays import Array, take
from catalog.search.judge import Judge
from catalog.search.measures import Trial
from catalog.search.pipeline import FINE, around
from catalog.search.ranking import order
from catalog.trains.gearing import CHUNK, Gearing
from catalog.trains.train import mesh_shifts

COARSE = 150  # steps to each side of the family's first guess
SPLIT_TRIALS = 2 * (COARSE + FINE + 1)


def given(specs: Sequence[Section], key: str) -> Array:
    """Return one key of every spec, with NaN where it is left out."""
    return np.array([getattr(spec, key) for spec in specs], dtype=float)


def pinned_gearing(
    judge: Judge, specs: list[VariantSpec], rows: Array, distance: Array, search_split: bool = True
) -> Gearing:
    """Return the trains of `specs[rows]`, each at its own center distance or else at `distance`."""
    series, topology = judge.series, judge.series.topology

    def values(key: str) -> Array:
        return given(specs, key)[rows]

    def tip(number: int) -> Array:
        # One tip diameter serves a whole gear, unless each mesh is to have its own.
        alike = [n for n in topology.gear_of if topology.gear_number(n) == topology.gear_number(number)]
        return _first_known(values(f"d_a{n}") for n in (number, *(() if series.tips == "per-mesh" else alike)))

    gearing = Gearing(
        teeth=tuple(values(f"z{number}") for number in topology.gears),
        modules=(values("module"), _first_known([values("module2"), values("module")]))[: len(topology.steps)],
        shifts=(),
        distance=_first_known([values("center_distance"), distance]),
        tips=np.array([tip(number) for number in topology.sides]),
        face_width=values("face_width"),
        face_width2=values("face_width2"),
    )
    shifts = _given_shifts(series, gearing, values)
    open_rows = np.flatnonzero(np.isnan(shifts).any(axis=0))
    balanced = np.array(series.train_family.balanced_shifts(series, take(gearing, open_rows)))
    shifts[:, open_rows] = _first_known([shifts[:, open_rows], balanced])
    gearing, x2 = replace(gearing, shifts=tuple(shifts)), shifts[0]
    if (step := series.train_family.split_step) and search_split:
        size = CHUNK // (2 * COARSE + 1)
        for start in range(0, len(open_rows), size):
            block = open_rows[start : start + size]
            coarse = _best_split(judge, take(gearing.with_x2(x2), block), step, COARSE)
            x2[block] = _best_split(judge, coarse, step / FINE, FINE).x2
    return gearing.with_x2(x2)


def _given_shifts(series: Series, gearing: Gearing, values: Callable[[str], Array]) -> Array:
    """Return a row for each step, with its own shift or that which a central wheel's leaves it; else NaN.

    Of two steps with the same teeth and module, one shift serves both.
    """
    topology, shifts = series.topology, []
    meshes = list(zip(topology.centrals, mesh_shifts(topology, series.rack.profile, gearing), strict=True))
    for step in range(len(topology.steps)):
        own = [(central, total) for central, (_, total) in meshes if central.step == step]
        stated = [values(f"x{central.mate}") for central, _ in own]
        shifts.append(_first_known([*stated, *(total - values(f"x{central.number}") for central, total in own)]))
    teeth = [gearing.teeth[topology.gear_of[number]] for number in topology.steps]
    alike = (teeth[0] == teeth[-1]) & (gearing.modules[0] == gearing.modules[-1])
    return np.where(alike & np.isnan(shifts), _first_known(shifts), shifts)


def pinned_at(judge: Judge, spec: VariantSpec, distances: Array, search_split: bool = True) -> Gearing:
    """Return one variant's train at each of these center distances."""
    return pinned_gearing(judge, [spec], np.zeros(len(distances), int), distances, search_split)


def _first_known(sources: Iterable[Array]) -> Array:
    """Return for each row the first value that is not NaN."""
    return reduce(lambda known, other: np.where(np.isnan(known), other, known), sources)


def _best_split(judge: Judge, gearing: Gearing, step: float, steps: int) -> Gearing:
    """Return the split with the fewest errors, then the fewest warnings, and then the best by the objective."""
    splits = around(gearing, step, steps)
    train = judge.series.build(splits)
    trial, checks = Trial.of(judge.series, train, train.ratio), judge.series.train_family.checks(train)
    wishes = [*judge.strength_checks(trial), *judge.preconditions(train)]
    errors = np.sum([check.errors for check in checks], axis=0)
    warnings = np.sum([~check.passes for check in checks], axis=0)
    unmet = np.sum([np.zeros(len(splits)), *(~check.passes for check in wishes)], axis=0)
    owner = np.arange(len(splits)) // (2 * steps + 1)
    return take(splits, order(splits, trial.costs(judge.measures), owner, errors, warnings, unmet)[:: 2 * steps + 1])

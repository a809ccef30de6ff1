"""The thickness allowances that keep a series within its `output_backlash`."""

import numpy as np

from catalog.definition.series import Series
from catalog.geometry.arrays import Array
from catalog.search.selection import Selection
from catalog.settings.gears import ALLOWANCE_STEPS
from catalog.trains.assembly import backlash
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running
from catalog.trains.train import Train


def with_allowances(series: Series, selections: list[Selection]) -> Series:
    """Return the series with the loosest allowances that keep every product within the backlash, or else the tightest.

    One code serves all its wheels, so that common parts stay common. It must not fail a check that the tightest passes.
    """
    geared = [each for each in selections if each.design is not None]
    if not series.manufacturing.leaves_allowances_open or not geared:
        return series
    stages = Gearing.join([each.design for each in geared if each.design is not None]).scaled(series.scale)
    places = {each.tag: place for place, each in enumerate(geared)}
    products = [[place] for place, each in enumerate(geared) if not each.spec.stage_only]
    products += [[places[tag] for tag in each.stages if tag in places] for each in selections if each.stages]
    *looser, tightest = (_with_code(series, code) for code in ALLOWANCE_STEPS)
    unavoidable = _failures(tightest, tightest.build(stages))
    for trial in looser:
        train = trial.build(stages)
        most = _most_backlash(train, products)
        if most <= (series.manufacturing.output_backlash or 0) and (_failures(trial, train) <= unavoidable).all():
            return trial
    return tightest


def _with_code(series: Series, code: str) -> Series:
    return series.model_copy(update={"manufacturing": series.manufacturing.model_copy(update={"allowances": code})})


def _most_backlash(train: Train, products: list[list[int]]) -> float:
    """A stage's play reaches the output divided by the ratios of the stages behind it."""
    plays, ratios, most = np.nan_to_num(backlash(train, most=True).output), np.abs(train.ratio), 0.0
    for stages in products:
        most = max(most, sum(plays[stage] / ratios[stages[place + 1 :]].prod() for place, stage in enumerate(stages)))
    return most


def _failures(series: Series, train: Train) -> Array:
    checks = [*series.train_family.checks(train, chosen=True), *Running(train).strength_checks()]
    return np.sum([~check.passes for check in checks], axis=0)

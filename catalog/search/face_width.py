"""The optimal face width: it grows while the torque grows faster than the housing, and the carrier can be drawn."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from catalog.definition.preferred import preferred_ratios
from catalog.definition.series import Series
from catalog.gearbox.carrier import GivenSizes
from catalog.gearbox.carrier_forms import carriers_of
from catalog.geometry.arrays import Array, joined
from catalog.rating.ranges import MOST_SUN_SLENDERNESS
from catalog.search.measures import Pool, aimed_torque
from catalog.trains.gearing import Gearing
from catalog.trains.topology import Topology

_STEPS = np.unique(np.round(preferred_ratios("R20", 1, 3000)))  # in whole mm
MOST_MODULES_WIDE = 40  # a usual bound for precise gears; beyond it the carrier's twist, which is not rated, decides
_PATIENCE = 3  # steps without a gain that end the search; the bearings come in steps of their own, so one is too few


class WidthCost(NamedTuple):
    """Less is better, in this order."""

    failures: int  # products without a torque, and stages without a carrier
    shortfall: float  # of the stated torque, as a sum of logarithms
    length_per_torque: float  # likewise


def best_width(series: Series, stages: Gearing, products: Sequence[tuple[int, ...]], least: float) -> float:
    """Return the width, from `least` on, for the stages that have none of their own. Products are rows of stages."""
    allowed = widest_for_the_suns(series.topology, stages)  # on a ring, a slender sun gets half the width
    most = min(MOST_MODULES_WIDE * np.min(stages.modules), allowed.min() * (2 if series.shares_ring else 1))
    best, cost, idle_steps = least, width_cost(series, stages, products, least), 0
    for width in _STEPS[(least < _STEPS) & (most >= _STEPS)].tolist():
        own = width_cost(series, stages, products, width)
        if own < cost:
            best, cost, idle_steps = width, own, 0
        elif own.failures > cost.failures or not cost.failures:  # a narrow stage may still be waiting for a bearing
            idle_steps += 1
        if idle_steps == _PATIENCE:
            break
    return best


def widest_for_the_suns(topology: Topology, stages: Gearing) -> Array:
    diameters = [stages.teeth[topology.gear_of[n]] * stages.modules[topology.step_of[n]] for n in topology.suns]
    return MOST_SUN_SLENDERNESS * np.min(diameters or [np.full(len(stages), np.inf)], axis=0)


def on_one_ring(topology: Topology, stages: Gearing, width: float) -> Gearing:
    """Return stages with the width of their ring. One whose sun is too slender for that takes half of it."""
    return replace(
        stages, face_width=np.where(widest_for_the_suns(topology, stages) < width, np.ceil(width / 2), width)
    )


def width_cost(series: Series, stages: Gearing, products: Sequence[tuple[int, ...]], width: float) -> WidthCost:
    series = series.model_copy(update={"face_width": width})
    pool = Pool(series, series.build(on_one_ring(series.topology, stages, width) if series.shares_ring else stages))
    rows = [np.array([own for own in products if len(own) == count]).T for count in set(map(len, products))]
    torques, lengths, overloads = joined([_figures(pool, own) for own in rows])
    drawn = carriers_of(pool.mounted, np.ones(len(stages), bool), GivenSizes.none(len(stages))).complete
    running = torques > 0
    return WidthCost(
        failures=int((~running).sum() + (~drawn).sum()),
        shortfall=round(float(np.log(np.maximum(overloads[running], 1)).sum()), 9),
        length_per_torque=float(np.log(lengths[running] / torques[running]).sum()),
    )


def _figures(pool: Pool, stages: Array) -> Array:
    """Return rows of the aimed torque, the housing's length, and the stated torque over the mechanical one."""
    gearbox = pool.gearbox(stages)
    load = pool.series.duty.load(gearbox.teeth.ratio, gearbox.teeth.efficiency)
    return np.array([aimed_torque(pool.series, gearbox), gearbox.housing.length, load / gearbox.mechanical_torque])

"""The timing of a batch of stepped satellites."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from catalog.geometry.arrays import Array
from catalog.product.figures.views import V
from catalog.trains.running import Running
from catalog.trains.timing import equivalent_teeth, play_between_steps, timing_tolerance, wrong_tooth


@dataclass(frozen=True)
class Timing(Generic[V]):
    """Lengths lie on the second step's reference circle."""

    timing_tolerance: V  # ± µm
    timing_angle: V  # the same in arc minutes
    timing_load: V  # N/mm; the most by which that error changes the line load, c_γα e cos² α_t
    equivalent_teeth: V
    wrong_tooth_offset: V  # NaN if there is no wrong tooth
    timing_play: V
    groove_diameter: V


def timing(running: Running) -> Timing[Array] | None:
    train = running.train
    if not train.topology.stepped:
        return None
    tolerance, offset = timing_tolerance(train), wrong_tooth(train)
    stiffness = running.ratings[-1].response.c_gamma_alpha * train.rack.cos_t[running.flanks[-1]] ** 2
    return Timing(
        timing_tolerance=tolerance,
        timing_angle=60 * np.degrees(tolerance / 1000 / train.wheels[train.topology.steps[-1]].r),
        timing_load=stiffness * tolerance,
        equivalent_teeth=equivalent_teeth(train),
        wrong_tooth_offset=np.where(np.isinf(offset), np.nan, offset),
        timing_play=play_between_steps(train),
        groove_diameter=train.groove_diameter,
    )

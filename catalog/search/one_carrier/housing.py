"""The best design of each variant on one bearing, given that the largest of them sets the housing of all."""

from dataclasses import dataclass

import numpy as np

from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array, take
from catalog.search.common_bearings import series_score

_SECOND_POINT = 0.75  # of the thermal torque, where the losses are taken once more to fit their power law


@dataclass(frozen=True)
class TorqueLaw:
    """The continuous torque of designs in any housing, without a new heat balance for each.

    The loss beyond the `idle` one grows as a power of the torque. In a housing that sheds Q, the heat so allows

        T = thermal ((Q − idle) / budget)^exponent,

    where `thermal` is the torque at which the loss exceeds the idle one by `budget`.
    """

    mechanical: Array
    thermal: Array
    idle: Array
    budget: Array
    exponent: Array

    @staticmethod
    def of(stage: MountedTrain) -> "TorqueLaw":
        gearbox = Gearbox((stage,))
        idle, thermal = gearbox.losses(np.zeros_like(stage.size)).total, gearbox.thermal_torque
        budget = gearbox.housing.sheds - idle
        exponent = np.log(_SECOND_POINT) / np.log((gearbox.losses(_SECOND_POINT * thermal).total - idle) / budget)
        mechanical = gearbox.mechanical_torque
        return TorqueLaw(mechanical=mechanical, thermal=thermal, idle=idle, budget=budget, exponent=exponent)

    def torque(self, sheds: Array) -> Array:
        """Return the continuous torque in a housing that sheds so many W; 0 where there is none."""
        by_heat = self.thermal * ((sheds - self.idle) / self.budget) ** self.exponent
        return np.nan_to_num(np.minimum(self.mechanical, by_heat))


def choices_in_one_housing(law: TorqueLaw, owner: Array, size: Array, sheds: Array) -> Array:
    """Return choices of a row for each variant, the best first. `sheds` is for a housing of each design's own size.

    Some design is the largest, and sets the housing. Each is tried in that role, unless a larger one of its variant
    has as much torque; every other variant then takes its best design for that housing.
    """
    alone, at_most = law.torque(sheds), law.torque(sheds.max())
    variants = [np.flatnonzero(owner == variant) for variant in range(owner.max() + 1)]
    largest = np.concatenate([best_for_their_size(rows, size, alone) for rows in variants])
    largest = largest[size[largest] >= max(size[rows].min() for rows in variants)]  # it must hold every variant
    largest = largest[np.argsort(size[largest], kind="stable")]  # of equals, the smallest housing wins
    picks, torques = [], []
    for variant, rows in enumerate(variants):
        rows = rows[at_most[rows] >= alone[rows].max() * (1 - 1e-9)]  # the others win in no housing
        housed = take(law, rows).torque(np.maximum(sheds[largest, None], sheds[rows]))
        own = owner[largest] == variant
        picks.append(np.where(own, largest, rows[housed.argmax(axis=1)]))
        torques.append(np.where(own, alone[largest], housed.max(axis=1)))
    return np.transpose(picks)[np.argsort(-series_score(np.transpose(torques)), kind="stable")]


def best_for_their_size(rows: Array, length: Array, torque: Array) -> Array:
    """Return those of the rows that have more torque than every one with a greater length."""
    rows = rows[np.lexsort((-torque[rows], -length[rows]))]
    return rows[torque[rows] > np.maximum.accumulate(np.append(-np.inf, torque[rows][:-1]))]

"""From a gearbox's limits to what it carries, whether it has one stage or several."""

from dataclasses import replace
from functools import cached_property, reduce
from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from catalog.gearbox.drag import angular
from catalog.gearbox.heat import Heating, Housing, Losses, balancing_torque
from catalog.geometry.arrays import Array


class Capacity:
    """Torques are at the output, in N·m."""

    if TYPE_CHECKING:  # what each kind of gearbox gives

        @property
        def mechanical_limits(self) -> dict[str, Array]: ...
        @property
        def housing(self) -> Housing: ...
        @property
        def usual_torque(self) -> Array: ...
        @property
        def heatings(self) -> list[Heating]: ...

    def losses(self, torque: Array, from_rest: bool = False) -> Losses:
        """Return the losses of all stages; each also delivers what those behind it lose."""
        *before, last = self.heatings
        each = [last.at(torque, from_rest)]
        for heating in reversed(before):
            each.append(heating.at((each[-1].useful + each[-1].total) / heating.power_per_torque, from_rest))
        parts = ("meshes", "bearings", "seals", "splash")
        return replace(each[0], **{part: reduce(np.add, map(attrgetter(part), each)) for part in parts})

    def input_torque(self, torque: Array, from_rest: bool = False) -> Array:
        """Return the torque at the input that drives an output torque and all losses.

        From rest, the drag of the running gearbox stands for that of cold oil and of seals that stick.
        """
        losses = self.losses(torque, from_rest)
        return (losses.useful + losses.total) / angular(self.heatings[0].running.input_speed)

    def back_driving(self, torque: Array) -> Array:
        """Return whether the gearbox "turns", "may lock" or "locks" when a torque drives its output.

        It turns if it does so from rest and against all drag. It locks if the meshes alone do so with their running
        friction: the drag of oil and bearings would only slow it down.
        """
        power, locks = self.heatings[-1].power_per_torque * torque, np.zeros(len(torque), bool)
        for heating in reversed(self.heatings):
            locks |= heating.mesh_efficiencies(torque)[1] <= 0
            torque, arriving = torque / np.abs(heating.running.train.ratio), power / heating.power_per_torque
            power = power * heating.mesh_efficiencies(arriving, from_rest=True)[1] - heating.at(arriving).drag
            power = np.maximum(power, 0)
        return np.select([locks, power > 0], ["locks", "turns"], "may lock")

    @cached_property
    def mechanical_torque(self) -> Array:
        return np.min(list(self.mechanical_limits.values()), axis=0)

    @cached_property
    def thermal_torque(self) -> Array:
        return balancing_torque(lambda torque: self.losses(torque).total, self.housing.sheds, self.usual_torque)

    @property
    def limits(self) -> dict[str, Array]:
        return self.mechanical_limits | {"heat": self.thermal_torque}

    @property
    def continuous_torque(self) -> Array:
        return np.minimum(self.mechanical_torque, self.thermal_torque)

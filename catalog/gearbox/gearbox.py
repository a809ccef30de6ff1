"""A whole gearbox in service: one or more stages in one housing and one oil. The least of its limits wins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import attrgetter

import numpy as np

from catalog.gearbox.drag import angular
from catalog.gearbox.frame import stand_in
from catalog.gearbox.frame.frames import Frames, frames_of
from catalog.gearbox.frame.layout import Layout
from catalog.gearbox.heat import Heating, Housing, Losses, Shell, balancing_torque, housing
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array, either, take
from catalog.trains.drivetrain import Drivetrain

MAIN_BEARING = "main bearing"
COLD = 20.0  # °C, at which makers state the no-load torque
_USUAL_LINE_LOAD = 200.0  # N/mm, from which the search for the thermal torque starts


@dataclass(frozen=True)
class Gearbox:
    """A batch of gearboxes with as many stages each, from the input on. Torques are at the output, in N·m.

    Without `frames`, as in the search, the heat balance takes a stand-in, and the frame's limits are left out.
    """

    stages: tuple[MountedTrain, ...]
    frames: Frames | None = None

    @staticmethod
    def of(
        stages: Sequence[tuple[MountedTrain, Array]],
        speed: Array | float,
        hours: Array | float | None = None,
        frames: Frames | None = None,
    ) -> "Gearbox":
        """Return what these rows of these batches make, at an input speed in 1/min and for a life in hours."""
        runnings = Drivetrain.of((take(batch.running, rows) for batch, rows in stages), speed, hours).stages
        return Gearbox(
            tuple(batch.run_as(own, rows) for (batch, rows), own in zip(stages, runnings, strict=True)), frames
        )

    def framed(self, layouts: Sequence[Layout | None], mass: Array) -> "Gearbox":
        """Return it in these frames, around stages that weigh `mass` kg in all."""
        return replace(self, frames=frames_of(layouts, self.teeth, mass, self.mechanical_torque))

    def under(self, radial: float, axial: float) -> "Gearbox":
        """Return it with these forces on its output, in N, in place of those that its series states."""
        return replace(self, frames=self.frames and self.frames.under(radial, axial))

    def reversing(self, reverse: bool) -> "Gearbox":
        """Return it in one direction of a duty that reverses, and so bends every root both ways."""
        runnings = (replace(stage.running, reverse=reverse, both_ways=True) for stage in self.stages)
        return Gearbox(
            tuple(stage.run_as(running) for stage, running in zip(self.stages, runnings, strict=True)), self.frames
        )

    @cached_property
    def teeth(self) -> Drivetrain:
        return Drivetrain(tuple(stage.running for stage in self.stages))

    @cached_property
    def stage_limits(self) -> dict[str, Array]:
        """Each mechanical limit, with a row for each stage."""
        each = [stage.mechanical_limits for stage in self.stages]
        limits = {name: self.teeth.referred([own[name] for own in each]) for name in each[0]}
        if self.frames:
            limits["shaft"] = np.minimum(limits["shaft"], self.frames.shaft_limits(self.stages[-1].running.both_ways))
        return limits | {MAIN_BEARING: self._main_bearing_limits}

    @property
    def hours(self) -> Array | float:
        return self.stages[-1].running.life_hours

    @cached_property
    def _main_bearing_limits(self) -> Array:
        """They are infinite where the torque puts no load on these bearings."""
        if self.frames is None:
            return np.full_like(self.teeth.ratios, np.inf)
        return self.frames.bearing_limits(self.teeth.input_speed, self.hours)

    def force_limits(self, torque: Array, speed: Array | None = None) -> tuple[Array, Array]:
        """Return the radial and the axial force in N that the output may each carry beside a torque.

        `speed` stands in for its own input speed. Both are NaN without a frame.
        """
        if self.frames is None:
            return torque * np.nan, torque * np.nan
        speed = self.teeth.input_speed if speed is None else speed
        return self.frames.force_limits(torque, speed, self.hours, self.stages[-1].running.both_ways)

    @property
    def mechanical_limits(self) -> dict[str, Array]:
        return {name: torques.min(axis=0) for name, torques in self.stage_limits.items()}

    @property
    def fatigue_limits(self) -> dict[str, Array]:
        """Those of the mechanical limits that depend on the life."""
        each = [stage.fatigue_limits for stage in self.stages]
        limits = {name: self.teeth.weakest([own[name] for own in each]) for name in each[0]}
        return limits | {MAIN_BEARING: self._main_bearing_limits.min(axis=0)}

    @cached_property
    def mechanical_torque(self) -> Array:
        return np.min(list(self.mechanical_limits.values()), axis=0)

    @property
    def limits(self) -> dict[str, Array]:
        return self.mechanical_limits | {"heat": self.thermal_torque}

    @property
    def continuous_torque(self) -> Array:
        return np.minimum(self.mechanical_torque, self.thermal_torque)

    @property
    def limited_by(self) -> Array:
        """The name of the least limit; None where there is no rating."""
        limits = self.limits
        names = np.array(list(limits), dtype=object)[np.argmin(list(limits.values()), axis=0)]
        return np.where(np.isfinite(self.continuous_torque), names, np.array(None))

    @cached_property
    def peak_torque(self) -> Array:
        of_the_stages = self.teeth.weakest([stage.peak_torque for stage in self.stages])
        return np.minimum(of_the_stages, self.frames.peak_limits.min(axis=0)) if self.frames else of_the_stages

    @property
    def highest_speed(self) -> Array:
        """The input speed that alone would use up the satellites' bearings or pins in some stage, in 1/min."""
        return (np.array([stage.highest_speed for stage in self.stages]) * self.teeth.ratios_before).min(axis=0)

    def at_the_input(self, inertias: Sequence[Array]) -> Array:
        """Return inertias at the stages' inputs as one at the gearbox's: Σ J / i²."""
        return (np.array(inertias) / self.teeth.ratios_before**2).sum(axis=0)

    def at_the_output(self, compliances: Sequence[Array]) -> Array:
        """Return compliances at the stages' outputs as one at the gearbox's: Σ c / i²."""
        return (np.array(compliances) / self.teeth.ratios_after**2).sum(axis=0)

    @property
    def stiffness(self) -> Array:
        """Of the teeth alone."""
        return 1 / self.at_the_output([1 / stage.stiffness for stage in self.stages])

    @cached_property
    def heatings(self) -> list[Heating]:
        """Of each stage. Only the first one's input and the last one's output are shafts that leave the housing."""
        framed, heatings = self.frames.journals(self.teeth.leverage) if self.frames else {}, []
        for place, stage in enumerate(self.stages):
            drive = stage.train.drive
            members = [drive.fixed, *([drive.input] if place == 0 else [])]
            members += [drive.output] if place == len(self.stages) - 1 else []
            journals = {member: stand_in.journal(stage.train, member) for member in sorted(members)}
            for member, bare in journals.items():
                if self.frames and (place, member) in framed:
                    journals[member] = either(self.frames.framed, framed[place, member], bare)
            heatings.append(Heating(stage.running, stage.mounting, journals))
        return heatings

    def losses(self, torque: Array, from_rest: bool = False) -> Losses:
        """Return the losses of all stages; each also delivers what those behind it lose."""
        *before, last = self.heatings
        each = [last.at(torque, from_rest)]
        for heating in reversed(before):
            each.append(heating.at(each[-1].input / heating.power_per_torque, from_rest))
        parts = ("meshes", "bearings", "seals", "splash")
        return replace(each[0], **{part: reduce(np.add, map(attrgetter(part), each)) for part in parts})

    def input_torque(self, torque: Array, from_rest: bool = False) -> Array:
        """Return the torque at the input that drives an output torque and all losses.

        From rest, the drag of the running gearbox stands for that of cold oil and of seals that stick.
        """
        return self.losses(torque, from_rest).input / angular(self.teeth.input_speed)

    def no_load_torque(self, temperature: float) -> Array:
        """Return the input torque that the drag alone takes, with the oil at a temperature in °C."""
        return sum(heating.idle_at(temperature).total for heating in self.heatings) / angular(self.teeth.input_speed)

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
    def _shell(self) -> Shell:
        size = np.max([stage.size for stage in self.stages], axis=0)
        bare = stand_in.shell(size, reduce(np.add, (stage.mounting.room for stage in self.stages)), len(self.stages))
        return either(self.frames.framed, self.frames.shell, bare) if self.frames else bare

    def _housing_in(self, air: float | None) -> Housing:
        # A housing that turns is cooled by that, and the last stage's turns the slowest.
        return housing(self.stages[-1].running, self._shell, air)

    @cached_property
    def housing(self) -> Housing:
        return self._housing_in(None)

    def _balancing(self, sheds: Array) -> Array:
        last = self.stages[-1].running
        start = _USUAL_LINE_LOAD / np.max(last.line_shares, axis=0) * last.torque_per_force
        return balancing_torque(lambda torque: self.losses(torque).total, sheds, start)

    @cached_property
    def thermal_torque(self) -> Array:
        """The torque at which the housing just sheds the losses, with the oil at its limit."""
        return self._balancing(self.housing.sheds)

    def thermal_torque_in(self, air: float) -> Array:
        """Return the thermal torque in air of another temperature, in °C."""
        return self._balancing(self._housing_in(air).sheds)

    @property
    def thermal_power(self) -> Array:
        """The input power at the thermal torque, in W."""
        return np.where(self.thermal_torque == 0, 0.0, self.losses(self.thermal_torque).input)

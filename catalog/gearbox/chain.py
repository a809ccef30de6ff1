"""Stages in a row, rated as one unit: each at its own speed and torque, in one housing and one oil."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from catalog.gearbox.capacity import Capacity
from catalog.gearbox.heat import COVERS, Heating, Housing, housing
from catalog.gearbox.limits import Gearbox
from catalog.geometry.arrays import Array


@dataclass(frozen=True)
class Chain(Capacity):
    """A batch of units with as many stages each, from the input on. Torques are at the unit's output, in N·m."""

    stages: tuple[Gearbox, ...]

    @staticmethod
    def of(
        stages: Sequence[tuple[Gearbox, Array]], speed: Array | float, hours: Array | float | None = None
    ) -> "Chain":
        """Return the units that these rows of these batches make, at an input speed in 1/min."""
        running = []
        for batch, rows in stages:
            running.append(batch.at(rows, speed=speed + np.zeros(len(rows)), hours=hours))
            speed = speed / np.abs(running[-1].running.train.ratio)
        return Chain(tuple(running))

    def turned(self, reverse: bool, both_ways: bool = False) -> "Chain":
        """Return the units driven the other way, or with every root bent both ways by a reversing duty."""
        runnings = (replace(stage.running, reverse=reverse, both_ways=both_ways) for stage in self.stages)
        return Chain(tuple(stage.run_as(running) for stage, running in zip(self.stages, runnings, strict=True)))

    @cached_property
    def ratios(self) -> Array:
        """A row for each stage."""
        return np.array([stage.running.train.ratio for stage in self.stages])

    @cached_property
    def ratios_after(self) -> Array:
        """From each stage's output to the unit's."""
        return _product_after(np.abs(self.ratios))

    @property
    def ratios_before(self) -> Array:
        return _product_after(np.abs(self.ratios[::-1]))[::-1]

    @cached_property
    def mesh_efficiencies(self) -> Array:
        """Forward and back, each with a row for each stage."""
        return np.array([stage.running.efficiencies for stage in self.stages]).swapaxes(0, 1)

    @cached_property
    def leverage(self) -> Array:
        """The unit's output torque over each stage's, which must also drive the losses of the meshes behind it."""
        return self.ratios_after * _product_after(self.mesh_efficiencies[0])

    def referred(self, torques: Sequence[Array]) -> Array:
        """Return a torque of each stage as one of the unit."""
        return np.array(torques) * self.leverage

    @property
    def rated_torque(self) -> Array:
        """Of the teeth alone."""
        return self.referred([stage.running.rated_torque for stage in self.stages]).min(axis=0)

    @cached_property
    def stage_limits(self) -> dict[str, Array]:
        names = self.stages[0].mechanical_limits
        return {name: self.referred([stage.mechanical_limits[name] for stage in self.stages]) for name in names}

    @property
    def mechanical_limits(self) -> dict[str, Array]:
        return {name: torques.min(axis=0) for name, torques in self.stage_limits.items()}

    @property
    def fatigue_limits(self) -> dict[str, Array]:
        """Those of the mechanical limits that depend on the life."""
        each = [stage.fatigue_limits for stage in self.stages]
        return {name: self.referred([limits[name] for limits in each]).min(axis=0) for name in each[0]}

    @cached_property
    def heatings(self) -> list[Heating]:
        """Only the first stage's input and the last one's output are shafts that leave the housing."""
        heatings, last = [], len(self.stages) - 1
        for place, stage in enumerate(self.stages):
            drive = stage.running.train.drive
            inner = (drive.input,) * (place > 0) + (drive.output,) * (place < last)
            heatings.append(replace(stage.heating, inner_members=inner))
        return heatings

    @cached_property
    def housing(self) -> Housing:
        size = np.max([stage.size for stage in self.stages], axis=0)
        between = (len(self.stages) - 1) * COVERS / 2 * size  # cheeks, without covers
        # A housing that turns is cooled by that, and the last stage's turns the slowest.
        return housing(self.stages[-1].running, size, sum(stage.mounting.room for stage in self.stages) + between)

    @property
    def usual_torque(self) -> Array:
        return self.stages[-1].usual_torque

    @cached_property
    def peak_torque(self) -> Array:
        return self.referred([stage.peak_torque for stage in self.stages]).min(axis=0)

    @property
    def highest_speed(self) -> Array:
        return (np.array([stage.highest_speed for stage in self.stages]) * self.ratios_before).min(axis=0)

    def inertia_of(self, inertias: Sequence[Array]) -> Array:
        """Return inertias at the stages' inputs as one at the unit's: Σ J / i²."""
        return (np.array(inertias) / self.ratios_before**2).sum(axis=0)

    @property
    def inertia(self) -> Array:
        return self.inertia_of([stage.inertia for stage in self.stages])

    @property
    def stiffness(self) -> Array:
        """1/c = Σ 1/(c i²), with i from each stage's output to the unit's."""
        return 1 / (1 / (np.array([stage.stiffness for stage in self.stages]) * self.ratios_after**2)).sum(axis=0)


def _product_after(factors: Array) -> Array:
    """Return for each row the product of the rows after it."""
    return np.concatenate([np.cumprod(factors[:0:-1], axis=0)[::-1], np.ones_like(factors[:1])])

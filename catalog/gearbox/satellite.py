"""What a satellite asks of its bearings, and the room that it has for them. Lengths are in mm."""

from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from catalog.gearbox.bodies import satellite_diameter
from catalog.geometry.arrays import Array
from catalog.rating.face import Face
from catalog.trains.running import Running, SatelliteForces
from catalog.trains.topology import SATELLITE
from catalog.trains.train import Train


class Toothing(NamedTuple):
    """One step of a satellite."""

    root_diameter: Array  # as cut at its lower limit
    tooth_depth: Array

    @staticmethod
    def of(train: Train, step: int) -> "Toothing":
        tips = (train.wheels[central.mate].r_a for central in train.topology.centrals if central.step == step)
        r_f = train.cut_root(train.topology.steps[step])
        return Toothing(2 * r_f, reduce(np.maximum, tips) - r_f)


@dataclass(frozen=True)
class Satellite:
    forces: SatelliteForces
    speed: Array  # on its pin, 1/min
    length: Array
    mean_diameter: Array  # of the cylinder that has its mass
    steps: tuple[Toothing, ...]
    module: Array
    face_widths: tuple[Array, ...]  # of its meshes
    faces: tuple[Face, ...]  # the same
    line_loads: tuple[Array, ...]  # of its meshes in N/mm, for each N of force in the first
    grease: bool
    viscosity: float  # of the oil at its temperature, mm²/s
    contamination: float | None  # e_C, or None for the plain L10

    @staticmethod
    def of(running: Running) -> "Satellite":
        train, setup = running.train, running.train.setup
        return Satellite(
            forces=running.satellite_forces,
            speed=running.speeds[SATELLITE],
            length=train.satellite_length,
            mean_diameter=satellite_diameter(train),
            steps=tuple(Toothing.of(train, step) for step in range(len(train.topology.steps))),
            module=train.gearing.module,
            face_widths=tuple(train.mesh_widths),
            faces=running.faces,
            line_loads=running.line_shares,
            grease=setup.lubrication.grease,
            viscosity=float(setup.oil.kinematic_viscosity(setup.lubrication.temperature)),
            contamination=setup.bearing.contamination if setup.bearing.modified_life else None,
        )

    @property
    def root_diameter(self) -> Array:
        """The least."""
        return reduce(np.minimum, (step.root_diameter for step in self.steps))

    @property
    def tooth_depth(self) -> Array:
        """The most."""
        return reduce(np.maximum, (step.tooth_depth for step in self.steps))

    def widest_bore(self, rim: float) -> Array:
        """Return the bore that leaves each step a rim of so many tooth depths."""
        return reduce(np.minimum, (step.root_diameter - 2 * rim * step.tooth_depth for step in self.steps))

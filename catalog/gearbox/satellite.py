"""What a satellite asks of its bearings, and the room that it has for them. Lengths are in mm."""

from dataclasses import dataclass

from catalog.geometry.arrays import Array
from catalog.rating.face import Face
from catalog.trains.running import Running, SatelliteForces
from catalog.trains.topology import SATELLITE


@dataclass(frozen=True)
class Satellite:
    forces: SatelliteForces
    speed: Array  # on its pin, 1/min
    length: Array
    mean_diameter: Array  # halfway up the teeth
    root_diameter: Array  # as cut at its lower limit
    tooth_depth: Array
    module: Array
    face_width: Array
    faces: tuple[Face, ...]  # of its meshes
    line_loads: tuple[Array, ...]  # of its meshes in N/mm, for each N of force in the first
    grease: bool
    viscosity: float  # of the oil at its temperature, mm²/s
    contamination: float | None  # e_C, or None for the plain L10

    @staticmethod
    def of(running: Running) -> "Satellite":
        train, setup = running.train, running.train.setup
        (number,) = train.topology.steps  # the mass and the rim of a stepped satellite are not worked out yet
        wheel, r_f = train.wheels[number], train.cut_root(number)
        return Satellite(
            forces=running.satellite_forces,
            speed=running.speeds[SATELLITE],
            length=train.satellite_length,
            mean_diameter=wheel.r_a + wheel.r_f,
            root_diameter=2 * r_f,
            tooth_depth=train.satellite_tip - r_f,
            module=wheel.module,
            face_width=train.face_width,
            faces=running.faces,
            line_loads=tuple(share / train.face_width for share in running.force_shares),
            grease=setup.lubrication.grease,
            viscosity=float(setup.oil.kinematic_viscosity(setup.lubrication.temperature)),
            contamination=setup.bearing.contamination if setup.bearing.modified_life else None,
        )

    def widest_bore(self, rim: float) -> Array:
        """Return the bore that leaves a rim of so many tooth depths."""
        return self.root_diameter - 2 * rim * self.tooth_depth

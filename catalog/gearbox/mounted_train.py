"""One stage of a gearbox: a train on its bearings and pins, and the torque that each of its parts allows."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from catalog.gearbox.bodies import train_body, wheel_bodies
from catalog.gearbox.mounting import PEAK_PIN_STRESS, Mounting
from catalog.gearbox.satellite import Satellite
from catalog.gearbox.shafts import shaft_limit
from catalog.geometry.arrays import Array, take
from catalog.rating.capacity import MeshRating
from catalog.rating.rim import external_rim_factor
from catalog.rating.scuffing import COARSEST_FOR_RELIEF, Conditions, Scuffing, mesh_scuffing
from catalog.trains.running import Running
from catalog.trains.topology import SATELLITE
from catalog.trains.train import Train

ARC_MINUTE = math.radians(1 / 60)
PEAK_HOURS = 1000 / 3600  # a thousand events of a second each
CREEPING = 1 / 20  # of the rated speed: where a datasheet's chart of torque against speed begins


@dataclass(frozen=True, eq=False)
class MountedTrain:
    """A batch of trains on their bearings. `size` is the diameter over the wheels that the housing must hold.

    Torques are at the train's output, in N·m. Where no bearing fits, all that depends on one is NaN.
    """

    running: Running
    mounting: Mounting
    size: Array
    carriers: Array  # equal for the rows that share a carrier
    shafts: tuple[Array, ...] = ()  # the diameters for `shaft_members`, once the carrier is designed

    @property
    def train(self) -> Train:
        return self.running.train

    def run_as(self, running: Running, rows: Array | slice = slice(None)) -> "MountedTrain":
        """Return some rows, or all, on the same bearings under another duty. `running` holds those rows alone."""
        bearings, room, size, carriers, shafts = take(
            (self.mounting.bearings, self.mounting.room, self.size, self.carriers, self.shafts), rows
        )
        mounting = Mounting(Satellite.of(running), bearings, room)
        return MountedTrain(running=running, mounting=mounting, size=size, carriers=carriers, shafts=shafts)

    def on_shafts(self, shafts: tuple[Array, ...]) -> "MountedTrain":
        """Return it with these shafts. The costly figures that do not depend on them are handed on."""
        other = replace(self, shafts=shafts)
        for name in vars(self).keys() & {"ratings", "scuffings", "scuffing_limits", "_brief_limits"}:
            vars(other)[name] = vars(self)[name]
        return other

    @cached_property
    def rim_factors(self) -> list[Array]:
        """Y_B of each step of the satellite."""
        bore = self.mounting.bearings.single.outside
        return [external_rim_factor((root - bore) / 2, depth) for root, depth in self.mounting.satellite.steps]

    @cached_property
    def ratings(self) -> tuple[MeshRating, ...]:
        """The meshes' ratings, with the satellite's tilt and the sun's twist in K_Hβ, and its rim in Y_B."""
        running, balance, ratings = self.running, self.mounting.balance, []
        for index, (central, rating) in enumerate(zip(self.train.topology.centrals, running.ratings, strict=True)):
            face = replace(running.faces[index], tilt=balance.gaps[index] if balance else None)
            units = list(rating.root_units)
            units[central.satellite_side] = units[central.satellite_side] * self.rim_factors[central.step]
            ratings.append(replace(rating, response=replace(rating.response, face=face), root_units=tuple(units)))
        return tuple(ratings)

    @cached_property
    def scuffings(self) -> tuple[Scuffing, ...]:
        return tuple(map(self._scuffing, range(len(self.train.meshes))))

    def _scuffing(self, index: int) -> Scuffing:
        running, train, setup, service = self.running, self.train, self.train.setup, self.running.services[index]
        # The lesser relief of the two tips counts, and none that is still to be chosen.
        relief = np.nan_to_num(np.minimum(*map(train.tip_relief, train.topology.meshes[index])))
        counts = relief.any() and service.quality <= COARSEST_FOR_RELIEF
        conditions = Conditions(
            face_width=service.face_width,
            speed=service.speed,
            oil=setup.oil,
            oil_temperature=setup.lubrication.temperature,
            roughness=service.mean_ra,
            treatments=(service.steels[0].treatment, service.steels[1].treatment),
            first_drives=running.first_wheels_drive[index],
            mates=setup.satellites,
            lubrication="grease" if setup.lubrication.grease else "bath",
            relieved_load=relief * running.tip_stiffness(index) if counts else 0.0,
        )
        return mesh_scuffing(train.meshes[index], running.flanks[index], conditions)

    def line_loads(self, torque: Array) -> list[Array]:
        """Return each mesh's w = K_A K_γ K_v K_Hβ K_Hα F_t / b, in N/mm."""
        force = self.running.applied_force(torque)
        loads = [force * share for share in self.running.line_shares]
        return [own * rating.response.at(own).flank for own, rating in zip(loads, self.ratings, strict=True)]

    @cached_property
    def scuffing_limits(self) -> list[Array]:
        """Of each mesh."""
        forces = []
        for rating, scuffing, share in zip(self.ratings, self.scuffings, self.running.line_shares, strict=True):
            most = scuffing.permissible_load(self.train.setup.duty.safety_scuffing)
            forces.append(np.where(most == 0, 0.0, rating.response.load_for(most, at_root=False) / share))
        return list(map(self.running.torque_at, forces))

    @property
    def scuffing_limit(self) -> Array:
        return reduce(np.minimum, self.scuffing_limits)

    @cached_property
    def teeth_limits(self) -> dict[str, Array]:
        unmounted = 0 * self.mounting.room  # NaN where no bearing fits
        return {
            "flank": self.running.torque_limit(self.ratings, at_root=False) + unmounted,
            "root": self.running.torque_limit(self.ratings, at_root=True),
        }

    @cached_property
    def limiting_wheels(self) -> dict[str, Array]:
        """The wheel that sets each of the teeth's limits."""
        return {name: self.running.limiting_wheel(self.ratings, name == "root") for name in self.teeth_limits}

    @cached_property
    def fatigue_limits(self) -> dict[str, Array]:
        """Those that depend on the life."""
        return self.teeth_limits | {"bearing": self.support_limits["bearing"]}

    @cached_property
    def support_limits(self) -> dict[str, Array]:
        """Those of the parts around the teeth."""
        running, mounting = self.running, self.mounting
        return {
            "bearing": running.torque_at(mounting.bearing_limit(running.life_hours)),
            "pin": running.torque_at(mounting.pin_limit()),
            "shaft": shaft_limit(running, self.shafts) + 0 * mounting.room,
        }

    @cached_property
    def mechanical_limits(self) -> dict[str, Array]:
        return self.teeth_limits | {"scuffing": self.scuffing_limit} | self.support_limits

    @cached_property
    def _brief_limits(self) -> Array:
        """What teeth, bearings and pins carry for PEAK_HOURS: a row for the rated speed, and one for creeping."""
        running, rows = self.running, np.arange(len(self.size))
        speeds = np.outer([1, CREEPING], running.input_speed + np.zeros(len(rows))).ravel()
        hours = np.tile(np.minimum(running.life_hours, PEAK_HOURS) + 0 * rows, 2)
        twice = np.tile(rows, 2)
        brief = self.run_as(replace(take(running, twice), speed=speeds, hours=hours), twice)
        supports = np.minimum(brief.mounting.bearing_limit(None), brief.mounting.pin_limit(PEAK_PIN_STRESS))
        return np.min([*brief.teeth_limits.values(), brief.running.torque_at(supports)], axis=0).reshape(2, -1)

    @property
    def peak_torque(self) -> Array:
        """For a thousand events: the teeth at that life, scuffing as ever, the bearings at rest, and the shafts."""
        return np.min([self._brief_limits[0], self.scuffing_limit, self.support_limits["shaft"]], axis=0)

    @property
    def sizing_torque(self) -> Array:
        """What shafts and carrier are sized for: the most that the gears allow at any speed, or that the duty asks.

        A creeping gearbox does not scuff, so it may carry more than the peak torque of the rated speed.
        """
        (at_speed, creeping), stated = self._brief_limits, self.running.stated_torque
        highest = np.fmax(creeping, np.minimum(at_speed, self.scuffing_limit))
        return highest if stated is None else np.maximum(highest, stated)

    @property
    def highest_speed(self) -> Array:
        """The input speed that alone would use up the satellites' bearings or pins, in 1/min."""
        return self.running.input_speed * self.mounting.speed_reserve(self.running.life_hours)

    @property
    def inertia(self) -> Array:
        """Of the wheels at the input, in kg·m². Only the satellites count as bored."""
        return train_body(
            self.train, wheel_bodies(self.train, {SATELLITE: self.mounting.bearings.single.outside})
        ).inertia

    @property
    def stiffness(self) -> Array:
        """Of the teeth at the output, with the input held, in N·m/arcmin: T² / Σ F_bt² / (c_γα b)."""
        return ARC_MINUTE / self.twist_by(self.running.mesh_compliance)

    def twist_by(self, compliance: Array) -> Array:
        """Return in rad/(N·m) at the output what each satellite yields in mm/N, along the force of its first mesh."""
        return self.train.setup.satellites * compliance / 1000 / self.running.torque_per_force**2

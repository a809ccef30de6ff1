"""A train in service: rated torque, safeties, efficiency and the satellite's bearing loads."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from catalog.geometry.arrays import Array
from catalog.rating.capacity import MeshRating, Service, Stresses, rate
from catalog.rating.face import Face, with_twist
from catalog.rating.load_factors import K_GAMMA, Given
from catalog.rating.losses import loss_factor
from catalog.rating.stiffness import single_stiffness
from catalog.settings import Setup
from catalog.trains import rules, sharing
from catalog.trains.checks import Check, wheel_subject
from catalog.trains.topology import CARRIER, SATELLITE
from catalog.trains.train import Train


def mesh_load_factor(setup: Setup) -> float:
    """Return K_γ with a floating wheel, or the user's. Where no wheel floats, `Running.k_gamma_at` raises it."""
    return setup.duty.k_gamma or K_GAMMA[setup.satellites]


@dataclass(frozen=True)
class SatelliteForces:
    """What each N of tangential force in the first mesh puts on a satellite: along its orbit, and i times outward."""

    meshes: tuple[Array, ...]
    moment: Array  # mm; the couple's force at the front end points as this does
    acceleration: Array  # of the satellite's center, m/s²

    @property
    def total(self) -> Array:
        return reduce(np.add, self.meshes)

    def on_supports(self, count: Array | float, lever: Array) -> tuple[Array, Array]:
        """Return F / n ± M / l: the loads on the front and the rear one of n supports. For two, l is their span."""
        even, couple = self.total / count, self.moment / lever
        return even + couple, even - couple


@dataclass(frozen=True)
class Running:
    """A batch of trains in forward or reverse drive. Tooth forces are nominal: they leave friction out.

    A force without further words is the tangential one in the first mesh of one satellite, in N.

    `speed`, `hours` and `load` stand in for the duty's input speed, life and output torque, for all rows or for each.
    A load of 0 says that no torque is stated for that row.
    """

    train: Train
    reverse: bool = False
    speed: Array | float | None = None
    hours: Array | float | None = None
    load: Array | float | None = None
    both_ways: bool = False  # whether the duty reverses, and so bends every tooth both ways

    @property
    def input_speed(self) -> Array | float:
        return self.train.setup.duty.input_speed if self.speed is None else self.speed

    @property
    def life_hours(self) -> Array | float:
        return self.train.setup.duty.life_hours if self.hours is None else self.hours

    @property
    def stated_torque(self) -> Array | float | None:
        """At the output."""
        duty = self.train.setup.duty
        return duty.load(self.train.ratio, self.efficiencies[0]) if self.load is None and duty.torque else self.load

    @property
    def k_a_gamma(self) -> float:
        return self.train.setup.duty.k_a * mesh_load_factor(self.train.setup)

    @cached_property
    def flanks(self) -> tuple[int, ...]:
        return self.train.loaded_flanks(self.reverse)

    @cached_property
    def force_shares(self) -> tuple[Array, ...]:
        """The size of each mesh's tangential force, over the nominal one of the first.

        Where the carrier turns freely, the input's small force is that which drives the losses of the large ones. So
        it alone is not nominal.
        """
        train, shares = self.train, list(map(np.abs, self.train.kinematics.mesh_forces))
        if train.drive.frees_the_carrier:
            driving = train.topology.central_members.index(train.drive.input)
            shares[driving] = shares[driving] / self.efficiencies[0]
        return tuple(shares)

    @cached_property
    def line_shares(self) -> tuple[Array, ...]:
        """Each mesh's load in N/mm of its face, for each N of force."""
        return tuple(share / width for share, width in zip(self.force_shares, self.train.mesh_widths, strict=True))

    @property
    def axial_share(self) -> Array:
        """The sum of the signed tangential forces on a satellite, whose axial parts cancel unless it is stepped."""
        forces = self.train.kinematics.mesh_forces
        return np.abs(reduce(np.add, forces)) if self.train.topology.stepped else 0 * forces[0]

    @property
    def rolling_powers(self) -> list[Array]:
        """Of each mesh for all satellites, seen from the carrier and over the output's power: |T_k (ω_k − ω_c)|."""
        train, arms, turns = self.train, self.train.torque_arms, self.train.speeds
        useful = arms[train.drive.input] * turns[train.drive.input]
        return [np.abs(arms[k] * (turns[k] - turns[CARRIER]) / useful) for k in train.topology.central_members]

    @cached_property
    def speeds(self) -> tuple[Array, ...]:
        """The size of each member's speed against the carrier, in 1/min."""
        turns = self.train.speeds
        return tuple(np.abs(turn - turns[CARRIER]) * self.input_speed for turn in turns)

    @cached_property
    def torque_per_force(self) -> Array:
        """The output torque in N·m for each N of force."""
        return np.abs(self.train.torque_arms[self.train.drive.output]) * (self.train.setup.satellites / 1000)

    @cached_property
    def mesh_compliance(self) -> Array:
        """Of one satellite's meshes in series, in mm for each N of tangential force: Σ (F_k/F)² / (c_γα b cos² α_t)."""
        train = self.train
        meshes = zip(self.ratings, self.flanks, train.kinematics.mesh_forces, train.mesh_widths, strict=True)
        each = (
            force**2 / (1000 * rating.response.c_gamma_alpha * width * train.rack.cos_t[flank] ** 2)
            for rating, flank, force, width in meshes
        )
        return reduce(np.add, each)

    @cached_property
    def _excess_force(self) -> Array:
        forces = self.satellite_forces
        return sharing.excess_force(self.train, np.abs(forces.total), np.abs(forces.moment), self.mesh_compliance)

    def k_gamma_at(self, torque: Array) -> Array:
        """Return K_γ at an output torque. With no wheel floating it grows as the load falls, until one carries all."""
        setup = self.train.setup
        if not setup.duty.rigid:
            return np.full_like(self.torque_per_force, mesh_load_factor(setup))
        force = np.maximum(setup.duty.k_a * torque / self.torque_per_force, 1e-9)
        return np.clip(1 + self._excess_force / force, mesh_load_factor(setup), setup.satellites)

    def applied_force(self, torque: Array) -> Array:
        """Return the force K_A K_γ F_t on the most loaded satellite, at an output torque."""
        return self.train.setup.duty.k_a * self.k_gamma_at(torque) * torque / self.torque_per_force

    def torque_at(self, applied_force: Array) -> Array:
        """Return the output torque that puts this force on the most loaded satellite."""
        setup = self.train.setup
        mean = applied_force / mesh_load_factor(setup)
        if setup.duty.rigid:
            mean = np.clip(applied_force - self._excess_force, applied_force / setup.satellites, mean)
        return mean * self.torque_per_force / setup.duty.k_a

    @cached_property
    def input_per_output(self) -> Array:
        """The input torque over the output torque, without loss."""
        arms, drive = self.train.torque_arms, self.train.drive
        return np.abs(arms[drive.input] / arms[drive.output])

    @property
    def first_wheels_drive(self) -> list[Array]:
        """For each mesh, whether its first wheel drives the second, seen from the carrier."""
        meshes = zip(self.train.topology.centrals, self.train.kinematics.centrals_drive, strict=True)
        return [drives if central.satellite_side else ~drives for central, drives in meshes]

    @cached_property
    def services(self) -> tuple[Service, ...]:
        return tuple(map(self.service, range(len(self.train.meshes))))

    @cached_property
    def ratings(self) -> tuple[MeshRating, ...]:
        return tuple(map(rate, self.train.meshes, self.flanks, self.services))

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        """Those of the `ratings`, but with the twist of a wide sun under all its satellites."""
        train, faces = self.train, []
        for central, rating in zip(train.topology.centrals, self.ratings, strict=True):
            face = rating.response.face
            if not central.internal:
                slenderness = train.width(central.number) / (2 * train.wheels[central.number].r)
                face = with_twist(face, slenderness, train.setup.satellites)
            faces.append(face)
        return tuple(faces)

    def tip_stiffness(self, index: int) -> Array:
        """Return the stiffness in N/(mm·µm) by which a mesh's tips deflect: c′, or c_γα for helical teeth."""
        if self.train.rack.helix_angle:
            return self.ratings[index].response.c_gamma_alpha
        return single_stiffness(self.train.meshes[index], self.flanks[index])

    @cached_property
    def flank_limit(self) -> Array:
        return self.torque_limit(self.ratings, at_root=False)

    @cached_property
    def root_limit(self) -> Array:
        return self.torque_limit(self.ratings, at_root=True)

    @property
    def rated_torque(self) -> Array:
        return np.minimum(self.flank_limit, self.root_limit)

    def required_safety(self, at_root: bool) -> float:
        duty = self.train.setup.duty
        return duty.safety_root if at_root else duty.safety_flank

    def _permissible_forces(self, ratings: tuple[MeshRating, ...], at_root: bool) -> tuple[list[Array], list[Array]]:
        """Return for each mesh the force at which it has the required safety, and whether its second wheel sets it."""
        found = [rating.permissible_force(self.required_safety(at_root), at_root) for rating in ratings]
        forces = [force / share for (force, _), share in zip(found, self.force_shares, strict=True)]
        return forces, [side for _, side in found]

    def torque_limit(self, ratings: tuple[MeshRating, ...], at_root: bool) -> Array:
        """Return the output torque at which the weakest flank, or the weakest root, has the required safety."""
        return self.torque_at(reduce(np.minimum, self._permissible_forces(ratings, at_root)[0]) * self.k_a_gamma)

    def limiting_wheel(self, ratings: tuple[MeshRating, ...], at_root: bool) -> Array:
        """Return the number of the gear that sets the `torque_limit`."""
        topology, (forces, sides) = self.train.topology, self._permissible_forces(ratings, at_root)
        gears = [
            np.where(side, topology.gear_number(second), topology.gear_number(first))
            for side, (first, second) in zip(sides, topology.meshes, strict=True)
        ]
        return np.where(np.isnan(forces).any(axis=0), np.nan, np.choose(np.argmin(forces, axis=0), gears))

    @cached_property
    def torque(self) -> Array:
        """The output torque at which stresses and loads are reported."""
        given = self.stated_torque
        if given is None:
            return self.rated_torque
        torque = given + np.zeros_like(self.torque_per_force)
        return torque if torque.all() else np.where(torque == 0, self.rated_torque, torque)

    @property
    def force(self) -> Array:
        return self.torque / self.torque_per_force

    @cached_property
    def stresses(self) -> tuple[Stresses, ...]:
        return self.stresses_at(self.torque)

    def stresses_at(self, torque: Array) -> tuple[Stresses, ...]:
        k_gamma, force = self.k_gamma_at(torque), torque / self.torque_per_force
        return tuple(
            replace(rating, service=replace(rating.service, k_gamma=k_gamma)).stresses(force * share)
            for rating, share in zip(self.ratings, self.force_shares, strict=True)
        )

    def _worst(self, of_mesh: Callable[[Stresses], tuple[Array, ...]], worse: np.ufunc) -> dict[int, Array]:
        """Return a figure of each wheel by its number. A gear in several meshes takes the worst."""
        topology, by_gear = self.train.topology, dict[int, Array]()
        for number, value in zip(topology.sides, (v for own in self.stresses for v in of_mesh(own)), strict=True):
            gear = topology.gear_of[number]
            by_gear[gear] = worse(by_gear[gear], value) if gear in by_gear else value
        return {number: by_gear[gear] for number, gear in topology.gear_of.items()}

    @property
    def flank_safeties(self) -> dict[int, Array]:
        return self._worst(lambda stresses: stresses.safety_h, np.minimum)

    @property
    def root_safeties(self) -> dict[int, Array]:
        return self._worst(lambda stresses: stresses.safety_f, np.minimum)

    @property
    def nominal_root_stresses(self) -> dict[int, Array]:
        return self._worst(lambda stresses: stresses.sigma_f0, np.maximum)

    @cached_property
    def loss_factors(self) -> tuple[Array, ...]:
        """H_V of each mesh."""
        return tuple(loss_factor(mesh, flank) for mesh, flank in zip(self.train.meshes, self.flanks, strict=True))

    @cached_property
    def efficiencies(self) -> tuple[Array, Array]:
        """Of the meshes at the assumed friction, with the input driving and with the output driving."""
        friction = self.train.setup.duty.friction
        return self.train.kinematics.efficiencies([friction * factor for factor in self.loss_factors])

    def strength_checks(self) -> list[Check]:
        """Return the safeties at the user's torque as checks; none if the series states no torque."""
        setup, topology, stated = self.train.setup, self.train.topology, self.stated_torque
        if stated is None or not setup.material.rated(topology.parts):
            return []
        return [
            Check(rule, wheel_subject(number), np.where(stated == 0, np.inf, safeties[number]), least, fatal=1.0)
            for rule, safeties, least in (
                (rules.FLANK_SAFETY, self.flank_safeties, setup.duty.safety_flank),
                (rules.ROOT_SAFETY, self.root_safeties, setup.duty.safety_root),
            )
            for number in topology.gears
        ]

    @cached_property
    def satellite_forces(self) -> SatelliteForces:
        """Each mesh pushes with F_tw = F_t r / r_w along the orbit, and with |F_tw| tan α_w from its central wheel.

        The meshes' offsets y from the satellite's middle make the moment M = Σ F y. The axial forces of helical teeth
        add Σ F_t r tan β, one way or the other by the hand of the helix; the worse way is taken.
        """
        train, forces, by_meshes, by_helix = self.train, [], [], []
        for index, (central, mesh) in enumerate(zip(train.topology.centrals, train.meshes, strict=True)):
            along = train.kinematics.mesh_forces[index]
            forces.append(central.sign * (along + 1j * np.abs(along) * mesh.tan_w[self.flanks[index]]) / mesh.stretch)
            by_meshes.append(forces[-1] * train.mesh_offset(index))
            by_helix.append(central.sign * along * train.wheels[central.mate].r)
        moment, axial = reduce(np.add, by_meshes), math.tan(train.rack.helix_angle) * reduce(np.add, by_helix)
        carrier = train.speeds[CARRIER] * self.input_speed * (math.pi / 30)
        return SatelliteForces(
            meshes=tuple(forces),
            moment=moment + 1j * np.copysign(axial, moment.imag),
            acceleration=carrier**2 * train.gearing.distance / 1000,
        )

    def service(self, index: int) -> Service:
        """Return the conditions under which one mesh runs."""
        train, duty, centrals = self.train, self.train.setup.duty, self.train.topology.centrals
        numbers = centrals[index].mesh
        members = [train.topology.member_of[number] for number in numbers]
        # In each turn, a satellite's tooth meets every central wheel that lies in its plane.
        forces = train.kinematics.mesh_forces
        on_its_flank = [
            forces[k] * forces[index] > 0
            for k, own in enumerate(centrals)
            if k != index and own.plane == centrals[index].plane
        ]
        cycles, alternating, mobility = [], [], []
        for number, member in zip(numbers, members, strict=True):
            mates = 1 if member == SATELLITE else train.setup.satellites
            loads_a_turn = sum(on_its_flank, 1) if member == SATELLITE else mates
            cycles.append(self.speeds[member] * (loads_a_turn * 60 * self.life_hours))
            bent_back = self.both_ways | (member == SATELLITE and ~np.all(on_its_flank, axis=0))
            alternating.append(np.where(bent_back, duty.y_m, 1.0))
            mobility.append(0 if member == train.drive.fixed or train.wheels[number].internal else mates)
        return Service(
            face_width=train.mesh_widths[index],
            speed=self.speeds[members[0]],
            cycles=(cycles[0], cycles[1]),
            steels=(train.steel(numbers[0]), train.steel(numbers[1])),
            allowances=(train.thinnest(numbers[0]), train.thinnest(numbers[1])),
            alternating=(alternating[0], alternating[1]),
            mobility=(mobility[0], mobility[1]),
            quality=train.setup.manufacturing.quality,
            viscosity=duty.viscosity,
            k_a=duty.k_a,
            k_gamma=mesh_load_factor(train.setup),
            f_zca=duty.f_zca,
            crowning=train.crowning,
            given=Given(*(_of_mesh(factors, index) for factors in (duty.k_v, duty.k_hbeta, duty.k_halpha))),
        )


def _of_mesh(given: tuple[float, ...] | None, index: int) -> float | None:
    """Return a factor that the user gives once for all meshes, or once for each."""
    if given is None:
        return None
    return given[0] if len(given) == 1 else given[index]

"""The losses of a whole gearbox, and the torque at which its housing just sheds them. Both are estimates.

The oil is a bath, or a ring at the wall of a housing that turns. Powers are in W.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.gearbox import cooling, drag
from catalog.gearbox.casing import casing_of
from catalog.gearbox.mounting import Mounting
from catalog.geometry.arrays import Array
from catalog.rating.friction import Friction, mesh_friction, niemann_friction
from catalog.trains.running import Running
from catalog.trains.topology import CARRIER, SATELLITE

STARTING_FRICTION = 0.12  # an estimate: from rest there is no oil film, and oiled hard steel has 0.08 to 0.12


@dataclass(frozen=True)
class Shell:
    """What encloses the gears. `diameter` is that around them, without any flange."""

    diameter: Array  # mm
    length: Array  # mm
    area: Array  # m²


@dataclass(frozen=True)
class Journal:
    """Where a shaft leaves the shell: a seal and two like bearings. The loads are those of both, in N."""

    seal: Array  # the shaft's diameter there
    mean_diameter: Array
    friction: drag.BearingFactors
    load: Array | None = None  # None if they are not known
    load_per_torque: Array | float = 0.0  # for each N·m at its stage's output


@dataclass(frozen=True)
class Housing:
    length: Array  # mm
    area: Array  # m²
    heat_transfer: Array  # W/(m²·K)
    sheds: Array  # with the oil at its limit, and with what flows off through the flange


def housing(running: Running, shell: Shell, air: float | None = None) -> Housing:
    """Return what a shell sheds, with what the user has measured.

    `air` stands in for the series' ambient temperature.
    """
    given, area = running.train.setup.lubrication, shell.area
    air, speed = given.ambient if air is None else air, casing_of(running.train.topology).speed(running)
    transfer = cooling.heat_transfer(shell.diameter, given.oil_limit, air, speed)
    area = area if given.housing_area is None else np.full_like(area, given.housing_area)
    transfer = transfer if given.heat_transfer is None else np.full_like(transfer, given.heat_transfer)
    sheds = (area * transfer + given.flange_conductance) * (given.oil_limit - air)
    return Housing(length=shell.length, area=area, heat_transfer=transfer, sheds=sheds)


@dataclass(frozen=True)
class Losses:
    useful: Array
    meshes: Array
    bearings: Array
    seals: Array
    splash: Array

    @property
    def drag(self) -> Array:
        return self.bearings + self.seals + self.splash

    @property
    def total(self) -> Array:
        return self.meshes + self.drag

    @property
    def input(self) -> Array:
        return self.useful + self.total

    @property
    def efficiency(self) -> Array:
        return self.useful / self.input


@dataclass(frozen=True)
class Heating:
    """What a batch of stages loses at any torque."""

    running: Running
    mounting: Mounting
    journals: dict[int, Journal]  # by member; none for one that ends at the next stage

    @cached_property
    def frictions(self) -> tuple[Friction, ...]:
        running, setup = self.running, self.running.train.setup
        viscosity = setup.oil.dynamic_viscosity(setup.lubrication.temperature)
        model: Callable[..., Friction]
        model, factor = mesh_friction, setup.oil.x_l
        if setup.lubrication.friction_model == "niemann":
            model, factor = niemann_friction, running.k_a_gamma
        return tuple(
            model(mesh, flank, service.speed, viscosity, service.mean_ra, factor)
            for mesh, flank, service in zip(running.train.meshes, running.flanks, running.services, strict=True)
        )

    @cached_property
    def _turning(self) -> list[Array]:
        """Each member's speed against the housing."""
        running = self.running
        housing_speed = casing_of(running.train.topology).speed(running)
        return [turn * running.input_speed - housing_speed for turn in running.train.speeds]

    @cached_property
    def idle(self) -> Losses:
        """The losses that do not depend on the load."""
        return self.idle_at(self.running.train.setup.lubrication.temperature)

    def idle_at(self, temperature: float) -> Losses:
        """Return them with the oil at a temperature in °C."""
        running, train, bearings = self.running, self.running.train, self.mounting.bearings
        oil = train.setup.oil
        viscosity, density = oil.kinematic_viscosity(temperature), oil.density(temperature)
        count, tip, length = train.setup.satellites, 2 * train.satellite_tip, train.satellite_length
        casing, on_pin, turning = casing_of(train.topology), running.speeds[SATELLITE], self._turning

        in_one = drag.bearing_idle_loss(bearings.single.mean_diameter, on_pin, viscosity, bearings.single.friction)
        in_bearings = count * bearings.count * in_one
        seals = nothing = np.zeros_like(tip)
        for member, journal in self.journals.items():
            seals = seals + drag.seal_loss(journal.seal, turning[member])
            main = drag.bearing_idle_loss(journal.mean_diameter, turning[member], viscosity, journal.friction)
            in_bearings = in_bearings + 2 * main

        # On average the satellites dip a quarter deep, and what is as large as the train dips to the lowest one's pin.
        splash = count * drag.churning_loss(tip, length, tip / 4, on_pin, viscosity, density)
        for member in (CARRIER, *(train.topology.member_of[ring] for ring in train.topology.rings)):
            splash = splash + drag.churning_loss(train.size, length, tip / 2, turning[member], viscosity, density)
        splash = np.maximum(splash, casing.pumping_loss(running, self.mounting.satellite.tooth_depth, density))
        return Losses(useful=nothing, meshes=nothing, bearings=in_bearings, seals=seals, splash=splash)

    @cached_property
    def power_per_torque(self) -> Array:
        """The power that passes through without loss, for each N·m at the output."""
        return self.running.input_per_output * drag.angular(self.running.input_speed)

    def friction_at(self, torque: Array) -> list[Array]:
        """Return the mean coefficient of friction in each mesh."""
        running = self.running
        force = torque / running.torque_per_force
        return [own.at(force * share) for own, share in zip(self.frictions, running.line_shares, strict=True)]

    def mesh_efficiencies(self, torque: Array, from_rest: bool = False) -> tuple[Array, Array]:
        """Return those with the input driving and with the output driving, at the friction that this torque gives."""
        least = STARTING_FRICTION if from_rest else 0
        meshes = zip(self.friction_at(torque), self.running.loss_factors, strict=True)
        return self.running.train.kinematics.efficiencies([np.maximum(mu, least) * factor for mu, factor in meshes])

    def at(self, torque: Array, from_rest: bool = False) -> Losses:
        """Return the losses at an output torque in N·m; they follow from the nominal forces."""
        running, mounting = self.running, self.mounting
        force, count = torque / running.torque_per_force, running.train.setup.satellites
        useful, efficiency = torque * self.power_per_torque, self.mesh_efficiencies(torque, from_rest)[0]
        load = count * mounting.bearings.count * np.add(*mounting.loads(force)) / 2
        single = mounting.bearings.single
        under_load = drag.bearing_load_loss(single.mean_diameter, mounting.satellite.speed, load, single.friction)
        for member, journal in self.journals.items():
            if journal.load is not None:
                load = journal.load + torque * journal.load_per_torque
                under_load += drag.bearing_load_loss(
                    journal.mean_diameter, self._turning[member], load, journal.friction
                )
        return Losses(
            useful=useful,
            meshes=useful * (1 / efficiency - 1),
            bearings=self.idle.bearings + under_load,
            seals=self.idle.seals,
            splash=self.idle.splash,
        )


def balancing_torque(loss: Callable[[Array], Array], sheds: Array, start: Array) -> Array:
    """Return the torque at which the loss equals what is shed: 0 if the speed alone loses more.

    The loss beyond the idle one is nearly a power of the torque, so the secant method runs on the logarithms.
    """
    idle = loss(np.zeros_like(start))
    budget = np.where(sheds > idle, sheds - idle, np.nan)
    torque, slope, older = start, np.full_like(start, 1.1), None
    for _ in range(40):
        miss = np.log(np.maximum(loss(torque) - idle, 1e-9 * budget) / budget)
        if not (np.abs(miss) > 1e-9).any():
            break
        if older is not None:
            moved = np.log(torque / older[0])
            slope = np.where(np.abs(moved) > 1e-12, np.clip((miss - older[1]) / moved, 0.5, 4), slope)
        older, torque = (torque, miss), torque * np.exp(-miss / slope)
    return np.where(sheds <= idle, 0.0, np.where(np.isnan(miss), np.nan, torque))

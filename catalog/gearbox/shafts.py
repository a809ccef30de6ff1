"""The shafts that a gearbox's torque asks for, and how a sun sits on its shaft. Lengths are in mm, torques in N·m."""

import math
from dataclasses import dataclass

import numpy as np

from catalog.gearbox.bearing_choice import SOUND_RIM
from catalog.geometry.arrays import Array
from catalog.trains.running import Running
from catalog.trains.topology import CARRIER, Drive, Topology
from catalog.trains.train import Train

# An estimate for quenched and tempered steel at the peak torque: 0.4 of the shear yield of a 650 MPa steel, which
# leaves the rest to a spline's notch. The frame rates bending and fatigue.
SHEAR_STRESS = 150.0  # MPa
SPLINE = 1.15  # a spline's outside diameter over that of the shaft's core


def rounded_up(size: Array, step: Array | float) -> Array:
    return np.round(np.ceil(size / step - 1e-9) * step, 6)


def rounded_down(size: Array, step: Array | float) -> Array:
    return np.round(np.floor(size / step + 1e-9) * step, 6)


def size_step(distance: Array) -> Array:
    """Return the step to which the sizes of a carrier with this center distance are rounded."""
    return np.select([distance >= 50, distance >= 10], [1.0, 0.5], 0.1)


def torsion_diameter(torque: Array) -> Array:
    """Return d = ∛(16 T / π τ) of a solid shaft.

    >>> round(float(torsion_diameter(np.array(1000.0))), 1)
    32.4
    """
    return np.cbrt(16 * 1000 * torque / (math.pi * SHEAR_STRESS))


def torsion_capacity(diameter: Array | float) -> Array:
    """Return T = τ π d³ / 16 of a solid shaft."""
    return SHEAR_STRESS * math.pi * np.power(diameter, 3) / 16_000


def usual_shaft(diameter: Array) -> Array:
    """Round up to whole mm, and from 20 mm on to the steps of rolling bearings' bores."""
    return rounded_up(diameter, np.select([diameter > 110, diameter > 20], [10.0, 5.0], 1.0))


def member_torques(running: Running, output: Array | float) -> list[Array]:
    """Return each member's torque with K_A. What the meshes lose adds to the input's, and at worst to the reaction."""
    drive, arms = running.train.drive, np.abs(running.train.torque_arms)
    torques = list(running.train.setup.duty.k_a * output * arms / arms[drive.output])
    lost = torques[drive.input] * (1 / running.efficiencies[0] - 1)
    for member in (drive.input, drive.fixed):
        torques[member] = torques[member] + lost
    return torques


def shaft_members(topology: Topology, drive: Drive) -> tuple[int, ...]:
    """Return the members that have a shaft. A ring has none, and nor has a carrier that turns freely."""
    suns = tuple(topology.member_of[sun] for sun in topology.suns)
    return suns if drive.frees_the_carrier else (*suns, CARRIER)


def thickest_neck(train: Train, number: int) -> Array:
    """Return the diameter that stays under a sun's root, so that the tool runs out."""
    return rounded_down(train.under_the_root(number), 0.1)


def shaft_limit(running: Running, shafts: tuple[Array, ...]) -> Array:
    """Return the output torque at which a shaft or a sun's neck reaches SHEAR_STRESS.

    `shafts` has a diameter for each of `shaft_members`. Without them, or for NaN, only the necks count.
    """
    train, per_output = running.train, member_torques(running, 1.0)
    limit = np.full_like(train.size, np.inf)
    for place, member in enumerate(shaft_members(train.topology, train.drive)):
        neck = np.inf if member == CARRIER else thickest_neck(train, train.topology.parts[member])
        diameter = np.maximum(np.fmin(neck, shafts[place]) if shafts else neck, 0)
        limit = np.minimum(limit, torsion_capacity(diameter) / per_output[member])
    return limit


@dataclass(frozen=True)
class Hub:
    """A sun has a `bore` for its shaft, or is in one piece with it and joins it by a `neck`; the other is NaN."""

    bore: Array
    reach: Array  # the diameter up to which a spline or keyway leaves a sound rim
    neck: Array
    neck_needed: Array  # by this variant's own torque


def hub(train: Train, number: int, shaft: Array, torque: Array) -> Hub:
    """Return how an external central wheel sits on a shaft."""
    wheel, r_f = train.wheels[number], train.cut_root(number)
    reach = rounded_down(2 * (r_f - SOUND_RIM * (wheel.r_a - r_f)), 0.1)
    bored = SPLINE * shaft <= reach
    neck = np.where(bored, np.nan, np.minimum(shaft, thickest_neck(train, number)))
    return Hub(
        bore=np.where(bored, shaft, np.nan),
        reach=np.where(bored, reach, np.nan),
        neck=neck,
        neck_needed=torsion_diameter(torque) + 0 * neck,
    )

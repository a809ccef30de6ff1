"""What the gears put on a frame, for each N·m at the output of their stage."""

import math

import numpy as np

from catalog.gearbox.drag import GRAVITY
from catalog.geometry.arrays import Array
from catalog.trains.running import Running
from catalog.trains.topology import CARRIER

BELT_PULL = 2.0  # over the force that a belt transmits; an estimate for V-belts


def belt_pull(input_torque: Array | float, pulley: Array | float) -> Array:
    """Return the force in N on a pulley of this diameter in mm."""
    return np.divide(BELT_PULL * 2000 * input_torque, pulley)


def drum_weight(stage_mass: Array | float, end_mass: Array | float) -> Array:
    """Return the weight in N that hangs on the fixed shaft, as if at the drum's middle. The far end counts twice."""
    return np.multiply(GRAVITY, stage_mass + 2 * end_mass)


def thrust(running: Running, member: int) -> Array:
    """Return the axial force of helical teeth on a member. On a carrier, those of a plain satellite cancel."""
    train = running.train
    if member == CARRIER:
        share = running.axial_share
    else:
        share = running.force_shares[train.topology.central_members.index(member)]
    force = train.setup.duty.k_a * train.setup.satellites * share / running.torque_per_force
    return force * abs(math.tan(train.rack.helix_angle))


def uneven_force(running: Running, torque: Array) -> Array:
    """Return the excess force of the most loaded satellite near a torque. A wheel that floats leaves none."""
    duty = running.train.setup.duty
    if duty.floating:
        return np.zeros_like(torque)
    force = np.abs(running.satellite_forces.meshes).sum(axis=0)
    return duty.k_a * (running.k_gamma_at(torque) - 1) * force / running.torque_per_force

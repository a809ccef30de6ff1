"""What stages ask of their frame."""

from typing import NamedTuple

import numpy as np

from catalog.gearbox.carrier import Carriers
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame import loads
from catalog.gearbox.frame.bays import rear_member
from catalog.gearbox.shafts import member_torques
from catalog.geometry.arrays import Array
from catalog.trains.topology import CARRIER, FIRST


class EndNeeds(NamedTuple):
    """Of the shaft at one end. `torque` and `thrust` are those at the mechanical torque."""

    shaft: float  # mm, in its stage
    peak: float  # N·m
    torque: float  # N·m
    thrust: float  # N
    speed: float  # 1/min, in its bearings


class Needs(NamedTuple):
    """The most that any of some stages asks."""

    diameter: float  # mm, over the gears or the drum
    length: float  # mm
    gap: float  # mm, the running clearance
    carrier_peak: float  # N·m
    carrier_torque: float  # N·m
    uneven_force: float  # N
    mass: float  # kg
    front: EndNeeds
    rear: EndNeeds

    @staticmethod
    def of(column: Array) -> "Needs":
        """Return one column of `needs_of`."""
        own, front, rear = (part.tolist() for part in np.split(column, [_SHARED, _SHARED + len(EndNeeds._fields)]))
        return Needs._make([*own, EndNeeds(*front), EndNeeds(*rear)])


_SHARED = len(Needs._fields) - 2


def needs_of(design: Carriers, peak: Array, torque: Array, mass: Array) -> Array:
    """Return a column for each stage, with its `Needs` in order. The torques are at the stages' outputs."""
    train, running = design.train, design.mounted.running
    peaks, torques = member_torques(running, peak), member_torques(running, torque)
    shell_speed = casing_of(train.topology).speed(running)
    rows = [np.maximum(train.size, design.outside.size), design.length, design.gap]
    rows += _stepped(peaks[CARRIER], torques[CARRIER], torque * loads.uneven_force(running, torque), mass)
    for member in (FIRST, rear_member(train.topology, train.drive) or CARRIER):
        speed = np.abs(train.speeds[member] * running.input_speed - shell_speed)
        rows.append(design.shafts.get(member, design.shafts[CARRIER]).size)
        rows += _stepped(peaks[member], torques[member], torque * loads.thrust(running, member), speed)
    return np.array(rows)


@np.errstate(divide="ignore")
def _stepped(*amounts: Array) -> list[Array]:
    """Round loads up to steps of 6 %, so that a long table of like stages asks for few frames."""
    return [10 ** (np.ceil(40 * np.log10(np.nan_to_num(own)) - 1e-9) / 40) for own in amounts]

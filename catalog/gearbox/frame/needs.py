"""What stages ask of their frame."""

from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from catalog.gearbox.carrier import Carriers
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame import loads
from catalog.gearbox.frame.bays import Exits, exits_of
from catalog.gearbox.shafts import member_torques, rounded_up
from catalog.geometry.arrays import Array
from catalog.trains.topology import CARRIER, FIRST

_USUAL_SHARE = 0.25  # of the peak torque; it stands for the mechanical torque where the speed leaves none


class FrameTorques(NamedTuple):
    """The output torques in N·m for which each stage's frame is sized: one that lasts, and the peak."""

    frame_torque: Array
    frame_peak: Array


def frame_torques(design: Carriers, slowest: Array, given: FrameTorques) -> FrameTorques:
    """Return those that are given, and else the mechanical and the peak torque, each at least the stated one.

    Both also hold at the `slowest` input speed at which a stage is the last of a unit.
    """
    stages, running = [design.on_its_shafts], design.mounted.running
    if (slowest < running.input_speed).any():
        stages.append(stages[0].run_as(replace(running, speed=np.minimum(slowest, running.input_speed))))
    stated = np.asarray(0.0 if running.stated_torque is None else running.stated_torque)
    peak = reduce(np.fmax, (stage.peak_torque for stage in stages), stated)
    lasting = reduce(np.fmax, (np.min(list(stage.mechanical_limits.values()), axis=0) for stage in stages), stated)
    peak = np.where(peak > 0, peak, design.torque) + 0 * design.torque
    rated = _three_digits(np.where(lasting > 0, np.minimum(lasting, peak), _USUAL_SHARE * peak)), _three_digits(peak)
    return FrameTorques(*(np.where(np.isnan(own), ours, own) for own, ours in zip(given, rated, strict=True)))


def _three_digits(torque: Array) -> Array:
    return rounded_up(torque, 10 ** (np.floor(np.log10(torque)) - 2))


class EndNeeds(NamedTuple):
    """Of the shaft at one end. `torque` and `thrust` are those that last."""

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
    flange_peak: float  # N·m
    flange_torque: float  # N·m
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


def needs_of(design: Carriers, sized_for: FrameTorques, mass: Array) -> Array:
    """Return a column for each stage, with its `Needs` in order."""
    train, running = design.train, design.mounted.running
    torque, peak = sized_for
    peaks, torques = member_torques(running, peak), member_torques(running, torque)
    shell_speed = casing_of(train.topology).speed(running)
    exits = exits_of(train.topology, train.drive) or Exits(FIRST, CARRIER, CARRIER)
    orbit = 2 * (design.distance + train.satellite_tip + design.gap)  # a large step may reach beyond the ring
    rows = [np.max([train.size, design.outside.size, orbit], axis=0), design.length, design.gap]
    rows += _stepped(peaks[exits.flange], torques[exits.flange], torque * loads.uneven_force(running, torque), mass)
    for member in (exits.front, exits.rear):
        speed = np.abs(train.speeds[member] * running.input_speed - shell_speed)
        rows.append(design.shafts[member].size if member in design.shafts else 0 * design.length)
        rows += _stepped(peaks[member], torques[member], torque * loads.thrust(running, member), speed)
    return np.array(rows)


@np.errstate(divide="ignore")
def _stepped(*amounts: Array) -> list[Array]:
    """Round loads up to steps of 6 %, so that a long table of like stages asks for few frames."""
    return [10 ** (np.ceil(40 * np.log10(np.nan_to_num(own)) - 1e-9) / 40) for own in amounts]

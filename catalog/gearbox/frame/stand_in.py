"""What stands in for a frame in the heat balance: while the gears are still searched, and where none is designed."""

import numpy as np

from catalog.gearbox import cooling, drag
from catalog.gearbox.heat import Journal, Shell
from catalog.geometry.arrays import Array
from catalog.trains.train import Train

WALL = 1.1  # the housing's diameter over that of the wheels
_COVERS = 0.3  # what cheeks, main bearings and covers add to the housing's length, over its diameter


def shell(size: Array, room: Array, stages: int = 1) -> Shell:
    """Return a closed cylinder around wheels of this diameter, whose stages are `room` long between their cheeks."""
    between = (stages - 1) * _COVERS / 2 * size  # cheeks, without covers
    diameter = WALL * size
    length = room + between + _COVERS * diameter
    return Shell(diameter=diameter, length=length, area=cooling.housing_area(diameter, length))


def journal(train: Train, member: int) -> Journal:
    """Return a seal and two ball bearings without load, sized from the center distance and the member's torque."""
    torques = np.abs(train.torque_arms)
    shaft = train.gearing.distance / 2 * np.cbrt(torques[member] / torques.max(axis=0))
    return Journal(seal=shaft, mean_diameter=1.4 * shaft, friction=drag.BALL_BEARING)

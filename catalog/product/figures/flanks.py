"""The flank modifications of one stage, as the grinder needs them. Amounts are in µm, normal to the flank."""

from dataclasses import dataclass
from functools import reduce
from typing import Generic

import numpy as np

from catalog.gearbox.bearing_choice import by_carrier
from catalog.geometry.arrays import Array
from catalog.product.figures.views import V
from catalog.trains.train import Train


@dataclass(frozen=True)
class WheelFlanks(Generic[V]):
    """A wheel without tip relief has only its amount of 0."""

    crowning_radius: V  # of a wheel that bears the crowning, over its own plane
    tip_relief: V
    tip_relief_tolerance: V
    relief_length: V  # along the line of action, in mm
    relief_diameter: V  # where it begins


@dataclass(frozen=True)
class Flanks(Generic[V]):
    crowning: V
    crowning_tolerance: V
    crowning_radius: V
    wheels: dict[int, WheelFlanks[V]]


def tolerance(amount: Array) -> Array:
    """Return ± a fifth of an amount, and at least 1 µm, in steps of 0.5 µm. It is our own choice.

    >>> tolerance(np.array([0, 3, 12, 40.0])).tolist()
    [nan, 1.0, 2.5, 8.0]
    """
    return np.where(amount > 0, np.maximum(np.round(amount / 2.5) / 2, 1), np.nan)


def crowning_radius(width: Array, crowning: Array) -> Array:
    """Return R = b² / (8 C) in mm."""
    return 1000 * width**2 / (8 * np.where(crowning > 0, crowning, np.nan))


def flanks(train: Train, parts: Array) -> Flanks[Array]:
    """`parts` numbers the distinct wheels, with a row for each member."""
    return Flanks(
        crowning=train.crowning,
        crowning_tolerance=tolerance(train.crowning),
        crowning_radius=crowning_radius(train.face_width, train.crowning),
        wheels={number: _of_wheel(train, number, parts[member]) for number, member in train.topology.member_of.items()},
    )


def _of_wheel(train: Train, number: int, part: Array) -> WheelFlanks[Array]:
    """The relief is a short one, of (ε_α − 1) p_bt / 2: unmodified flanks then still keep one pair of teeth in contact.

    A wheel in several meshes, on either flank or in several stages, takes the shortest.
    """
    topology, wheel, amount = train.topology, train.wheels[number], train.tip_relief(number)
    base_pitch = 2 * np.pi * wheel.r_b / wheel.z
    meshes = zip(topology.meshes, train.meshes, strict=True)
    own = [mesh for pair, mesh in meshes if topology.gear_of[number] in map(topology.gear_of.get, pair)]
    length = reduce(np.minimum, (((mesh.usable_contact_ratio - 1) * base_pitch / 2).min(axis=0) for mesh in own))
    length = np.where((amount > 0) & (length > 0), by_carrier(length, part, length > 0, np.fmin), np.nan)
    # Of two flanks, the start that lies nearer to the tip serves both.
    start = wheel.radius_at(wheel.tip_roll - length).max(axis=0)
    return WheelFlanks(
        crowning_radius=crowning_radius(train.plane_widths[topology.plane_of[number]], train.crowning_of(number)),
        tip_relief=amount,
        tip_relief_tolerance=tolerance(amount),
        relief_length=length,
        relief_diameter=2 * np.abs(start),
    )

"""Mass and moment of inertia of steel parts. Wheels count as hollow cylinders that end halfway up the teeth.

The KISSsoft reports of the NREL 5 MW gearbox confirm both, for external wheels and a ring. Lengths are in mm.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.wheel import Wheel
from catalog.rating.materials import DENSITY
from catalog.trains.topology import CARRIER, SATELLITE
from catalog.trains.train import Train, outer_radius


@dataclass(frozen=True)
class Body:
    mass: Array  # kg
    inertia: Array  # about its own axis, kg·m²

    def __add__(self, other: "Body") -> "Body":
        return Body(self.mass + other.mass, self.inertia + other.inertia)

    def around(self, radius: Array, count: int) -> "Body":
        """Return so many of it on a circle, about that circle's center: J = n (J₀ + m r²), by Steiner."""
        return Body(count * self.mass, count * (self.inertia + self.mass * (radius / 1000) ** 2))


def hollow_cylinder(outside: Array | float, bore: Array | float, width: Array | float) -> Body:
    """Return m = ρ π b (d_o² − d_i²)/4 and J = ρ π b (d_o⁴ − d_i⁴)/32; NaN if the bore is the larger.

    >>> pinion = hollow_cylinder((380.747 + 319.623) / 2, 179.1, 360)   # NREL stage 3
    >>> round(float(pinion.mass), 1), round(float(pinion.inertia), 4)
    (200.5, 3.8768)
    """
    mass = np.where(outside >= bore, DENSITY * math.pi * width * (outside**2 - bore**2) / 4, np.nan)
    return Body(mass, mass * (outside**2 + bore**2) / 8 / 1e6)


def wheel_body(wheel: Wheel, width: Array | float, plain_diameter: Array | float) -> Body:
    """Return a wheel's body. `plain_diameter` is an external wheel's bore, or a ring's outside diameter."""
    toothed = np.abs(wheel.r_a + wheel.r_f)
    outside, bore = (plain_diameter, toothed) if wheel.internal else (toothed, plain_diameter)
    return hollow_cylinder(outside, bore, width)


def _satellite_slices(train: Train) -> list[tuple[Array, Array]]:
    """Return the diameter and the length of each of its steps, and of the groove between them."""
    steps = [(train.wheels[n].r_a + train.wheels[n].r_f, train.width(n)) for n in train.topology.steps]
    return [*steps, (train.groove_diameter, train.plane_gap)] if train.topology.stepped else steps


def satellite_diameter(train: Train) -> Array:
    """Return that of the cylinder which has a satellite's length and mass."""
    return np.sqrt(sum(size**2 * length for size, length in _satellite_slices(train)) / train.satellite_length)


def wheel_bodies(train: Train, bores: Mapping[int, Array]) -> dict[int, Body]:
    """Return each wheel by its number. It is solid unless `bores` has its member, and a ring has its least rim.

    Each number of a satellite stands for the whole satellite.
    """
    bodies = {}
    for number, wheel in train.wheels.items():
        member = train.topology.member_of[number]
        plain = 2 * outer_radius(wheel) if wheel.internal else bores.get(member, 0.0)
        if member == SATELLITE and train.topology.stepped:
            bodies[number] = reduce(add, (hollow_cylinder(d, plain, length) for d, length in _satellite_slices(train)))
        else:
            bodies[number] = wheel_body(wheel, train.width(number), plain)
    return bodies


def train_body(train: Train, bodies: Mapping[int, Body], carrier: Body | None = None) -> Body:
    """Return the mass of all wheels and of what turns with the carrier, and their inertia at the input.

    J = Σ J_k (ω_k/ω_in)² + (s m₂ a² + J_carrier) (ω_carrier/ω_in)², for s satellites of the mass m₂.
    """
    wheels = [bodies[number] for number in train.topology.parts]
    satellite, turns = wheels[SATELLITE], train.speeds
    carried = Body(satellite.mass, 0 * satellite.mass).around(train.gearing.distance, train.setup.satellites)
    carried = carried + carrier if carrier else carried
    mass = carried.mass + sum(wheels[member].mass for member in train.topology.central_members)
    spinning = sum(train.count(member) * wheel.inertia * turns[member] ** 2 for member, wheel in enumerate(wheels))
    return Body(mass, spinning + carried.inertia * turns[CARRIER] ** 2)

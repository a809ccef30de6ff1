"""Where the satellites can stand on the carrier, and how each is turned there.

A satellite at the carrier angle θ must be turned by ψ against the radial line, so that in every mesh k

    p_k ψ ≡ z_k θ  (mod 2π),    with the signed z_k of the central wheel and the p_k teeth of its step.
"""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from catalog.geometry.arrays import Array
from catalog.trains.gearing import Gearing
from catalog.trains.topology import Topology
from catalog.trains.train import Train


def gcd(first: Array, second: Array) -> Array:
    return np.gcd(first.astype(int), second.astype(int)).astype(float)


def seats(topology: Topology, teeth: Sequence[Array]) -> Array:
    """Return the number of evenly spread places at which identical satellites mesh with all central wheels.

    It is the greatest common divisor of D_kl = (z_k p_l − z_l p_k) / gcd(p_k, p_l) over all pairs of meshes. On one
    step, D_kl = z_k − z_l.
    """
    z, p = topology.mesh_teeth(teeth)
    differences = (
        np.abs(z_k - z_l if p_k is p_l else (z_k * p_l - z_l * p_k) / gcd(p_k, p_l))
        for (z_k, p_k), (z_l, p_l) in combinations(zip(z, p, strict=True), 2)
    )
    return reduce(gcd, differences) if len(z) > 1 else 0 * z[0]


def clocked_seats(topology: Topology, gearing: Gearing) -> Array:
    """Return the `seats` for satellites whose steps may be turned against each other; 0 if any place will do."""
    steps = range(len(topology.steps))
    return reduce(gcd, (seats(topology.steps_alone[k], gearing.step_alone(topology, k).teeth) for k in steps))


def satellite_angles(train: Train) -> Array:
    """Return a row for each satellite, in radians from the first: even, or else on the seats nearest to that."""
    count = train.setup.satellites
    places = np.full(len(train), count)
    if train.setup.spacing == "any":
        places = seats(train.topology, train.gearing.teeth)
    return np.floor(np.arange(count)[:, None] * places / count + 0.5) * (2 * math.pi / places)


def least_angle(train: Train) -> Array | float:
    """Return the angle between the two nearest satellites."""
    count = train.setup.satellites
    if train.setup.spacing == "equal":
        return 2 * math.pi / count
    places = seats(train.topology, train.gearing.teeth)
    return np.floor(places / count) * (2 * math.pi / places)


def clockings(train: Train) -> Array:
    """Return a row for each satellite: the angle δ in radians by which its second step is turned against its first.

    δ = θ (z₂/p₂ − z₁/p₁)  mod  2π gcd(p₁, p₂) / (p₁ p₂),    which is 0 where identical satellites fit
    """
    angles = satellite_angles(train)
    if not train.topology.stepped:
        return 0 * angles
    z, p = train.topology.mesh_teeth(train.gearing.teeth)
    period = 2 * math.pi * gcd(p[0], p[-1]) / (p[0] * p[-1])
    periods = angles * (z[-1] / p[-1] - z[0] / p[0]) / period
    return period * np.where(np.abs(periods - np.round(periods)) < 1e-7, 0.0, periods % 1)


def satellite_turn(train: Train, angle: float, clocking: float = 0.0) -> float:
    """Return ψ for one train's satellite at the carrier angle θ, whose second step is turned by δ.

    Of the p turns that suit the first mesh, it is the first that suits the others best.
    """
    meshes = zip(*train.topology.mesh_teeth(train.gearing.teeth), train.topology.centrals, strict=True)
    (z, p, _), *others = ((float(z[0]), float(p[0]), clocking * central.step) for z, p, central in meshes)
    turns = (z * angle + 2 * math.pi * np.arange(p)) / p
    misfit = np.sum([1 - np.cos(p_k * (turns + delta) - z_k * angle) for z_k, p_k, delta in others], axis=0)
    return float(turns[np.argmax(misfit <= misfit.min() + 1e-9)])

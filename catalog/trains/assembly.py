"""How a train goes together: the phase of every wheel, and the backlash that results."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array, both
from catalog.geometry.mesh import Mesh
from catalog.geometry.rack import involute
from catalog.geometry.tolerances import standard_tolerance
from catalog.trains.spacing import clockings, satellite_angles, satellite_turn
from catalog.trains.topology import CARRIER, SATELLITE
from catalog.trains.train import Train


@dataclass(frozen=True)
class Placement:
    """A wheel seen from the front: its center, and the angle of one tooth's center line from +X.

    On a stepped satellite, that is the tooth with the timing mark.
    """

    number: int
    center: complex
    angle: float
    mesh: int  # the first mesh that this wheel is part of


class Station(NamedTuple):
    """One satellite on the carrier. Angles are in radians, and counterclockwise from the front."""

    angle: float  # θ, of its pin from the first one's
    turn: float  # ψ, against the radial line and beyond the first satellite's
    clocking: float  # δ, of its second step against its first


def stations(train: Train) -> list[Station]:
    """Return those of one train."""
    places = zip(satellite_angles(train)[:, 0].tolist(), clockings(train)[:, 0].tolist(), strict=True)
    return [Station(angle, satellite_turn(train, angle, clocking), clocking) for angle, clocking in places]


def placements(train: Train) -> list[Placement]:
    """Return the wheels of one train, in mesh and with the backlash shared evenly between the flanks.

    The first satellite has its pin on +X. If it is stepped, its marked teeth point that way too, and else a tooth of
    the first central wheel does. A satellite is placed under each of its wheel numbers. In mesh, the middle of a tooth
    on the working circle faces the middle of the mate's gap:

        z (φ + λ) + p (ψ + λ − γ) = π

    φ and ψ are the angles of a tooth of the central wheel and of the satellite, and λ is the teeth's lean. The mesh
    lies at γ from the satellite's center: π toward a sun, and 0 toward a ring. For helical teeth on a stepped
    satellite, the angles hold in the middle of each plane.
    """
    topology, distance = train.topology, float(train.gearing.distance[0])
    centrals, teeth = topology.centrals, {number: float(wheel.z[0]) for number, wheel in train.wheels.items()}
    leans, contacts = list(map(_lean, train.meshes)), [0.0 if central.internal else math.pi for central in centrals]
    first = centrals[0]
    psi = contacts[0] + (math.pi - teeth[first.number] * leans[0]) / teeth[first.mate] - leans[0]
    psi = 0.0 if topology.stepped else psi

    result, mates = [], dict[int, int]()
    for mesh, central in enumerate(centrals):
        z, p, lean = teeth[central.number], teeth[central.mate], leans[mesh]
        phi = (math.pi - p * (psi + lean - contacts[mesh])) / z - lean
        result.append(Placement(central.number, 0j, _first_tooth(phi, z), mesh))
        mates.setdefault(central.mate, mesh)
    for station in stations(train):
        for mate, mesh in mates.items():
            angle = psi + station.angle + station.turn + station.clocking * topology.step_of[mate]
            angle = _first_tooth(angle, 1 if topology.stepped else teeth[mate])
            result.append(Placement(mate, cmath.rect(distance, station.angle), angle, mesh))
    return result


def _first_tooth(angle: float, teeth: float) -> float:
    """Return the least angle at which a tooth stands; a whole pitch that falls short by rounding counts as 0."""
    return max((angle + 1e-12) % (2 * math.pi / abs(teeth)) - 1e-12, 0.0)


def _lean(mesh: Mesh) -> float:
    """Return how far the middle of an asymmetric tooth turns from the reference to the working circle."""
    gain = mesh.first.rack.inv_t - involute(mesh.tan_w)
    return float(gain[0, 0] - gain[-1, 0]) / 2


def center_tolerance(train: Train) -> Array:
    """Return the ± deviation of the center distance: the user's, or js7."""
    given, distance = train.setup.manufacturing.center_tolerance, train.gearing.distance
    return standard_tolerance(7, distance) / 2 if given is None else np.full_like(distance, given)


class Backlash(NamedTuple):
    """At one limit of the tolerances: in mm for each mesh, and in arc minutes at the output with the input held."""

    circumferential: list[Array]
    normal: list[Array]
    output: Array


def backlash(train: Train, most: bool) -> Backlash:
    """Return the least or the most backlash from the thickness allowances and the center distance's tolerance.

    By virtual work, the play of a mesh turns the output by j_k F_k / T_out.
    """
    rack, deviation, direction = train.rack, center_tolerance(train), 1 if most else -1
    # A driven satellite on a fixed carrier reaches the output through that one mesh alone.
    direct = (train.drive.input, train.drive.fixed) == (SATELLITE, CARRIER)
    circumferential, normal, thinning, spreading = [], [], np.zeros_like(deviation), np.zeros_like(deviation)
    for central, mesh, force in zip(train.topology.centrals, train.meshes, train.kinematics.mesh_forces, strict=True):
        thinned = -(train.allowances[central.number][most] + train.allowances[central.mate][most]) / rack.cos_beta
        spread = deviation * both(mesh.tan_w)
        circumferential.append(thinned * mesh.stretch + direction * spread)
        normal.append(circumferential[-1] * np.cos(mesh.alpha_w[0]) * rack.cos_beta_b[0])
        if not direct or train.topology.member_of[central.number] == train.drive.output:
            # A wider carrier opens an external mesh and closes an internal one.
            thinning = thinning + np.abs(force) * thinned
            spreading = spreading + np.abs(force) * central.sign * spread / mesh.stretch
    angle = (thinning + direction * np.abs(spreading)) / np.abs(train.torque_arms[train.drive.output])
    return Backlash(circumferential, normal, 60 * np.degrees(angle))


def helix_hand(train: Train, number: int) -> int:
    """Return 1 for a right hand, −1 for a left and 0 for spur teeth; a positive helix angle is a right-hand sun.

    The wheels of an external mesh have opposite hands, and those of an internal mesh the same.
    """
    return int(np.sign(train.rack.helix_angle)) * (1 if number in train.topology.suns else -1)

"""The carrier that variants share: interface dimensions, not the design of a casting. Lengths are in mm.

Two cheeks hold the pins; `carrier_forms` has the ways to join them. Every array has a row for each variant, equal for
those that share a carrier, and NaN for a variant without one or a size that cannot be given.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.gearbox.bearing_choice import SOUND_RIM
from catalog.gearbox.bodies import Body
from catalog.gearbox.mounted_train import ARC_MINUTE, MountedTrain
from catalog.gearbox.shafts import (
    Hub,
    hub,
    member_torques,
    rounded_down,
    rounded_up,
    shaft_members,
    size_step,
    torsion_diameter,
    usual_shaft,
)
from catalog.geometry.arrays import Array
from catalog.trains.spacing import least_angle, satellite_angles
from catalog.trains.topology import CARRIER, FIRST, SECOND
from catalog.trains.train import Train

SEAT_PRESSURE = 100.0  # MPa; an estimate for a pin in a steel cheek at the highest torque


class Bound(NamedTuple):
    """A common size, and the row of the variant that sets it; −1 if none does."""

    size: Array
    row: Array


class Posts(NamedTuple):
    """A post is round, or is drawn out along its circle to a web with round ends.

    `radius` and `diameter` are NaN where neither the `thickest` round post nor any web is strong enough.
    """

    radius: Array  # of the circle through their centers
    diameter: Array  # a web's thickness
    span: Array  # the angle between the centers of a web's ends, in degrees; 0 for a round post
    thickest: Array
    needed: Array  # by the torque


class Gaps(NamedTuple):
    """From the tips of the wheels to the carrier; None where the carrier has no such place."""

    outer: Array
    sun: Array | None = None
    posts: Array | None = None


class GivenSizes(NamedTuple):
    """The sizes that follow from the torque, where a variant gives them; else NaN."""

    sun_shaft: Array
    second_shaft: Array
    carrier_shaft: Array
    cheek: Array
    post_diameter: Array
    post_span: Array

    @staticmethod
    def none(count: int) -> "GivenSizes":
        return GivenSizes(*np.full((len(GivenSizes._fields), count), np.nan))


def _unless_given(given: Array, bound: Bound) -> Bound:
    """A size that is given is set by no variant. A variant without a carrier has none."""
    computed = np.isnan(given) | np.isnan(bound.size)
    return Bound(np.where(computed, bound.size, given), np.where(computed, bound.row, -1))


def common(values: Array, groups: Array, highest: bool = True) -> Bound:
    """Return for each row the highest or least value of its group. The group −1 has none, and NaN counts for none."""
    order = np.lexsort((-values if highest else values, groups))
    _, starts, places = np.unique(groups[order], return_index=True, return_inverse=True)
    rows = np.empty_like(order)
    rows[order] = order[starts][places]
    found = (groups >= 0) & np.isfinite(values[rows])
    return Bound(np.where(found, values[rows], np.nan), np.where(found, rows, -1))


@dataclass(frozen=True)
class Carriers(ABC):
    """The carriers of a batch of stages, of which only the `sound` ones count."""

    mounted: MountedTrain
    sound: Array
    given: GivenSizes

    @property
    def train(self) -> Train:
        return self.mounted.train

    @cached_property
    def numbers(self) -> Array:
        """Each row's carrier, from 0 in the order of first use; −1 for none. Unrated trains have one without pins."""
        train = self.train
        sizable = np.isfinite(self.pin + self.mounted.sizing_torque)
        served = self.sound & (sizable | (not train.setup.material.rated(train.topology.parts)))
        angles = np.round(satellite_angles(train), 9)
        patterns = np.vstack([self.mounted.carriers, angles, np.nan_to_num(self.given)])[:, served]
        _, first, places = np.unique(patterns, axis=1, return_index=True, return_inverse=True)
        numbers = np.full(len(served), -1)
        numbers[served] = np.argsort(np.argsort(first))[places.ravel()]
        return numbers

    @cached_property
    def distance(self) -> Array:
        return np.where(self.numbers >= 0, self.train.gearing.distance, np.nan)

    @cached_property
    def step(self) -> Array:
        return size_step(self.distance)

    @cached_property
    def gap(self) -> Array:
        """The least running clearance to any wheel's tips: √a / 8, a choice that gives 1.5 mm at a = 135 mm."""
        return rounded_up(np.sqrt(self.distance) / 8, np.minimum(self.step, 0.5))

    @property
    def pin(self) -> Array:
        return self.mounted.mounting.bearings.single.bore

    def _of_mounting(self, size: Array, values: Array, highest: bool) -> Bound:
        """Pins and room are chosen for all the variants at one center distance, whatever their pins' angles."""
        rows = common(values, np.where(np.isfinite(self.pin), self.mounted.carriers, -1), highest).row
        return Bound(size + 0 * self.distance, rows)

    @property
    def pin_diameter(self) -> Bound:
        return self._of_mounting(self.pin, self.mounted.mounting.satellite.widest_bore(SOUND_RIM), highest=False)

    @cached_property
    def room(self) -> Bound:
        return self._of_mounting(self.mounted.mounting.room, self.train.satellite_length, highest=True)

    @cached_property
    def washer(self) -> Array:
        """A thrust washer's outside diameter: halfway from the satellites' bore to the least root."""
        mounting = self.mounted.mounting
        root = common(mounting.satellite.root_diameter, self.numbers, highest=False).size
        return rounded_down((mounting.bearings.single.outside + root) / 2, 0.1)

    @cached_property
    def torque(self) -> Array:
        return self.mounted.sizing_torque + 0 * (self.distance + self.pin)

    @cached_property
    def torques(self) -> list[Array]:
        return member_torques(self.mounted.running, self.torque)

    @cached_property
    def shaft_torques(self) -> dict[int, Bound]:
        members = shaft_members(self.train.topology, self.train.drive)
        return {member: common(self.torques[member], self.numbers) for member in members}

    @cached_property
    def shafts(self) -> dict[int, Bound]:
        given = {FIRST: self.given.sun_shaft, SECOND: self.given.second_shaft, CARRIER: self.given.carrier_shaft}
        return {
            member: _unless_given(given[member], Bound(usual_shaft(torsion_diameter(torque)), row))
            for member, (torque, row) in self.shaft_torques.items()
        }

    @cached_property
    def on_its_shafts(self) -> MountedTrain:
        """The stages with the shafts that are drawn for them, which then count among their limits."""
        return self.mounted.on_shafts(tuple(shaft.size for shaft in self.shafts.values()))

    @cached_property
    def hubs(self) -> dict[int, Hub]:
        return {
            member: hub(self.train, self.train.topology.parts[member], shaft.size, self.torques[member])
            for member, shaft in self.shafts.items()
            if member != CARRIER
        }

    @cached_property
    def cheek(self) -> Bound:
        """The thickness t = R / (p d) for a pin's reaction R, and at least d/3 and a/10."""
        mounting, force = self.mounted.mounting, self.mounted.running.applied_force(self.torque)
        forces = mounting.satellite.forces
        reaction = force * (np.abs(forces.total) / 2 + np.abs(forces.moment) / mounting.span) + mounting.centrifugal / 2
        loaded = common(reaction / (SEAT_PRESSURE * self.pin), self.numbers)
        least = np.maximum(self.pin / 3, self.distance / 10)
        row = np.select([loaded.size > least, least > self.distance / 10], [loaded.row, self.pin_diameter.row], -1)
        return _unless_given(self.given.cheek, Bound(rounded_up(np.maximum(loaded.size, least), self.step), row))

    @cached_property
    def length(self) -> Array:
        return np.round(self.room.size + 2 * self.cheek.size, 6)

    @cached_property
    def satellite_tip(self) -> Bound:
        return common(self.train.satellite_tip, self.numbers)

    @property
    def absent(self) -> Bound:
        """A size that this form of carrier does not have."""
        return Bound(self.distance * np.nan, np.full_like(self.numbers, -1))

    @property
    @abstractmethod
    def outside(self) -> Bound:
        """The cheeks' outside diameter."""

    @property
    @abstractmethod
    def front_bore(self) -> Bound: ...

    @property
    @abstractmethod
    def rear_bore(self) -> Bound: ...

    @property
    @abstractmethod
    def split(self) -> Array:
        """Whether the front cheek must come off for the satellites to go in."""

    @property
    @abstractmethod
    def radial_gaps(self) -> Gaps:
        """What each variant's own wheels leave to the rounded sizes: the proof that it fits."""

    @property
    @abstractmethod
    def joint(self) -> Body:
        """The steel that joins the cheeks."""

    @property
    def compliance(self) -> Array:
        """What the twist between its cheeks yields, in rad for each N·m at the output. A drum's is next to none."""
        return 0 * self.distance

    @property
    def stiffness(self) -> Array:
        """Of teeth, bearings, pins and carrier at the output, with the input held, in N·m/arcmin."""
        mounted = self.mounted
        twist = mounted.twist_by(mounted.running.mesh_compliance + mounted.mounting.compliance)
        return ARC_MINUTE / (twist + self.compliance)

    @property
    def cavity(self) -> Bound:
        return self.absent

    @property
    def posts(self) -> Posts:
        nothing = self.absent.size
        return Posts(radius=nothing, diameter=nothing, span=nothing, thickest=nothing, needed=nothing)

    @property
    def end_gap(self) -> Array:
        """Between a variant's satellite and each cheek."""
        return (self.room.size - self.train.satellite_length) / 2

    @cached_property
    def wall(self) -> Array:
        """The least steel beside a pin's bore."""
        inner = self.distance - np.maximum(self.front_bore.size, self.rear_bore.size) / 2
        neighbor = 2 * self.distance * np.sin(least_angle(self.train) / 2) - self.pin / 2
        return np.min([inner, self.outside.size / 2 - self.distance, neighbor], axis=0) - self.pin / 2

    @cached_property
    def complete(self) -> Array:
        """Whether the carrier has all its sizes, steel around its pins, and room for each of its variants."""
        radial = np.min([gap for gap in self.radial_gaps if gap is not None], axis=0)
        fits = (radial >= self.gap - 1e-6) & (self.end_gap > 0) & (self.wall >= self.gap / 2)
        return common((fits & np.isfinite(self.length)).astype(float), self.numbers, highest=False).size == 1

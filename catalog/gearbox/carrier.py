"""The carrier that variants share: interface dimensions, not the design of a casting. Lengths are in mm.

Two cheeks hold the pins. Where the carrier is the housing, a drum around the satellites joins them. Inside a ring,
a round post stands in each gap between the satellites. Every array has a row for each variant, equal for those that
share a carrier, and NaN for a variant without one or a size that cannot be given.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.gearbox.heat import WALL
from catalog.gearbox.limits import Gearbox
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
from catalog.gearbox.sizing import SOUND_RIM
from catalog.geometry.arrays import Array
from catalog.trains.kinematics import CARRIER, LAST, SUN
from catalog.trains.spacing import least_angle, satellite_angles
from catalog.trains.train import Train

# Estimates for a steel carrier at the highest torque, in MPa.
SEAT_PRESSURE, POST_STRESS = 100.0, 200.0
_TRIED_CIRCLES = np.linspace(0, 1, 41)[:, None]


class Bound(NamedTuple):
    """A common size, and the row of the variant that sets it; −1 if none does."""

    size: Array
    row: Array


class Posts(NamedTuple):
    radius: Array  # of the circle through their centers
    diameter: Array


class GivenSizes(NamedTuple):
    """The sizes that follow from the torque, where a variant gives them; else NaN."""

    sun_shaft: Array
    second_shaft: Array
    carrier_shaft: Array
    cheek: Array
    post_diameter: Array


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
class Carriers:
    """The carriers of a batch of gearboxes, of which only the `sound` ones count."""

    gearbox: Gearbox
    sound: Array
    given: GivenSizes

    @property
    def train(self) -> Train:
        return self.gearbox.running.train

    @property
    def housed(self) -> bool:
        return self.train.layout.carrier_is_housing

    @cached_property
    def numbers(self) -> Array:
        """Each row's carrier, from 0 in the order of first use; −1 for none. Unrated trains have one without pins."""
        train = self.train
        served = self.sound & (np.isfinite(self.pin) | (not train.setup.material.rated(train.layout.parts)))
        angles = np.round(satellite_angles(train), 9)
        patterns = np.vstack([self.gearbox.carriers, angles, np.nan_to_num(self.given)])[:, served]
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
        return self.gearbox.mounting.bearings.cage.bore

    def _of_mounting(self, size: Array, values: Array, highest: bool) -> Bound:
        """Pins and room are chosen for all the variants at one center distance, whatever their pins' angles."""
        rows = common(values, np.where(np.isfinite(self.pin), self.gearbox.carriers, -1), highest).row
        return Bound(size + 0 * self.distance, rows)

    @property
    def pin_diameter(self) -> Bound:
        return self._of_mounting(self.pin, self.gearbox.mounting.satellite.widest_bore(SOUND_RIM), highest=False)

    @cached_property
    def room(self) -> Bound:
        return self._of_mounting(self.gearbox.mounting.room, self.train.satellite_length, highest=True)

    @cached_property
    def washer(self) -> Array:
        """A thrust washer's outside diameter: halfway from the satellites' bore to the least root."""
        mounting = self.gearbox.mounting
        root = common(mounting.satellite.root_diameter, self.numbers, highest=False).size
        return rounded_down((mounting.bearings.cage.outside + root) / 2, 0.1)

    @cached_property
    def torque(self) -> Array:
        return self.gearbox.sizing_torque + 0 * (self.distance + self.pin)

    @cached_property
    def torques(self) -> list[Array]:
        return member_torques(self.gearbox.running, self.torque)

    @cached_property
    def shaft_torques(self) -> dict[int, Bound]:
        return {member: common(self.torques[member], self.numbers) for member in shaft_members(self.train)}

    @cached_property
    def shafts(self) -> dict[int, Bound]:
        given = {SUN: self.given.sun_shaft, LAST: self.given.second_shaft, CARRIER: self.given.carrier_shaft}
        return {
            member: _unless_given(given[member], Bound(usual_shaft(torsion_diameter(torque)), row))
            for member, (torque, row) in self.shaft_torques.items()
        }

    @cached_property
    def on_its_shafts(self) -> Gearbox:
        """The gearbox with the shafts that are drawn for it, which then count among its limits."""
        return self.gearbox.on_shafts(tuple(shaft.size for shaft in self.shafts.values()))

    @cached_property
    def hubs(self) -> dict[int, Hub]:
        return {
            member: hub(self.train, self.train.layout.parts[member], shaft.size, self.torques[member])
            for member, shaft in self.shafts.items()
            if member != CARRIER
        }

    @cached_property
    def cheek(self) -> Bound:
        """The thickness t = R / (p d) for a pin's reaction R, and at least d/3 and a/10."""
        mounting, force = self.gearbox.mounting, self.gearbox.running.applied_force(self.torque)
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

    @cached_property
    def cavity(self) -> Bound:
        tip, row = self.satellite_tip
        return Bound(rounded_up(2 * (self.distance + tip + self.gap), self.step) if self.housed else tip * np.nan, row)

    @cached_property
    def outside(self) -> Bound:
        """A housing is as large as the heat balance takes it. Other cheeks pass through the tips of every ring."""
        if self.housed:
            tip, row = self.satellite_tip
            size = np.maximum(WALL * 2 * (self.distance + tip), self.cavity.size + 4 * self.gap)
            return Bound(rounded_up(size, self.step) + 0 * self.pin, row)
        tip, row = common(-self.train.parts[LAST].r_a, self.numbers, highest=False)
        return Bound(rounded_down(2 * (tip - self.gap), self.step), row)

    @cached_property
    def front_bore(self) -> Bound:
        """It passes the sun's shaft, and where the carrier does not open, the sun itself."""
        size, row = self.shafts[SUN]
        if not self.housed:
            sun = common(2 * self.train.parts[SUN].r_a, self.numbers)
            size, row = np.fmax(size, sun.size), np.where(size > sun.size, row, sun.row)
        return Bound(rounded_up(size + 2 * self.gap, self.step), row)

    @cached_property
    def rear_bore(self) -> Bound:
        """It passes the second sun's shaft, or seats the carrier's own; 0 if that is too thick, and so in one piece."""
        if self.housed:
            return Bound(rounded_up(self.shafts[LAST].size + 2 * self.gap, self.step), self.shafts[LAST].row)
        size, row = self.shafts[CARRIER]
        return Bound(np.where(size / 2 + self.pin > self.distance, 0.0, size), row)

    @cached_property
    def wall(self) -> Array:
        """The least steel beside a pin's bore."""
        inner = self.distance - np.maximum(self.front_bore.size, self.rear_bore.size) / 2
        neighbor = 2 * self.distance * np.sin(least_angle(self.train) / 2) - self.pin / 2
        return np.min([inner, self.outside.size / 2 - self.distance, neighbor], axis=0) - self.pin / 2

    def _to_satellite(self, radius: Array, sliding: Array | bool) -> Array:
        """Return how far a post's center is from the nearest pin, or from a satellite's way in between the posts."""
        half = least_angle(self.train) / 2
        along, across = radius * np.cos(half) - self.distance, radius * np.sin(half)
        return np.hypot(np.where(sliding, np.minimum(along, 0), along), across)

    def _thickest_posts(self, sliding: bool) -> Posts:
        """Try circles from the cheeks' bores to their edge. Half the center distance is thick enough for any post."""
        inner = (np.fmax(self.front_bore.size, self.rear_bore.size) + self.step) / 2
        outer = (self.outside.size - self.step) / 2
        radii = rounded_down(outer + (inner - outer) * _TRIED_CIRCLES, self.step / 2)
        beside = self._to_satellite(radii, sliding) - self.satellite_tip.size - self.gap
        room = np.minimum(np.minimum(radii - inner, outer - radii), np.minimum(beside, self.distance / 4))
        best = np.nan_to_num(room, nan=-np.inf).argmax(axis=0), np.arange(len(inner))
        return Posts(radii[best], rounded_down(2 * room[best], self.step))

    def _needed(self, radius: Array) -> Array:
        """The posts bring half the torque from the front cheek. Each is held at both ends: σ = 32 (F l/2) / π d³."""
        force = 1000 * self.shaft_torques[CARRIER].size / (2 * self.train.setup.satellites * radius)
        return np.cbrt(32 * (force * self.room.size / 2) / (math.pi * POST_STRESS))

    def _holds(self, posts: Posts) -> Array:
        given = self.given.post_diameter
        return posts.diameter >= np.where(np.isnan(given), np.fmax(self._needed(posts.radius), 2 * self.step), given)

    @cached_property
    def _closed_posts(self) -> Posts:
        return self._thickest_posts(sliding=True)

    @cached_property
    def split(self) -> Array:
        """Whether the front cheek must come off for the satellites to go in."""
        return np.ones_like(self.sound) if self.housed else ~self._holds(self._closed_posts)

    @cached_property
    def thickest_posts(self) -> Posts:
        """Those that clear every variant, be they too thin or not."""
        if self.housed:
            return Posts(self.distance * np.nan, self.distance * np.nan)
        radius, diameter = np.where(self.split, self._thickest_posts(sliding=False), self._closed_posts)
        return Posts(radius, np.maximum(diameter, 0.0))

    @property
    def post_needed(self) -> Array:
        return rounded_up(self._needed(self.thickest_posts.radius), 0.1)

    @cached_property
    def posts(self) -> Posts:
        radius, diameter = np.where(self._holds(self.thickest_posts), self.thickest_posts, np.nan)
        return Posts(radius, np.fmin(diameter, self.given.post_diameter) + 0 * diameter)

    @cached_property
    def gaps(self) -> dict[str, Array]:
        """What each variant's own wheels leave to the rounded sizes: the proof that it fits."""
        train, posts, tip = self.train, self.posts, self.train.satellite_tip
        gaps = {"gap_end": (self.room.size - train.satellite_length) / 2}
        if self.housed:
            return gaps | {"gap_outer": self.cavity.size / 2 - self.distance - tip}
        sun, ring = train.parts[SUN].r_a, -train.parts[LAST].r_a
        centers = self._to_satellite(posts.radius, ~self.split) - tip, posts.radius - sun, ring - posts.radius
        return gaps | {
            "gap_outer": ring - self.outside.size / 2,
            "gap_sun": self.front_bore.size / 2 - sun,
            "gap_posts": np.min(centers, axis=0) - posts.diameter / 2,
        }

    @cached_property
    def complete(self) -> Array:
        """Whether the carrier has all its sizes, steel around its pins, and room for each of its variants."""
        radial = np.min([gap for name, gap in self.gaps.items() if name != "gap_end"], axis=0)
        fits = (radial >= self.gap - 1e-6) & (self.gaps["gap_end"] > 0) & (self.wall >= self.gap / 2)
        return common((fits & np.isfinite(self.length)).astype(float), self.numbers, highest=False).size == 1

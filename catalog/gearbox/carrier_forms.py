"""The two forms of carrier: a drum around two suns, and posts inside one or two rings. Lengths are in mm."""

import math
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from catalog.gearbox.bodies import Body, hollow_cylinder
from catalog.gearbox.carrier import Bound, Carriers, Gaps, GivenSizes, Posts, common
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame.stand_in import WALL
from catalog.gearbox.mounted_train import MountedTrain
from catalog.gearbox.mounting import SHEAR_RIGIDITY
from catalog.gearbox.shafts import rounded_down, rounded_up
from catalog.geometry.arrays import Array
from catalog.rating.materials import ELASTIC_MODULUS
from catalog.trains.spacing import least_angle
from catalog.trains.topology import CARRIER, FIRST, SECOND

POST_STRESS = 200.0  # MPa; an estimate for steel at the highest torque
_TRIED_CIRCLES = np.linspace(0, 1, 41)[:, None]  # for the posts, from the cheeks' edge to their bores
_TRIED_WEBS = np.linspace(0.3, 1, 15)[:, None]  # their thickness, over that of the thickest round post


def carriers_of(mounted: MountedTrain, sound: Array, given: GivenSizes) -> Carriers:
    """Return the carriers of a batch of stages, in the form that suits their casing."""
    form = DrumCarriers if casing_of(mounted.train.topology).is_the_carrier else PostCarriers
    return form(mounted, sound, given)


class DrumCarriers(Carriers):
    """A drum around the satellites joins the cheeks, and is the housing. Each cheek passes the shaft of one sun."""

    @cached_property
    def cavity(self) -> Bound:
        tip, row = self.satellite_tip
        return Bound(rounded_up(2 * (self.distance + tip + self.gap), self.step), row)

    @cached_property
    def outside(self) -> Bound:
        """It is as large as the search takes it."""
        tip, row = self.satellite_tip
        size = np.maximum(WALL * 2 * (self.distance + tip), self.cavity.size + 4 * self.gap)
        return Bound(rounded_up(size, self.step) + 0 * self.pin, row)

    def _around_shaft(self, member: int) -> Bound:
        size, row = self.shafts[member]
        return Bound(rounded_up(size + 2 * self.gap, self.step), row)

    @property
    def front_bore(self) -> Bound:
        return self._around_shaft(FIRST)

    @property
    def rear_bore(self) -> Bound:
        return self._around_shaft(SECOND)

    @property
    def split(self) -> Array:
        return np.ones_like(self.sound)

    @property
    def radial_gaps(self) -> Gaps:
        return Gaps(outer=self.cavity.size / 2 - self.distance - self.train.satellite_tip)

    @property
    def joint(self) -> Body:
        return hollow_cylinder(self.outside.size, self.cavity.size, self.room.size)


class _Post(NamedTuple):
    """As in `Posts`."""

    radius: Array
    diameter: Array
    span: Array

    @property
    def section_modulus(self) -> Array:
        """Against bending along the circle, for a straight web whose ends' centers are s apart. At s = 0 it is round.

        I = d s³/12 + π d² s²/16 + d³ s/6 + π d⁴/64,    W = 2 I / (s + d)
        """
        d, s = self.diameter, 2 * self.radius * np.sin(np.radians(self.span) / 2)
        return 2 * (d * s**3 / 12 + math.pi * (d * s) ** 2 / 16 + d**3 * s / 6 + math.pi * d**4 / 64) / (s + d)


class PostCarriers(Carriers):
    """A post stands in each gap between the satellites. A sun goes in from the front, and the rings over it."""

    @property
    def _sun_tip(self) -> Array:
        """0 where there is no sun."""
        return reduce(np.maximum, (self.train.wheels[n].r_a for n in self.train.topology.suns), 0 * self.distance)

    @property
    def _ring_tip(self) -> Array:
        return reduce(np.minimum, (-self.train.wheels[number].r_a for number in self.train.topology.rings))

    @cached_property
    def outside(self) -> Bound:
        """The cheeks pass through the tips of every ring."""
        tip, row = common(self._ring_tip, self.numbers, highest=False)
        return Bound(rounded_down(2 * (tip - self.gap), self.step), row)

    @cached_property
    def front_bore(self) -> Bound:
        """It passes the sun and its shaft. Where there is no sun, it seats the carrier's own shaft."""
        if not self.train.topology.suns:
            return self._shaft_seat
        shaft, sun = self.shafts[FIRST], common(2 * self._sun_tip, self.numbers)
        size = rounded_up(np.fmax(shaft.size, sun.size) + 2 * self.gap, self.step)
        return Bound(size, np.where(shaft.size > sun.size, shaft.row, sun.row))

    @cached_property
    def rear_bore(self) -> Bound:
        """It seats the carrier's own shaft. Where that is in front, or there is none, both cheeks are alike."""
        return self._shaft_seat if CARRIER in self.shafts else self.front_bore

    @property
    def _shaft_seat(self) -> Bound:
        """0 if the carrier's shaft is too thick, and so in one piece with its cheek."""
        size, row = self.shafts[CARRIER]
        return Bound(np.where(size / 2 + self.pin > self.distance, 0.0, size), row)

    def _to_satellite(self, radius: Array, sliding: Array | bool, span: Array | float = 0.0) -> Array:
        """Return how far a post's center is from the nearest pin, or from a satellite's way in between the posts."""
        half = (least_angle(self.train) - np.radians(span)) / 2
        along, across = radius * np.cos(half) - self.distance, radius * np.sin(half)
        return np.hypot(np.where(sliding, np.minimum(along, 0), along), across)

    @property
    def _edge(self) -> Array:
        """The radius up to which a post may reach."""
        return (self.outside.size - self.step) / 2

    def _thickest_post(self, sliding: bool) -> _Post:
        """Try circles from the cheeks' bores to their edge. Half the center distance is thick enough."""
        inner, outer = (np.fmax(self.front_bore.size, self.rear_bore.size) + self.step) / 2, self._edge
        radii = rounded_down(outer + (inner - outer) * _TRIED_CIRCLES, self.step / 2)
        beside = self._to_satellite(radii, sliding) - self.satellite_tip.size - self.gap
        beside = np.minimum(beside, radii * np.sin(least_angle(self.train) / 2) - self.step / 4)  # the next post
        room = np.minimum(np.minimum(radii - inner, outer - radii), np.minimum(beside, self.distance / 4))
        best = np.nan_to_num(room, nan=-np.inf).argmax(axis=0), np.arange(len(inner))
        return _Post(radii[best], np.maximum(rounded_down(2 * room[best], self.step), 0.0), np.zeros(len(inner)))

    def _strongest_web(self, thickest: Array, sliding: bool) -> _Post:
        """Try each thickness at the cheeks' edge, where the gap is the widest, with ends that just clear the tips."""
        given, a = self.given, self.distance
        diameter = np.where(
            np.isnan(given.post_span), rounded_down(thickest * _TRIED_WEBS, self.step), given.post_diameter
        )
        radius, clear = (
            rounded_down(self._edge - diameter / 2, self.step / 2),
            self.satellite_tip.size + self.gap + diameter / 2,
        )
        from_the_pin = np.arccos(np.clip((radius**2 + a**2 - clear**2) / (2 * radius * a), -1, 1))
        if sliding:  # beyond the pin, the satellite's way in is the nearer
            from_the_pin = np.where(radius**2 - clear**2 > a**2, np.arcsin(np.minimum(clear / radius, 1)), from_the_pin)
        span = rounded_down(np.degrees(least_angle(self.train) - 2 * from_the_pin), 1.0)
        webs = _Post(
            radius, diameter, np.where((span > 0) & (diameter <= thickest), np.fmin(span, given.post_span), np.nan)
        )
        best = np.nan_to_num(webs.section_modulus).argmax(axis=0), np.arange(len(a))
        return _Post(*(size[best] for size in webs))

    @cached_property
    def _couple(self) -> Array:
        """The torque N a M_t / l with which tilted satellites turn the cheeks against each other, over the output's."""
        mounting, running = self.mounted.mounting, self.mounted.running
        on_a_pin = np.abs(mounting.satellite.forces.moment.real) / mounting.span
        return self.train.setup.satellites * self.distance * on_a_pin / 1000 / running.torque_per_force

    @cached_property
    def _post_torque(self) -> Array:
        """The posts bring half the carrier's torque from the far cheek, and hold the satellites' couple."""
        own = self.torques[CARRIER] / 2 + self.train.setup.duty.k_a * self.torque * self._couple
        return common(own, self.numbers).size

    def _needed_modulus(self, radius: Array) -> Array:
        """Each post is held at both ends: σ = (F l/2) / W."""
        force = 1000 * self._post_torque / (self.train.setup.satellites * radius)
        return force * self.room.size / 2 / POST_STRESS

    def _holds(self, post: _Post) -> Array:
        """What is given is not rated, and only has to fit."""
        given = self.given
        strong = ~(post.section_modulus < self._needed_modulus(post.radius)) & (post.diameter >= 2 * self.step)
        as_given = (post.diameter >= given.post_diameter) & (post.span == np.nan_to_num(given.post_span))
        return np.where(np.isnan(given.post_diameter), strong, as_given) & np.isfinite(post.span)

    @cached_property
    def _forms(self) -> tuple[_Post, ...]:
        """The simplest first: round posts and then webs, each in a closed carrier and then in a split one."""
        closed, split = self._thickest_post(sliding=True), self._thickest_post(sliding=False)
        return closed, split, self._strongest_web(closed.diameter, True), self._strongest_web(split.diameter, False)

    @cached_property
    def _form(self) -> Array:
        """The place of the first form that holds, and else that of the thickest round post."""
        return np.select(list(map(self._holds, self._forms)), list(range(len(self._forms))), 1)

    @property
    def split(self) -> Array:
        return self._form % 2 == 1

    @cached_property
    def posts(self) -> Posts:
        post = _Post(*np.choose(self._form, self._forms))
        round_post = _Post(*np.choose(self._form % 2, self._forms))
        unless_weak = np.where(self._holds(post), 0.0, np.nan)
        return Posts(
            radius=post.radius + unless_weak,
            diameter=np.fmin(post.diameter, self.given.post_diameter) + unless_weak,
            span=post.span + unless_weak,
            thickest=round_post.diameter,
            needed=rounded_up(np.cbrt(32 / math.pi * self._needed_modulus(round_post.radius)), 0.1),
        )

    @cached_property
    def radial_gaps(self) -> Gaps:
        posts, sun, ring = self.posts, self._sun_tip, self._ring_tip
        beside = self._to_satellite(posts.radius, ~self.split, posts.span) - self.train.satellite_tip
        return Gaps(
            outer=ring - self.outside.size / 2,
            sun=self.front_bore.size / 2 - sun if self.train.topology.suns else None,
            posts=np.min([beside, posts.radius - sun, ring - posts.radius], axis=0) - posts.diameter / 2,
        )

    @property
    def compliance(self) -> Array:
        """Each post yields by δ = F (l³/12EI + l/κGA)."""
        post, room = _Post(*self.posts[:3]), self.room.size
        chord = 2 * post.radius * np.sin(np.radians(post.span) / 2)
        second_moment = post.section_modulus * (chord + post.diameter) / 2
        area = post.diameter * (chord + math.pi / 4 * post.diameter)
        per_force = room**3 / (12 * ELASTIC_MODULUS * second_moment) + room / (SHEAR_RIGIDITY * area)
        arms = self.train.torque_arms
        share = np.abs(arms[CARRIER] / arms[self.train.drive.output]) / 2 + self._couple
        return 1000 * per_force * share**2 / (self.train.setup.satellites * post.radius**2)

    @property
    def joint(self) -> Body:
        """A web is its two round ends, and a sector of a tube between them."""
        posts, count = self.posts, self.train.setup.satellites
        ends = hollow_cylinder(posts.diameter, 0.0, self.room.size).around(posts.radius, count)
        as_a_tube = self.room.size * count * posts.span / 360
        return ends + hollow_cylinder(2 * posts.radius + posts.diameter, 2 * posts.radius - posts.diameter, as_a_tube)

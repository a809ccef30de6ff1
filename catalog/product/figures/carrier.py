"""The sizes of a carrier, and what each stage in it gains from them."""

from dataclasses import dataclass
from functools import reduce
from typing import Generic

import numpy as np

from catalog.gearbox.carrier import Bound, Carriers, common
from catalog.gearbox.frame.needs import FrameTorques
from catalog.gearbox.masses import Masses
from catalog.gearbox.oil_ring import oil_volume
from catalog.geometry.arrays import Array
from catalog.product.figures.views import V
from catalog.trains.assembly import center_tolerance
from catalog.trains.topology import CARRIER, FIRST, SATELLITE, SECOND

SHAFTS = {FIRST: "sun_shaft", SECOND: "second_shaft", CARRIER: "carrier_shaft"}  # the key of each member's


@dataclass(frozen=True)
class CarrierSizes(Generic[V]):
    pin_circle: V
    pin_diameter: V
    room: V
    satellite_length: V
    cheek: V
    cavity: V
    outside_diameter: V
    front_bore: V
    rear_bore: V
    post_diameter: V
    sun_shaft: V
    second_shaft: V
    carrier_shaft: V
    sun_shaft_torque: V
    second_shaft_torque: V
    carrier_shaft_torque: V
    largest_satellite: V
    largest_sun: V
    least_ring: V
    overall_length: V
    post_circle: V
    post_span: V
    post_room: V
    post_needed: V
    pin_wall: V
    running_gap: V
    washer_outside: V
    mass_pin: V
    mass_carrier: V
    bearing_outside: V
    bearing_width: V
    bearing_count: V
    pin_position: V


@dataclass(frozen=True)
class WheelSeat(Generic[V]):
    """A ring has none of the sizes, and a satellite only its bore."""

    mass_finished: V
    finished_bore: V | None = None
    spline_reach: V | None = None
    neck: V | None = None
    neck_needed: V | None = None


@dataclass(frozen=True)
class InCarrier(Generic[V]):
    gap_end: V
    gap_outer: V
    gap_sun: V
    gap_posts: V
    torque_highest: V
    frame_torque: V
    frame_peak: V
    oil_volume: V
    washer_thickness: V
    mass_assembly: V
    inertia_assembly: V
    stiffness_assembly: V
    length: V
    outside_diameter: V
    wheels: dict[int, WheelSeat[V]]


def common_sizes(design: Carriers) -> dict[str, Bound]:
    """Return by their keys the sizes that one of a carrier's variants sets for all."""
    post_gaps = design.absent.size if design.radial_gaps.posts is None else design.radial_gaps.posts
    return {
        "pin_diameter": design.pin_diameter,
        "room": design.room,
        "satellite_length": common(design.train.satellite_length, design.numbers),
        "cheek": design.cheek,
        "cavity": design.cavity,
        "outside_diameter": design.outside,
        "front_bore": design.front_bore,
        "rear_bore": design.rear_bore,
        "post_diameter": Bound(design.posts.diameter, common(post_gaps, design.numbers, highest=False).row),
        **{key: design.shafts.get(member, design.absent) for member, key in SHAFTS.items()},
    }


def carrier_sizes(masses: Masses) -> CarrierSizes[Array]:
    design, train, bearings = masses.carriers, masses.carriers.train, masses.carriers.mounted.mounting.bearings
    torques = {member: design.shaft_torques.get(member, design.absent).size for member in SHAFTS}
    suns = [2 * train.wheels[number].r_a for number in train.topology.suns]
    rings = [-2 * train.wheels[number].r_a for number in train.topology.rings]
    return CarrierSizes(
        pin_circle=2 * design.distance,
        **{key: bound.size for key, bound in common_sizes(design).items()},
        sun_shaft_torque=torques[FIRST],
        second_shaft_torque=torques[SECOND],
        carrier_shaft_torque=torques[CARRIER],
        largest_satellite=2 * design.satellite_tip.size,
        largest_sun=common(reduce(np.fmax, suns, design.absent.size), design.numbers).size,
        least_ring=common(reduce(np.fmin, rings, design.absent.size), design.numbers, highest=False).size,
        overall_length=design.length,
        post_circle=2 * design.posts.radius,
        post_span=np.where(design.posts.span > 0, design.posts.span, np.nan),
        post_room=design.posts.thickest,
        post_needed=design.posts.needed,
        pin_wall=design.wall,
        running_gap=design.gap,
        washer_outside=design.washer,
        mass_pin=masses.pin.mass,
        mass_carrier=masses.carrier.mass,
        bearing_outside=bearings.single.outside,
        bearing_width=bearings.single.width,
        bearing_count=bearings.count,
        pin_position=2 * center_tolerance(train),
    )


def in_carrier(masses: Masses, for_the_frame: FrameTorques) -> InCarrier[Array]:
    """Return the figures of each stage. Without a drawn carrier, its outer sizes are those of its wheels."""
    design, train, nothing = masses.carriers, masses.carriers.train, masses.carriers.absent.size
    outer, sun, posts = (nothing if gap is None else gap for gap in design.radial_gaps)
    return InCarrier(
        gap_end=design.end_gap,
        gap_outer=outer,
        gap_sun=sun,
        gap_posts=posts,
        torque_highest=design.torque,
        **for_the_frame._asdict(),
        oil_volume=oil_volume(design),
        washer_thickness=masses.washer_thickness,
        mass_assembly=masses.whole.mass,
        inertia_assembly=1e4 * masses.whole.inertia,
        stiffness_assembly=design.stiffness,
        length=np.where(np.isnan(design.length), train.satellite_length, design.length),
        outside_diameter=np.maximum(train.size, np.where(design.complete, design.outside.size, 0)),
        wheels={number: _seat(masses, member) for number, member in train.topology.member_of.items()},
    )


def _seat(masses: Masses, member: int) -> WheelSeat[Array]:
    design, mass = masses.carriers, masses.wheels[masses.carriers.train.topology.parts[member]].mass
    if member == SATELLITE:
        return WheelSeat(mass, finished_bore=design.mounted.mounting.bearings.single.outside + 0 * design.distance)
    if hub := design.hubs.get(member):
        return WheelSeat(
            mass, finished_bore=hub.bore, spline_reach=hub.reach, neck=hub.neck, neck_needed=hub.neck_needed
        )
    return WheelSeat(mass)

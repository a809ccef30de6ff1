"""Mass and inertia of the parts as they are drawn: bored wheels, washers, pins and carrier; no bearings or shafts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.gearbox.bodies import Body, hollow_cylinder, train_body, wheel_bodies
from catalog.gearbox.carrier import Carriers
from catalog.geometry.arrays import Array
from catalog.trains.topology import SATELLITE

END_PLAY = 0.2  # mm, of a satellite between its washers


@dataclass(frozen=True)
class Masses:
    carriers: Carriers

    @cached_property
    def wheels(self) -> dict[int, Body]:
        """By number; NaN without a carrier. A sun in one piece with its shaft counts without the shaft."""
        design = self.carriers
        bores = {member: np.nan_to_num(hub.bore) for member, hub in design.hubs.items()}
        bores[SATELLITE] = design.mounted.mounting.bearings.single.outside
        undrawn = Body(0 * design.length, 0 * design.length)
        return {number: body + undrawn for number, body in wheel_bodies(design.train, bores).items()}

    @property
    def washer_thickness(self) -> Array:
        return np.round(self.carriers.end_gap - END_PLAY / 2, 6)

    @cached_property
    def washer(self) -> Body:
        return hollow_cylinder(self.carriers.washer, self.carriers.pin, self.washer_thickness)

    @cached_property
    def pin(self) -> Body:
        return hollow_cylinder(self.carriers.pin, 0.0, self.carriers.length)

    @cached_property
    def carrier(self) -> Body:
        design, count = self.carriers, self.carriers.train.setup.satellites
        cheek = np.where(design.complete, design.cheek.size, np.nan)
        front, rear = (
            hollow_cylinder(design.outside.size, bore.size, cheek) for bore in (design.front_bore, design.rear_bore)
        )
        pin_bores = hollow_cylinder(design.pin, 0.0, cheek).around(design.distance, -2 * count)  # steel taken away
        return front + rear + design.joint + pin_bores

    @cached_property
    def whole(self) -> Body:
        """The inertia is that at the input."""
        train = self.carriers.train
        pins = (self.pin + self.washer + self.washer).around(self.carriers.distance, train.setup.satellites)
        return train_body(train, self.wheels, self.carrier + pins)

"""What a frame must know of a stage: its outer sizes, how its shafts enter it, and its loads. Lengths are in mm."""

from typing import NamedTuple

import numpy as np

from catalog.gearbox.carrier import Carriers
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame.items import shaft_compliance
from catalog.gearbox.frame.joints import Spline
from catalog.geometry.arrays import Array
from catalog.trains.topology import CARRIER, FIRST, SATELLITE, SECOND, Drive, Topology


class Stub(NamedTuple):
    """The part of a member's shaft that lies inside its stage. With a `grip` of 0, the two are one piece."""

    diameter: float
    depth: float  # from the stage's face to the far side of the member
    grip: float  # the length of the spline
    passage: float  # the most that its spline may reach; for a sun, the bore of the cheek on the way
    neck: float  # of a sun in one piece with its shaft; else 0

    @property
    def reach(self) -> float:
        """How far the frame's own part goes in."""
        return self.depth if self.grip else 0.0

    @property
    def spline(self) -> Spline | None:
        return Spline.on_core(self.diameter, self.grip, self.passage) if self.grip else None

    @property
    def compliance(self) -> float:
        """That of the neck, in rad/(N·mm)."""
        return shaft_compliance(self.neck, self.depth) if self.neck else 0.0


class Bay(NamedTuple):
    """One stage, as its frame sees it."""

    length: float
    carrier: float  # its outside diameter
    face_width: float
    front: Stub
    rear: Stub


def rear_member(topology: Topology, drive: Drive) -> int | None:
    """Return the member whose shaft leaves at the rear, as the first sun's does at the front.

    None if the drive has no such two shafts, and so no frame.
    """
    if casing_of(topology).is_the_carrier:
        return SECOND if (drive.input, drive.fixed) == (CARRIER, FIRST) and not topology.rings else None
    others = {drive.input, drive.output} - {FIRST}
    return others.pop() if len(others) == 1 and SATELLITE not in others and topology.rings else None


def bays_of(design: Carriers) -> list[Bay | None]:
    """Return one for each stage of a batch that can have a frame."""
    train = design.train
    if rear_member(train.topology, train.drive) is None:
        return [None] * len(train)
    rear = _sun_stub(design, SECOND, design.rear_bore.size) if SECOND in design.hubs else _carrier_stub(design)
    sizes = [
        design.length,
        design.outside.size,
        train.face_width,
        *_sun_stub(design, FIRST, design.front_bore.size),
        *rear,
    ]
    table = np.round(sizes, 6)
    # A neck of no thickness is that of a sun whose root reaches its axis.
    usable = design.complete & np.isfinite(table).all(axis=0) & (table >= 0).all(axis=0)
    return [
        Bay(length=row[0], carrier=row[1], face_width=row[2], front=Stub(*row[3:8]), rear=Stub(*row[8:]))
        if has
        else None
        for row, has in zip(table.T.tolist(), usable.tolist(), strict=True)
    ]


def _sun_stub(design: Carriers, member: int, passage: Array) -> list[Array]:
    train, neck = design.train, design.hubs[member].neck
    depth = (design.length - train.satellite_length) / 2 + np.where(np.isnan(neck), 1, 0.5) * train.face_width
    return [
        design.shafts[member].size,
        depth,
        np.where(np.isnan(neck), train.face_width, 0),
        passage,
        np.nan_to_num(neck),
    ]


def _carrier_stub(design: Carriers) -> list[Array]:
    shaft, cheek = design.shafts[CARRIER].size, design.cheek.size
    halfway_to_the_pins = shaft / 2 + design.distance - design.pin / 2
    return [shaft, cheek, np.where(design.rear_bore.size > 0, cheek, 0), halfway_to_the_pins, 0 * shaft]

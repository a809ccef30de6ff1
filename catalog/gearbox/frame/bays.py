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
    ring_depth: float  # from its rear face to the front of its last plane
    front: Stub
    rear: Stub


class Exits(NamedTuple):
    """The members whose shafts leave a frame at its front and at its rear, and that whose torque its flanges hold."""

    front: int
    rear: int
    flange: int
    bell: bool = False  # whether the rear one is a ring, which turns in a bell


def exits_of(topology: Topology, drive: Drive) -> Exits | None:
    """Return None if the drive has no such two shafts, and so no frame."""
    if casing_of(topology).is_the_carrier:
        fits = (drive.input, drive.fixed) == (CARRIER, FIRST) and not topology.rings
        return Exits(FIRST, SECOND, flange=CARRIER) if fits else None
    front = FIRST if topology.suns else CARRIER
    others = {drive.input, drive.output} - {front}
    if len(others) > 1 or SATELLITE in others or not topology.rings:
        return None
    rear = others.pop()
    # Between a sun and a ring, no member has more torque than the carrier.
    return Exits(front, rear, flange=drive.fixed if len(topology.rings) > 1 else CARRIER, bell=rear != CARRIER)


def bays_of(design: Carriers) -> list[Bay | None]:
    """Return one for each stage of a batch that can have a frame."""
    train = design.train
    if (exits := exits_of(train.topology, train.drive)) is None:
        return [None] * len(train)
    sizes = [
        design.length,
        design.outside.size,
        (design.length - train.satellite_length) / 2 + train.plane_widths[-1],
        *_stub(design, exits.front, design.front_bore.size),
        *_stub(design, exits.rear, design.rear_bore.size),
    ]
    table = np.round(sizes, 6)
    # A neck of no thickness is that of a sun whose root reaches its axis.
    usable = design.complete & np.isfinite(table).all(axis=0) & (table >= 0).all(axis=0)
    return [
        Bay(length=row[0], carrier=row[1], ring_depth=row[2], front=Stub(*row[3:8]), rear=Stub(*row[8:]))
        if has
        else None
        for row, has in zip(table.T.tolist(), usable.tolist(), strict=True)
    ]


def _stub(design: Carriers, member: int, bore: Array) -> list[Array]:
    """Return the sizes of a `Stub` that enters through a cheek's bore. A ring has none."""
    if member not in design.shafts:
        return [0 * bore] * len(Stub._fields)
    return _carrier_stub(design, bore) if member == CARRIER else _sun_stub(design, member, bore)


def _sun_stub(design: Carriers, member: int, passage: Array) -> list[Array]:
    train, neck = design.train, design.hubs[member].neck
    width = train.width(train.topology.parts[member])
    depth = (design.length - train.satellite_length) / 2 + np.where(np.isnan(neck), 1, 0.5) * width
    return [
        design.shafts[member].size,
        depth,
        np.where(np.isnan(neck), width, 0),
        passage,
        np.nan_to_num(neck),
    ]


def _carrier_stub(design: Carriers, bore: Array) -> list[Array]:
    shaft, cheek = design.shafts[CARRIER].size, design.cheek.size
    halfway_to_the_pins = shaft / 2 + design.distance - design.pin / 2
    return [shaft, cheek, np.where(bore > 0, cheek, 0), halfway_to_the_pins, 0 * shaft]

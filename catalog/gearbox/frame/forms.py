"""The two forms of frame: a housing that stands, and a drum that turns on the shafts of its suns. Lengths are in mm.

Places on a gearbox's axis run from the front face of its first stage toward the rear.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from catalog.gearbox.frame import items
from catalog.gearbox.frame.bays import Bay, Exits, Stub
from catalog.gearbox.frame.ends import PILOT, End, Inboard, Socket
from catalog.gearbox.frame.items import Cut, Item, Owner, PartKind, Piece, Seat
from catalog.gearbox.frame.joints import Bolts
from catalog.gearbox.frame.standards import rounded
from catalog.geometry.turned import Turned
from catalog.settings.frame import GivenEnd, GivenEnds
from catalog.text import Text
from catalog.trains.topology import CARRIER, FIRST, SECOND, Drive

_COVER_SEAT = Text("Seat of the cover")


class Side(NamedTuple):
    """An end of the frame in its place: its own axis starts at `origin`, and runs forward (1) or back (−1)."""

    end: End
    owner: Owner
    origin: float
    direction: int

    def at(self, place: float) -> float:
        return self.origin + self.direction * place


class Mount(NamedTuple):
    """The flange by which the gearbox is fixed to the machine. `face` is a place on the axis of its own end."""

    bolts: Bolts
    pilot: float
    pilot_length: float
    face: float


@dataclass(frozen=True)
class Frame(ABC):
    """All that the gearboxes of one size have in common."""

    drive: Drive
    exits: Exits
    front: End
    rear: End
    gap: float  # the running clearance

    turns: ClassVar[bool] = False  # whether its shell is the carrier, and turns with the input

    @property
    def input_form(self) -> str:
        """As a series file spells it."""
        return "motor" if self.other.motor else "shaft"

    @property
    def has_tapered_bearings(self) -> bool:
        return bool(self.front.bearing.tapered or self.rear.bearing.tapered)

    @property
    def as_given(self) -> GivenEnds:
        """What a variant must give to get these two ends, whatever their ratings become."""
        ends = (self.output, self.other)
        return GivenEnds(*(GivenEnd(end.diameter, end.bearing.bore, end.bearing_kind) for end in ends))

    @property
    def input_place(self) -> float:
        """Where the buyer's drive begins, on the axis of the end that is not the output."""
        return self.other.tip

    @property
    def output_is_in_front(self) -> bool:
        return self.drive.output == self.exits.front

    @property
    def output(self) -> End:
        return self.front if self.output_is_in_front else self.rear

    @property
    def other(self) -> End:
        """The end that is not the output."""
        return self.rear if self.output_is_in_front else self.front

    @property
    @abstractmethod
    def body(self) -> float:
        """The outside diameter around the gears."""

    @property
    @abstractmethod
    def mount(self) -> Mount: ...

    @property
    def ring_seat(self) -> float | None:
        """The outside diameter to which its rings are made; of two rings, that of the one which turns."""
        return None

    def seat_of(self, ring: int) -> float | None:
        """Return the outside diameter to which the ring that is this member is made."""
        return None

    @property
    def pulley(self) -> float | None:
        """The diameter of the one at its input."""
        return None

    @abstractmethod
    def offsets(self, bays: Sequence[Bay]) -> list[float]:
        """Return the place of each stage's front face."""

    @abstractmethod
    def sides(self, bays: Sequence[Bay]) -> tuple[Side, Side]:
        """Return the front and the rear."""

    @abstractmethod
    def pieces(self, bays: Sequence[Bay]) -> Iterator[Piece]: ...

    @abstractmethod
    def stubs(self, bays: Sequence[Bay]) -> list[tuple[Owner, Stub]]:
        """Return the stages' own shafts that carry torque."""

    @abstractmethod
    def flanges(self, stages: int) -> list[tuple[Owner, Bolts]]:
        """Return the bolted joints of the shell, each with the member whose torque it holds."""


def _plug(stub: Stub, floats: bool = False) -> Inboard:
    """Return the spline with which a shaft reaches into a carrier or a sun. Without one, the two are one piece."""
    cuts = (Cut.splined(replace(stub.spline, floats=floats), -stub.reach),) if stub.spline else ()
    return Inboard(-stub.reach, [(0.0, stub.diameter)], [], cuts, grip=stub.grip, integral=not stub.grip)


@dataclass(frozen=True)
class StandingFrame(Frame):
    """A cup holds the rings, the output's bearings and the mounting flange. A cover closes it at the input.

    Every stage has a bay of one length, and stands at its rear. A ring that turns does so in a bell.
    """

    rings: float  # the largest one's least outside diameter
    longest: float  # stage
    torque: float  # N·m, that the mounting flange must hold
    cover_torque: float

    @staticmethod
    def end_wall(rings: float) -> float:
        return rounded(0.04 * rings + 1.5)

    @property
    def _wall(self) -> float:
        """With it, a ring is as stiff as one that may stand free."""
        return rounded(max(0.025 * self.rings, 1.5))

    @property
    def _carrier_stands(self) -> bool:
        return self.drive.fixed == CARRIER

    @cached_property
    def ring_seat(self) -> float:
        """The output's bearing passes through it, and the cover has a wall around its own."""
        return rounded(max(self.rings, self.output.widest_bore, self.other.widest_bore + 2 * self._wall))

    @property
    def _bore(self) -> float:
        return rounded(self.ring_seat + 2 * (self._wall + self.gap)) if self.exits.bell else self.ring_seat

    def seat_of(self, ring: int) -> float:
        return self._bore if ring == self.drive.fixed else self.ring_seat

    @cached_property
    def body(self) -> float:
        return max(rounded(self._bore + 2 * self._wall), self.front.nose, self.rear.nose)

    @cached_property
    def mount(self) -> Mount:
        wall, step = self.end_wall(self.rings), 5 if self.body >= 50 else 1
        pilot, length = max(step * math.floor(0.85 * self.body / step), self.output.nose), rounded(0.4 * wall)
        return Mount(Bolts.around(self.body, self.torque), pilot, length, face=self.gap + wall - length)

    @cached_property
    def _cover_bolts(self) -> Bolts:
        return Bolts.around(self.body, self.cover_torque)

    @cached_property
    def _bay(self) -> float:
        """It leaves room for the mounting screws between the two flanges."""
        mounting = self.mount.bolts
        return max(self.longest, rounded(mounting.thickness + self._cover_bolts.thickness + 2.5 * mounting.size))

    @property
    def _socket(self) -> Socket:
        assert self.front.socket is not None
        return self.front.socket

    @property
    def _bell(self) -> float:
        """What it adds to the length."""
        return self.gap + self.end_wall(self.rings) if self.exits.bell else 0.0

    def offsets(self, bays: Sequence[Bay]) -> list[float]:
        pitch = self._bay + self._socket.floor + self._socket.spline.length + self.gap
        return [round(bays[0].length + place * pitch - bay.length, 6) for place, bay in enumerate(bays)]

    def sides(self, bays: Sequence[Bay]) -> tuple[Side, Side]:
        rear = (len(bays) - 1, self.exits.rear)
        return (
            Side(self.front, (0, self.exits.front), origin=bays[0].length - self._bay, direction=-1),
            Side(self.rear, rear, origin=self.offsets(bays)[-1] + bays[-1].length + self._bell, direction=1),
        )

    def stubs(self, bays: Sequence[Bay]) -> list[tuple[Owner, Stub]]:
        carriers = [] if self.exits.bell else [((place, CARRIER), bay.rear) for place, bay in enumerate(bays)]
        return [((place, self.exits.front), bay.front) for place, bay in enumerate(bays)] + carriers

    def flanges(self, stages: int) -> list[tuple[Owner, Bolts]]:
        """The cover holds a motor, or a fixed carrier."""
        held = CARRIER if self._carrier_stands else self.drive.input
        return [((stages - 1, self.exits.flange), self.mount.bolts), ((0, held), self._cover_bolts)]

    def pieces(self, bays: Sequence[Bay]) -> Iterator[Piece]:
        front, rear = self.sides(bays)
        inboard = self._bell_of(bays[-1]) if self.exits.bell else _plug(bays[-1].rear)
        for side, inside in ((front, None), (rear, inboard)):
            is_output = side.owner[1] == self.drive.output
            shell = self._cup(rear.origin - front.origin) if is_output else self._cover()
            own = side.end.pieces(items.OUTPUT_SHAFT if is_output else items.INPUT_SHAFT, side.owner, inside, None)
            yield from (piece.moved(side.origin, side.direction) for piece in (shell, *own))
        yield items.fasteners(self._cover_bolts)
        for place, (bay, offset) in enumerate(zip(bays, self.offsets(bays), strict=True)):
            yield self._floating_shaft(bay, place).moved(offset + bay.length - self._bay, -1)
            if place < len(bays) - 1:
                yield self._coupling(bay, place).moved(offset + bay.length, 1)
        if self._carrier_stands:
            seat = Turned.tube(bays[0].carrier, self._bay - bays[0].length + self.gap, bays[0].front.passage)
            yield Piece(Item(items.CARRIER_SEAT, seat)).moved(0.0, -1)

    def _cup(self, inner_length: float) -> Piece:
        end, (bolts, pilot, length, face), cover = self.output, self.mount, self._cover_bolts
        start = -(inner_length + self.gap + length)
        outside = [
            (start + cover.thickness, cover.flange),
            (face - bolts.thickness, self.body),
            (face, bolts.flange),
            (face + length, pilot),
            (end.nose_end, end.nose),
        ]
        holes = [cover.holes(start + cover.thickness), bolts.holes(face)]
        body = Turned.of(start, outside, [(self.gap, self._bore), *end.nose_bores], holes)
        bore = Seat(_COVER_SEAT if self._carrier_stands else Text("Seat of the rings and the cover"), self._bore, "H7")
        seats = (bore, end.nose_seat(turning=False), Seat(PILOT, pilot, "h7"))
        return Piece(Item(items.HOUSING, body, seats, bolts=(cover, bolts)), start)

    def _cover(self) -> Piece:
        end, bolts, spigot = self.other, self._cover_bolts, self.gap + self.mount.pilot_length
        face = spigot + bolts.thickness
        outside = [(spigot, self._bore), (face, bolts.flange), (end.nose_end, end.nose)]
        body = Turned.of(self.gap, outside, end.nose_bores, [bolts.holes(face)])
        seats = [Seat(_COVER_SEAT, self._bore, "h6"), end.nose_seat(turning=False)]
        seats += [Seat(Text("Seat of the motor flange"), end.nose, "p6")] if end.motor else []
        return Piece(Item(items.COVER, body, tuple(seats), bolts=(bolts,)), self.gap)

    def _bell_of(self, bay: Bay) -> Inboard:
        start, wall = -self._bell - bay.ring_depth, self.end_wall(self.rings)
        seat = Seat(Text("Seat of the ring"), self.ring_seat, "H7")
        return Inboard(start, [(0.0, self.ring_seat + 2 * self._wall)], [(-wall, self.ring_seat)], seats=(seat,))

    def _floating_shaft(self, bay: Bay, place: int) -> Piece:
        """It reaches from the sun, or else from the carrier, to a socket in front of the bay."""
        stub, head = bay.front, self._socket.spline
        start, end = bay.length - self._bay - stub.reach, self.gap + head.length
        body = Turned.of(start, [(self.gap, stub.diameter), (end, self._socket.bore)])
        cuts = (*(cut.moved(stub.reach) for cut in _plug(stub).cuts), Cut.splined(head, self.gap).moved(-start))
        kind = items.CARRIER_SHAFT if self.exits.front == CARRIER else items.SUN_SHAFT
        item = Item(kind, body, cuts=cuts, integral=not stub.grip)
        return Piece(item, start, (place, self.exits.front), twisted=(stub.grip / 2, body.length - head.length / 2))

    def _coupling(self, bay: Bay, place: int) -> Piece:
        socket, plug = self._socket, _plug(bay.rear)
        end = socket.floor + socket.spline.length
        body = Turned.of(plug.start, [*plug.outside, (end, socket.outside)], [(socket.floor, 0.0), (end, socket.bore)])
        cuts = (*plug.cuts, Cut.splined(socket.spline, socket.floor, in_a_bore=True))
        item = Item(items.COUPLING, body, cuts=tuple(cut.moved(-plug.start) for cut in cuts), integral=plug.integral)
        return Piece(
            item, plug.start, (place, CARRIER), twisted=(plug.grip / 2, body.length - socket.spline.length / 2)
        )


@dataclass(frozen=True)
class DrumFrame(Frame):
    """A hub on each cheek of the carrier runs on the shaft of a sun. The front hub takes the drive.

    The shaft of the fixed sun ends in the mounting flange, and carries the whole gearbox. The suns float on splines.
    """

    diameter: float  # of the carrier
    torque: float  # N·m, at the input
    has_pulley: bool

    turns: ClassVar[bool] = True

    @property
    def input_form(self) -> str:
        return "pulley" if self.has_pulley else "coupling"

    @property
    def input_place(self) -> float:
        return self.front.nose_end

    @property
    def body(self) -> float:
        return self.diameter

    @property
    def mount(self) -> Mount:
        end = self.front
        assert end.bolts is not None
        return Mount(end.bolts, end.pilot, end.pilot_length, face=end.tip - end.pilot_length)

    @staticmethod
    def pulley_for(carrier: float, nose: float) -> float:
        """Return the diameter of a pulley on a hub."""
        return rounded(max(0.6 * carrier, 1.25 * nose))

    @property
    def pulley(self) -> float | None:
        return self.pulley_for(self.diameter, self.front.nose) if self.has_pulley else None

    @property
    def pulley_width(self) -> float:
        return rounded(min(0.25 * (self.pulley or 0), 0.5 * self.front.nose_end))

    @cached_property
    def drive_bolts(self) -> Bolts:
        """Those of the front hub: to the cheek, and in the same pattern to a coupling."""
        return self._hub_bolts(self.front)

    def _hub_bolts(self, end: End) -> Bolts:
        """They also hold the hub against tipping, so they are no thinner than a tenth of its shaft."""
        return Bolts.around(end.nose, self.torque, least_size=end.bearing.bore / 10)

    @property
    def drive_face(self) -> float:
        """Where a coupling lies against the front hub, whose nose centers it."""
        return self.front.nose_end - rounded(self.drive_bolts.thickness / 2)

    def offsets(self, bays: Sequence[Bay]) -> list[float]:
        return [0.0]

    def sides(self, bays: Sequence[Bay]) -> tuple[Side, Side]:
        return Side(self.front, (0, FIRST), 0.0, -1), Side(self.rear, (0, SECOND), bays[0].length, 1)

    def stubs(self, bays: Sequence[Bay]) -> list[tuple[Owner, Stub]]:
        return [((0, FIRST), bays[0].front), ((0, SECOND), bays[0].rear)]

    def flanges(self, stages: int) -> list[tuple[Owner, Bolts]]:
        return [((0, CARRIER), self.drive_bolts)]

    def pieces(self, bays: Sequence[Bay]) -> Iterator[Piece]:
        front, rear = self.sides(bays)
        yield from self._at(front, items.FIXED_SHAFT, bays[0].front, self.drive_bolts)
        yield from self._at(rear, items.OUTPUT_SHAFT, bays[0].rear, self._hub_bolts(self.rear))

    def _at(self, side: Side, kind: PartKind, stub: Stub, bolts: Bolts) -> Iterator[Piece]:
        own = side.end.pieces(kind, side.owner, _plug(stub, floats=True), (0, CARRIER))
        hub = Piece(self._hub(side.end, bolts, driven=side.direction < 0), owner=(0, CARRIER))
        yield from (piece.moved(side.origin, side.direction) for piece in (hub, *own))
        yield items.fasteners(bolts)

    def _hub(self, end: End, bolts: Bolts, driven: bool) -> Item:
        outside, holes = [(bolts.thickness, bolts.flange)], [bolts.holes(bolts.thickness)]
        seats = [end.nose_seat(turning=True)]
        if driven and self.pulley:
            outside += [(end.nose_end - self.pulley_width, end.nose), (end.nose_end, self.pulley)]
        elif driven:
            outside += [(self.drive_face - bolts.thickness, end.nose), (self.drive_face, bolts.flange)]
            holes.append(bolts.holes(self.drive_face))
            seats.append(Seat(Text("Pilot of the coupling"), end.nose, "h7"))
        body = Turned.of(0.0, [*outside, (end.nose_end, end.nose)], end.nose_bores, holes)
        return Item(items.HUB, body, tuple(seats), bolts=(bolts,))

"""One end of a gearbox: a shaft in two main bearings, its seal, and the part that the buyer connects to.

Places are in mm outward from the stages. There follow a collar or a socket, the inner bearing, a spacer, the outer
bearing, a retaining ring, the seal and the shaft end. The nose is the part of the housing around them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catalog.gearbox.frame import items, standards
from catalog.gearbox.frame.items import Cut, Item, Joint, Owner, PartKind, Piece, Seat
from catalog.gearbox.frame.joints import Bolts, Key, Spline
from catalog.gearbox.frame.main_bearings import MainBearing
from catalog.gearbox.frame.shaft_strength import FILLET, GROOVE, KEYWAY, SHOULDER, Notch
from catalog.gearbox.frame.standards import rounded
from catalog.gearbox.shafts import torsion_capacity
from catalog.geometry.motors import Motor
from catalog.geometry.turned import Holes, Turned
from catalog.rating.materials import DENSITY
from catalog.text import Text

Steps = list[tuple[float, float]]  # (end, diameter)

KEYED, SPLINED, FLANGED, MOTOR = "keyed", "spline", "flange", "motor"
PILOT = Text("Pilot")
_ONE_KEY_UP_TO = 50  # mm; a thicker shaft end may have two
_BEARING_SEAT = Text("Main bearings and seal")


class NotchedSection(NamedTuple):
    """A notched cross-section of a shaft."""

    place: float
    diameter: float
    notch: Notch


class Inboard(NamedTuple):
    """How a shaft goes on into its stage. It begins at `start`, and its steps reach to the place 0."""

    start: float
    outside: Steps
    inside: Steps
    cuts: tuple[Cut, ...] = ()  # at places on the end's axis
    seats: tuple[Seat, ...] = ()
    grip: float = 0.0  # the length over which the torque enters
    integral: bool = False


@dataclass(frozen=True)
class Socket:
    """The splined bore in which the shaft of a sun floats."""

    bore: float
    gap: float  # the running clearance

    @cached_property
    def spline(self) -> Spline:
        return Spline.on_core(self.bore, rounded(0.7 * self.bore), floats=True)

    @property
    def outside(self) -> float:
        return rounded(1.4 * self.bore)

    @property
    def floor(self) -> float:
        return rounded(0.15 * self.bore)


@dataclass(frozen=True)
class End:
    form: str
    diameter: float  # of the shaft end, or of the motor's shaft
    bearing: MainBearing[float]
    torque: float  # N·m, for which keys and screws are sized
    gap: float  # the running clearance
    socket: Socket | None = None
    motor: Motor | None = None
    spread: float = 1.0  # the distance between the bearings, over their bore
    least_nose: float = 0.0  # the nose is at least so long
    room: float = 0.0  # more of it between the nose and the shaft end
    fluorine_seal: bool = False

    @property
    def bearing_kind(self) -> str:
        """As a series file spells it."""
        return "tapered" if self.bearing.tapered else "ball"

    @property
    def shoulder_height(self) -> float:
        """Of the shoulders against which the bearings' rings lie, on the diameter."""
        return rounded(0.25 * (self.bearing.outside - self.bearing.bore))

    @property
    def collar(self) -> float:
        return max(self.bearing.bore + self.shoulder_height, self.socket.outside if self.socket else 0)

    @property
    def widest_bore(self) -> float:
        return max(self.bearing.outside, rounded(self.collar + 2 * self.gap))

    @property
    def nose(self) -> float:
        """Its outside diameter."""
        return rounded(1.12 * self.widest_bore + 3)

    @property
    def _span(self) -> float:
        return rounded(max(self.spread * self.bearing.bore, 1.3 * self.bearing.width))

    @property
    def _ring_width(self) -> float:
        return rounded(0.04 * self.bearing.bore + 0.5)

    @cached_property
    def _outboard(self) -> float:
        """From the inner bearing to the nose's end."""
        return self._span + self.bearing.width + 2 * self._ring_width + standards.seal_width(self.bearing.bore)

    @cached_property
    def inner(self) -> float:
        """Where the inner bearing begins."""
        lead = self.gap + (self.socket.spline.length + self.socket.floor if self.socket else self._ring_width)
        least = max(self.least_nose, self.motor.shaft_length + lead if self.motor else 0)
        return max(lead, least - self._outboard)

    @property
    def _groove(self) -> float:
        return self.inner + self._span + self.bearing.width

    @property
    def nose_end(self) -> float:
        return self.inner + self._outboard

    @property
    def shoulder(self) -> float:
        return self.nose_end + (0 if self.motor else rounded(0.03 * self.diameter + 0.5) + self.room)

    @cached_property
    def length(self) -> float:
        """Of the shaft end. A motor's shaft reaches so far in from its flange."""
        if self.motor:
            return self.motor.shaft_length
        return standards.end_length(self.diameter) if self.form == KEYED else rounded(0.9 * self.diameter)

    @property
    def pilot_length(self) -> float:
        """Of a flange on the shaft end, or of the recess for a motor."""
        return rounded(0.03 * self.motor.flange + 1.5 if self.motor else 0.08 * self.diameter + 1)

    @property
    def tip(self) -> float:
        return self.shoulder + (self.pilot_length if self.motor else self.length)

    @property
    def force_place(self) -> float:
        """Where the buyer's radial force acts: in the middle of a shaft end, or on the face of a flange."""
        return self.tip - (self.pilot_length if self.form == FLANGED else self.length / 2)

    @property
    def rough_mass(self) -> float:
        """In kg, as if its nose and its shaft end were solid."""
        return DENSITY * math.pi / 4 * (self.nose**2 * self.nose_end + self.diameter**2 * self.length)

    @property
    def load_centers(self) -> tuple[float, float]:
        """Tapered bearings stand back to back, which moves their load centers apart."""
        middle, offset = self.inner + self.bearing.width / 2, float(self.bearing.load_offset)
        return middle - offset, middle + self._span + offset

    @cached_property
    def key(self) -> Key | None:
        if self.motor:
            return Key.of(self.diameter, self.length - self.pilot_length)
        one = Key.of(self.diameter, self.length)
        enough = one.capacity.peak >= self.torque or self.diameter <= _ONE_KEY_UP_TO
        return None if self.form != KEYED else one if enough else Key.of(self.diameter, self.length, 2)

    @cached_property
    def spline(self) -> Spline | None:
        return Spline.on_end(self.diameter, self.length) if self.form in (SPLINED, FLANGED) else None

    @property
    def pilot(self) -> float:
        """The diameter of a flange's hub and pilot."""
        return self.motor.pilot if self.motor else rounded(1.6 * self.diameter)

    @cached_property
    def bolts(self) -> Bolts | None:
        if self.motor:
            return Bolts(self.motor.screw, 4, self.motor.bolt_circle)
        return Bolts.around(self.pilot, self.torque) if self.form == FLANGED else None

    @property
    def joints(self) -> list[Joint]:
        """Those through which the torque of its shaft passes to the buyer's part."""
        return [joint for joint in (self.key, self.spline, None if self.motor else self.bolts) if joint]

    @property
    def peak_torque(self) -> float:
        """That of its joints, and of its shaft end in torsion alone."""
        return min(float(torsion_capacity(self.sections[0].diameter)), *(joint.capacity.peak for joint in self.joints))

    @property
    def sections(self) -> tuple[NotchedSection, NotchedSection]:
        """At the shoulder of the shaft end, and in the groove of the retaining ring."""
        groove = NotchedSection(self._groove, 0.95 * self.bearing.bore, GROOVE)
        if self.motor:
            return NotchedSection(self.shoulder, self.bearing.bore, FILLET), groove
        if self.spline:
            return NotchedSection(self.shoulder, self.spline.root, SHOULDER), groove
        return NotchedSection(self.shoulder, self.diameter, KEYWAY), groove

    @property
    def nose_bores(self) -> Steps:
        """A shoulder between the bearings holds their outer rings. The seal sits in the outer one's bore."""
        bearing = self.bearing
        return [
            (self.inner, self.widest_bore),
            (self.inner + bearing.width, bearing.outside),
            (self.inner + self._span, bearing.outside - self.shoulder_height),
            (self.nose_end, bearing.outside),
        ]

    def nose_seat(self, turning: bool) -> Seat:
        """A ring that turns against its load needs the tighter fit."""
        return Seat(_BEARING_SEAT, self.bearing.outside, "K7" if turning else "H7")

    def pieces(
        self, kind: PartKind, owner: Owner, inboard: Inboard | None, nose_owner: Owner | None
    ) -> Iterator[Piece]:
        """Yield all but the nose. A shaft with a socket has no `inboard` part."""
        yield self._shaft(kind, owner, inboard)
        bearing, bore = self.bearing, self.bearing.bore
        rolling = items.TAPERED_BEARING if bearing.tapered else items.BALL_BEARING
        one = Item(rolling, Turned.tube(bearing.outside, bearing.width, bore), bearing=bearing)
        yield from (Piece(one, start, nose_owner) for start in (self.inner, self.inner + self._span))
        sleeve = bore + self.shoulder_height
        spacer = Turned.tube(sleeve, self._span - bearing.width, bore)
        yield Piece(Item(items.SPACER, spacer), self.inner + bearing.width, owner)
        yield Piece(Item(items.RETAINING_RING, Turned.tube(sleeve, self._ring_width, bore)), self._groove, owner)
        seal = Turned.tube(bearing.outside, standards.seal_width(bore), bore)
        rubber = items.FLUORINE_SEAL if self.fluorine_seal else items.NITRILE_SEAL
        yield Piece(Item(rubber, seal), self.nose_end - seal.length, nose_owner)
        if self.form == KEYED and self.key:
            yield items.fasteners(self.key)
        if self.bolts:
            yield self._motor_flange(self.bolts) if self.motor else self._flange(self.bolts, owner)

    def _shaft(self, kind: PartKind, owner: Owner, inboard: Inboard | None) -> Piece:
        if inboard is None:
            assert self.socket is not None
            spline = self.socket.spline
            inboard = Inboard(
                self.gap,
                [],
                [(self.gap + spline.length, self.socket.bore)],
                (Cut.splined(spline, self.gap, in_a_bore=True),),
                grip=spline.length,
            )
        outside = [*inboard.outside, (self.inner, self.collar), (self.shoulder, self.bearing.bore)]
        inside, seats = list(inboard.inside), [*inboard.seats, Seat(_BEARING_SEAT, self.bearing.bore, "k6")]
        if self.motor:
            inside += [(self.tip - self.length, 0.0), (self.shoulder, self.diameter)]
            seats.append(Seat(Text("Bore for the motor's shaft"), self.diameter, "G7"))
        else:
            outside.append((self.tip, self.diameter))
        if self.form == KEYED:
            seats.append(Seat(Text("Shaft end"), self.diameter, "k6" if self.diameter <= 50 else "m6"))
        cuts = tuple(cut.moved(-inboard.start) for cut in (*inboard.cuts, *self._cuts()))
        item = Item(kind, Turned.of(inboard.start, outside, inside), tuple(seats), cuts, integral=inboard.integral)
        return Piece(item, inboard.start, owner, twisted=(inboard.grip / 2, self.tip - self.length / 2 - inboard.start))

    def _cuts(self) -> Iterator[Cut]:
        groove = self.sections[1]
        yield Cut(None, groove.place, groove.place + self._ring_width, round(groove.diameter, 6))
        if self.spline:
            yield Cut.splined(self.spline, self.shoulder)
        elif self.key and self.motor:
            yield Cut(self.key, self.tip - self.length, self.shoulder, self.diameter, in_a_bore=True)
        elif self.key:
            yield Cut(
                self.key, self.force_place - self.key.length / 2, self.force_place + self.key.length / 2, self.diameter
            )

    def _flange(self, bolts: Bolts, owner: Owner) -> Piece:
        assert self.spline is not None
        face = self.tip - self.pilot_length
        outside = [(face - bolts.thickness, self.pilot), (face, bolts.flange), (self.tip, self.pilot)]
        body = Turned.of(self.shoulder, outside, [(self.tip, self.diameter)], [bolts.holes(face)])
        item = Item(
            items.FLANGE,
            body,
            (Seat(PILOT, self.pilot, "h7"),),
            (Cut.splined(self.spline, 0.0, in_a_bore=True),),
            (bolts,),
        )
        return Piece(item, self.shoulder, owner)

    def _motor_flange(self, bolts: Bolts) -> Piece:
        start = self.nose_end - bolts.thickness
        outside = [(self.tip, max(bolts.flange, rounded(1.15 * max(self.nose, self.pilot))))]
        holes = [Holes(at=self.nose_end, circle=bolts.circle, number=bolts.number, diameter=bolts.hole)]
        body = Turned.of(start, outside, [(self.nose_end, self.nose), (self.tip, self.pilot)], holes)
        seats = (Seat(Text("Seat on the nose"), self.nose, "H7"), Seat(Text("Pilot of the motor"), self.pilot, "G7"))
        return Piece(Item(items.MOTOR_FLANGE, body, seats, bolts=(bolts,)), start)

"""One gearbox's stages in their frame: all its pieces, and what follows from their shapes. Lengths are in mm."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from catalog.gearbox.frame.bays import Bay
from catalog.gearbox.frame.ends import End
from catalog.gearbox.frame.forms import Frame, Side
from catalog.gearbox.frame.items import Item, Owner, Piece
from catalog.gearbox.frame.joints import Capacity, notched
from catalog.gearbox.frame.shaft_strength import FILLET, SHOULDER
from catalog.gearbox.frame.supports import Cause, Effects
from catalog.geometry.turned import Turned, envelope


def output_effects(stage_length: float, end: End) -> Effects:
    return Effects.of(end, {Cause.UNEVEN: -stage_length / 2, Cause.RADIAL: end.force_place}, is_fixed=False)


def input_effects(stage_length: float, end: End) -> Effects:
    return Effects.of(end, {Cause.UNEVEN: -stage_length / 2}, is_fixed=False)


def fixed_effects(stage_length: float, output: End, end: End) -> Effects:
    """A drum passes the force on its output to this end. Its pulley stands at the end of the nose."""
    middle = -stage_length / 2
    places = {
        Cause.UNEVEN: middle,
        Cause.WEIGHT: middle,
        Cause.BELT: 0.75 * end.nose_end,
        Cause.RADIAL: -stage_length - output.force_place,
    }
    return Effects.of(end, places, is_fixed=True)


@dataclass(frozen=True, eq=False)
class Layout:
    frame: Frame
    bays: tuple[Bay, ...]

    @cached_property
    def pieces(self) -> list[Piece]:
        return list(self.frame.pieces(self.bays))

    @cached_property
    def items(self) -> Counter[Item]:
        """How many it has of each part."""
        counts: Counter[Item] = Counter()
        for piece in self.pieces:
            counts[piece.item] += piece.number
        return counts

    @property
    def offsets(self) -> list[float]:
        return self.frame.offsets(self.bays)

    @cached_property
    def sides(self) -> tuple[Side, Side]:
        """The end that is not the output, and the output."""
        front, rear = self.frame.sides(self.bays)
        return (rear, front) if self.frame.output_is_in_front else (front, rear)

    @property
    def mounting_side(self) -> Side:
        return self.sides[not self.frame.turns]

    @property
    def mounting_face(self) -> float:
        return self.mounting_side.at(self.frame.mount.face)

    @property
    def effects(self) -> tuple[Effects, Effects]:
        """For its `sides`."""
        (other, output), length = self.sides, max(bay.length for bay in self.bays)
        first = fixed_effects(length, output.end, other.end) if self.frame.turns else input_effects(length, other.end)
        return first, output_effects(length, output.end)

    def capacities(self) -> Iterator[tuple[Owner, Capacity]]:
        """Yield what each key, spline, flange and inner shaft carries, with the member whose torque that is."""
        yield from ((side.owner, joint.capacity) for side in self.sides for joint in side.end.joints)
        yield from ((owner, bolts.capacity) for owner, bolts in self.frame.flanges(len(self.bays)))
        for piece in self.pieces:
            yield from ((piece.owner, cut.joint.capacity) for cut in piece.item.cuts if cut.joint and piece.owner)
        yield from ((owner, notched(stub.diameter, SHOULDER)) for owner, stub in self.frame.stubs(self.bays))
        yield from ((owner, notched(stub.neck, FILLET)) for owner, stub in self.frame.stubs(self.bays) if stub.neck)

    def compliances(self) -> Iterator[tuple[Owner, float]]:
        """Yield the twist of each shaft in rad/(N·mm), with the member whose torque it carries."""
        yield from ((piece.owner, piece.compliance) for piece in self.pieces if piece.owner)
        yield from ((owner, stub.compliance) for owner, stub in self.frame.stubs(self.bays))

    def _outline(self, pieces: list[Piece]) -> tuple[float, Turned]:
        bodies = [(piece.start, body) for piece in pieces if (body := piece.body)]
        bodies += [(0.0, Turned.tube(self.frame.body, self.bays[0].length))] if self.frame.turns else []
        start, steps = envelope(bodies)
        holes = [own._replace(at=at + own.at) for at, body in bodies for own in body.holes]
        return start, Turned.of(start, steps, self._motor_bores(start, steps[-1].end), holes)

    def _motor_bores(self, start: float, end: float) -> list[tuple[float, float]]:
        side = self.sides[0]
        if (motor := side.end.motor) is None:
            return []
        recess, deep = side.end.pilot_length, motor.shaft_length
        if side.direction < 0:
            return [(start + recess, motor.pilot), (start + deep, motor.shaft)]
        return [(end - deep, 0.0), (end - recess, motor.shaft), (end, motor.pilot)]

    @cached_property
    def outside(self) -> tuple[float, Turned]:
        """The whole gearbox as one body, and the place where it starts."""
        return self._outline(self.pieces)

    @cached_property
    def shell(self) -> Turned:
        """What sheds the heat: the outside without the shafts."""
        return self._outline([piece for piece in self.pieces if piece.item.kind.encloses])[1]

    @property
    def area(self) -> float:
        """Of the shell in m², less the face that lies against the machine."""
        mount = self.frame.mount
        return (
            self.shell.surface - (0 if self.frame.turns else math.pi / 4 * (mount.bolts.flange**2 - mount.pilot**2))
        ) / 1e6

    @property
    def mass(self) -> float:
        """Of the frame alone, in kg."""
        return sum(piece.item.mass for piece in self.pieces)

    @property
    def shaft_mass(self) -> float:
        """Of its two shafts with what sits on them, in kg."""
        return sum(piece.item.mass for piece in self.pieces if piece.owner in [side.owner for side in self.sides])

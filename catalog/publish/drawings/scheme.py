"""The kinematic scheme of a train, drawn from its topology: half a section through the axis."""

from catalog.publish.drawings.drawing import AXIS, GRAY, INK, WHITE, Drawing, Pen, tint
from catalog.publish.drawings.fonts import shortened
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.topology import CARRIER, FIRST, SATELLITE, CentralWheel, Drive, Topology

End = tuple[complex, int]  # where a member's shaft ends, with 1 for a label below it and −1 above

_ARM = Pen(INK, 1.1)
_AXIS, _HUB, _SLEEVE, _PIN, _TOP = 122j, 114j, 80j, 50j, 12j  # heights in the picture
_FRONT, _REAR = 22.0, 208.0  # where the shafts end
_PLANES = {1: (115.0,), 2: (96.0, 138.0)}  # their places, by their count
_RADII = (24j, 14j)  # of the satellite's steps
_MESH = 1.5j  # half the gap between two wheels


class _Sketch:
    def __init__(self, topology: Topology, drive: Drive, color: str) -> None:
        self.drawing, self.topology, self.drive, self.color = Drawing(230, 150), topology, drive, color
        self.pen, self.places = Pen(color, 1.6), _PLANES[topology.planes]
        # A sun has the axis for its shaft, and so has the second of two rings. The carrier takes an end that is left.
        last = topology.central_members[-1]
        self.front = FIRST if topology.suns else CARRIER
        self.rear = CARRIER if len(topology.rings) == 1 else last

    def _number(self, at: complex, number: int) -> None:
        self.drawing.text(at, str(number), 9, self.color, bold=True, align=0.5)

    def _toothed(self, x: float, start: complex, end: complex) -> None:
        self.drawing.line(x + start, x + end, pen=self.pen)
        self.drawing.line(x - 7 + end, x + 7 + end, pen=self.pen)

    def _side(self, central: CentralWheel) -> int:
        """Return the side of a wheel on which its number stands."""
        return 1 if central.plane == len(self.places) - 1 else -1

    def satellite(self) -> End:
        topology, first, last = self.topology, self.places[0], self.places[-1]
        mates = {central.mate: central for central in topology.centrals}
        if len(mates) > len(topology.steps):  # one long wheel
            radius = _RADII[0] - _MESH
            self.drawing.box(
                first - 9 + _PIN - radius, last - first + 18 + 2 * radius, Pen(self.color, 1.6, tint(self.color, 0.14))
            )
            for mate, central in mates.items():
                self._number(self.places[central.plane] + _PIN - 8j, mate)
        else:
            for mate, central in mates.items():
                for sense in (1, -1):
                    self._toothed(self.places[central.plane], _PIN, _PIN + sense * (_RADII[central.step] - _MESH))
                self._number(self.places[central.plane] + (-13 if central.plane else 13) + _PIN + 15j, mate)
            self.drawing.box(first - 8 + _PIN - 3j, last - first + 16 + 6j, Pen(self.color, 1.2, WHITE))
        return last + 48 + _PIN - 16j, -1

    def central(self, central: CentralWheel) -> End:
        x, radius = self.places[central.plane], _RADII[central.step] + _MESH
        in_the_rear = self.topology.member_of[central.number] == self.rear
        if not central.internal:
            end = (_REAR if in_the_rear else _FRONT) + _AXIS
            self._toothed(x, _AXIS, _PIN + radius)
            self.drawing.line(x + _AXIS, end, pen=self.pen)
            self._number(x + 10 * self._side(central) + 102j, central.number)
            return end, 1
        # A ring reaches around the carrier's arm.
        bend, level = (self.places[-1] + 42, _AXIS) if in_the_rear else (self.places[0] - 42, _SLEEVE)
        end = (_REAR if in_the_rear else _FRONT) + level
        self._toothed(x, _TOP, _PIN - radius)
        self.drawing.line(x + _TOP, bend + _TOP, bend + level, end, pen=self.pen)
        self._number(x + 13 * self._side(central) + _TOP + 10j, central.number)
        return end, 1 if in_the_rear else -1

    def carrier(self) -> End:
        front, rear = self.places[0] - 26, self.places[-1] + 26
        if self.rear == CARRIER:
            self.drawing.line(front + 13 + _PIN, rear + _PIN, rear + _AXIS, _REAR + _AXIS, pen=_ARM)
            return _REAR + _AXIS, 1
        if self.front == CARRIER:
            self.drawing.line(rear - 12 + _PIN, front + _PIN, front + _AXIS, _FRONT + _AXIS, pen=_ARM)
            return _FRONT + _AXIS, 1
        # It turns around the shafts of others.
        end = (front - 8 if self.drive.frees_the_carrier else _FRONT + 14) + _HUB
        self.drawing.line(end, front + _HUB, front + _PIN, rear + _PIN, rear + _HUB, rear + 8 + _HUB, pen=_ARM)
        return end, -1


def scheme(topology: Topology, drive: Drive, say: Language, color: str, width: float) -> Drawing:
    """Return the train's sketch, with an arrow at its input and output, and hatching at the fixed member."""
    drawing, parts = Drawing(width, 150), _Sketch(topology, drive, color)
    sketch = parts.drawing
    sketch.line(_AXIS + 4, _AXIS + 226, pen=AXIS)
    ends = {topology.member_of[central.number]: parts.central(central) for central in topology.centrals}
    ends |= {SATELLITE: parts.satellite(), CARRIER: parts.carrier()}
    roles = {drive.input: Text("input"), drive.fixed: Text("fixed"), drive.output: Text("output")}
    for member, role in roles.items():
        at, below = ends[member]
        first = at + (17j if below > 0 else -21j)
        sketch.text(first, shortened(say(topology.member_name(member)), 74, 7), 7, align=0.5)
        sketch.text(first + 8.5j, say(role), 7, GRAY, align=0.5)
        if member == drive.fixed:
            outward = 1 if at.real > 115 else -1
            sketch.line(at - 7j, at + 7j, pen=_ARM)
            for step in range(-7, 7, 3):
                sketch.line(at + 1j * step, at + 1j * step + 4 * outward + 3j)
        else:
            flow = 1 if (member == drive.input) == (at.real < 115) else -1
            sketch.arrowhead(at + 4 * flow, flow, INK, 9)
    drawing.place(max(width - 230, 0) / 2, sketch)
    return drawing

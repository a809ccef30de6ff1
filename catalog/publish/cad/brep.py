"""A body's faces, edges and vertices as STEP entities.

Every body is made of walls, each a contour swept along Z, and of flat faces between the walls' rims. A face's loops
run with the face on their left, seen from outside the steel, so that two faces use their common edge in opposite ways.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from catalog.geometry.arc import Arc
from catalog.geometry.turned import Turned, with_starts
from catalog.publish.cad.contours import Contour, around, hole, start_of, teeth
from catalog.publish.cad.exchange import Entities, listed, logical, real
from catalog.publish.cad.solids import Body, Carrier, Circle, Drum, Stepped, Toothed, central_bore, drilled
from catalog.publish.cad.splines import Spline, fit

ACCURACY = 1e-5  # mm by which an edge may miss its faces


class Use(NamedTuple):
    edge: str
    forward: bool


Loop = list[Use]


@dataclass(frozen=True)
class Rims:
    """The ends of a wall, as the flat faces there use them."""

    front: Loop
    rear: Loop


def solid(entities: Entities, body: Body) -> str:
    """Write a body, and return the reference of its closed shell."""
    shell = _Shell(entities)
    if isinstance(body, Toothed):
        _toothed(shell, body)
    elif isinstance(body, Stepped):
        _stepped(shell, body)
    elif isinstance(body, Turned):
        _turned(shell, body)
    else:
        _carrier(shell, body)
    return entities.add(f"CLOSED_SHELL('',{listed(shell.faces)})")


def _toothed(shell: "_Shell", body: Toothed) -> None:
    rear = -body.width
    flanks = shell.wall(teeth(body.wheel), 0.0, rear, body.twist)
    if body.wheel.internal:
        shell.cover([shell.wall(around(Circle(0j, body.outside)), 0.0, rear), flanks], 0.0, rear)
    else:
        shell.cover([flanks, *shell.holes(central_bore(body.bore), 0.0, rear)], 0.0, rear)


def _stepped(shell: "_Shell", body: Stepped) -> None:
    groove_front, groove_rear, rear = -body.front.width, -body.rear_start, -body.length
    first = shell.wall(teeth(body.front.wheel), 0.0, groove_front, body.front.twist)
    groove = shell.wall(around(Circle(0j, body.groove_diameter)), groove_front, groove_rear)
    second = shell.wall(teeth(body.rear.wheel, body.turn), groove_rear, rear, body.rear.twist)
    bores = shell.holes(central_bore(body.front.bore), 0.0, rear)
    shell.flat([wall.front for wall in (first, *bores)], 0.0, faces_front=True)
    shell.flat([first.rear, groove.front], groove_front, faces_front=False)
    shell.flat([second.front, groove.rear], groove_rear, faces_front=True)
    shell.flat([wall.rear for wall in (second, *bores)], rear, faces_front=False)


def _turned(shell: "_Shell", body: Turned) -> None:
    """Where a diameter steps, a flat face joins the rims of the two walls. The larger one has the holes."""
    outer, bores = [], []
    for start, step in with_starts(body.outside):
        wall = shell.wall(around(Circle(0j, step.diameter)), -start, -step.end)
        outer.append((step, [wall, *shell.holes(drilled(body.holes_in(step)), -start, -step.end)]))
    for start, step in with_starts(body.inside):
        bores.append((step, shell.holes(central_bore(step.diameter), -start, -step.end)))
    shell.flat([wall.front for wall in (*outer[0][1], *bores[0][1])], 0.0, faces_front=True)
    shell.flat([wall.rear for wall in (*outer[-1][1], *bores[-1][1])], -body.length, faces_front=False)
    for steps, is_outside in ((outer, True), (bores, False)):
        for (step, walls), (following, next_walls) in pairwise(steps):
            rims, next_rims = [wall.rear for wall in walls], [wall.front for wall in next_walls]
            grows = following.diameter > step.diameter
            loops = next_rims + rims[:1] if grows else rims + next_rims[:1]
            shell.flat(loops, -step.end, faces_front=grows == is_outside)


def _carrier(shell: "_Shell", body: Carrier) -> None:
    room_front, room_rear, rear = -body.front.thickness, body.rear.thickness - body.length, -body.length
    outside = around(Circle(0j, body.diameter))
    front_holes = shell.holes(body.holes(body.front), 0.0, room_front)
    rear_holes = shell.holes(body.holes(body.rear), room_rear, rear)
    if isinstance(body.joint, Drum):
        front_outside = rear_outside = shell.wall(outside, 0.0, rear)
        cavity = shell.wall(hole(Circle(0j, body.joint.cavity)), room_front, room_rear)
        front_inside, rear_inside = [cavity.front], [cavity.rear]
    else:
        front_outside, rear_outside = shell.wall(outside, 0.0, room_front), shell.wall(outside, room_rear, rear)
        sections = [*map(around, body.posts), *(Contour(web.arcs) for web in body.webs)]
        posts = [shell.wall(section, room_front, room_rear) for section in sections]
        front_inside = [front_outside.rear, *(post.front for post in posts)]
        rear_inside = [rear_outside.front, *(post.rear for post in posts)]
    shell.flat([wall.front for wall in (front_outside, *front_holes)], 0.0, faces_front=True)
    shell.flat(front_inside + [wall.rear for wall in front_holes], room_front, faces_front=False)
    shell.flat(rear_inside + [wall.front for wall in rear_holes], room_rear, faces_front=True)
    shell.flat([wall.rear for wall in (rear_outside, *rear_holes)], rear, faces_front=False)


class _Shell:
    def __init__(self, entities: Entities) -> None:
        self.entities = entities
        self.faces: list[str] = []

    def wall(self, contour: Contour, front: float, rear: float, twist: float = 0.0) -> Rims:
        """Sweep a contour between two heights, turned about Z by `twist` × z.

        A surface's first parameter runs along the contour and its second to the front, so its normal points outward.
        """
        add, point = self.entities.add, self.entities.point
        starts = [start_of(piece) for piece in contour]
        sweep = _sweep(twist * rear, twist * front, max(map(abs, starts)))
        sections = list(zip(sweep.points.tolist(), (rear + (front - rear) * sweep.greville).tolist(), strict=True))

        def track(at: complex) -> list[str]:
            return [point(at * turn, z) for turn, z in sections]

        tracks = [track(start) for start in starts]
        corners = [[add(f"VERTEX_POINT('',{points[end]})") for end in (0, -1)] for points in tracks]
        seams = [
            self._edge(start, end, self._curve(sweep, points) if twist else self._line(points[0]))
            for (start, end), points in zip(corners, tracks, strict=True)
        ]
        rims = Rims([], [])
        for own, piece in enumerate(contour):
            following = (own + 1) % len(contour)
            if isinstance(piece, Arc):
                along, radius = piece.sweep > 0, real(piece.radius)
                surface = self._round("CYLINDRICAL_SURFACE", piece.center, rear, radius)
                curves = [self._round("CIRCLE", piece.center, z, radius) for z in (rear, front)]
            else:
                along, net = True, [tracks[own], *map(track, piece.points[1:-1].tolist()), tracks[following]]
                surface = self._surface(piece, sweep, net)
                curves = [self._curve(piece, [points[end] for points in net]) for end in (0, -1)]
            behind, ahead = (
                self._edge(corners[own][end], corners[following][end], curves[end], along) for end in (0, 1)
            )
            loop = [Use(behind, True), Use(seams[following], True), Use(ahead, False), Use(seams[own], False)]
            self._face([loop], surface, along)
            rims.front.append(Use(ahead, True))
            rims.rear.append(Use(behind, False))
        rims.rear.reverse()
        return rims

    def holes(self, circles: list[Circle], front: float, rear: float) -> list[Rims]:
        return [self.wall(hole(circle), front, rear) for circle in circles]

    def flat(self, loops: list[Loop], z: float, *, faces_front: bool) -> None:
        """Add a flat face. The first loop is its outer one."""
        self._face(loops, self.entities.add(f"PLANE('',{self.entities.axes(z=z)})"), faces_front)

    def cover(self, walls: list[Rims], front: float, rear: float) -> None:
        """Close both ends of an outer wall and those inside it."""
        self.flat([wall.front for wall in walls], front, faces_front=True)
        self.flat([wall.rear for wall in walls], rear, faces_front=False)

    def _face(self, loops: list[Loop], surface: str, same_sense: bool) -> None:
        add = self.entities.add
        bounds: list[str] = []
        for loop in loops:
            uses = listed(add(f"ORIENTED_EDGE('',*,*,{edge},{logical(forward)})") for edge, forward in loop)
            edges = add(f"EDGE_LOOP('',{uses})")
            bounds.append(add(f"{'FACE_BOUND' if bounds else 'FACE_OUTER_BOUND'}('',{edges},.T.)"))
        self.faces.append(add(f"ADVANCED_FACE('',{listed(bounds)},{surface},{logical(same_sense)})"))

    def _edge(self, start: str, end: str, curve: str, same_sense: bool = True) -> str:
        return self.entities.add(f"EDGE_CURVE('',{start},{end},{curve},{logical(same_sense)})")

    def _line(self, start: str) -> str:
        axis = self.entities.shared("DIRECTION('',(0.,0.,1.))")
        vector = self.entities.shared(f"VECTOR('',{axis},1.)")
        return self.entities.add(f"LINE('',{start},{vector})")

    def _round(self, kind: str, center: complex, z: float, radius: str) -> str:
        return self.entities.shared(f"{kind}('',{self.entities.axes(center, z)},{radius})")

    def _curve(self, spline: Spline, points: list[str]) -> str:
        counts, knots = _knots(spline)
        return self.entities.add(
            f"B_SPLINE_CURVE_WITH_KNOTS('',{spline.degree},{listed(points)},.UNSPECIFIED.,.F.,.F.,"
            f"{counts},{knots},.UNSPECIFIED.)"
        )

    def _surface(self, across: Spline, along: Spline, net: list[list[str]]) -> str:
        (u_counts, u_knots), (v_counts, v_knots) = _knots(across), _knots(along)
        rows = ",\n".join(map(listed, net))
        return self.entities.add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',{across.degree},{along.degree},({rows}),.UNSPECIFIED.,.F.,.F.,.F.,"
            f"{u_counts},{v_counts},{u_knots},{v_knots},.UNSPECIFIED.)"
        )


def _sweep(first: float, last: float, radius: float) -> Spline:
    """Return exp(iφ) between two angles, so closely that a helix at `radius` stays on its true cylinder."""
    parameters = np.linspace(0.0, 1.0, 50 + math.ceil(50 * abs(last - first)))
    return fit(parameters, np.exp(1j * (first + (last - first) * parameters)), 0.5 * ACCURACY / radius, degree=5)


def _knots(spline: Spline) -> tuple[str, str]:
    return listed(map(str, spline.multiplicities)), listed(real(knot, 14) for knot in spline.breaks.tolist())

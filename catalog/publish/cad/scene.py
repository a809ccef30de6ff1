"""An assembly as the data that templates/web/train3d.js draws.

A part is a list of slabs. A slab is the area inside an odd number of its loops, swept from the height `front` to
`rear`. A loop is a circle, or one tooth's outline that the page repeats.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from catalog.geometry.outline import tooth
from catalog.geometry.turned import Turned
from catalog.publish.cad.solids import (
    Assembly,
    Body,
    Carrier,
    Circle,
    Drum,
    Part,
    Placed,
    Stepped,
    Toothed,
    central_bore,
    drilled,
)

TOLERANCE = 0.01  # modules between a chord and the flank
GRID = 500  # steps per module in a tooth's coordinates
GAP = 0.12  # between exploded parts, in diameters of the train

Json = dict[str, Any]


@dataclass(frozen=True)
class Motion:
    """The speed of the `carrier` that a part rides on (0 for the frame), and its own speed `relative` to that.

    Counterclockwise from the front is positive. Any unit will do, as the page slows the train down.
    """

    carrier: float = 0.0
    relative: float = 0.0


def scene(assembly: Assembly, motions: Mapping[Part, Motion], colors: Mapping[Part, str]) -> Json:
    """Return the scene, given each part's motion and its color as #rrggbb."""
    parts, shifts = assembly.parts, _exploded(assembly.placed)
    fastest = max(
        max(abs(motions[part].carrier), abs(motions[part].carrier + motions[part].relative)) for part in parts
    )
    return {
        "parts": [_part(part, motions[part], fastest or 1.0, colors[part]) for part in parts],
        "placed": [
            {
                "part": parts.index(placed.part),
                "at": _rounded(placed.center.real, placed.center.imag, -placed.offset),
                "angle": round(placed.angle, 6),
                "shift": round(shifts[placed], 3),
            }
            for placed in assembly.placed
        ],
    }


def _part(part: Part, motion: Motion, fastest: float, color: str) -> Json:
    body = part.body
    if not re.fullmatch("#[0-9a-fA-F]{6}", color):
        raise ValueError(f"{color!r} is no color of the form #rrggbb")
    return {
        "color": list(bytes.fromhex(color[1:])),
        "translucent": part.encloses or isinstance(body, Carrier),
        "radius": round(body.diameter / 2, 3),
        "length": round(body.length, 3),
        # Not rounded, or the teeth would drift out of mesh.
        "orbit": motion.carrier / fastest,
        "spin": motion.relative / fastest,
        "slabs": _slabs(body),
    }


def _slabs(body: Body) -> list[Json]:
    if isinstance(body, Toothed):
        return [_toothed_slab(body)]
    if isinstance(body, Stepped):
        groove = [Circle(0j, body.groove_diameter), *central_bore(body.front.bore)]
        return [
            _toothed_slab(body.front),
            _slab(body.front.width, body.groove_width, groove),
            _toothed_slab(body.rear, body.rear_start, body.turn),
        ]
    if isinstance(body, Turned):
        return [
            _slab(
                own.start, own.end - own.start, [Circle(0j, own.outside), *central_bore(own.bore), *drilled(own.holes)]
            )
            for own in body.slabs
        ]
    outside = Circle(0j, body.diameter)
    joint = [outside, Circle(0j, body.joint.cavity)] if isinstance(body.joint, Drum) else body.posts
    webs = [[_rounded(point.real, point.imag) for point in web.outline.tolist()] for web in body.webs]
    return [
        _slab(0.0, body.front.thickness, [outside, *body.holes(body.front)]),
        _slab(body.front.thickness, body.room, joint) | ({"outlines": webs} if webs else {}),
        _slab(body.front.thickness + body.room, body.rear.thickness, [outside, *body.holes(body.rear)]),
    ]


def _slab(offset: float, length: float, circles: list[Circle]) -> Json:
    front, rear = _rounded(-offset, -offset - length)
    loops = [_rounded(center.real, center.imag, diameter / 2) for center, diameter in circles]
    return {"front": front, "rear": rear, "circles": loops}


def _toothed_slab(body: Toothed, offset: float = 0.0, turn: float = 0.0) -> Json:
    teeth = _teeth(body) | {"turn": round(turn, 6)}
    return _slab(offset, body.width, central_bore(body.outside or body.bore)) | {"teeth": teeth}


def _teeth(body: Toothed) -> Json:
    """Return one pitch in whole `unit`s, from the point where the reference circle crosses +X."""
    points = tooth(body.wheel, TOLERANCE)
    assert points is not None  # Toothed holds no other wheel
    radius, unit = round(abs(float(body.wheel.r[0])), 4), float(body.wheel.module[0]) / GRID
    steps = np.round((points - radius) / unit)
    steps = steps[steps != np.roll(steps, 1)]
    return {
        "count": abs(int(body.wheel.z[0])),
        "twist": round(body.twist, 9),
        "radius": radius,
        "unit": unit,
        "x": steps.real.astype(int).tolist(),
        "y": steps.imag.astype(int).tolist(),
    }


def _exploded(placed: Sequence[Placed]) -> dict[Placed, float]:
    """Return each part's move along Z that lines them up: the wheels in front, then pins and bearings, then carrier.

    The wheels keep their order along the axis, so a central wheel leaves the satellites at its own end, and passes no
    other step. Each side of a frame moves as one, to its own end of that line.
    """
    groups: dict[Part | int | None, list[Placed]] = {}
    for one in sorted(placed, key=_turn_in_line):
        is_satellite = isinstance(one.part.body, Toothed | Stepped) and one.center != 0
        groups.setdefault(None if is_satellite else one.part.side or _joined_to(one, placed), []).append(one)
    gap = GAP * max(2 * abs(one.center) + one.part.body.diameter for one in placed)
    shifts: dict[Placed, float] = {}
    depth = 0.0
    for group in groups.values():
        front = min(one.offset for one in group)
        shifts |= dict.fromkeys(group, front - depth)
        depth += max(one.offset + one.part.body.length for one in group) - front + gap
    return shifts


def _joined_to(one: Placed, placed: Sequence[Placed]) -> Part:
    """Return the solid sun that a shaft on the main axis abuts, as the two are one piece; else the part itself."""
    if isinstance(one.part.body, Turned) and not one.center:
        for other in placed:
            body = other.part.body
            if isinstance(body, Toothed) and not (other.center or body.bore or body.outside):
                gaps = one.offset + one.part.body.length - other.offset, other.offset + body.width - one.offset
                if min(map(abs, gaps)) < 1e-6:
                    return other.part
    return one.part


def _turn_in_line(placed: Placed) -> tuple[float, ...]:
    body = placed.part.body
    if placed.part.side:
        return (2 * placed.part.side,)
    if isinstance(body, Toothed | Stepped):
        is_ring = isinstance(body, Toothed) and body.wheel.internal
        return 0, round(placed.offset + body.length / 2, 3), is_ring, abs(placed.center)
    return 1, isinstance(body, Carrier), body.length


def _rounded(*lengths: float) -> list[float]:
    return [round(length, 3) + 0.0 for length in lengths]

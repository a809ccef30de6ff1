"""Closed contours of arcs and splines: circles, and the teeth of a wheel."""

import cmath
import math
from dataclasses import replace

import numpy as np

from catalog.geometry.arc import Arc
from catalog.geometry.arrays import Array
from catalog.geometry.wheel import Wheel
from catalog.publish.cad.solids import Circle
from catalog.publish.cad.splines import Spline, fit

TOLERANCE = 0.0002  # modules between a spline and the generated curve
SHORTEST = 0.0005  # modules; a shorter piece would be a sliver of a face, so its neighbors meet instead
_DENSE = np.linspace(0.0, 1.0, 241)


Piece = Arc | Spline
Contour = list[Piece]  # seen from the front, the steel is on its left


def start_of(piece: Piece) -> complex:
    return piece.start if isinstance(piece, Arc) else complex(piece.points[0])


def around(circle: Circle) -> Contour:
    """Return a disc's contour in two halves, as not every CAD system reads a face that closes on itself."""
    return [Arc(circle.center, circle.center + side * circle.diameter / 2, math.pi) for side in (1, -1)]


def hole(circle: Circle) -> Contour:
    return [Arc(circle.center, start_of(half), -math.pi) for half in around(circle)]


def teeth(wheel: Wheel, angle: float = 0.0) -> Contour:
    """Return all the teeth of one wheel that can be cut, with a tooth centered at `angle` from +X."""
    count = abs(int(wheel.z[0]))
    step = wheel.sign * 2 * math.pi / count
    pieces = _pitch(wheel, step)
    return [_turned(piece, cmath.rect(1, angle + step * index)) for index in range(count) for piece in pieces]


def _pitch(wheel: Wheel, step: float) -> list[Piece]:
    """Return a side of a tooth, its tip, its other side and the root land; clockwise for a ring."""
    module = float(wheel.module[0])
    # A ring has flank 0 on its tooth's clockwise side, but is also walked the other way.
    rising, falling = _side(wheel, -1), _side(wheel, 0)
    if wheel.internal:
        falling = [curve.conj() for curve in falling]
    else:
        rising = [curve.conj() for curve in rising]
    falling = [curve[::-1] for curve in reversed(falling)]

    def land(start: complex, end: complex) -> list[Piece]:
        return [Arc(0j, start, cmath.phase(end / start))] if abs(end - start) > SHORTEST * module else []

    pieces = [
        *_splines(rising, module),
        *land(complex(rising[-1][-1]), complex(falling[0][0])),
        *_splines(falling, module),
        *land(complex(falling[-1][-1]), complex(rising[0][0]) * cmath.rect(1, step)),
    ]
    return _closed(pieces, cmath.rect(1, step))


def _side(wheel: Wheel, flank: int) -> list[Array]:
    """Return the smooth curves of one side from root to tip, as dense points at positive angles."""
    radii, angles = wheel.fillet(_DENSE)
    fillet = radii[flank] * np.exp(1j * angles[flank])
    rolls = wheel.form_roll + (wheel.tip_roll - wheel.form_roll) * _DENSE
    directions = np.exp(1j * wheel.flank_angle(rolls)[flank])
    involute = np.abs(wheel.radius_at(rolls))[flank] * directions
    # As in the outlines, a flank ends radially where a ring's tip lies inside its base circle.
    radial = np.linspace(involute[-1], abs(float(wheel.r_a[0])) * directions[-1], len(_DENSE))
    bridge = np.linspace(fillet[-1], involute[0], len(_DENSE))  # has a length only where a form circle was moved
    return [fillet, bridge, involute, radial]


def _splines(curves: list[Array], module: float) -> list[Piece]:
    """Fit by arc length: by roll length, an involute stands still on its base circle."""
    pieces: list[Piece] = []
    for curve in curves:
        along = np.concatenate([[0.0], np.cumsum(np.abs(np.diff(curve)))])
        if along[-1] > SHORTEST * module:
            pieces.append(fit(along / along[-1], curve, TOLERANCE * module, degree=3))
    return pieces


def _closed(pieces: list[Piece], step: complex) -> list[Piece]:
    """Move the splines' ends onto their neighbors', over the slivers that were left out."""
    before = [_turned(pieces[-1], 1 / step), *pieces[:-1]]
    corners = [last.end if isinstance(last, Arc) else start_of(own) for last, own in zip(before, pieces, strict=True)]
    return [
        piece if isinstance(piece, Arc) else replace(piece, points=np.array([start, *piece.points[1:-1], end]))
        for piece, start, end in zip(pieces, corners, [*corners[1:], corners[0] * step], strict=True)
    ]


def _turned(piece: Piece, turn: complex) -> Piece:
    if isinstance(piece, Arc):
        return Arc(piece.center * turn, piece.start * turn, piece.sweep)
    return Spline(piece.degree, piece.breaks, piece.points * turn)

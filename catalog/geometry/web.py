"""The section of a web between a carrier's cheeks: a round post that is drawn out along its circle."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from catalog.geometry.arc import Arc
from catalog.geometry.arrays import Array


class Web(NamedTuple):
    """`span` is the angle between the centers of its round ends, about the carrier's axis."""

    center: complex
    thickness: float
    span: float

    @property
    def ends(self) -> tuple[complex, complex]:
        return self.center * cmath.rect(1, -self.span / 2), self.center * cmath.rect(1, self.span / 2)

    @property
    def arcs(self) -> list[Arc]:
        """Counterclockwise: the outer side, an end, the inner side and the other end."""
        (first, last), share = self.ends, self.thickness / 2 / abs(self.center)
        return [
            Arc(0j, first * (1 + share), self.span),
            Arc(last, last * (1 + share), math.pi),
            Arc(0j, last * (1 - share), -self.span),
            Arc(first, first * (1 - share), math.pi),
        ]

    @property
    def outline(self) -> Array:
        """As points, 32 to each arc."""
        steps = np.linspace(0, 1, 32, endpoint=False)
        return np.concatenate(
            [arc.center + (arc.start - arc.center) * np.exp(1j * arc.sweep * steps) for arc in self.arcs]
        )

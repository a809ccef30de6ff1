"""A circular arc in the complex plane."""

import cmath
from dataclasses import dataclass


@dataclass(frozen=True)
class Arc:
    """At most half a circle; `sweep` is positive counterclockwise."""

    center: complex
    start: complex
    sweep: float

    @property
    def radius(self) -> float:
        return abs(self.start - self.center)

    @property
    def end(self) -> complex:
        return self.center + (self.start - self.center) * cmath.rect(1, self.sweep)

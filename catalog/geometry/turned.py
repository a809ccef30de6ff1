"""A turned body: steps of outside diameter and of bore along one axis, and circles of holes. Lengths are in mm."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

_DIGITS = 6  # positions are rounded to these, so that steps which should meet do meet


class Step(NamedTuple):
    """A diameter that holds from the step before up to `end`. A bore of 0 is solid steel."""

    end: float
    diameter: float


class Holes(NamedTuple):
    """Evenly spaced holes through the outside step that lies `at` a place on the axis. The first is on +Y."""

    at: float
    circle: float
    number: int
    diameter: float

    @property
    def centers(self) -> list[complex]:
        return [1j * self.circle / 2 * cmath.rect(1, math.tau * index / self.number) for index in range(self.number)]


class Slab(NamedTuple):
    """A stretch with one bore and one outside diameter."""

    start: float
    end: float
    bore: float
    outside: float
    holes: Holes | None

    @property
    def area(self) -> float:
        drilled = self.holes.number * self.holes.diameter**2 if self.holes else 0.0
        return math.pi / 4 * (self.outside**2 - self.bore**2 - drilled)

    @property
    def polar_moment(self) -> float:
        """In mm⁴. The holes are left in."""
        return math.pi / 32 * (self.outside**4 - self.bore**4)


@dataclass(frozen=True)
class Turned:
    """It reaches from 0 to its length. Neighboring steps differ in diameter."""

    outside: tuple[Step, ...]
    inside: tuple[Step, ...]
    holes: tuple[Holes, ...] = ()

    @staticmethod
    def tube(diameter: float, length: float, bore: float = 0.0) -> "Turned":
        return Turned((Step(length, diameter),), (Step(length, bore),))

    @staticmethod
    def of(
        start: float,
        outside: Iterable[tuple[float, float]],
        inside: Iterable[tuple[float, float]] = (),
        holes: Iterable[Holes] = (),
    ) -> "Turned":
        """Return the body whose steps and holes are given on an axis on which it begins at `start`.

        A step without length is left out, and the rest beyond the last bore is solid. Holes that would cut into a
        neighboring step are blind ones, and are left out too.

        >>> Turned.of(10, [(14, 8), (14, 9), (20, 8)], [(12, 3)]) == Turned(((10, 8),), ((2, 3), (10, 0)))
        True
        """
        outer = _tidied(start, outside)
        body = Turned(outer, _tidied(start, [*inside, (math.inf, 0.0)], outer[-1].end))
        moved = (own._replace(at=round(own.at - start, _DIGITS)) for own in holes)
        return replace(body, holes=tuple(filter(body.has_room_for, moved)))

    @property
    def length(self) -> float:
        return self.outside[-1].end

    @property
    def diameter(self) -> float:
        return max(step.diameter for step in self.outside)

    def holes_in(self, step: Step) -> Holes | None:
        """Return those through one of the outside steps."""
        return next((own for own in self.holes if _step_at(self.outside, own.at) == step), None)

    def has_room_for(self, holes: Holes) -> bool:
        """Return whether they go through their own step alone."""
        place = self.outside.index(_step_at(self.outside, holes.at))
        start, (end, diameter) = self.outside[place - 1].end if place else 0.0, self.outside[place]
        beside = [step.diameter for step in self.outside[max(place - 1, 0) : place + 2] if step.end != end]
        bores = [step.diameter for before, step in with_starts(self.inside) if before <= end and step.end >= start]
        return max(beside + bores) + holes.diameter < holes.circle < diameter - holes.diameter

    @cached_property
    def slabs(self) -> list[Slab]:
        ends = sorted({step.end for step in (*self.outside, *self.inside)})
        steps = ((_step_at(self.inside, end), _step_at(self.outside, end)) for end in ends)
        return [
            Slab(start=start, end=end, bore=inner.diameter, outside=outer.diameter, holes=self.holes_in(outer))
            for (start, end), (inner, outer) in zip(pairwise([0.0, *ends]), steps, strict=True)
        ]

    @property
    def volume(self) -> float:
        return sum(slab.area * (slab.end - slab.start) for slab in self.slabs)

    @property
    def surface(self) -> float:
        """The outside area in mm², with both ends taken as closed."""
        mantle = sum(step.diameter * (step.end - start) for start, step in with_starts(self.outside))
        squares = [0.0, *(step.diameter**2 for step in self.outside), 0.0]
        return math.pi * (mantle + sum(abs(one - other) for one, other in pairwise(squares)) / 4)

    def mirrored(self) -> "Turned":
        """Return it end for end."""

        def back(steps: tuple[Step, ...]) -> tuple[Step, ...]:
            ends = [Step(round(self.length - start, _DIGITS), step.diameter) for start, step in with_starts(steps)]
            return tuple(reversed(ends))

        holes = tuple(own._replace(at=round(self.length - own.at, _DIGITS)) for own in self.holes)
        return Turned(back(self.outside), back(self.inside), holes)


def with_starts(steps: Sequence[Step]) -> Iterator[tuple[float, Step]]:
    return zip((0.0, *(step.end for step in steps[:-1])), steps, strict=True)


def envelope(bodies: Iterable[tuple[float, Turned]]) -> tuple[float, list[Step]]:
    """Return the start and the steps of the outline around bodies that leave no gap, each given with its start."""
    spans = [
        (round(start + before, _DIGITS), round(start + step.end, _DIGITS), step.diameter)
        for start, body in bodies
        for before, step in with_starts(body.outside)
    ]
    first, *ends = sorted({place for span in spans for place in span[:2]})
    return first, [Step(end, max(size for low, high, size in spans if low < end <= high)) for end in ends]


def _step_at(steps: tuple[Step, ...], place: float) -> Step:
    return next((step for step in steps if place <= step.end), steps[-1])


def _tidied(start: float, steps: Iterable[tuple[float, float]], length: float = math.inf) -> tuple[Step, ...]:
    kept: list[Step] = []
    for end, diameter in steps:
        step = Step(min(round(end - start, _DIGITS), length), round(diameter, _DIGITS))
        if step.end > (kept[-1].end if kept else 0):
            kept[-1:] = [step] if not kept or kept[-1].diameter == step.diameter else [kept[-1], step]
    return tuple(kept)

"""The free choices of a batch of trains, which the search passes around."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from catalog.geometry.arrays import Array
from catalog.trains.topology import Topology

CHUNK = 32768  # candidates at a time: enough to hide Python's overhead, and about 100 MB of arrays
NEAR_MISS = 0.5  # a candidate this far beyond the shift range is still checked, to explain a rejection


@dataclass(frozen=True)
class Gearing:
    """Teeth, modules and shifts of a batch of trains. The shifts of the central wheels follow from the distance.

    In the fields that may be None, NaN leaves the value to the series.
    """

    teeth: tuple[Array, ...]  # of each of the topology's gears; positive for a ring too
    modules: tuple[Array, ...]  # of each step of the satellite
    shifts: tuple[Array, ...]  # of each step of the satellite
    distance: Array
    tips: Array | None = None  # diameters, with a row for each of the topology's sides
    face_width: Array | None = None  # of every mesh
    face_width2: Array | None = None  # of the meshes in the second plane, where it is another
    crowning: Array | None = None  # of every mesh, in µm
    tip_reliefs: Array | None = None  # in µm, with a row for each gear

    def __len__(self) -> int:
        return len(self.distance)

    @property
    def module(self) -> Array:
        """That of the first step, by which a train's size is told."""
        return self.modules[0]

    @property
    def x2(self) -> Array:
        """The shift of the first step."""
        return self.shifts[0]

    def with_x2(self, x2: Array) -> "Gearing":
        return replace(self, shifts=(x2, *self.shifts[1:]))

    @property
    def largest_shift(self) -> Array:
        """The size of the satellite's shift, on the step that has the most."""
        return np.abs(self.shifts).max(axis=0)

    def step_alone(self, topology: Topology, step: int) -> "Gearing":
        """Return the teeth and the module of one step with its central wheels."""
        teeth = tuple(self.teeth[topology.gear_of[number]] for number in topology.steps_alone[step].gears)
        return Gearing(teeth, (self.modules[step],), (), self.distance)

    def scaled(self, scale: float) -> "Gearing":
        """Return the same teeth and shifts at so many times the size."""
        if scale == 1:
            return self

        def grown(length: Array) -> Array:
            return np.round(length * scale, 10)

        return replace(
            self,
            modules=tuple(map(grown, self.modules)),
            distance=grown(self.distance),
            tips=None if self.tips is None else grown(self.tips),
            face_width=None if self.face_width is None else grown(self.face_width),
            face_width2=None if self.face_width2 is None else grown(self.face_width2),
        )

    @property
    def tooth_sets(self) -> Array:
        """A column for each train, which is equal for those with the same teeth and modules."""
        return np.array([*self.teeth, *self.modules])

    def first_of_each_set(self, rows: Array | None = None) -> Array:
        """Return those of the rows, or of all, whose teeth and modules no earlier one has."""
        rows = np.arange(len(self)) if rows is None else rows
        sets = self.tooth_sets[:, rows]
        order = np.lexsort(sets)
        fresh = np.diff(sets[:, order], prepend=np.nan).any(axis=0)
        return rows[np.sort(order[fresh])]

    @staticmethod
    def empty(topology: Topology) -> "Gearing":
        nothing, steps = np.empty(0), len(topology.steps)
        return Gearing((nothing,) * len(topology.gears), (nothing,) * steps, (nothing,) * steps, nothing)

    @staticmethod
    def join(batches: Sequence["Gearing"]) -> "Gearing":
        """Return several batches as one."""

        def side_by_side(tuples: Iterable[tuple[Array, ...]]) -> tuple[Array, ...]:
            return tuple(map(np.concatenate, zip(*tuples, strict=True)))

        def with_blanks(arrays: list[Array | None]) -> Array | None:
            if (given := next((array for array in arrays if array is not None), None)) is None:
                return None
            blanks = (np.full((*given.shape[:-1], len(batch)), np.nan) for batch in batches)
            return np.concatenate([b if a is None else a for a, b in zip(arrays, blanks, strict=True)], axis=-1)

        return Gearing(
            teeth=side_by_side(batch.teeth for batch in batches),
            modules=side_by_side(batch.modules for batch in batches),
            shifts=side_by_side(batch.shifts for batch in batches),
            distance=np.concatenate([batch.distance for batch in batches]),
            tips=with_blanks([batch.tips for batch in batches]),
            face_width=with_blanks([batch.face_width for batch in batches]),
            face_width2=with_blanks([batch.face_width2 for batch in batches]),
            crowning=with_blanks([batch.crowning for batch in batches]),
            tip_reliefs=with_blanks([batch.tip_reliefs for batch in batches]),
        )

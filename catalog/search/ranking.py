"""Designs in order of their costs, and the count of what stood in the others' way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from catalog.geometry.arrays import Array, first_of_each, take
from catalog.trains.checks import Check
from catalog.trains.gearing import Gearing
from catalog.trains.topology import FIRST, SATELLITE


def order(gearing: Gearing, costs: Array, *first: Array) -> Array:
    """Return the rows from best to worst; `first` outranks the costs.

    Ties go to the larger module, then to the most nearly concentric teeth and the smaller wheels, so that the
    choice never depends on the order of the search.
    """
    teeth = gearing.teeth
    misfit = np.round(np.abs(2 * gearing.distance / gearing.module - teeth[FIRST] - teeth[SATELLITE]), 6)
    ties = (*gearing.shifts[::-1], *teeth[:0:-1], misfit, *(-module for module in gearing.modules[::-1]))
    return np.lexsort((*ties, *costs[::-1], *first[::-1]))


def set_numbers(designs: Gearing) -> Array:
    """Return the number of each row's set of teeth, in a batch where the splits of a set are neighbors."""
    return np.cumsum(np.diff(designs.tooth_sets, prepend=np.nan).any(axis=0)) - 1


def least_of_each_set(designs: Gearing, values: Array, ties: bool = False) -> Array:
    """Return the row with the least value in each such set, or with `ties` all that have it."""
    numbers, values = set_numbers(designs), np.where(np.isnan(values), np.inf, values)
    starts = np.flatnonzero(np.diff(numbers, prepend=-1))
    rows = np.flatnonzero(values == np.minimum.reduceat(values, starts)[numbers])
    return rows if ties else rows[first_of_each(numbers[rows])]


@dataclass(frozen=True)
class Scored:
    """Designs with a row of `costs` for each measure."""

    designs: Gearing
    costs: Array

    def __len__(self) -> int:
        return len(self.designs)

    @staticmethod
    def join(batches: Sequence["Scored"]) -> "Scored":
        costs = np.concatenate([batch.costs for batch in batches], axis=1)
        return Scored(Gearing.join([batch.designs for batch in batches]), costs)

    def __add__(self, other: "Scored") -> "Scored":
        return Scored.join([self, other])

    def best(self, most: int | None = None) -> "Scored":
        """Return so many designs, or all, the best first."""
        return take(self, order(self.designs, self.costs)[:most])

    def best_sets(self, most: int) -> "Scored":
        """Return so many sets of teeth, each with its best split, the best first."""
        return take(self, self.designs.first_of_each_set(order(self.designs, self.costs))[:most])


@dataclass
class Tally:
    """How many candidates each check failed, and how many it alone stood in the way of."""

    examined: int = 0
    passed: int = 0
    failed: Counter[str] = field(default_factory=Counter)
    failed_alone: Counter[str] = field(default_factory=Counter)

    def count_failures(self, checks: list[Check]) -> None:
        passes: dict[str, Array] = {}
        for check in checks:
            name = check.rule.name
            passes[name] = passes[name] & check.passes if name in passes else check.passes
        failures = {name: ~mask for name, mask in passes.items()}
        alone = sum(mask.view(np.int8) for mask in failures.values()) == 1
        for name, mask in failures.items():
            self.failed[name] += int(np.count_nonzero(mask))
            self.failed_alone[name] += int(np.count_nonzero(mask & alone))

    def __iadd__(self, other: "Tally") -> "Tally":
        self.examined, self.passed = self.examined + other.examined, self.passed + other.passed
        self.failed, self.failed_alone = self.failed + other.failed, self.failed_alone + other.failed_alone
        return self

    @property
    def removals(self) -> list[tuple[str, int, int]]:
        return [(name, count, self.failed_alone[name]) for name, count in self.failed.most_common() if count]


@dataclass(frozen=True)
class Ranking:
    """The products that make one ratio, the best first. `stages` has a row for each stage, of places in the `pool`."""

    pool: Gearing
    stages: Array
    tally: Tally
    tooth_sets: Gearing  # every single stage that makes the ratio, with its best split

    def __len__(self) -> int:
        return self.stages.shape[1]

    @staticmethod
    def of(designs: Gearing, tally: Tally, tooth_sets: Gearing) -> "Ranking":
        """Return the ranking of products of one stage."""
        return Ranking(designs, np.arange(len(designs))[None], tally, tooth_sets)

    @property
    def designs(self) -> Gearing:
        """The first stage of each product."""
        return take(self.pool, self.stages[0])


@dataclass(frozen=True)
class StageRows:
    """The rows of stages that make one ratio of a line, the best first, with a row of `costs` for each measure."""

    stages: Array
    costs: Array

    def __len__(self) -> int:
        return self.stages.shape[1]

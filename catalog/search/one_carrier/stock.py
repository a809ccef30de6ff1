"""The designs of all variants of a carrier in one batch, and their ratings on the bearings on offer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.definition.series import Series
from catalog.gearbox.mounted_train import MountedTrain
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array, column, first_of_each, places_in_groups, take
from catalog.search.common_bearings import continuous_torque, offered_bearings, on_bearings, series_score
from catalog.trains.gearing import CHUNK, Gearing
from catalog.trains.running import Running

_WIDTHS = 3  # the widest of each section of generic bearing are tried; the last choice of the bearing is among all


@dataclass(frozen=True)
class Plan:
    """A bearing, and a design for each variant."""

    bearing: int  # its place in the offer
    rows: Array  # of the stock
    score: float  # see `series_score`


class Stock:
    """`owner` is the variant of each design. Designs are only ever added, so a plan stays valid."""

    def __init__(self, series: Series, designs: Gearing, owner: Array) -> None:
        self.series, self.designs, self.owner = series, designs, owner
        self.variants = int(owner.max()) + 1
        self.running, self.offer = Running(series.build(designs)), offered_bearings(series)
        satellite = Satellite.of(self.running)
        self.bores = satellite.widest_bore(self.offer.rim)  # the widest that each design has room for
        self.lengths, self.sizes = satellite.length, self.running.train.size
        self.diameters = self.offer.bearings.single.outside  # of each bearing

    def __len__(self) -> int:
        return len(self.owner)

    @staticmethod
    def of(series: Series, batches: list[Gearing]) -> "Stock":
        """Return the stock with a batch of designs for each variant."""
        return Stock(series, Gearing.join(batches), np.repeat(np.arange(len(batches)), list(map(len, batches))))

    def with_more(self, designs: Gearing, owner: Array) -> "Stock":
        return Stock(self.series, Gearing.join([self.designs, designs]), np.append(self.owner, owner))

    @property
    def mountable(self) -> Array:
        """Which designs have a rating, and room for some bearing."""
        lengths, of_row = np.unique(self.lengths, return_inverse=True)
        short_enough = self.offer.fits(np.full(len(lengths), np.inf), lengths)
        smallest = np.where(short_enough, self.diameters, np.inf).min(axis=1)
        return (smallest[of_row] <= self.bores + 1e-9) & np.isfinite(self.running.rated_torque)

    @cached_property
    def bearings(self) -> Array:
        """The places of the bearings that are worth trying. Each fits some design of every variant."""
        widest = np.full(self.variants, -np.inf)
        np.fmax.at(widest, self.owner, self.bores)
        fitting = np.flatnonzero(self.offer.fits(column(widest.min()), column(self.lengths.min())))
        if self.series.bearing_table or not fitting.size:  # a maker's ratings need not follow the width
            return fitting
        own = take(self.offer.bearings, fitting)
        sections = np.unique(
            [own.single.bore, own.single.outside, own.single.kind, own.count], axis=1, return_inverse=True
        )[1].ravel()
        widest_first = np.lexsort((-own.single.width, sections))
        return np.sort(fitting[widest_first[places_in_groups(sections[widest_first]) < _WIDTHS]])

    def by_count(self, bearings: Array) -> list[Array]:
        """Return bearings in groups of one count. One idles cooler than two, and may call for quite other designs."""
        counts = self.offer.bearings.count[bearings]
        return [bearings[counts == count] for count in np.unique(counts)]

    def strongest_of_each_diameter(self, bearings: Array) -> Array:
        """Return one of these bearings for each outside diameter, the smallest first."""
        capacity = (self.offer.bearings.count * self.offer.bearings.c)[bearings]
        strongest_first = bearings[np.lexsort((-bearings, -capacity))]
        return strongest_first[first_of_each(self.diameters[strongest_first])]

    def mounted(self, rows: Array, bearings: Array, size: Array | float) -> MountedTrain:
        """Return designs on bearings, in housings for wheels of at least this size."""
        longest, own = np.full(len(rows), self.lengths.max()), take(self.offer.bearings, bearings)
        return on_bearings(take(self.running, rows), own, longest, size + np.zeros(len(rows)))

    def plans(self, bearings: Array, rows: Array) -> list[Plan]:
        """Return a plan for each bearing, with its row of `rows` as the designs."""
        each, sizes = np.repeat(bearings, self.variants), np.repeat(self.sizes[rows].max(axis=1), self.variants)
        torques = [
            continuous_torque(self.mounted(rows.ravel()[part], each[part], sizes[part])) for part in chunks(len(each))
        ]
        scores = series_score(np.concatenate(torques).reshape(rows.shape))
        return [Plan(*plan) for plan in zip(bearings.tolist(), rows, scores.tolist(), strict=True)]

    def of_distinct_diameters(self, plans: list[Plan]) -> list[Plan]:
        """Return the first plan for each outside diameter of bearing, in the order given."""
        return [plans[place] for place in np.sort(first_of_each(self.diameters[[plan.bearing for plan in plans]]))]


def chunks(count: int) -> list[slice]:
    return [slice(start, start + CHUNK) for start in range(0, count, CHUNK)]

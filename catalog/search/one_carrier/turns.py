"""The search for the best bearing of a carrier.

It picks the best designs for a bearing, then the best bearing for those designs, and repeats. It starts once from
each outside diameter of bearing, as the diameter decides which designs have room for it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from catalog.gearbox.frame import stand_in
from catalog.gearbox.heat import housing
from catalog.gearbox.mounting import end_gap
from catalog.geometry.arrays import Array, first_of_each, joined, take
from catalog.search.common_bearings import continuous_torque, series_score
from catalog.search.one_carrier.housing import TorqueLaw, best_for_their_size, choices_in_one_housing
from catalog.search.one_carrier.stock import Plan, Stock, chunks
from catalog.trains.gearing import Gearing

# Each of these trades time against the chance of missing the best plan. The tests compare with trying every bearing.
FEW_BEARINGS = 24  # up to so many, each is tried with every design
_BANDS = 10  # of outside diameters; the strongest bearing of each is tried with all designs
_PROMISING = 20  # designs of a variant that stay in the search for their torque on each of those bearings
_PROMISING_UNBEATEN = 4  # the same, of designs that were thinned out to the unbeaten ones before
_MANY_DESIGNS = 1500  # more are tried on fewer bearings
_TURNS = 4  # at most
_DIAMETERS = 6  # whose best bearings get designs of their own in each turn
_NEAR = 1.2  # the ratio of outside diameters within which a turn looks for a better bearing


class BearingSearch:
    """The turns on one stock of designs. Only the `promising` ones are tried; at first, that is all."""

    def __init__(self, stock: Stock, promising: Array | None = None) -> None:
        self.stock = stock
        self.promising = np.ones(len(stock), bool) if promising is None else promising

    def with_more(self, designs: Gearing, owner: Array) -> "BearingSearch":
        return BearingSearch(self.stock.with_more(designs, owner), np.append(self.promising, np.ones(len(owner), bool)))

    def run(self, known: list[Plan]) -> list[Plan]:
        """Return plans, the best first. It is no worse than the best one `known`."""
        stock, bearings = self.stock, self.stock.bearings
        if len(bearings) <= FEW_BEARINGS:
            return _ranked([*known, *(self._best_designs(bearings) if bearings.size else [])])
        tried = {plan.bearing for plan in known}
        plans = _ranked([*known, *self._best_designs(np.array(sorted(tried)))] if known else self._from_each_diameter())
        for _ in range(_TURNS):
            apart = np.abs(np.log(stock.diameters[bearings] / stock.diameters[plans[0].bearing]))
            plans = _ranked([*plans, *self._best_bearings([(plans[0], bearings[apart <= np.log(_NEAR)])])])
            leader = plans[0]
            fresh = {plan.bearing for plan in stock.of_distinct_diameters(plans)[:_DIAMETERS]} - tried
            if not fresh:
                break
            tried |= fresh
            plans = _ranked([*plans, *self._best_designs(np.array(sorted(fresh)))])
            if plans[0] is leader:
                break
        return plans

    def rivals(self, plan: Plan, spare: float = 0.0) -> list[Array]:
        """Return for each variant its row in a plan, and then the sets of teeth with the most torque in its place.

        A rival may lack `spare` modules of the bore that the bearing needs.
        """
        stock = self.stock
        rows = np.flatnonzero(stock.diameters[plan.bearing] <= stock.bores + spare * stock.designs.module + 1e-9)
        rows = rows[self.promising[rows]] if len(rows) > _MANY_DESIGNS else rows
        torques = continuous_torque(stock.mounted(rows, np.full(len(rows), plan.bearing), stock.sizes[plan.rows].max()))
        rows = rows[np.argsort(-series_score(torques[:, None]), kind="stable")]
        return [
            stock.designs.first_of_each_set(np.append(chosen, rows[stock.owner[rows] == variant]))
            for variant, chosen in enumerate(plan.rows)
        ]

    def _from_each_diameter(self) -> list[Plan]:
        """Return a first plan for each outside diameter, and keep only the promising designs from here on.

        The strongest bearing of each band of diameters gives designs. These pick a bearing of every diameter in the
        band that they have room for, and each such bearing then gets designs of its own. So does the strongest of
        each diameter, as those designs may not have needed it.
        """
        stock, bands = self.stock, self._bands()
        strongest = np.array([stock.strongest_of_each_diameter(band)[-1] for band in bands])
        choices = list(self._choices(strongest))
        self.promising = np.zeros(len(stock), bool)
        for choice in choices:
            self.promising[choice.promising_rows(stock)] = True
        first_plans = stock.plans(strongest, np.array([choice.best for choice in choices]))
        rough = self._best_bearings(list(zip(first_plans, bands, strict=True)))
        starts = [stock.strongest_of_each_diameter(own) for own in stock.by_count(stock.bearings)]
        plans = _ranked(self._best_designs(np.union1d([plan.bearing for plan in rough], np.concatenate(starts))))
        diameters = stock.diameters[stock.bearings]
        leaders = [
            (plan, stock.bearings[diameters == stock.diameters[plan.bearing]])
            for plan in stock.of_distinct_diameters(plans)[: 3 * _DIAMETERS]
        ]
        return [*plans, *self._best_bearings(leaders)]

    def _bands(self) -> list[Array]:
        """Return the bearings in groups of like outside diameter."""
        stock = self.stock
        diameters = stock.diameters[stock.bearings]
        distinct = np.unique(diameters)
        tops = distinct[np.unique(np.linspace(len(distinct) - 1, 0, _BANDS, endpoint=False).astype(int))]
        bands = [stock.bearings[np.searchsorted(tops, diameters) == band] for band in range(len(tops))]
        return bands if len(stock) > _MANY_DESIGNS else [own for band in bands for own in stock.by_count(band)]

    def _best_bearings(self, trials: list[tuple[Plan, Array]]) -> list[Plan]:
        """Try the designs of each plan on its bearings, and return the best new plan for each outside diameter."""
        stock = self.stock
        fitting = [own[stock.diameters[own] <= stock.bores[plan.rows].min() + 1e-9] for plan, own in trials]
        rows = np.repeat([plan.rows for plan, _ in trials], list(map(len, fitting)), axis=0)
        best = stock.of_distinct_diameters(_ranked(stock.plans(np.concatenate(fitting), rows)))
        return sorted(best, key=lambda plan: stock.diameters[plan.bearing])

    def _best_designs(self, bearings: Array) -> list[Plan]:
        """Return the best plan for each bearing."""
        return self.stock.plans(bearings, np.array([choice.best for choice in self._choices(bearings)]))

    def _choices(self, bearings: Array) -> Iterator["_Choices"]:
        """Yield for each bearing the designs that have room for it. All are rated in one batch."""
        stock = self.stock
        places, rows = np.nonzero((stock.diameters[bearings, None] <= stock.bores + 1e-9) & self._contending())
        each, largest = bearings[places], stock.sizes.max()
        law = joined([TorqueLaw.of(stock.mounted(rows[part], each[part], largest)) for part in chunks(len(rows))])
        # All trains of a carrier turn their housing alike, so what it sheds follows from its size and its room.
        rooms = stock.lengths.max() + 2 * end_gap(stock.offer.bearings.single.bore[each])
        sheds = housing(take(stock.running, [0]), stand_in.shell(stock.sizes[rows], rooms)).sheds
        for pairs in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(places)) + 1):
            own, own_law = rows[pairs], take(law, pairs)
            ranked = choices_in_one_housing(own_law, stock.owner[own], stock.sizes[own], sheds[pairs])
            yield _Choices(rows=own, law=own_law, sheds=sheds[pairs], ranked=ranked)

    def _contending(self) -> Array:
        """Return the promising designs, and each variant's widest bore, so that every bearing fits something."""
        widest_first = np.lexsort((-np.nan_to_num(self.stock.bores), self.stock.owner))
        contending = self.promising.copy()
        contending[widest_first[first_of_each(self.stock.owner[widest_first])]] = True
        return contending


@dataclass(frozen=True)
class _Choices:
    """The `rows` of the stock that have room for one bearing. `ranked` holds choices of places among them."""

    rows: Array
    law: TorqueLaw
    sheds: Array
    ranked: Array

    @property
    def best(self) -> Array:
        return self.rows[self.ranked[0]]

    def promising_rows(self, stock: Stock) -> Array:
        """Return the designs of the best choices, and in the best one's housing the strongest and the roomiest."""
        torques = self.law.torque(np.maximum(self.sheds[self.ranked[0]].max(), self.sheds))
        count = _PROMISING_UNBEATEN if stock.series.train_family.has_many_sets else _PROMISING
        places = [self.ranked[:count].ravel()]
        for variant in range(stock.variants):
            own = np.flatnonzero(stock.owner[self.rows] == variant)
            places.append(own[np.argsort(-torques[own], kind="stable")[:count]])
            places.append(best_for_their_size(own, stock.bores[self.rows], torques))
        return self.rows[np.concatenate(places)]


def _ranked(plans: list[Plan]) -> list[Plan]:
    return sorted(plans, key=lambda plan: -plan.score)

"""The designs of one carrier: the search for its bearing, with rounds of the optimizer in between."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from catalog.definition.series import VariantSpec
from catalog.geometry.arrays import Array, take
from catalog.search.common_bearings import continuous_torque, on_common_bearings
from catalog.search.goals import ContinuousTorque
from catalog.search.judge import Freedom, Judge
from catalog.search.objectives.objective import Entrant
from catalog.search.one_carrier.stock import Plan, Stock
from catalog.search.one_carrier.turns import BearingSearch
from catalog.search.optimizer import Race, optimize
from catalog.search.pipeline import SHORTLIST
from catalog.trains.gearing import Gearing


class _Round(NamedTuple):
    """How much the optimizer tries; each number multiplies its time."""

    bearings: int  # of distinct diameters
    starters: int  # sets of teeth for each variant and bearing
    finalists: int  # of those, that run to the end


_ROUNDS_WITH_TIPS = (_Round(bearings=3, starters=16, finalists=3), _Round(bearings=1, starters=6, finalists=2))
_ROUNDS_OF_THE_SPLIT = (_Round(bearings=1, starters=6, finalists=2),)  # the split alone changes little
_BORE_TO_GAIN = 1.5  # modules that another shift and a shorter tip may add to a satellite's bore


@dataclass(frozen=True)
class Outcome:
    """For each entrant, the chosen design and then its runners-up; and the chosen one's torque as published."""

    designs: list[Gearing]
    torques: Array


def design_together(judge: Judge, entrants: Sequence[Entrant]) -> Outcome:
    """Choose for entrants at one center distance. One that no bearing fits keeps its order, and bounds no other."""
    series = judge.series
    designs, torques = [take(entrant.designs, slice(SHORTLIST)) for entrant in entrants], np.zeros(len(entrants))
    stock = Stock.of(series, [entrant.designs for entrant in entrants])
    served = np.unique(stock.owner[stock.mountable]).tolist()
    if 0 < len(served) < len(entrants):
        stock = Stock.of(series, [entrants[place].designs for place in served])
    search = BearingSearch(stock)
    if not served or not (plans := search.run([])):
        return Outcome(designs, torques)

    specs, tuned_for = [entrants[place].spec for place in served], set[int]()
    for effort in _ROUNDS_WITH_TIPS if series.tips == "optimal" else _ROUNDS_OF_THE_SPLIT:
        if judge.optimizes and plans[0].bearing not in tuned_for and any(judge.freedom(spec).any() for spec in specs):
            leaders = search.stock.of_distinct_diameters(plans)[: effort.bearings]
            tuned_for |= {plan.bearing for plan in leaders}
            search = search.with_more(*_tuned(judge, specs, search, leaders, effort))
            plans = search.run(plans[: effort.bearings])

    for place, rivals in zip(served, search.rivals(plans[0]), strict=True):
        designs[place] = take(search.stock.designs, rivals[:SHORTLIST])
    chosen = take(search.stock.running, plans[0].rows)
    torques[served] = continuous_torque(on_common_bearings(series, chosen, np.ones(len(served), bool)))
    return Outcome(designs, torques)


def _tuned(
    judge: Judge, specs: list[VariantSpec], search: BearingSearch, plans: list[Plan], effort: _Round
) -> tuple[Gearing, Array]:
    """Return what the optimizer makes of each variant's best designs for these plans, and the variant of each."""
    stock, spare = search.stock, _BORE_TO_GAIN if judge.series.tips == "optimal" else 0.0
    starts: list[tuple[int, int, float, int]] = []
    for plan in plans:
        for variant, rivals in enumerate(search.rivals(plan, spare)):
            housing_size = np.delete(stock.sizes[plan.rows], variant).max(initial=0)  # what the others need
            # The chosen design runs in a race of its own, as it may be there for the sake of the others.
            chosen_race, rivals_race = len(starts), len(starts) + 1
            starts.append((rivals[0], plan.bearing, housing_size, chosen_race))
            starts += [(row, plan.bearing, housing_size, rivals_race) for row in rivals[1 : effort.starters]]
    rows, bearings, sizes, races = map(np.array, zip(*starts, strict=True))
    longest, owner = np.full(len(rows), stock.lengths.max()), stock.owner[rows]
    optimum = optimize(
        judge,
        take(stock.designs, rows),
        ContinuousTorque(
            bearings=take(stock.offer.bearings, bearings), longest=longest, size=sizes, rim=stock.offer.rim
        ),
        take(Freedom.join(map(judge.freedom, specs)), owner),
        lenient=np.array([spec.pinned for spec in specs])[owner],
        race=Race(races, effort.finalists),
    )
    moved = np.flatnonzero(optimum.moved)
    return take(optimum.gearing, moved), owner[moved]

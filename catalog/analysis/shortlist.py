"""Which variants of a catalog carry a buyer's duty. Each is rated anew for it."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from catalog.definition.cycle_table import MOST_SPEED, MOST_TORQUE, TypedCycle, read_cycle
from catalog.definition.series import FORMAT, Series
from catalog.definition.table.reader import Reader
from catalog.errors import CatalogError
from catalog.fields import Parser, choice, number
from catalog.gearbox.cycle import Cycle, force_utilization, utilizations
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.service_factors import SERVICE_FACTORS, service_factor
from catalog.gearbox.speed_bins import RatedAt
from catalog.geometry.arrays import Array
from catalog.product.keys import Record
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.quantities import FORCES, LIMIT_NAMES
from catalog.settings.drive import ROLES
from catalog.settings.frame import force
from catalog.text import Number, Text, sentences

RATIO_TOLERANCE, DAILY_HOURS = 0.05, 8.0
_NEAR_MISSES = 3
_STATED_RATIO = 1e-5  # how far the ratio in a frozen file may lie from the true one, as a share
_PARSERS: dict[str, Parser] = {
    "ratio": number(-1e6, 1e6),
    "torque": number(1e-6, MOST_TORQUE),
    "speed": number(0.01, MOST_SPEED),
    "hours": number(0.01, 1e6),
    "load": choice(SERVICE_FACTORS),
    "daily_hours": number(0.01, 24),
    "tolerance": number(0, 0.5),
    "radial_force": force,
    "axial_force": force,
}


@dataclass(frozen=True)
class Demand:
    """A steady output torque, a cycle, or both. Without a speed, a life or any force, each series' own applies."""

    ratio: float
    torque: float | None = None
    speed: float | None = None
    hours: float | None = None
    load: str = "uniform"
    daily_hours: float = DAILY_HOURS
    tolerance: float = RATIO_TOLERANCE
    cycle: TypedCycle | None = None
    radial_force: float | None = None
    axial_force: float | None = None

    @staticmethod
    def typed(cycle: Path | None, reader: Reader, prefix: str = "", **typed: object) -> "Demand":
        """Return what a user asks for, or refuse it. `prefix` stands before the names in a message."""
        values, problems = dict[str, Any](), []
        for key, value in typed.items():
            try:
                values |= {} if value is None and key != "ratio" else {key: _PARSERS[key](value)}
            except ValueError as fault:
                problems.append(f"{prefix}{key.replace('_', '-') if prefix else key}: {fault}")
        if values.get("ratio") == 0:
            problems.append(f"{prefix}ratio: 0 is no ratio; write one such as 31.5")
        if typed.get("torque") is None and cycle is None:
            problems.append(f"{prefix}torque is missing; give the output torque in N·m, or a table with {prefix}cycle")
        elif typed.get("torque") is None and typed.get("speed") is not None:
            problems.append(f"{prefix}speed: a cycle has its own speeds; leave it out, or give {prefix}torque as well")
        if problems:
            raise CatalogError(*problems)
        return Demand(**values, cycle=read_cycle(cycle, reader) if cycle else None)

    @property
    def forces(self) -> tuple[float, float] | None:
        """The radial and the axial force on the output in N, if either is given."""
        if self.radial_force is None and self.axial_force is None:
            return None
        return self.radial_force or 0.0, self.axial_force or 0.0

    @property
    def notices(self) -> list[str]:
        """What reading the cycle assumed or skipped."""
        return self.cycle.notices if self.cycle else []

    def ratio_miss(self, actual: float, nominal: float) -> float:
        """Return the share by which a product misses the ratio; 0 if that is its nominal one.

        A ratio typed without a sign takes either sense of rotation.
        """
        actual, nominal = (ratio if self.ratio < 0 else abs(ratio) for ratio in (actual, nominal))
        return 0.0 if math.isclose(nominal, self.ratio) else abs(actual / self.ratio - 1)


@dataclass(frozen=True)
class Candidate:
    """`shares` has the utilization of each limit; none if the product has an error or no rating."""

    product: Product
    shares: dict[str, float]
    right_ratio: bool
    speed: float | None
    hours: float
    service_factor: float

    @property
    def utilization(self) -> float:
        return round(max(self.shares.values(), default=math.inf), 8)

    @property
    def limited_by(self) -> str | None:
        return max(self.shares, key=self.shares.__getitem__, default=None)

    @property
    def reason(self) -> Text | None:
        """Why it does not fit."""
        reasons = []
        if not self.right_ratio:
            reasons.append(Text("Its ratio is {ratio}.", ratio=Number(self.product.known_figures.ratio, 2)))
        if self.limited_by is None:
            reasons.append(Text("It has an error, or no rating as a gearbox: see gearcat solve."))
        elif self.limited_by == FORCES and self.product.layout is None:
            reasons.append(Text("It has no frame, so the forces on its output are not rated."))
        elif self.limited_by == FORCES and self.utilization > 1:
            share = Number(math.floor(1000 / self.utilization) / 10, 1)
            reasons.append(Text("It carries {share} % of the forces on the output.", share=share))
        elif math.isinf(self.utilization):
            reasons.append(Text("The speed alone is too much: {limit}.", limit=LIMIT_NAMES[self.limited_by]))
        elif self.utilization > 1:
            share, limit = Number(math.floor(1000 / self.utilization) / 10, 1), LIMIT_NAMES[self.limited_by]
            reasons.append(Text("It carries {share} % of the torque, limited by {limit}.", share=share, limit=limit))
        return sentences(reasons) if reasons else None

    def as_dict(self) -> Record:
        record = self.product.record
        return {
            "name": self.product.name,
            "utilization": _finite(self.utilization),
            "limited_by": self.limited_by,
            "utilizations": {name: _finite(round(share, 8)) for name, share in self.shares.items()},
            **{key: record[key] for key in (*ROLES, "ratio", "outside_diameter", "length", "mass_assembly")},
            **{key: record[key] for key in ("housing_diameter", "overall_length", "mass_total")},
            "speed": self.speed,
            "hours": self.hours,
            "service_factor": self.service_factor,
            "notes": [
                str(note) for note in (*(finding.text for finding in self.product.findings), *self.product.notes)
            ],
        } | ({"reason": str(self.reason)} if self.reason else {})


@dataclass(frozen=True)
class Shortlist:
    """What `select` returns. `fitting` runs from the smallest; `nearest` is empty unless nothing fits."""

    demand: Demand
    fitting: list[Candidate]
    nearest: list[Candidate]

    @property
    def fits(self) -> list[Record]:
        return [candidate.as_dict() for candidate in self.fitting]

    @property
    def near_misses(self) -> list[Record]:
        return [candidate.as_dict() for candidate in self.nearest]

    @property
    def assumptions(self) -> list[Text]:
        demand = self.demand
        lines = [
            Text(
                "Each variant is rated anew, with all else as its series states it. The ratings are estimates, and the "
                "service factor is a typical one; it acts on the forces, and not on the heat."
            )
        ]
        if demand.forces:
            lines.append(
                Text(
                    "The forces act all the time, beside the highest torque; the radial one on the middle of the shaft "
                    "end. Their shares of the permitted forces add up."
                )
            )
        if demand.cycle:
            cycle = demand.cycle.readings[0]
            lines.append(
                Text(
                    "Flanks, roots and bearings each sum their own damage over the cycle. The life includes pauses. "
                    "Scuffing, pins and shafts must hold in every step. Starts and inertia are not counted."
                )
            )
            lines.append(
                Text("The heat is the highest mean over 20 minutes.")
                if cycle.timed
                else Text(
                    "The heat is the cycle's mean, which holds up to 20 minutes. For a longer one, give s, min or h."
                )
            )
            if cycle.reverses:
                lines.append(
                    Text(
                        "The cycle has minus signs: every step is rated on the weaker flank, with roots bent both ways."
                    )
                )
            lines += _shaft_words(demand.cycle)
            if cycle.is_log:
                lines.append(Text("The log's speeds are rated in bins, on the safe side and within 2 %."))
            if demand.torque:
                lines.append(Text("A variant must carry both the steady torque and the cycle."))
        return [*lines, *(Text("{notice}.", notice=notice) for notice in demand.notices)]

    def as_dict(self) -> Record:
        lines = list(map(str, self.assumptions))
        return {"format": FORMAT, "fits": self.fits, "near_misses": self.near_misses, "assumptions": lines}


def _shaft_words(cycle: TypedCycle) -> Iterator[Text]:
    if cycle.torque_at_input:
        yield Text(
            "The cycle's torques are the input's. At the output they are multiplied by each gearbox's ratio and mesh "
            "efficiency; a step whose torque and speed differ in sign brakes, and is divided by the efficiency instead."
        )
    elif not cycle.speed_at_output:
        yield Text("The cycle's torques are taken at the output, and its speeds at the input.")
    if cycle.speed_at_output:
        yield Text("The cycle's speeds are the output's; each gearbox's input turns faster by its ratio.")


def select(
    results: Result | Iterable[Result],
    ratio: float,
    torque: float | None = None,
    *,
    speed: float | None = None,
    hours: float | None = None,
    load: str = "uniform",
    cycle: str | os.PathLike[str] | None = None,
    daily_hours: float = DAILY_HOURS,
    tolerance: float = RATIO_TOLERANCE,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    radial_force: float | None = None,
    axial_force: float | None = None,
) -> Shortlist:
    """Return the variants that carry an output torque in N·m, or the cycle in a table, at about this ratio.

    The two forces act on the output, in N.
    """
    duty = {"torque": torque, "speed": speed, "hours": hours, "load": load, "daily_hours": daily_hours}
    duty |= {"radial_force": radial_force, "axial_force": axial_force}
    with Reader(None, columns, [sheet] if sheet else []) as reader:
        demand = Demand.typed(
            None if cycle is None else Path(cycle), reader, "", ratio=ratio, tolerance=tolerance, **duty
        )
    return shortlist([results] if isinstance(results, Result) else results, demand)


def shortlist(results: Iterable[Result], demand: Demand) -> Shortlist:
    results = list(results)
    on_offer = [result for result in results if not result.series.appendix] or results
    offered = [(result, product) for result in on_offer for product in result.products if product.figures.ratio]
    figures = (product.known_figures for _, product in offered)
    misses = np.array([demand.ratio_miss(own.ratio, own.nominal_ratio) for own in figures])
    right = misses <= demand.tolerance + 1e-12
    tried = right if right.any() else misses <= misses.min(initial=np.inf) + RATIO_TOLERANCE
    with np.errstate(all="ignore"):
        rated = [_rated(*offered[row], demand, bool(right[row])) for row in np.flatnonzero(tried)]
    if fitting := [candidate for candidate in rated if candidate.reason is None]:
        return Shortlist(demand, sorted(fitting, key=lambda candidate: bulk(candidate.product)), [])
    rated.sort(key=lambda candidate: (max(candidate.utilization, 1), bulk(candidate.product)))
    return Shortlist(demand, [], rated[:_NEAR_MISSES])


def worth_solving(frozen: list[Series], demand: Demand) -> list[Series]:
    """Return those of a built catalog's series that `shortlist` would look at. Each variant states its ratios."""
    on_offer = [series for series in frozen if not series.appendix] or frozen

    def least_miss(series: Series) -> float:
        sold = (spec for spec in series.variants if not spec.stage_only)
        misses = (demand.ratio_miss(v.ratio, v.nominal_ratio) if v.ratio and v.nominal_ratio else 0 for v in sold)
        return min(misses, default=math.inf)

    misses = list(map(least_miss, on_offer))
    is_offered = min(misses) < demand.tolerance - _STATED_RATIO or not min(misses)
    most = demand.tolerance if is_offered else min(misses) + RATIO_TOLERANCE
    return [series for series, miss in zip(on_offer, misses, strict=True) if miss <= most + _STATED_RATIO]


def bulk(product: Product) -> float:
    """Return the volume of the cylinder around a product's stages, by which one is smaller than another."""
    return math.pi / 4 * (product.figures.outside_diameter or math.inf) ** 2 * (product.figures.length or math.inf)


def _rated(result: Result, product: Product, demand: Demand, right_ratio: bool) -> Candidate:
    duty = result.series.duty
    speed, hours = demand.speed or duty.input_speed, demand.hours or duty.life_hours
    shock = service_factor(demand.load, demand.daily_hours, duty.k_a)
    # The series' K_A is in its torques, and not in its permitted forces.
    forces = demand.forces and tuple(
        service_factor(demand.load, demand.daily_hours, 1.0) * own for own in demand.forces
    )
    cycles = [Cycle(*np.array([[demand.torque], [speed], [1.0]]))] if demand.torque else []
    cycles += _cycles_for(product, demand.cycle) if demand.cycle and product.offered else []
    found = [
        _shares(partial(running, product, reverse=reverse, both_ways=cycle.reverses), cycle, hours, shock, forces)
        for cycle in (cycles if product.offered else ())
        for reverse in {False, cycle.reverses}
    ]
    return Candidate(
        product=product,
        shares={name: max(shares[name] for shares in found) for name in (found[0] if found else ())},
        right_ratio=right_ratio,
        speed=speed if demand.torque else None,
        hours=hours,
        service_factor=shock,
    )


def _shares(
    rated_at: RatedAt, cycle: Cycle, hours: float, shock: float, forces: tuple[float, ...] | None
) -> dict[str, float]:
    """Return the utilizations. A buyer's forces replace those of the series, and have a share of their own."""
    if forces is None:
        return utilizations(rated_at, cycle, hours, shock)
    of_the_torques = utilizations(lambda speeds, life: rated_at(speeds, life).under(0.0, 0.0), cycle, hours, shock)
    return of_the_torques | {FORCES: force_utilization(rated_at, cycle, hours, shock, forces)}


def _cycles_for(product: Product, typed: TypedCycle) -> Iterator[Cycle]:
    """Yield each reading of a cycle, with the output torques and input speeds of one product."""
    ratio, efficiency = abs(product.known_figures.ratio), product.known_figures.ratings.efficiency
    for cycle in typed.readings:
        if typed.torque_at_input:
            cycle = cycle.with_torques_at_input(ratio, efficiency, product.ratings.efficiency_back or 0)
        yield replace(cycle, speeds=cycle.speeds * ratio) if typed.speed_at_output else cycle


def running(product: Product, speeds: Array, hours: Array | float, reverse: bool, both_ways: bool) -> Gearbox:
    gearbox = product.at(speeds, hours)
    return gearbox.reversing(reverse) if both_ways else gearbox


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None

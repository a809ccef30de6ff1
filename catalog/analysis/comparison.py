"""Series side by side at their shared nominal ratios."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.chart import Chart, Curve
from catalog.geometry.arrays import take
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.quantities import UNITS, quantity
from catalog.text import Text
from catalog.trains.families.family import Family
from catalog.trains.train import Train

MOST_LINES = 6
OF_THE_GEARBOX = (
    "torque_continuous", "limited_by", "torque_gearbox", "power_thermal", "torque_peak", "efficiency_continuous",
    "ratio_error", "backlash_max", "size", "length", "mass",
)  # fmt: skip
OF_THE_GEARS = (
    "torque_rated", "efficiency", "x1", "x2", "imbalance", "tip_thickness_least", "eps_least", "sliding_most",
)  # fmt: skip
CHARTED = (
    "torque_continuous", "torque_gearbox", "power_thermal", "efficiency_continuous", "torque_rated", "ratio_error",
    "x2", "imbalance", "tip_thickness_least", "eps_least", "sliding_most",
)  # fmt: skip


@dataclass(frozen=True)
class Comparison:
    results: list[Result]

    @cached_property
    def by_ratio(self) -> list[dict[float, Product]]:
        return [_by_ratio(result) for result in self.results]

    @cached_property
    def ratios(self) -> list[float]:
        """The nominal ratios that at least two of the series offer."""
        counts = Counter(ratio for offered in self.by_ratio for ratio in offered)
        return sorted(ratio for ratio, count in counts.items() if count > 1)

    @property
    def tables(self) -> list[tuple[str, ...]]:
        """The keys to set side by side: those of the gears only where every variant is one train."""
        single = all(product.own_stage for offered in self.by_ratio for product in offered.values())
        return [keys for keys in (OF_THE_GEARBOX, OF_THE_GEARS) if keys is OF_THE_GEARBOX or single]

    @property
    def title(self) -> Text:
        names = [result.name for result in self.results]
        if len(names) == 2:
            return Text("{first} against {second}", first=names[0], second=names[1])
        return Text("{count} series side by side", count=len(names))

    def values(self, key: str) -> list[list[float | None]]:
        """Return a list for each series, with an entry for each shared ratio."""
        return [
            [offered[ratio].record[key] if ratio in offered else None for ratio in self.ratios]
            for offered in self.by_ratio
        ]

    def wheel_counts(self, index: int) -> dict[float, int]:
        """Return the wheels in each gearbox of one series, by nominal ratio."""
        return {ratio: _wheel_count(product) for ratio, product in self.by_ratio[index].items()}

    def summary(self) -> list[tuple[str, int | str, float | None, int, int | str, int, int]]:
        """Return each series' name, satellites, distance, variants, wheels per gearbox, modules and distinct wheels."""
        return [
            (
                result.name,
                " / ".join(map(str, counts)) if len(counts := result.satellite_counts) > 1 else counts[0],
                None if result.series.shares_ring else result.center_distance,
                len(result.products),
                _wheel_range(result),
                _distinct_modules(result),
                _distinct_wheels(result),
            )
            for result in self.results
        ]

    def charts_of(self, keys: tuple[str, ...]) -> list[Chart]:
        charts = []
        for key in (key for key in keys if self.ratios and any(key in table for table in self.tables)):
            item = quantity(key)
            curves = tuple(
                Curve(result.name, np.array(self.ratios), np.array(values, dtype=float) * item.factor, hue, dots=True)
                for hue, (result, values) in enumerate(zip(self.results, self.values(key), strict=True))
            )
            axis = (
                Text("{symbol}, {unit}", symbol=Text(item.symbol), unit=UNITS[item.unit])
                if item.unit
                else Text(item.symbol)
            )
            # Many series are spread over several charts with one scale, so that each line can be followed.
            every = np.concatenate([curve.y for curve in curves])
            scale = (float(np.nanmin(every)), float(np.nanmax(every))) if np.isfinite(every).any() else ()
            for rows in np.array_split(np.arange(len(curves)), math.ceil(len(curves) / MOST_LINES)):
                some = curves[rows[0] : rows[-1] + 1]
                charts.append(
                    Chart(item.label, Text("Nominal ratio"), axis, some, steps=tuple(self.ratios), y_shown=scale)
                )
        return charts

    def charts(self) -> list[Chart]:
        """Return the usual ones, and then each family's own."""
        charts = self.charts_of(CHARTED)
        families: dict[Family, dict[str, Train]] = {}
        for result in self.results:
            if result.designs:
                families.setdefault(result.series.train_family, {})[result.name] = take(
                    result.designs[0].batch.mounted.train, slice(200)
                )
        with np.errstate(all="ignore"):
            return charts + [chart for family, trains in families.items() for chart in family.studies(trains)]


def _wheel_count(product: Product) -> int:
    return sum(stage.series.satellites + len(stage.topology.centrals) for stage in product.stages)


def _distinct_modules(result: Result) -> int:
    stages = (*result.designs, *result.foreign_stages)
    return len({stage.module_of(number) for stage in stages for number in stage.topology.steps})


def _distinct_wheels(result: Result) -> int:
    members = ((stage, member) for stage in result.foreign_stages for member in range(len(stage.topology.parts)))
    foreign = {result.qualified(stage, result.part(stage, member).code) for stage, member in members}
    return len(result.parts) + len(foreign)


def _wheel_range(result: Result) -> int | str:
    counts = list(map(_wheel_count, result.products))
    least, most = (
        min(counts, default=result.series.satellites + len(result.series.topology.centrals)),
        max(counts, default=0),
    )
    return f"{least} … {most}" if most > least else least


def _by_ratio(result: Result) -> dict[float, Product]:
    """Return the first product at each nominal ratio that can be built."""
    return {round(own.known_figures.nominal_ratio, 3): own for own in reversed(result.products) if not own.failed}


def rivals(results: list[Result]) -> list[Result]:
    """Return the series to compare. One that only repeats its base at another size is left out if two others remain."""
    bases = [result for result in results if not result.series.base]
    return bases if len(bases) > 1 else results


def comparisons(results: list[Result]) -> list[Comparison]:
    """Return the comparisons of a catalog: its products, in groups that share nominal ratios.

    A wide line never merges groups, which would leave no common ratio for a verdict. It is set against the strongest
    series of each instead.
    """
    products = [result for result in results if not result.series.appendix]
    contenders = rivals(products if len(products) > 1 else results)
    groups: list[tuple[set[float], list[int]]] = []
    pairs: list[list[int]] = []
    for index in sorted(range(len(contenders)), key=lambda index: len(_by_ratio(contenders[index]))):
        ratios = set(_by_ratio(contenders[index]))
        reached = [group for group in groups if group[0] & ratios]
        if not reached:
            groups.append((ratios, [index]))
        elif len(reached) == 1:
            reached[0][0].update(ratios)
            reached[0][1].append(index)
        else:
            pairs += (
                [index, max(members, key=lambda member: _torque_at(contenders[member], shared & ratios))]
                for shared, members in reached
            )
    sets = [*sorted(sorted(members) for _, members in groups if len(members) > 1), *sorted(map(sorted, pairs))]
    found = [Comparison([contenders[index] for index in members]) for members in sets]
    return [Comparison(contenders)] if not found and len(contenders) > 1 else found


def _torque_at(result: Result, ratios: set[float]) -> float:
    return sum(own.ratings.torque_continuous or 0 for ratio, own in _by_ratio(result).items() if ratio in ratios)

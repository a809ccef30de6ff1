"""The Pareto front at one ratio: the designs that no other beats in torque, efficiency and size."""

from dataclasses import dataclass

import numpy as np

from catalog.chart import Chart, Curve
from catalog.definition.series import Series
from catalog.geometry.arrays import Array, take, unbeaten
from catalog.product.keys import Record, records
from catalog.product.products import Product
from catalog.search.common_bearings import in_place_of
from catalog.text import Number, Text
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running

_SIZE_CLASSES = 3


@dataclass(frozen=True)
class ParetoFront:
    """`records` hold the `keys`, the most torque first. `chosen` is the product's place, unless another beats it."""

    keys: tuple[str, ...]
    records: list[Record]
    chosen: int | None
    chart: Chart
    note: Text


@np.errstate(all="ignore")
def pareto_front(series: Series, product: Product) -> ParetoFront | None:
    """Return the front among the sets of teeth that pass; None unless the product is one searched and rated stage.

    The torque is the teeth's. Under the objective "gearbox" it is the continuous one, in the stage's place.
    """
    stage, ranking = product.own_stage, product.ranking
    if stage is None or ranking is None or not product.ratings.torque_rated:
        return None
    whole_gearbox = series.designs_the_gearbox and bool(product.ratings.torque_continuous)
    rivals = Gearing.join([ranking.designs, ranking.tooth_sets]) if whole_gearbox else ranking.tooth_sets
    pool = Gearing.join([stage.train.gearing, rivals.scaled(series.scale)])
    pool = take(pool, pool.first_of_each_set())
    train = series.build(pool)
    running, key = Running(train), "torque_continuous" if whole_gearbox else "torque_rated"
    torque = (
        in_place_of(series, stage.batch.mounted, stage.row, running, stage.frames)
        if whole_gearbox
        else running.rated_torque
    )
    efficiency, size = running.efficiencies[0], train.size
    rated = np.flatnonzero(torque > 0)
    front = rated[unbeaten(np.round([torque, efficiency, -size], 8)[:, rated])]

    topology = series.topology
    columns = {key: torque, "efficiency": efficiency, "size": size, "ratio": train.ratio}
    columns |= dict(zip(("module", "module2"), pool.modules, strict=False))
    columns |= {f"z{number}": pool.teeth[topology.gear_of[number]] for number in sorted(topology.gears)}
    columns |= {f"x{number}": shift for number, shift in zip(topology.steps, pool.shifts, strict=True)}
    note = Text(
        "Of {sets} sets of teeth, no other beats these {count} in torque, efficiency and size.",
        sets=len(rated),
        count=len(front),
    )
    if whole_gearbox:
        note = Text("{note} Each is rated on this series' bearings, and in its housing or a larger one.", note=note)
    chart = Chart(
        Text("Torque against efficiency and size"),
        Text("Mesh efficiency, %"),
        Text("Continuous torque, N·m") if whole_gearbox else Text("Rated torque of the teeth, N·m"),
        _by_size(100 * efficiency[front], torque[front], size[front]),
        mark=(100 * float(efficiency[0]), float(torque[0])),
        y_shown=(float(torque[0]),),
        note=note,
    )
    return ParetoFront(
        keys=tuple(columns),
        records=records({name: values[front] for name, values in columns.items()}),
        chosen=int(front.argmin()) if 0 in front else None,
        chart=chart,
        note=note,
    )


def _by_size(x: Array, y: Array, size: Array) -> tuple[Curve, ...]:
    curves = []
    for hue, rows in enumerate(np.array_split(np.argsort(size), min(_SIZE_CLASSES, len(size)))):
        least, most = (Number(float(value), 0 if value > 50 else 1) for value in size[rows[[0, -1]]])
        label = Text("D = {least} to {most} mm", least=least, most=most)
        label = label if len(rows) > 1 else Text("D = {size} mm", size=least)
        curves.append(Curve(label, x[rows], y[rows], hue, dots=True, line=False))
    return tuple(curves)

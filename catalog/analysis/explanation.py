"""Why a product won: its rivals, by the figures that the objective compares."""

from dataclasses import replace

import numpy as np

from catalog.definition.series import Series
from catalog.geometry.arrays import Array, take
from catalog.product.figures.geometry import geometry
from catalog.product.keys import Record, columns, records
from catalog.product.products import Product
from catalog.search.common_bearings import in_place_of
from catalog.search.measures import Pool, Trial
from catalog.trains.gearing import Gearing
from catalog.trains.topology import FIRST

RUNNERS_UP = 5


def alternative_keys(series: Series, stages: int = 1) -> list[str]:
    """Return the keys by which products of so many stages are set side by side. Only one stage has gear keys."""
    of_the_gears = [key for key in series.train_family.table_keys[1:] if key != "center_distance" and stages == 1]
    of_the_gearbox = ["torque_continuous"] if series.designs_the_gearbox or stages > 1 else []
    of_the_gearbox += ["torque_gearbox"] if series.sizes and series.rated else []
    return ["ratio", "ratio_error", *of_the_gears, "torque_rated", "efficiency", *of_the_gearbox]


@np.errstate(all="ignore")
def alternatives(series: Series, product: Product) -> list[Record]:
    """Return the figures of the best products for a searched ratio, and as "suns" the teeth of their first wheels."""
    gearing, stages = best_rivals(series, product)
    pool = Pool(series, series.build(gearing))
    trial = Trial(pool, stages, product.known_figures.nominal_ratio)
    figures = columns(geometry(series.train_family, take(pool.train, stages[0]))) | {
        "ratio": trial.ratio,
        "ratio_error": trial.ratio / trial.nominal_ratio - 1,
        "torque_rated": trial.teeth.rated_torque,
        "efficiency": trial.teeth.efficiency,
    }
    keys = alternative_keys(series, len(stages))
    own = None if series.sizes else product.own_stage  # each stage of a range has its own bearing
    if "torque_continuous" in keys and own:  # on the bearings that its series shares
        figures["torque_continuous"] = in_place_of(
            series, own.batch.mounted, own.row, trial.teeth.stages[0], own.frames
        )
    elif "torque_continuous" in keys or "torque_gearbox" in keys:
        gearbox = replace(pool.gearbox(stages), frames=take(product.frames, np.full(len(trial), product.row)))
        figures |= {"torque_continuous": gearbox.continuous_torque, "torque_gearbox": gearbox.mechanical_torque}
    suns = gearing.teeth[FIRST][stages].T.tolist()
    return [row | {"suns": own} for row, own in zip(records({key: figures[key] for key in keys}), suns, strict=True)]


def best_rivals(series: Series, product: Product) -> tuple[Gearing, Array]:
    """Return a pool of stages, and the rows of them that rank highest.

    A product's own stage comes first as it was finished, and then one design for each other set of teeth.
    """
    assert product.ranking is not None
    if product.own_stage is None:
        return product.ranking.pool.scaled(series.scale), product.ranking.stages[:, : RUNNERS_UP + 1]
    pool = Gearing.join([product.own_stage.train.gearing, product.ranking.designs.scaled(series.scale)])
    best = take(pool, pool.first_of_each_set()[: RUNNERS_UP + 1])
    return best, np.arange(len(best))[None]

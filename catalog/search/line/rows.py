"""Which stages of a pool stand in a row for each ratio."""

from collections.abc import Callable

import numpy as np

from catalog.geometry.arrays import Array, take
from catalog.search.line.ratio_products import reaching
from catalog.search.measures import GEARBOX_TORQUE, RATED_TORQUE, Pool, Trial
from catalog.search.objectives.objective import Objective
from catalog.search.ranking import StageRows
from catalog.trains.gearing import CHUNK


def stage_rows(
    objective: Objective, pool: Pool, ratios: list[float], by_continuous_torque: bool = False
) -> list[StageRows]:
    """Return for each ratio the rows with the fewest stages that reach it, and whose teeth carry a stated torque.

    They are in the order of the objective, or first of all in that of their continuous torque.
    """
    series, reached = pool.series, [_fewest_stages(pool, wanted) for wanted in ratios]
    measures = (GEARBOX_TORQUE, *objective.row_measures) if by_continuous_torque else objective.row_measures
    measures = tuple(measure for measure in dict.fromkeys(measures) if series.rated or measure != RATED_TORQUE)
    found = [StageRows(stages, np.empty((1, 0))) for stages in reached]
    for count in range(1, series.stages + 1):  # the rows of all ratios with as many stages are rated in one batch
        places = [place for place, stages in enumerate(reached) if stages.size and len(stages) == count]
        if not places:
            continue
        sizes = [reached[place].shape[1] for place in places]
        stages, wanted = np.hstack([reached[place] for place in places]), np.repeat(np.take(ratios, places), sizes)
        costs = _in_chunks(pool, stages, wanted, lambda trial: trial.costs(measures))
        for place, own in zip(places, np.split(costs, np.cumsum(sizes)[:-1], axis=1), strict=True):
            found[place] = _in_order(pool, StageRows(reached[place], own))
            if by_continuous_torque and objective.shares_parts:
                found[place] = _serving(pool, found[place], ratios[place])
    return found


def _fewest_stages(pool: Pool, wanted: float) -> Array:
    series = pool.series
    for count in range(1, series.stages + 1):
        stages = reaching(pool.train.ratio, wanted, count, series.limits.ratio_tolerance)
        if series.duty.torque and series.rated and stages.size:
            stages = stages[:, carried_shares(pool, stages, wanted) >= 1]
        if stages.size:
            break
    return stages


def _in_order(pool: Pool, rows: StageRows) -> StageRows:
    return take(rows, np.lexsort((*-pool.train.ratio[rows.stages][::-1], *rows.costs[::-1])))


def _serving(pool: Pool, rows: StageRows, wanted: float) -> StageRows:
    """Return those that carry their load, if any does: no part is saved at the cost of a unit that fails."""
    torques = -rows.costs[0]
    serving = (torques > 0) & (torques >= _in_chunks(pool, rows.stages, wanted, lambda trial: trial.load))
    return take(rows, np.flatnonzero(serving)) if serving.any() else rows


def carried_shares(pool: Pool, stages: Array, wanted: float) -> Array:
    """Return the share of the stated torque that the teeth of each row of stages carry."""
    return _in_chunks(pool, stages, wanted, lambda trial: trial.teeth.rated_torque / trial.load)


def _in_chunks(pool: Pool, stages: Array, wanted: Array | float, figure: Callable[[Trial], Array]) -> Array:
    """Return a figure of each row of stages. A line may have millions, so they are rated a chunk at a time."""
    chunks = np.array_split(np.arange(stages.shape[1]), stages.size // CHUNK + 1)
    return np.concatenate([figure(Trial(pool, *take((stages, wanted), rows))) for rows in chunks], axis=-1)

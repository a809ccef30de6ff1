"""Solves series. Where no objective is stated, the family's own rule is held against the objective "gearbox"."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace

import numpy as np

from catalog.definition.series import DistanceRange, Series
from catalog.errors import CatalogError
from catalog.parallel.pool import in_order
from catalog.product.from_choice import result_of
from catalog.product.gearbox_cautions import other_bearings
from catalog.product.messages import CHOICE, Message
from catalog.product.result import Result
from catalog.progress import Progress, silent
from catalog.quantities import figure
from catalog.search.choice import Choice, choose, refuse_oversized
from catalog.settings.bearings import ANY_KIND
from catalog.text import Text

FAR_BELOW = 0.5  # of the torque that "gearbox" gives a variant
_UNASKED_EFFORT = 100_000_000  # about a minute: the most for a search that the user did not ask for
REDESIGNED = Text(
    "No objective is stated, and the usual rule left a variant without continuous torque. So this series is "
    'designed with objective = "gearbox". State an objective to choose.'
)


def solve(series: Series, progress: Progress | None = None) -> Result:
    """Solve one series. A ratio without a design is listed in `unsolved`, and raises nothing."""
    return solve_all([series], progress)[0]


def solve_all(many: Iterable[Series], progress: Progress | None = None, *, compared: bool = True) -> list[Result]:
    """Solve several series; those that differ only in scale share one search.

    Unless `compared`, no second search looks for variants far below their carrier. That saves about a second each.
    """
    results = without_advice(many, progress)
    advise(results, compared=compared)
    return results


def without_advice(many: Iterable[Series], progress: Progress | None = None) -> list[Result]:
    """Return the results with all their figures and findings, but no note on what else would carry more."""
    many = list(many)
    # After one large block is freed, glibc keeps its heap instead of handing it back after every chunk.
    np.empty(30 * 2**20, np.uint8)
    bases = {id(base): base for base in (series.base or series for series in many)}
    with np.errstate(all="ignore"):  # an impossible train gives NaN, which fails its checks
        for base in bases.values():
            refuse_oversized(base)
        designed = _sizes_designed({key: base for key, base in bases.items() if base.sizes}, progress or silent)
        designed |= {key: _designed(base, progress or silent) for key, base in bases.items() if key not in designed}
        return [_at_its_scale(series, *designed[id(series.base or series)]) for series in many]


@np.errstate(all="ignore")
def advise(results: list[Result], compared: bool = True) -> None:
    """Try other bearings, and if `compared` other gears, and add a note to each variant that would carry far more."""
    for stages in (result.designs for result in results if result.designs):
        for stage, advice in other_bearings(stages):
            stage.messages.append(Message("note", CHOICE, advice, remedy=(("bearing.kind", ANY_KIND),)))
    if compared:
        _note_the_far_below(results)


def _sizes_designed(sizes: dict[int, Series], progress: Progress) -> dict[int, tuple[Choice, Result | None]]:
    """Choose several sizes side by side. Each takes seconds, in steps too short for workers of their own."""
    if len(sizes) < 2:
        return {}
    designed: dict[int, tuple[Choice, Result | None]] = {}
    with closing(in_order(lambda series: choose(series, silent), list(sizes.values()))) as choices:
        for key, series in sizes.items():
            progress(series.name, len(designed) / len(sizes))
            designed[key] = next(choices), None
    return designed


def _designed(base: Series, progress: Progress) -> tuple[Choice, Result | None]:
    """Return the choice for a series at scale 1, and its result if that had to be made to judge the choice.

    The series is redesigned only if that gives more of its products a torque; else its gears stay.
    """
    choice = choose(base, progress)
    if not _left_to_us(base) or 1 not in base.scales:
        return choice, None
    result = result_of(base, choice)
    if _working(result) == len(result.products):
        return choice, result
    ranged = isinstance(base.center_distance, DistanceRange)
    trials = [_by_gearbox(base), *([_by_gearbox(base, center_distance=result.center_distance)] if ranged else [])]
    for trial in trials:
        if other := _affordable_choice(trial, progress):
            other = replace(other, notes=(*other.notes, REDESIGNED))
            redesigned = result_of(trial, other)
            return (other, redesigned) if _working(redesigned) > _working(result) else (choice, result)
    return choice, result


def _at_its_scale(series: Series, choice: Choice, of_the_base: Result | None) -> Result:
    if of_the_base is None:
        return result_of(series, choice)
    redesigned = of_the_base.series.objective != series.objective
    if series.base:
        return result_of(_by_gearbox(series, base=of_the_base.series) if redesigned else series, choice)
    return of_the_base


def _gets_a_second_search(result: Result) -> bool:
    series = result.series
    has_unscaled_lengths = series.base and series.variants
    return _left_to_us(series) and not (series.designs_a_line or has_unscaled_lengths) and _working(result) > 0


def _note_the_far_below(results: list[Result]) -> None:
    """Add a note to each searched variant that would carry far more with other gears on its carrier."""
    judged = list(filter(_gets_a_second_search, results))
    with closing(in_order(_attainable_torques, judged)) as outcomes:
        for result, torques in zip(judged, outcomes, strict=True):
            for product in result.singles:
                most, own = torques.get(product.name) or 0, product.ratings.torque_continuous or 0
                if product.ranking is not None and own < FAR_BELOW * most:
                    note = Text(
                        "It carries less than half of what its carrier allows. A series at this center distance with "
                        'objective = "gearbox" gives it {torque} N·m, with other gears.',
                        torque=figure("torque_continuous", most),
                    )
                    product.messages.append(Message("note", CHOICE, note, remedy=(("objective", "gearbox"),)))


def _attainable_torques(result: Result) -> dict[str, float | None]:
    series = result.series
    distance = series.center_distance and result.center_distance
    trial = _by_gearbox(series, center_distance=distance, base=None, scale=1.0)
    choice = _affordable_choice(trial, silent)
    return {v.name: v.ratings.torque_continuous for v in result_of(trial, choice).designs} if choice else {}


def _left_to_us(series: Series) -> bool:
    return series.searches and series.rated and not series.objective_stated and not series.partners


def _by_gearbox(series: Series, **changes: object) -> Series:
    return series.model_copy(update={"objective": "gearbox", **changes})


def _affordable_choice(trial: Series, progress: Progress) -> Choice | None:
    try:
        refuse_oversized(trial, _UNASKED_EFFORT)
        return choose(trial, progress)
    except CatalogError:  # it is too large
        return None


def _working(result: Result) -> int:
    """Return how many products have a continuous torque."""
    return sum(bool(product.ratings.torque_continuous) for product in result.products)

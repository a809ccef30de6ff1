"""Chooses the carrier and every variant of a series at its own size."""

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from catalog.definition.preferred import MODULE_SETS
from catalog.definition.series import DistanceRange, Series, VariantSpec
from catalog.fields import OPTIMAL
from catalog.geometry.arrays import Array, column, take
from catalog.parallel.pool import in_order
from catalog.progress import Progress
from catalog.search import workload
from catalog.search.advice import Advice, advise
from catalog.search.distance_scores import Wanted
from catalog.search.face_width import best_width, width_cost
from catalog.search.judge import Judge
from catalog.search.line.choice import choose_line
from catalog.search.line.selections import line_selections
from catalog.search.objectives import objective_of
from catalog.search.objectives.objective import Entrant, Objective
from catalog.search.optimal_tips import optimized_pinned, with_best_tips, with_tips_pinned
from catalog.search.pinned import pinned_gearing
from catalog.search.pinned_distance import placed
from catalog.search.pipeline import Request, rank
from catalog.search.ranking import Ranking
from catalog.search.selection import Selection
from catalog.search.sweep import Sweep, sweep
from catalog.text import Text
from catalog.trains.checks import passing
from catalog.trains.gearing import Gearing
from catalog.trains.train import usual_face_width

SHIFTS_CHOSEN = Text(
    "No profile shift is given, so we chose the shifts. To keep your own, state one: x2 = 0 leaves the satellite "
    "unshifted."
)
ONE_STEP_CHOSEN = Text(
    "A profile shift is given for only one step of the satellite. The other step has the same if it has the same teeth "
    "and module, and else one that we chose."
)
NOT_PROVEN = Text(
    "The search for the fewest parts stopped at its limit. This is the best choice that it found, and it is not proven "
    "to have the fewest."
)


@dataclass(frozen=True)
class Choice:
    center_distance: float
    selections: list[Selection]
    sweep: Sweep | None
    notes: tuple[Text, ...] = ()  # on how the whole series was chosen
    face_width: float | None = None  # the optimal one


def refuse_oversized(series: Series, most_effort: float = workload.MOST_EFFORT) -> None:
    """Raise at once if the search would run for many minutes."""
    if not series.designs_a_line:  # `choose_line` knows its size only once it has the stages' ratios
        workload.refuse_oversized(
            objective_of(series), _wanted(series, _geared(series), distinct=True), _distances(series), most_effort
        )


def choose(series: Series, progress: Progress) -> Choice:
    """Return a selection for each ratio and variant of the series, in their order, and then a line's inner stages."""
    if series.face_width == OPTIMAL and not (series.designs_a_line and series.shares_ring):  # a ring settles its own
        return _at_the_optimal_width(series, progress)
    objective, specs = objective_of(series), _geared(series)
    if series.designs_a_line:
        ratios = [_request(series, spec).ratio for spec in specs]
        line = choose_line(objective, ratios, progress)
        selections = line_selections(line, specs, ratios)
        first = next((float(each.design.distance[0]) for each in selections if each.design is not None), 0.0)
        return Choice(series.center_distance or first, selections, None, () if line.proven else (NOT_PROVEN,))
    choice = _at_the_best_distance(objective, progress)
    geared = iter(choice.selections)
    selections = [
        Selection(spec, spec.nominal_ratio or spec.ratio, stages=spec.stage_names) if spec.stage_names else next(geared)
        for spec in (*specs[: len(series.ratios)], *series.variants)
    ]
    return replace(choice, selections=selections)


def _at_the_optimal_width(series: Series, progress: Progress) -> Choice:
    """Choose gears at the usual width, then each carrier's width for those gears, and then the gears anew."""
    rough = choose(series.model_copy(update={"face_width": None, "duty": series.duty.unloaded()}), progress)
    widths = {
        distance: best_width(series, *_on_carrier(rough, distance), float(usual_face_width(column(distance))[0]))
        for distance in {_distance_of(each) for each in rough.selections if each.design and not each.spec.face_width}
    }
    common = widths.get(rough.center_distance)
    typed = rough.selections[len(series.ratios) :][: len(series.variants)]
    variants = [
        spec.model_copy(update={"face_width": widths[_distance_of(each)]})
        if each.design and not spec.face_width and _distance_of(each) != rough.center_distance
        else spec
        for spec, each in zip(series.variants, typed, strict=True)
    ]
    distance = series.center_distance and rough.center_distance
    settled = series.model_copy(update={"face_width": common, "center_distance": distance, "variants": tuple(variants)})
    final = choose(settled, progress)
    if common and not series.duty.torque and len(widths) == 1:
        # Other gears may leave the posts less room.
        failures = [
            width_cost(series, *_on_carrier(own, rough.center_distance), common).failures for own in (rough, final)
        ]
        final = rough if failures[0] < failures[1] else final
    return replace(final, sweep=rough.sweep, face_width=common)


def _distance_of(selection: Selection) -> float:
    assert selection.design is not None
    return float(selection.design.distance[0])


def _on_carrier(choice: Choice, distance: float) -> tuple[Gearing, list[tuple[int, ...]]]:
    """Return the stages at a center distance, and the products that they make among themselves."""
    geared = [each for each in choice.selections if each.design and _distance_of(each) == distance]
    places = {each.tag: place for place, each in enumerate(geared)}
    units = [each.stages for each in choice.selections if each.stages and places.keys() >= set(each.stages)]
    rows = [tuple(places[tag] for tag in unit) for unit in units]
    alone = [
        (place,)
        for place, each in enumerate(geared)
        if not (each.spec.stage_only and any(place in row for row in rows))
    ]
    return Gearing.join([each.design for each in geared if each.design]), alone + rows


def _at_the_best_distance(objective: Objective, progress: Progress) -> Choice:
    series, distances = objective.series, _distances(objective.series)
    if len(distances) == 1:
        return _at_distance(objective, float(distances[0]), progress)
    shared = [spec for spec in _geared(series) if spec.center_distance is None]
    swept = sweep(objective, _wanted(series, shared), distances, progress)
    # The sweep has safe tips, so with optimal ones its best few distances are finished, and then compared.
    places = swept.ranked[: workload.FINALISTS if series.tips == "optimal" else 1].tolist()
    choices = {place: _at_distance(objective, float(distances[place]), progress) for place in places}
    best = min(places, key=lambda place: _standing(objective, choices[place])) if len(places) > 1 else places[0]
    return replace(choices[best], sweep=replace(swept, best=best))


def _standing(objective: Objective, choice: Choice) -> tuple[float, ...]:
    """Return what finished series at several distances are compared by, in the manner of the sweep."""
    shared = [each for each in choice.selections if each.spec.center_distance is None]
    designs = [each.design for each in shared if each.design is not None]
    if not designs:
        return (len(shared),)
    nominal = np.array([each.nominal_ratio for each in shared if each.design is not None], float)
    appraisal = objective.appraise_pinned(Gearing.join(designs), nominal)
    faults = len(shared) - len(appraisal.rows), int((~passing(appraisal.checks)[appraisal.rows]).sum())
    return (*faults, objective.series_cost(appraisal)) if appraisal.rows.size else faults


def _at_distance(objective: Objective, distance: float, progress: Progress) -> Choice:
    """Rank each variant's designs, choose among them for the whole series, and finish their tips."""
    series, typed = objective.series, _geared(objective.series)
    found = _searched(objective, typed, distance, progress)
    specs, filled_in = zip(*(_settled(objective, spec) for spec in typed), strict=True) if typed else ((), ())
    pinned = [spec for spec in specs if spec.pinned]
    trains = optimized_pinned(
        objective, pinned, pinned_gearing(objective, pinned, np.arange(len(pinned)), column(distance))
    )
    rows, selections = iter(range(len(pinned))), []
    for spec, notes in zip(typed, filled_in, strict=True):
        if spec.pinned:
            selections.append(Selection(spec, _nominal(series, spec), take(trains, [next(rows)]), filled_in=notes))
        else:
            ranking, advice = found[_request(series, spec)]
            best = None if advice else take(ranking.pool, ranking.stages[0, :1])
            selections.append(Selection(spec, _nominal(series, spec), best, advice=advice, ranking=ranking))
    if series.center_distance is None:  # each variant has its own, and the first stands for the series
        distance = typed[0].center_distance or float(trains.distance[0])
    selections, proven = _as_a_series(objective, selections, specs)
    return Choice(distance, selections, None, () if proven else (NOT_PROVEN,))


def _searched(
    objective: Objective, specs: list[VariantSpec], distance: float, progress: Progress
) -> dict[Request, tuple[Ranking, Advice | None]]:
    """Return the ranking for each variant that is to be found, and advice where it is empty."""
    series, requests = objective.series, _wanted(objective.series, specs, distinct=True).requests

    def search(request: Request) -> tuple[Ranking, Advice | None]:
        at = request.distance or distance
        ranking = rank(objective, request.space(series, at))
        return ranking, None if len(ranking) else advise(series, request, at)

    count = sum(workload.candidates_at(series, request, column(distance)) for request in requests)
    effort = count * workload.weight(objective) + workload.of_optimal_tips(series, len(requests))
    found: dict[Request, tuple[Ranking, Advice | None]] = {}
    with closing(in_order(search, requests, None if effort > workload.WORTH_A_WORKER else 1)) as outcomes:
        for request in requests:
            progress(series.name, len(found) / len(specs))
            found[request] = next(outcomes)
    return found


def _as_a_series(
    objective: Objective, selections: list[Selection], specs: Sequence[VariantSpec]
) -> tuple[list[Selection], bool]:
    """Settle what no variant can alone, and say whether that is proven. `specs` hold what we have filled in."""
    entrants = {
        place: Entrant(specs[place], each.design if each.ranking is None else each.ranking.designs)
        for place, each in enumerate(selections)
        if each.design is not None
    }
    if not entrants:
        return selections, True
    ranked, proven = objective.choose_together(list(entrants.values()))
    chosen = [take(designs, [0]) for designs in ranked]
    if objective.series.tips == "optimal":
        joined = Gearing.join(chosen)
        if not objective.optimizes:
            joined = with_best_tips(objective, [specs[place] for place in entrants], joined)
        joined = with_tips_pinned(objective.series, joined)
        chosen = [take(joined, [row]) for row in range(len(joined))]
    settled = list(selections)
    for place, design, designs in zip(entrants, chosen, ranked, strict=True):
        before = selections[place].ranking
        ranking = None if before is None else Ranking.of(designs, before.tally, before.tooth_sets)
        settled[place] = replace(selections[place], design=design, ranking=ranking)
    return settled, proven


def _settled(judge: Judge, spec: VariantSpec) -> tuple[VariantSpec, tuple[Text, ...]]:
    """Return pinned teeth with a center distance of their own if the series has none, and what is not the user's."""
    series, filled_in = judge.series, []
    if spec.pinned and series.center_distance is None and spec.center_distance is None:
        spec, origin = placed(judge, spec)
        filled_in.append(origin)
    if spec.pinned and not spec.shifts(series.train_family):
        filled_in.append(SHIFTS_CHOSEN)
    elif spec.pinned and not spec.pins_every_split(series.train_family):
        filled_in.append(ONE_STEP_CHOSEN)
    return spec, tuple(filled_in)


def _geared(series: Series) -> list[VariantSpec]:
    """Return the ratios of a series as variants, and then its variants that have gears of their own."""
    geared = (spec for spec in series.variants if not spec.stage_names)
    return [*(VariantSpec.model_construct(ratio=ratio) for ratio in series.ratios), *geared]


def _wanted(series: Series, specs: list[VariantSpec], distinct: bool = False) -> Wanted:
    requests = [_request(series, spec) for spec in specs if not spec.pinned]
    return Wanted(list(dict.fromkeys(requests)) if distinct else requests, [spec for spec in specs if spec.pinned])


def _distances(series: Series) -> Array:
    span = series.center_distance
    if isinstance(span, DistanceRange):
        return np.round(span.start + span.step * np.arange(span.points), 9)
    return column(math.nan if span is None else span)


def _nominal(series: Series, spec: VariantSpec) -> float | None:
    """Return the ratio that a variant is meant to have. A drive that always reverses takes it with either sign."""
    ratio = spec.nominal_ratio or spec.ratio
    return ratio and math.copysign(ratio, series.train_family.ratio_sign(series) or ratio)


def _request(series: Series, spec: VariantSpec) -> Request:
    modules = (spec.module,) if spec.module else series.modules or MODULE_SETS["ISO 54"]
    ratio = _nominal(series, spec)
    assert ratio is not None  # validation refuses a variant with neither teeth nor ratio
    return Request(
        ratio, modules, spec.center_distance, spec.face_width, face_width2=spec.face_width2, module2=spec.module2
    )

"""Products of several stages: what they ask of each stage, and what they pass on of its messages."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from catalog.definition.series import Series, VariantSpec
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.mounting import Mounting
from catalog.geometry.arrays import Array, take
from catalog.product import keys
from catalog.product.audit import disagreements
from catalog.product.cautions import range_cautions
from catalog.product.figures.performance import performance, stage_loads, weakest_link
from catalog.product.figures.teeth import TeethRating, teeth_rating
from catalog.product.findings import backlash_findings, failed_checks, gearbox_findings
from catalog.product.framing import frame_cautions, layouts_of
from catalog.product.gearbox_cautions import film_cautions, running_cautions
from catalog.product.messages import (
    BACKLASH,
    DUTY,
    FILLED_IN,
    FRAME,
    GAUGE,
    GEARS,
    NO_TORQUE,
    OF_A_STAGE,
    OVERLOAD,
    PARTS,
    STATED_VALUE,
    STRENGTH,
    Message,
    notes,
)
from catalog.product.products import Product, Stage, in_like_batches, stage_rows
from catalog.product.stages import StageDuty, scaled_train
from catalog.search.selection import Selection
from catalog.text import Number, Text
from catalog.trains.running import Running

# Findings of a stage that say nothing of how it runs in a unit
_OF_ITS_OWN_DUTY = (STRENGTH, NO_TORQUE, OVERLOAD, BACKLASH)


class UnitPlan(NamedTuple):
    selection: Selection
    name: str
    stages: tuple[Stage, ...]


def stage_duties(group: list[tuple[Series, list[Selection]]]) -> dict[str | None, StageDuty]:
    """Return for each stage of a unit, by its tag, what the unit that turns it fastest asks of it."""
    stacks = [
        (series, selection.stages) for series, selections in group for selection in selections if selection.stages
    ]
    figures: dict[str | None, tuple[float, float]] = {}
    for series, selections in group if stacks else ():
        if tags := [each.tag for each in selections if each.design is not None]:
            train = scaled_train(series, selections)
            efficiency = np.nan_to_num(Running(train).efficiencies[0], nan=1.0)
            figures |= dict(zip(tags, zip(np.abs(train.ratio), efficiency, strict=True), strict=True))
    duties: dict[str | None, StageDuty] = {}
    slowest: dict[str | None, float] = {}
    for series, stack in (each for each in stacks if figures.keys() >= set(each[1])):
        ratios, efficiencies = np.array([figures[tag] for tag in stack]).T
        load = float(series.duty.load(ratios.prod(), efficiencies.prod()))
        for place, tag in enumerate(stack):
            torque = load / (ratios * efficiencies)[place + 1 :].prod()
            duty = StageDuty(series.duty.input_speed / ratios[:place].prod(), torque)
            duties[tag] = min(duties.get(tag, duty), duty, key=lambda own: (-own.speed, own.torque))
        slowest[stack[-1]] = min(slowest.get(stack[-1], math.inf), duty.speed)
    return {tag: duty._replace(slowest_as_last=slowest.get(tag, math.inf)) for tag, duty in duties.items()}


def units_of(series: Series, plans: list[UnitPlan]) -> Iterator[Product]:
    """Yield a product for each plan, in any order."""
    for places in in_like_batches([plan.stages for plan in plans]):
        yield from _rated_together(series, [plans[place] for place in places])


def _rated_together(series: Series, plans: list[UnitPlan]) -> Iterator[Product]:
    duty, rows_of_stages = series.duty, [plan.stages for plan in plans]
    details = [take(own[0].batch.details, [stage.row for stage in own]) for own in zip(*rows_of_stages, strict=True)]
    gearbox = Gearbox.of(stage_rows(rows_of_stages), duty.input_speed, duty.life_hours).framed(
        layouts_of([[stage.place for stage in stages] for stages in rows_of_stages]),
        np.sum([own.in_carrier.mass_assembly for own in details], axis=0),
    )
    teeth = gearbox.teeth
    torque = duty.load(teeth.ratio, teeth.efficiency) if duty.torque else teeth.rated_torque
    figures = performance(gearbox, details, torque, np.array(list(map(_nominal_ratio, plans)), dtype=float))
    records = keys.product_records([plan.name for plan in plans], figures)

    loaded = teeth.loaded(torque)
    loads = [keys.records(keys.columns(load)) for load in stage_loads(gearbox, loaded)]
    strength = [stage.strength_checks() if duty.torque else [] for stage in loaded.stages]
    # What the methods' ranges say of a stage depends on the speed that it runs at here.
    in_place = [teeth_rating(replace(stage, load=stage.rated_torque)) for stage in teeth.stages]
    for row, (selection, name, stages) in enumerate(plans):
        link = weakest_link(gearbox, row)
        unit = Product(
            name=name,
            performance=figures,
            frames=gearbox.frames,
            row=row,
            record=keys.unit_record(
                records[row], [stage.record for stage in stages], [own[row] for own in loads], link
            ),
            messages=[],
            stages=stages,
            ranking=selection.ranking,
            weakest_link=link,
        )
        unit.messages.extend([*_stated_findings(series, selection.spec, unit), *gearbox_findings(unit, duty)])
        unit.messages.extend(backlash_findings(unit, series))
        if unit.ratings.torque_continuous is not None:
            unit.messages.extend(notes(DUTY, running_cautions(series, unit)))
            unit.messages.extend(notes(FRAME, frame_cautions([stage.place for stage in stages], unit.layout)))
        holders: dict[Text | str, list[int]] = {}  # the places of the stages that have each note
        for place, stage in enumerate(stages):
            own = [finding for finding in stage.findings if finding.code not in _OF_ITS_OWN_DUTY]
            own += failed_checks(strength[place], row)
            unit.messages.extend(replace(finding, text=_of_stages([place], stages, finding.text)) for finding in own)
            for text in _stage_notes(stage, in_place[place], gearbox.stages[place].mounting, row):
                holders.setdefault(text, []).append(place)
        unit.messages.extend(notes(OF_A_STAGE, (_of_stages(places, stages, text) for text, places in holders.items())))
        yield unit


def _nominal_ratio(plan: UnitPlan) -> float | None:
    """Return the stated ratio. Stages whose drives always reverse the output take it with either sign."""
    sign = math.prod(stage.series.train_family.ratio_sign(stage.series) for stage in plan.stages)
    nominal = plan.selection.nominal_ratio
    return -abs(nominal) if sign < 0 and nominal else nominal


def _stated_findings(series: Series, spec: VariantSpec, unit: Product) -> Iterator[Message]:
    """Yield where a unit differs from what the user states of it. Alone, a typed ratio may be the nominal one."""
    if not series.base:
        yield from disagreements(unit.stages[0], unit.record, spec.stated)
    actual, allowed = unit.figures.ratio, 0.0005 if spec.nominal_ratio else series.limits.ratio_tolerance + 1e-9
    if not (spec.stage_names and spec.ratio and actual):
        return
    if abs(abs(actual / spec.ratio) - 1) > allowed or spec.ratio < 0 < actual:
        text = Text(
            "The ratio is given as {stated}, but the stages make {computed}. Correct it, or check their teeth.",
            stated=spec.ratio,
            computed=Number(actual, 3),
        )
        yield Message("warning", STATED_VALUE, text, subject="ratio")


def _stage_notes(stage: Stage, teeth: TeethRating[Array], mounting: Mounting, row: int) -> Iterator[Text | str]:
    """Yield a stage's notes that hold at any duty, and those for how it runs in one row of a batch of units."""
    yield from stage.said_of(FILLED_IN)
    if stage.ratings.torque_rated and not stage.failed and stage.ratings.torque_continuous is None:
        yield Text("It has no rating as a gearbox, so the unit has none; its own sheet says why.")
    yield from range_cautions(stage, teeth, row)
    yield from stage.said_of(GEARS, PARTS, GAUGE)
    yield from film_cautions(stage.series, mounting.viscosity_ratio[row])


def _of_stages(places: list[int], stages: tuple[Stage, ...], text: Text | str) -> Text:
    if len(places) == 1:
        return Text("Stage {number} ({name}): {text}", number=places[0] + 1, name=stages[places[0]].name, text=text)
    return Text("Stages {numbers}: {text}", numbers=[place + 1 for place in places], text=text)

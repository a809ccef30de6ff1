"""From the chosen designs of one series to its stages, with their figures, carriers and messages."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from catalog.definition.series import GivenParts, Series, VariantSpec
from catalog.gearbox.carrier import GivenSizes
from catalog.gearbox.carrier_forms import carriers_of
from catalog.gearbox.frame.needs import FrameTorques, frame_torques
from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.masses import Masses
from catalog.geometry.arrays import Array
from catalog.product import keys
from catalog.product.audit import audit, unread_findings
from catalog.product.carriers import carriers_by_row
from catalog.product.cautions import flank_cautions, gear_cautions, range_cautions, step_cautions, thin_necks
from catalog.product.figures.bearings import on_its_bearings
from catalog.product.figures.carrier import in_carrier
from catalog.product.figures.flanks import flanks
from catalog.product.figures.geometry import geometry
from catalog.product.figures.performance import performance
from catalog.product.figures.shop import Gauges, shop
from catalog.product.figures.stage import StageDetails
from catalog.product.figures.teeth import teeth_rating, with_common_rings
from catalog.product.figures.timing import timing
from catalog.product.findings import backlash_findings, end_findings, failed_checks, gearbox_findings, module_findings
from catalog.product.framing import Framing, frame_cautions, layouts_of
from catalog.product.gauges import gauge_notes
from catalog.product.gearbox_cautions import bearing_cautions, stage_cautions
from catalog.product.messages import DUTY, FILLED_IN, FRAME, GEARS, PARTS, Message, notes
from catalog.product.products import Stage, StageBatch
from catalog.search.common_bearings import as_built
from catalog.search.fewest_wheels import part_numbers
from catalog.search.flanks import has_open_flanks, with_given_flanks, with_optimal_flanks
from catalog.search.pinned import given
from catalog.search.selection import Selection
from catalog.text import Text
from catalog.trains.checks import has_errors, passing
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running
from catalog.trains.spacing import satellite_angles
from catalog.trains.train import Train


class StageDuty(NamedTuple):
    speed: float  # at its input
    torque: float  # at its output; 0 if none is stated
    slowest_as_last: float = np.inf  # the least input speed at which it drives a unit's output


def scaled_train(series: Series, selections: Iterable[Selection]) -> Train:
    """Return the designs of these selections at the series' own size."""
    designs = [selection.design for selection in selections if selection.design is not None]
    return series.build(Gearing.join([Gearing.empty(series.topology), *designs]).scaled(series.scale))


def stages_of(
    series: Series, selections: list[Selection], names: list[str], duties: Mapping[str | None, StageDuty]
) -> tuple[list[Stage], list[Message]]:
    """Return a stage for each selection, which all have designs, and notes on the series.

    `duties` has, by their tags, what units ask of their stages.
    """
    if not selections:
        return [], []
    train, specs = scaled_train(series, selections), [selection.spec for selection in selections]
    # What the user gives of gauges and parts is for scale 1 alone.
    as_typed = [VariantSpec.model_construct()] * len(specs) if series.base else specs
    gauges = {n: Gauges(given(as_typed, f"span_teeth{n}"), given(as_typed, f"pin{n}")) for n in train.wheels}
    parts = [spec.parts for spec in as_typed]

    of_the_gears = series.train_family.checks(train, chosen=True)
    running, geared = _running(series, with_given_flanks(train, specs), selections, duties), ~has_errors(of_the_gears)
    if has_open_flanks(running.train):
        running = with_optimal_flanks(as_built(series, running, geared, parts, light=False))
    checks = [*of_the_gears, *running.strength_checks()]
    mounted = as_built(series, running, geared, parts)
    sizes = GivenSizes(*(given(parts, key) for key in GivenSizes._fields))
    masses = Masses(carriers_of(mounted, ~has_errors(checks), sizes))
    slowest = np.array([duties[own.tag].slowest_as_last if own.tag in duties else np.inf for own in selections])
    given_torques = FrameTorques(*(given(parts, key) for key in FrameTorques._fields))
    for_the_frame = frame_torques(masses.carriers, slowest, given_torques)
    framing = Framing.of(series, masses, for_the_frame, [own.ends for own in parts])
    layouts = layouts_of([[(framing, row)] for row in range(len(specs))])
    alone = Gearbox((masses.carriers.on_its_shafts,)).framed(layouts, masses.whole.mass)
    batch = StageBatch(series, alone.stages[0], _details(series, alone, masses, gauges, for_the_frame), framing)
    nominal = np.array([selection.nominal_ratio for selection in selections], dtype=float)
    figures = performance(alone, [batch.details], running.torque, nominal)

    angles = np.round(np.degrees(satellite_angles(train)), 10).T.tolist()
    carriers, members = carriers_by_row(masses, names, angles), series.topology.words_of(train.drive)
    records = keys.product_records(names, figures, keys.columns(batch.details))
    unloaded, sound = np.broadcast_to(running.stated_torque == 0, len(specs)), passing(checks)
    kinds, stages = mounted.mounting.bearings.kinds, []
    for row, (record, carrier, of_gauges) in enumerate(
        zip(records, carriers, gauge_notes(train, gauges, batch.details.shop), strict=True)
    ):
        record |= keys.stage_keys(members, angles[row], carrier.code if carrier else None, kinds[row])
        stage = Stage(
            name=names[row],
            performance=figures,
            frames=alone.frames,
            row=row,
            record=record,
            messages=[] if sound[row] else failed_checks(checks, row),
            batch=batch,
            checks=of_the_gears if unloaded[row] else checks,
            satellite_angles=angles[row],
            carrier=carrier,
            bearing_kind=kinds[row],
            spec=specs[row],
        )
        record |= keys.timing_keys(stage.stations) if series.topology.stepped else {}
        stage.messages.extend([*_findings(stage, parts[row]), *_notes(stage, selections[row], parts[row]), *of_gauges])
        stages.append(stage)
    if series.base:
        return stages, []
    disagreements, of_the_series = audit(stages, specs)
    for stage, found in zip(stages, disagreements, strict=True):
        stage.messages.extend(found)
    return stages, of_the_series


def _running(
    series: Series, train: Train, selections: list[Selection], duties: Mapping[str | None, StageDuty]
) -> Running:
    """Return the train under the series' duty, but a stage that is sold only within units under theirs."""
    running, duty = Running(train), series.duty
    if not any(selection.spec.stage_only for selection in selections):
        return running
    alone = (StageDuty(duty.input_speed, load) for load in duty.load(train.ratio, running.efficiencies[0]))
    speed, load, _ = np.array(
        [duties.get(s.tag, own) if s.spec.stage_only else own for s, own in zip(selections, alone, strict=True)]
    ).T
    return Running(train, speed=speed, load=load if duty.torque or load.any() else None)


def _details(
    series: Series, alone: Gearbox, masses: Masses, gauges: dict[int, Gauges[Array]], for_the_frame: FrameTorques
) -> StageDetails[Array]:
    (mounted,), (heating,), topology = alone.stages, alone.heatings, series.topology
    train, teeth = mounted.train, teeth_rating(mounted.running)
    parts = part_numbers([train])
    if series.shares_ring:
        teeth = with_common_rings(teeth, {ring: parts[topology.member_of[ring]] for ring in topology.rings})
    return StageDetails(
        geometry=geometry(series.train_family, train),
        shop=shop(train, gauges),
        flanks=flanks(train, parts),
        timing=timing(mounted.running),
        teeth=teeth,
        bearings=on_its_bearings(mounted, heating, alone.continuous_torque),
        in_carrier=in_carrier(masses, for_the_frame),
    )


def _findings(stage: Stage, parts: GivenParts) -> Iterator[Message]:
    series, spec = stage.series, stage.spec
    if series.base or (series.modules and spec.pinned and not spec.diametral_pitch):
        for module in dict.fromkeys(map(stage.module_of, series.topology.steps)):
            yield from module_findings(series, module)
    # A stage that is not sold alone carries its unit's torque, and the unit has that finding.
    yield from gearbox_findings(stage, series.duty if stage.sold_alone else series.duty.unloaded())
    yield from backlash_findings(stage, series) if stage.sold_alone else ()
    yield from unread_findings(series, spec, stage.record)
    yield from end_findings(stage, parts.ends)


def _notes(stage: Stage, selection: Selection, parts: GivenParts) -> Iterator[Message]:
    yield from notes(FILLED_IN, selection.filled_in)
    yield from notes(DUTY, stage_cautions(stage, parts))
    yield from notes(DUTY, range_cautions(stage, stage.batch.details.teeth, stage.row))
    yield from notes(GEARS, [*gear_cautions(stage), *step_cautions(stage), *flank_cautions(stage)])
    yield from notes(PARTS, bearing_cautions(stage, parts))
    if not stage.sold_alone:
        text = Text(
            "This stage is sold only within units. Its figures are for it alone in a housing, at {speed} 1/min, the "
            "most that a unit gives it. Each unit has its own rating.",
            speed=float(f"{stage.known_figures.input_speed:.4g}"),
        )
        yield Message("note", DUTY, text)
    yield from notes(PARTS, thin_necks(stage, stage.topology.parts))
    yield from notes(PARTS, stage.carrier.obstacles if stage.carrier else ())
    yield from notes(FRAME, frame_cautions([stage.place], stage.layout) if stage.carrier and stage.offered else ())

"""Holds the computed values that a user's file states against the recomputed ones, and names what was not read."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

import numpy as np

from catalog.definition.series import Series, Stated, VariantSpec
from catalog.definition.variant_table.keys import is_setting, unit_of
from catalog.product.figures.geometry import geometry
from catalog.product.keys import Record, columns, records
from catalog.product.messages import GAUGE, STATED_VALUE, UNREAD_COLUMN, Message, notes
from catalog.product.products import Stage
from catalog.quantities import quantity, with_unit
from catalog.settings.bearings import BearingSize
from catalog.settings.drive import ROLES
from catalog.text import Number, Text, sentences

# Printed tables are worked by hand from rounded shifts, so they differ by more than their last digit.
_ALLOWED = (
    (re.compile(r"x\d|shift_sum"), 0.0005),
    (re.compile(r"eps|kappa"), 0.003),
    (re.compile(r"lambda"), 0.015),
    (re.compile(r"ratio$"), 0.0005),
)
_GAUGED = re.compile(r"(?:(?P<span>span(?:_teeth|_contact|_width)?)|over_pins|pin_contact|pin)(?P<wheel>\d)")
_BY_UNIT = {"mm": 0.003, "°": 0.003}


def statements(series: Series, spec: VariantSpec) -> list[Stated]:
    """Return what a variant states beyond that which defines it."""
    stated = list(spec.stated)
    pinning = spec.splits(series.train_family).values()
    for number, shift in spec.shifts(series.train_family).items():
        if number not in pinning and not any(item.key == f"x{number}" for item in stated):
            stated.append(Stated(f"x{number}", shift, 0.0))
    if spec.pinned and spec.ratio is not None and spec.nominal_ratio is None:
        # Alone, a ratio may be the nominal one.
        stated = [item for item in stated if item.key != "ratio"]
        place = next((item.place for item in spec.stated if item.key == "ratio"), "")
        ratio = -abs(spec.ratio) if series.train_family.ratio_sign(series) < 0 else spec.ratio
        stated.append(Stated("ratio", ratio, abs(ratio) * series.limits.ratio_tolerance, place))
    return stated


def audit(stages: Sequence[Stage], specs: Sequence[VariantSpec]) -> tuple[list[list[Message]], list[Message]]:
    """Return the disagreements of each stage of a batch, and notes on the series.

    A table that names no tip rule may have been worked by any. Its values are held against the rule that explains
    most of them, while the designs keep the series' own.
    """
    series, gearing = stages[0].series, stages[0].batch.mounted.train.gearing
    stated = [statements(series, spec) for spec in specs]

    def held_against(rows: Iterable[Record]) -> list[list[Message]]:
        return [disagreements(*each) for each in zip(stages, rows, stated, strict=True)]

    best, rule = held_against(stage.record for stage in stages), series.tips
    if any(best) and "tips" not in series.model_fields_set:
        for other in (other for other in series.train_family.tip_rules if other not in (series.tips, "optimal")):
            figures = geometry(series.train_family, series.model_copy(update={"tips": other}).build(gearing))
            found = held_against(own.record | row for own, row in zip(stages, records(columns(figures)), strict=True))
            if sum(map(len, found)) < sum(map(len, best)):
                best, rule = found, other
    if rule == series.tips:
        return best, []
    notice = (
        f'the values of "{series.name}" were audited with tips = "{rule}", which fits them best; the designs keep '
        f'"{series.tips}". Add a tips column to choose'
    )
    return best, notes(STATED_VALUE, [notice])


def disagreements(stage: Stage, row: Record, stated: Iterable[Stated]) -> list[Message]:
    """Return a warning for each stated value that differs from the `row` of a product, whose first stage is given."""
    found = ((item.key, _disagreement(stage, row, item)) for item in stated)
    return [Message("warning", STATED_VALUE, text, subject=key) for key, text in found if text]


def _why_no_size(stage: Stage, row: Record, key: str) -> Text | str | None:
    """Return why the gauge of an inspection size gives none; None if the key is no such size, or has another cause."""
    if not (size := _GAUGED.match(key)):
        return None
    gauge, number = ("span_teeth" if size["span"] else "pin") + size["wheel"], int(size["wheel"])
    if gauge not in row or row[gauge] is not None:
        return None
    if size["span"] and not stage.series.rack.profile.symmetric:
        return Text("Wheel {number} has asymmetric teeth, which have no span. Measure over pins.", number=number)
    ours = Text(
        "We found no such gauge that fits wheel {number}. State yours as {key}, or use another inspection size.",
        number=number,
        key=gauge,
    )
    return next((note.text for note in stage.messages if (note.code, note.subject) == (GAUGE, gauge)), ours)


def _disagreement(stage: Stage, row: Record, stated: Stated) -> Text | None:
    computed = row.get(stated.key)
    place = Text("{key} in {place}", key=stated.key, place=stated.place) if stated.place else stated.key
    words = {"place": place, "stated": stated.value}
    if computed is None and (reason := _why_no_size(stage, row, stated.key)):
        return Text("{place} is given as {stated}, but cannot be checked. {reason}", **words, reason=reason)
    if computed is None:
        return Text("{place} is given as {stated}, but this variant has no such value. Remove it.", **words)
    by_key = (allowed for pattern, allowed in _ALLOWED if pattern.match(stated.key))
    allowed = next(by_key, _BY_UNIT.get(quantity(stated.key).unit, 0.005 * abs(computed)))
    if abs(computed - stated.value) <= max(allowed, stated.rounding) + 1e-9:
        return None
    decimals = int(np.clip(1 - math.floor(math.log10(allowed or 1)), 0, 4))
    message = Text(
        "{place} is given as {stated}, but recomputes as {computed}. Correct it, or check the values it follows from.",
        **words,
        computed=Number(computed, decimals),
    )
    for (first, second), mesh in zip(stage.topology.meshes, stage.details.geometry.meshes.values(), strict=True):
        if stated.key in (f"x{first}", f"x{second}") and mesh.shift_sum is not None:
            return Text(
                "{message} This center distance needs x{first} + x{second} = {total}.",
                message=message,
                first=first,
                second=second,
                total=Number(mesh.shift_sum, 5),
            )
    return message


def unread_findings(series: Series, spec: VariantSpec, row: Record) -> Iterator[Message]:
    """Yield a warning for each column that was not read, with what stands in its place."""
    for unread in spec.unread:
        message = Text(
            '"{header}" ({place}) was not read, but may give {key}. In its place we took {assumed}.',
            header=unread.header,
            place=unread.place,
            key=unread.key,
            assumed=_assumed(series, row, unread.key),
        )
        words = {"key": unread.key, "option": unread.option}
        if unread.key == "stages":
            remedy = Text("If the rows are the stages of one gearbox, number them 1, 2 and so on in a column stage.")
        elif unread.is_remark:
            remedy = Text("If it does, add a column {key}. If it is only a note, pass {option}.", **words)
        else:
            remedy = Text(
                'To have it read, head it {key} or pass {option}. If it is only a note, start its header with "note:".',
                **words,
            )
        yield Message("warning", UNREAD_COLUMN, sentences([message, remedy]), subject=unread.key)


def _assumed(series: Series, row: Record, key: str) -> object:
    if key.removeprefix("bearing.") in (*BearingSize._fields, "table") and not series.bearing.own:
        return Text("a generic needle cage")
    if key in ("duty.input_torque", "duty.output_torque"):
        return Text("no load to check")
    if key == "stages":
        return Text("one stage for each row")
    if key in ROLES:
        return row[key]
    if key == "material.steel":
        return series.material.of(1).name
    if isinstance(row.get(key), int | float):
        return with_unit(Number(row[key], quantity(key).decimals or 1), quantity(key).unit)
    if wheel := re.fullmatch(r"material\.z(\d)\.(\w+)", key):
        value = getattr(series.material.of(int(wheel[1])), wheel[2], None)
    else:
        value = attrgetter(key)(series) if is_setting(key) else None
    if value is None or isinstance(value, bool) or value == ():
        return Text("its default")
    unit = unit_of(key)
    if unit == "°":
        return Text("{angle}°", angle=value)
    return Text("{value} {unit}", value=value, unit=unit) if unit else value

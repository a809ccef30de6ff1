"""The parts of the page, from the blocks and drawings of the catalog. Like the terminal, it is in English."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from catalog.analysis.comparison import Comparison
from catalog.analysis.explanation import alternative_keys, alternatives
from catalog.analysis.gearbox_charts import limits_chart
from catalog.analysis.region import region
from catalog.analysis.verdict import verdict_and_reasons
from catalog.definition.series import VariantSpec
from catalog.definition.style import Style
from catalog.definition.writing import typed
from catalog.product import assumptions
from catalog.product.messages import Message
from catalog.product.products import Product, Stage
from catalog.product.result import Result
from catalog.publish.cad.stage import product_scene
from catalog.publish.content import datasheet, gearbox, tables
from catalog.publish.content.blocks import Block, Columns, Notice, Paragraph, Table, notice
from catalog.publish.content.checks import check_table
from catalog.publish.content.gear_pages import chart_picture
from catalog.publish.drawings.gears import is_drawable, shapes_of
from catalog.publish.drawings.plot import plot, plot_area
from catalog.publish.edition import Edition
from catalog.publish.templates import rendered
from catalog.publish.web.plain_blocks import plain_blocks
from catalog.publish.web.svg import svg
from catalog.publish.web.turning import turning
from catalog.search.objectives import objective_of
from catalog.studio.actions import advised, why_not_taken
from catalog.studio.source import Reading
from catalog.text import Text, abridged, plain

EDITION = Edition([], Style(), frozenset())  # one for all requests, as it holds the compiled templates
say = EDITION.say
Slots = dict[str, str]  # HTML by the id of the element that takes it
_RATINGS = ("torque_continuous", "limited_by", "torque_gearbox", "efficiency_continuous", "mass_total")
_BRIEF = ("torque_continuous", "limited_by", "efficiency_continuous")
_COMPARED = ("torque_continuous", "efficiency_continuous", "x2", "tip_thickness_least")
_MOST_ROWS, _MOST_MESSAGES = 300, 60
_CHART, _REGION = (270, 135), (400, 215)  # a drawing's width, and the height of its plot area


def part(template: str, /, **context: Any) -> str:
    return rendered(EDITION, f"studio/{template}.html", **context)


def _blocks(blocks: list[Block]) -> list[dict[str, Any]]:
    return plain_blocks(blocks, "")


@np.errstate(all="ignore")
def series_slots(reading: Reading, result: Result) -> Slots:
    products, chart = result.everything[:_MOST_ROWS], limits_chart(result.products[:_MOST_ROWS])
    sizes = ("module", "x2") if not result.is_line else ("center_distance",)
    messages = list(_messages(reading, result))
    notices = [notice for own in reading.series for notice in own.notices] + result.notices
    return {
        "overview": part(
            "overview",
            heading=say(result.heading),
            listing=_listing(products, (*sizes, *_RATINGS)),
            hidden=len(result.everything) - len(products),
        ),
        "findings": part("messages", messages=[own for own in messages if own["level"] != "note"], notices=notices),
        "chart": svg(plot(chart, say, EDITION.color, *_CHART), say(chart.title)) if chart else "",
        "notes": part("messages", messages=[own for own in messages if own["level"] == "note"], notices=[]),
        "assumptions": part("blocks", blocks=_blocks(_assumed(result))),
    }


def _assumed(result: Result) -> list[Block]:
    series = result.series
    lines = (*result.drive_lines, assumptions.duty_words(series), *assumptions.scope(series))
    return [Paragraph(" ".join(map(say, lines)), small=True)]


def _listing(products: list[Product], keys: tuple[str, ...]) -> dict[str, Any]:
    keys = ("ratio", *keys)
    return {
        "columns": [
            {"symbol": say.symbol(key) or say.label(key), "unit": say.unit(key), "label": say.label(key)}
            for key in keys
        ],
        "rows": [
            {
                "name": product.name,
                "teeth": " → ".join(_teeth(stage, len(product.stages) > 1) for stage in product.stages),
                "cells": [tables.cell(say, key, product.record) for key in keys],
                "tone": tables.tone(product) or "",
                "status": say(tables.status(product)),
                "is_sold": product.own_stage is None or product.own_stage.sold_alone,
            }
            for product in products
        ],
    }


def _teeth(stage: Stage, sun_alone: bool) -> str:
    return "/".join(say(stage.record[f"z{n}"]) for n in sorted(stage.topology.gears)[: 1 if sun_alone else None])


def _messages(reading: Reading, result: Result) -> Iterator[dict[str, Any]]:
    """Yield each text once, with the products that have it and the button for its advice."""
    for missing, words in zip(result.missing, tables.unsolved_words(result), strict=True):
        advice = _advice(reading, result, missing.spec, missing.remedy)
        yield {"level": "error", "names": "", "text": say(words), "advice": advice}
    holders: dict[Message, list[str]] = {}
    for product in result.everything:
        for message in product.messages:
            holders.setdefault(replace(message, text=say(message.text)), []).append(product.name)
    by_weight = sorted(holders, key=lambda own: (own.level != "error", own.level != "warning", not own.remedy))
    for message in by_weight[:_MOST_MESSAGES]:
        lead = "" if message.level == "note" else f"{say(tables.SEVERITIES[message.level])} ({message.code}). "
        yield {
            "level": message.level,
            "names": say(abridged(holders[message], 12)),
            "text": lead + say(message.text),
            "advice": _advice(reading, result, None, dict(message.remedy)),
        }
    if len(holders) > _MOST_MESSAGES:
        text = f"There are {len(holders) - _MOST_MESSAGES:,} more messages; the built catalog has them all."
        yield {"level": by_weight[_MOST_MESSAGES].level, "names": "", "text": text, "advice": None}


def _advice(
    reading: Reading, result: Result, spec: VariantSpec | None, remedy: Mapping[str, Any]
) -> dict[str, str] | None:
    if not remedy or reading.source.is_a_table:
        return None
    edits = advised(reading, reading.named(result.name) or result.series, spec, remedy)
    return {"label": ", ".join(f"{key} = {typed(value)}" for key, value in remedy.items()), "edits": json.dumps(edits)}


@np.errstate(all="ignore")
def figure(product: Product) -> dict[str, Any]:
    """Return a product in motion: flat if it is one stage, and as a scene for the 3D view."""
    if not is_drawable(product):
        return {"flat": "", "scene": None}
    stage = product.own_stage
    flat = part("flat", train=turning(EDITION, shapes_of(stage))) if stage else ""
    return {"flat": flat, "scene": product_scene(EDITION, product)}


@np.errstate(all="ignore")
def details(reading: Reading, result: Result, product: Product) -> str:
    series, stage = result.series, product.own_stage
    data = Columns(gearbox.gearbox_data(say, product), [datasheet.main_data(EDITION, result, product)])
    folded: list[Block] = [data, *gearbox.limit_charts(EDITION, product)]
    if stage:
        folded.append(check_table(say, stage))
    else:
        folded.insert(0, tables.stage_table(say, product, [own.name for own in product.stages]))
    return part(
        "details",
        name=product.name,
        lead=_blocks([gearbox.highlights(say, product)]),
        rivals=_rivals(result, product),
        chosen_for=say(objective_of(series).description) if product.ranking else "",
        region=_region(result, stage) if stage else None,
        obstacle=why_not_taken(reading, series),
        blocks=_blocks(folded),
    )


def _rivals(result: Result, product: Product) -> Table | None:
    if product.ranking is None or len(records := alternatives(result.series, product)) < 2:
        return None
    keys = [
        key for key in alternative_keys(result.series, len(product.stages)) if not key.startswith(("eps", "lambda"))
    ]
    names = [" → ".join(map(say, record["suns"])) for record in records]
    return tables.listing(say, keys, names if len(product.stages) > 1 else [""] * len(names), records, Text(""))


def _region(result: Result, stage: Stage) -> dict[str, Any] | None:
    if (chart := region(result.series, stage.train)) is None:
        return None
    drawing, (corner, size) = plot(chart, say, EDITION.color, *_REGION), plot_area(*_REGION)
    shares = (
        corner.real / drawing.width,
        corner.imag / drawing.height,
        size.real / drawing.width,
        size.imag / drawing.height,
    )
    labels = [plain(say(label)) for label in (chart.x_label, chart.y_label)]
    return {
        "svg": svg(drawing, say(chart.title)),
        "box": [round(100 * share, 3) for share in shares],
        "axes": json.dumps({"window": chart.window, "mark": chart.mark, "labels": labels}),
    }


@np.errstate(all="ignore")
def comparison_slot(results: list[Result]) -> str:
    comparison = Comparison(results)
    advice, reasons = verdict_and_reasons(comparison)
    pictures: list[list[Block]] = [[chart_picture(EDITION, chart, 90)] for chart in comparison.charts_of(_COMPARED)]
    charts = [Columns(left, right) for left, right in zip(pictures[::2], pictures[1::2], strict=False)]
    return part(
        "comparison",
        sides=[
            {
                "heading": say(result.heading),
                "listing": _listing(result.products[:_MOST_ROWS], _BRIEF),
                "unsolved": say([missing.nominal_ratio for missing in result.missing]),
            }
            for result in results
        ],
        blocks=_blocks([
            Notice(list(map(say, advice))),
            *charts,
            *notice(list(map(say, reasons))),
            *tables.comparison_tables(say, comparison),
            *(block for result in results for block in _assumed(result)),
        ]),
    )  # fmt: skip

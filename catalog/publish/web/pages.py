"""The web edition: static pages that work from a folder, with no server and no network."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from catalog.product import assumptions
from catalog.product.carriers import Carrier
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.cad.stage import product_scene
from catalog.publish.content import book, carrier, datasheet, frame, frame_parts, gearbox, series, stage_pages, tables
from catalog.publish.content.blocks import Block, Columns, Heading, Paragraph
from catalog.publish.content.choosing import choosing_blocks
from catalog.publish.content.mounting import mounting_blocks
from catalog.publish.drawings.gears import is_drawable, shapes_of
from catalog.publish.edition import Edition, PublishedSeries, carrier_stem
from catalog.publish.templates import prose, rendered
from catalog.publish.web import selector_data
from catalog.publish.web.plain_blocks import plain_blocks
from catalog.publish.web.turning import turning
from catalog.quantities import DUTY_LIMITS
from catalog.settings.drive import ROLES
from catalog.text import Text

SELECTOR = (*tables.LEADING, "ratio", "efficiency_continuous", "housing_diameter")
ONLY_COMPARED = (
    "torque_rated",
    "torque_peak",
    "speed_max",
    "backlash_max",
    "radial_force_max",
    "axial_force_max",
    "overall_length",
    "stiffness_total",
    "inertia_total",
    "mass_total",
    "size",
    "mass",
    "center_distance",
    "module",
)
_FILE_LABELS = {
    ".pdf": Text("Datasheet"),
    "-dimensions.pdf": Text("Manufacturing sheets"),
    "-assembly.dxf": Text("Assembly"),
    ".step": Text("Solids"),
    "-outside.step": Text("Outside alone"),
}


def site_files(edition: Edition, compared: bool) -> Iterator[tuple[str, bytes]]:
    """Yield (path, content) of all but the variants' own pages."""
    say = edition.say
    for name in ("catalog.css", "catalog.js", "train3d.js", "duty.js", "selector.js"):
        yield name, rendered(edition, f"web/{name}").encode()
    on_offer = [published.result for published in edition.products]
    yield "ratings.js", selector_data.ratings_script(on_offer)
    if edition.logo:
        yield "logo.png", edition.logo.png
    has_steps = any(result.series.topology.stepped for result in on_offer)
    keys = (*SELECTOR, *ONLY_COMPARED, *(["module2"] if has_steps else []), *ROLES)
    # A ratio alone does not tell products of one family apart if their drives differ.
    drives = {(r.series.family, *map(p.record.get, ROLES)) for r in on_offer for p in r.products}
    listed = (*SELECTOR, *ROLES) if len(drives) > len({family for family, *_ in drives}) else SELECTOR
    offers = [
        {
            "code": edition.order_code(published.result, variant),
            "href": quote(published.stems[variant.name]) + ".html",
            "warned": bool(variant.findings),
            "cells": [{"value": record.get(key), "text": say.value(key, record.get(key))} for key in keys],
        }
        for published in edition.products
        for variant in selector_data.listed(published.result)
        for record in [tables.with_outer_sizes(variant)]
    ]
    columns = [{"key": key, "label": say.label(key), "unit": say.unit(key), "listed": key in listed} for key in keys]
    blocks: list[Block] = [
        Heading(say(Text("Series")), 1),
        book.series_overview(edition, edition.products),
        *book.families(edition),
        Heading(say(Text("How to choose")), 1),
        *choosing_blocks(edition),
        Heading(say(Text("Order code")), 1),
        *book.order_code(edition),
        Heading(say(Text("Technical notes")), 1),
        *book.notes(edition)[1:],
    ]
    if edition.appendix:
        blocks += [
            Heading(say(Text("Appendix: published designs")), 1),
            *prose(edition, "appendix"),
            book.series_overview(edition, edition.appendix),
        ]
    files = [
        ("catalog.pdf", Text("Catalog")),
        *([("comparison.pdf", Text("Comparison"))] if compared else []),
        ("catalog.xlsx", Text("Workbook")),
        ("catalog.json", Text("Data")),
    ]
    context = {
        "offers": offers,
        "columns": columns,
        "limits": {name: say(text) for name, text in DUTY_LIMITS.items()},
        "full_grid": selector_data.has_full_grid(on_offer),
        "usual": {
            "speed": _if_shared(edition, {result.series.duty.input_speed for result in on_offer}),
            "hours": _if_shared(edition, {result.series.duty.life_hours for result in on_offer}),
        },
        "left_out": say(assumptions.LEFT_OUT),
        "downloads": _downloads(edition, files),
    }
    yield "index.html", _page(edition, "index", None, edition.title, blocks, **context)
    for published in edition.series:
        blocks = [
            *series.rating_blocks(edition, published),
            Heading(say(Text("Gear data")), 1),
            *series.gear_blocks(edition, published),
            *tables.finding_notices(say, published.result.everything, named=True),
            *tables.note_notices(say, published.result.everything),
            *([Heading(say(Text("Mounting")), 1)] if published.result.frame_uses else []),
            *frame.series_mounting(edition, published.result),
            Heading(say(Text("Dimensions")), 1),
            *series.dimension_blocks(edition, published),
            *(tables.matrix_tables if published.result.is_line else tables.parts_list)(say, published.result),
            *carrier.summary(say, published.result),
            Heading(say(Text("Assumptions"))),
            *(Paragraph(say(line), small=True) for line in assumptions.assumptions(published.result.series)),
        ]
        result, downloads = (
            published.result,
            _downloads(edition, _series_files(published, published.result.distinct_carriers[:12])),
        )
        yield (
            f"{published.anchor}.html",
            _page(edition, "series", result, say(result.heading), blocks, downloads=downloads),
        )


def _if_shared(edition: Edition, values: set[float]) -> str:
    return edition.say(*values) if len(values) == 1 else ""


def _series_files(published: PublishedSeries, carriers: list[Carrier]) -> list[tuple[str, Text]]:
    drawings = [(f"{carrier_stem(own)}.dxf", Text("Carrier {code}", code=own.code)) for own in carriers]
    of_the_frame = [(published.frame_file.partition("/")[2], Text("Frame"))] if published.result.frame_uses else []
    return [*([("carrier.pdf", Text("Carrier")), *drawings] if carriers else []), *of_the_frame]


def product_page(
    edition: Edition, published: PublishedSeries, product: Product, back: list[Block], endings: list[str]
) -> bytes:
    """Return a product's page. `endings` are those of its other files, and `back` is the rest of its datasheet."""
    result, stage, drawable = published.result, product.own_stage, is_drawable(product)
    labels = _FILE_LABELS | {f"-z{n}.dxf": own.topology.wheel_name(n) for own in product.stages for n in own.wheels}
    files = [(published.stems[product.name].rpartition("/")[2] + ending, labels[ending]) for ending in endings]
    blocks = [
        Columns(gearbox.gearbox_data(edition.say, product), [datasheet.main_data(edition, result, product)]),
        *gearbox.limit_charts(edition, product),
        *frame_parts.gearbox_blocks(edition, result, product, 330),
        *(mounting_blocks(edition, result, shapes_of(stage), 330) if stage else []),
        *([] if stage or product.layout else [stage_pages.section(edition, result, product, 330)]),
        *back,
    ]
    context = {
        "series": result.name,
        "lead": plain_blocks(datasheet.heading(edition, result, product), "../"),
        "downloads": _downloads(
            edition, files + _series_files(published, [stage.carrier] if stage and stage.carrier else [])
        ),
        "stages": plain_blocks(stage_pages.in_brief(edition, product), "../"),
        "scene": product_scene(edition, product) if drawable else None,
        "train": turning(edition, shapes_of(stage)) if stage and drawable else None,
        "variant": product.record,
    }
    return _page(edition, "variant" if stage else "unit", result, product.name, blocks, **context)


def _downloads(edition: Edition, files: list[tuple[str, Text]]) -> list[dict[str, str]]:
    kinds = ((name, label, name.rpartition(".")[2]) for name, label in files)
    return [
        {"href": quote(name), "label": edition.say(label), "kind": kind.upper()}
        for name, label, kind in kinds
        if kind in edition.formats
    ]


def _page(
    edition: Edition, template: str, result: Result | None, name: str, blocks: list[Block], **context: Any
) -> bytes:
    root = "../" if result else ""
    context |= {"name": name, "root": root, "stamp": edition.stamp(result), "logo": bool(edition.logo)}
    return rendered(edition, f"web/{template}.html", blocks=plain_blocks(blocks, root), **context).encode()

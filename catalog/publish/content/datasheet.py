"""A product's datasheet: what a buyer reads first, and then its stages."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from catalog.definition.series import Series
from catalog.product import assumptions
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.content import frame, gear_pages, gearbox, stage_pages
from catalog.publish.content.blocks import Block, Columns, Heading, Paragraph, Picture, Table, notice
from catalog.publish.content.tables import (
    data_table,
    finding_notices,
    free_ring_keys,
    named_label,
    sheet_rows,
    with_outer_sizes,
)
from catalog.publish.drawings.gears import is_drawable, shapes_of
from catalog.publish.drawings.views import front_view
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.text import Text

DO_NOT_BUILD = Text("Do not build: this variant has errors.")
_ROOM_FOR_MESSAGES = 5  # beyond these, the stages of a unit are left to the back page


def warnings(say: Language, product: Product) -> list[Block]:
    stop = notice([say(DO_NOT_BUILD)] if product.failed else [], "error")
    return [*stop, *finding_notices(say, [product], named=False), *notice(list(map(say, product.notes)))]


def heading(edition: Edition, result: Result, product: Product) -> list[Block]:
    say, words = edition.say, Text("{title}. {drive}", title=result.heading_over(product), drive=product.drive_words)
    return [Paragraph(say(words)), gearbox.highlights(say, product), *warnings(say, product)]


def main_data(edition: Edition, result: Result, product: Product) -> Table:
    """Return the order code and the main sizes: those of its own stage's gears, or else the outer ones."""
    say, series, record = edition.say, result.series, with_outer_sizes(product)

    def rows(*keys: str) -> list[list[str]]:
        return sheet_rows(say, keys, [(record, "", "")])

    ratios = rows("nominal_ratio", "ratio_error")
    free = free_ring_keys(series.topology) if assumptions.support(series) else []
    ring = [[named_label(say, series.topology, key), *row[1:]] for key, row in zip(free, rows(*free), strict=True)]
    ratios += rows("housing_diameter", "overall_length") if product.layout else []
    if product.own_stage:
        sizes = rows("center_distance", "module", *(["module2"] if series.topology.stepped else []), "face_width")
        sizes += rows("face_width2") if shapes_of(product.own_stage).has_two_widths else []
        sizes += rows("satellite_angles") if series.spacing == "any" else []
        satellites = [say(Text("Satellites")), "s", "", str(series.satellites)]
        body = [satellites, *ratios, *sizes, *ring, *_angles(say, series), *rows("backlash")]
    else:
        body = [*ratios, *rows(*([] if product.layout else ["outside_diameter", "length"]), "backlash"), *ring]
    code = [say(Text("Order code")), "", "", edition.order_code(result, product)]
    return replace(data_table(say, Text("Main data"), [], record), rows=[code, *body])


def _angles(say: Language, series: Series) -> Iterator[list[str]]:
    rack = series.rack
    yield [
        say(Text("Pressure angle")),
        "α" if rack.profile.symmetric else "α / α*",
        "°",
        " / ".join(map(say, rack.pressure_angle)),
    ]
    if rack.helix_angle:
        yield [say(Text("Helix angle")), "β", "°", say(abs(rack.helix_angle))]


def front_page(edition: Edition, result: Result, product: Product) -> list[Block]:
    say, series = edition.say, result.series
    if product.own_stage and is_drawable(product):
        drawing: Block = Picture(
            partial(front_view, shapes_of(product.own_stage), say, edition.color, height=285), product.name
        )
    else:
        drawing = stage_pages.section(edition, result, product, 250)
    return [
        Heading(product.name, 0),
        *heading(edition, result, product),
        Columns([*gearbox.gearbox_data(say, product), main_data(edition, result, product)], [drawing], 0.47),
        *gearbox.limit_charts(edition, product),
        *(stage_pages.in_brief(edition, product) if len(product.messages) <= _ROOM_FOR_MESSAGES else []),
        Paragraph(" ".join(map(say, (assumptions.duty_words(series), *assumptions.scope(series)))), small=True),
    ]


def back_pages(edition: Edition, result: Result, product: Product) -> list[list[Block]]:
    """Return the page on its mounting, and then those on its own stage, or else the one that lists its stages."""
    mounting = [page] if (page := frame.mounting_page(edition, product)) else []
    if (stage := product.own_stage) is None:
        return [*mounting, stage_pages.back_page(edition, result, product)]
    return [
        *mounting,
        gear_pages.gear_page(edition, shapes_of(stage)),
        gear_pages.check_page(edition, result, product, shapes_of(stage)),
        gear_pages.rating_page(edition, result, stage),
    ]

"""The manufacturing sheets of a product: one framed sheet for each wheel, and those for assembly."""

from collections.abc import Callable
from functools import partial

from catalog.product.assumptions import steel_name
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.content import shop
from catalog.publish.content.blocks import Block, Columns, Notice, PageBreak, Picture, Table
from catalog.publish.content.datasheet import warnings
from catalog.publish.content.flanks import flank_blocks
from catalog.publish.content.frame_parts import gearbox_blocks
from catalog.publish.content.mounting import mounting_blocks
from catalog.publish.content.stage_pages import assembly_blocks
from catalog.publish.content.timing import blank_blocks
from catalog.publish.drawings.drawing import Drawing
from catalog.publish.drawings.gears import Shapes, shapes_of
from catalog.publish.drawings.views import assembly_view, side_view
from catalog.publish.drawings.wheel import enlarged_tooth, wheel_views
from catalog.publish.edition import Edition
from catalog.publish.pdf.sheet_frame import ShopSheet, framed, sheet_room
from catalog.publish.pdf.typesetting import Typesetter
from catalog.text import Text
from catalog.trains.topology import SATELLITE

_TABLE, _FLANK_CHART, _SECTION, _BLANK, _VIEWS = 238.0, 170.0, 340.0, 380.0, 330.0
_UNIT_NOTES, _STAGE_PARTS = 136.0, 62.0  # the heights under a unit's section: its notes, and each stage's parts


def shop_sheets(edition: Edition, result: Result, product: Product) -> list[Drawing]:
    """Return the sheets of its own stage, or else the one that lists its stages, and then the whole gearbox."""
    stage, (width, height) = product.own_stage, sheet_room(edition)
    sheets = _of_stage(edition, result, shapes_of(stage)) if stage else _of_unit(edition, result, product)
    if blocks := gearbox_blocks(edition, result, product, _SECTION):
        alerts = shop.alerts(edition.say, shapes_of(stage)) if stage else _unit_alerts(edition, product)
        pages = Typesetter(edition.color, 6.8, 1.45, text_size=7.2).pages([*alerts, *blocks], width, height)
        sheets += [ShopSheet(body, product.name, edition.say(Text("Complete gearbox"))) for body in pages]
    return framed(edition, result, sheets)


def _of_stage(edition: Edition, result: Result, shapes: Shapes) -> list[ShopSheet]:
    say, topology, series, name = edition.say, shapes.topology, result.series, shapes.stage.name
    width, height = sheet_room(edition)
    setter, sheets = Typesetter(edition.color, 7.2, text_size=7.2), []
    for n in (n for n in shapes.stage.wheels if result.drawn_with(shapes.stage, n) is shapes.stage):
        member, body, room = topology.member_of[n], Drawing(width, height), width - _TABLE - 10
        notes = setter.stack(shop.wheel_notes(say, result, shapes, n), room)
        spare = min(height - notes.height - 20, 525)
        drawings: list[Block] = [Notice([say(Text("There is no drawing: this wheel cannot be cut."))], "error")]
        if n in shapes.coarse:
            drawings = [
                Picture(partial(wheel_views, shapes, n, say, height=0.68 * spare - 4), ""),
                Picture(partial(enlarged_tooth, shapes, n, say, height=0.32 * spare), ""),
            ]
        body.place(0, drawn := setter.stack(drawings, room))
        body.place(1j * (drawn.height + 10), notes)
        body.place(width - _TABLE, _fitted(edition, shop.wheel_table(say, result, shapes, n), height))
        part = f"{result.part(shapes.stage, member).code}: {say(topology.wheel_name(n))}"
        steel = say(steel_name(series.material.of(topology.parts[member])))
        quantity = str(series.satellites if member == SATELLITE else 1)
        sheets.append(ShopSheet(body=body, variant=name, part=part, material=steel, quantity=quantity))
        if shapes.stage.is_modified(n) and n in shapes.coarse:
            pages = setter.pages(flank_blocks(edition, shapes.stage, n, _FLANK_CHART), width, height)
            sheets += [sheets[-1]._replace(body=page) for page in pages]
        if n in topology.steps[1:]:
            pages = setter.pages([*shop.alerts(say, shapes), *blank_blocks(edition, shapes, _BLANK)], width, height)
            part = f"{result.part(shapes.stage, member).code}: {say(Text('Blank and timing'))}"
            sheets += [sheets[-1]._replace(body=page, part=part) for page in pages]

    blocks = _assembly(edition, result, shapes, height)
    sheets += [ShopSheet(body, name, say(Text("Assembly"))) for body in setter.pages(blocks, width, height)]
    return sheets


def _assembly(edition: Edition, result: Result, shapes: Shapes, height: float) -> list[Block]:
    """Return the phasing, and then the section and the parts. Each sheet bears the variant's alerts."""
    say, alerts = edition.say, shop.alerts(edition.say, shapes)
    mounting, has_section = mounting_blocks(edition, result, shapes, height - 230), not shapes.stage.why_no_bores

    def view(draw: Callable[..., Drawing], *plane: int | None) -> list[Block]:
        return [Picture(partial(draw, shapes, *plane, say, edition.color, height=_VIEWS), "")]

    if not shapes.complete:
        return [*alerts, *mounting]
    phasing, next_sheet = shop.assembly_blocks(say, result, shapes), [PageBreak(), *alerts]
    if shapes.planes_apart:
        planes = Columns(view(assembly_view, 0), view(assembly_view, 1))
        return [planes, *phasing, *next_sheet, *([] if has_section else view(side_view)), *mounting]
    views = Columns(view(assembly_view, None), view(side_view), 0.63)
    return [views, *phasing, *(next_sheet if has_section else []), *mounting]


def _unit_alerts(edition: Edition, unit: Product) -> list[Block]:
    return warnings(edition.say, unit) if unit.findings else []


def _of_unit(edition: Edition, result: Result, unit: Product) -> list[ShopSheet]:
    width, height = sheet_room(edition)
    blocks = _unit_alerts(edition, unit)
    blocks += assembly_blocks(edition, result, unit, height - _UNIT_NOTES - _STAGE_PARTS * len(unit.stages))
    pages = Typesetter(edition.color, 7.2, text_size=7.2).pages(blocks, width, height)
    return [ShopSheet(body, unit.name, edition.say(Text("Assembly"))) for body in pages]


def _fitted(edition: Edition, table: Table, height: float) -> Drawing:
    """Return the data table in the largest type that keeps it on the sheet."""
    for size, leading in ((7.2, 1.7), (7.2, 1.5), (6.8, 1.42), (6.3, 1.36)):
        if (len(table.rows) + 1) * size * leading <= height:
            column = Typesetter(edition.color, size, leading).stack([table], _TABLE)
            if column.height <= height:
                return column
    return Typesetter(edition.color, 5.6, 1.3).stack([table], _TABLE)

"""The chapters of the catalog, in the order that buyers know."""

from functools import partial

from catalog.definition.style import CODE_FIELD
from catalog.product import assumptions
from catalog.publish.content import series as series_pages
from catalog.publish.content.blocks import Block, Columns, Heading, Link, PageBreak, Paragraph, Picture, Table
from catalog.publish.content.choosing import choosing_blocks
from catalog.publish.content.frame import series_mounting
from catalog.publish.content.tables import shared_parts
from catalog.publish.drawings.scheme import scheme
from catalog.publish.edition import Edition, PublishedSeries
from catalog.publish.language import MISSING
from catalog.publish.templates import prose
from catalog.text import Text, abridged

_OWN_PAGE = 4  # products, from which the ratings of a series fill most of a page
_FIELD_NAMES = {"name": Text("Variant"), "series": Text("Series"), "satellites": Text("Satellites")}


def series_overview(edition: Edition, group: list[PublishedSeries]) -> Table:
    say, keys = edition.say, ("center_distance", "nominal_ratio", "torque_continuous", "torque_gearbox", "size")

    def extent(published: PublishedSeries, key: str) -> str:
        among = published.result.everything if key == "center_distance" else published.result.products
        values = [v.record[key] for v in among if not v.failed and v.record[key] is not None]
        ends = (
            dict.fromkeys(say.value(key, end(values)) if end(values) else "0" for end in (min, max))
            if values
            else [MISSING]
        )
        return " … ".join(ends)

    rows = [
        [
            Link.to(published.anchor, published.result.name),
            say(published.result.series.train_family.title),
            " / ".join(map(str, published.result.satellite_counts)),
            *(extent(published, key) for key in keys),
        ]
        for published in group
    ]
    head = [
        [*map(say, (Text("Series"), Text("Type"), Text("Satellites"))), *map(say.label, keys)],
        ["", "", "", *map(say.unit, keys)],
    ]
    return Table(head, rows, "llrrrrrr")


def families(edition: Edition) -> list[Block]:
    """Return each kind of train on offer, beside its kinematic scheme."""
    say, blocks = edition.say, list[Block]()
    for family, drive in dict.fromkeys(
        (s.train_family, s.train_family.drive(s)) for s in (published.result.series for published in edition.products)
    ):
        picture = Picture(partial(scheme, family.topology, drive, say, edition.color), say(Text("Kinematic scheme")))
        words: list[Block] = [Heading(say(family.title)), Paragraph(say(family.summary))]
        blocks.append(Columns(words, [picture]))
    return blocks


def order_code(edition: Edition) -> list[Block]:
    say = edition.say
    example = next(((published.result, v) for published in edition.products for v in published.result.products), None)
    if example is None:
        return []
    fields, used = edition.code_fields(*example), CODE_FIELD.findall(edition.style.order_code)
    blocks = prose(edition, "order-code", example=edition.order_code(*example), uses_name="name" in used)
    if used != ["name"]:
        rows = [[fields[key], say(_FIELD_NAMES[key]) if key in _FIELD_NAMES else say.label(key)] for key in used]
        blocks.append(Table([[edition.order_code(*example), ""]], rows, "ll"))
    return blocks


def technical_notes(edition: Edition, group: list[PublishedSeries]) -> list[Block]:
    """Return each assumption once, with the series that it holds for unless it holds for all."""
    say, holders = edition.say, dict[str, list[str]]()
    for published in group:
        for line in assumptions.assumptions(published.result.series):
            holders.setdefault(say(line), []).append(published.result.name)
    groups: dict[tuple[str, ...], list[str]] = {}
    for words, names in holders.items():
        groups.setdefault(tuple(names), []).append(words)
    rows = [
        [say(Text("all") if len(names) == len(group) else abridged(names, 20)), " ".join(lines)]
        for names, lines in sorted(groups.items(), key=lambda group: -len(group[0]))
    ]
    return [Heading(say(Text("Assumptions"))), Table([[say(Text("Series")), ""]], rows, "ll")]


def opening(edition: Edition) -> list[Block]:
    """Return the chapters before the datasheets."""
    say, products = edition.say, edition.products
    blocks: list[Block] = [
        Heading(say(Text("Overview")), 0, "#overview"),
        series_overview(edition, products),
        *families(edition),
        PageBreak(),
        Heading(say(Text("How to choose")), 1, "#choose"),
        *choosing_blocks(edition),
    ]
    if code := order_code(edition):
        blocks += [Heading(say(Text("Order code")), 1, "#code"), *code]
    blocks += [PageBreak(), Heading(say(Text("Rating tables")), 0, "#ratings"), Paragraph(say(assumptions.LEFT_OUT))]
    for published in products:
        if published is not products[0] and len(published.result.products) >= _OWN_PAGE:
            blocks.append(PageBreak())
        blocks += [_heading(edition, published, published.anchor), *series_pages.rating_blocks(edition, published)]
    if mounted := [published for published in products if published.result.frame_uses]:
        blocks += [PageBreak(), Heading(say(Text("Mounting")), 0, "#mounting"), Paragraph(say(assumptions.PRELIMINARY))]
    for published in mounted:
        blocks += [_heading(edition, published), *series_mounting(edition, published.result)]
    blocks += [PageBreak(), Heading(say(Text("Dimensions")), 0, "#dimensions"), *prose(edition, "dimensions")]
    for published in products:
        if dimensions := series_pages.dimension_blocks(edition, published):
            blocks += [_heading(edition, published), *dimensions]
    blocks += [PageBreak(), Heading(say(Text("Gear data")), 0, "#gears")]
    for published in products:
        if gears := _gear_data(edition, published):
            blocks += [_heading(edition, published), *gears]
    return blocks


def notes(edition: Edition) -> list[Block]:
    return [
        Heading(edition.say(Text("Technical notes")), 0, "#notes"),
        *prose(edition, "technical-notes"),
        *technical_notes(edition, edition.products),
    ]


def appendix(edition: Edition) -> list[Block]:
    blocks = [Heading(edition.say(Text("Appendix: published designs")), 0, "#appendix"), *prose(edition, "appendix")]
    for published in edition.appendix:
        blocks += [_heading(edition, published, published.anchor), *series_pages.rating_blocks(edition, published)]
        blocks += _gear_data(edition, published)
    return blocks + technical_notes(edition, edition.appendix)


def _heading(edition: Edition, published: PublishedSeries, anchor: str = "") -> Heading:
    return Heading(edition.say(published.result.heading), 1, anchor)


def _gear_data(edition: Edition, published: PublishedSeries) -> list[Block]:
    return [*series_pages.gear_blocks(edition, published), *shared_parts(edition.say, published.result)]

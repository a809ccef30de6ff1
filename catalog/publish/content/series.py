"""A series' pages: ratings first, then gear data and dimensions."""

from collections.abc import Sequence
from functools import partial

from catalog.analysis.sweep_chart import sweep_chart
from catalog.product import assumptions
from catalog.product.products import Product, Rated
from catalog.product.result import Result
from catalog.publish.content import tables
from catalog.publish.content.blocks import Block, Link, Paragraph, Picture, Table
from catalog.publish.content.gear_pages import chart_picture
from catalog.publish.content.speeds import speed_blocks
from catalog.publish.drawings.dimensions import dimension_view
from catalog.publish.drawings.gears import is_drawable, shapes_of
from catalog.publish.edition import Edition, PublishedSeries
from catalog.publish.language import MISSING
from catalog.text import Text, abridged

RATINGS = (
    "nominal_ratio",
    "ratio",
    "torque_continuous",
    "torque_peak",
    "speed_max",
    "efficiency_continuous",
    "backlash",
)
_COMPLETE = ("radial_force_max", "stiffness_total", "inertia_total", "mass_total")
_WITHOUT_A_FRAME = ("stiffness", "inertia_assembly", "mass_assembly")
_DRAWING_HEIGHT = 330


def links(published: PublishedSeries, products: Sequence[Rated]) -> list[str]:
    return [Link.to(published.stems[product.name], product.name) for product in products]


def _labeled_listing(edition: Edition, published: PublishedSeries, keys: list[str]) -> Table:
    say, designs = edition.say, published.result.products
    table = tables.listing(
        say, keys, _codes(edition, published), list(map(tables.with_outer_sizes, designs)), Text("Order code")
    )
    table.head[:] = [
        [table.head[0][0], *(tables.named_label(say, published.result.series.topology, key) for key in keys)],
        ["", *(tables.symbol_and_unit(say, key) for key in keys)],
    ]
    table.tones.update({row: tone for row, variant in enumerate(designs) if (tone := tables.tone(variant))})
    for row, variant in zip(table.rows, designs, strict=True):
        if variant.failed:  # nobody should pick a torque from a gearbox that cannot be built
            row[3:] = [say(tables.status(variant)), *[""] * (len(row) - 4)]
        elif "torque_continuous" in keys and variant.ratings.torque_continuous == 0:  # a note says why
            row[1 + keys.index("torque_continuous")] = MISSING
    return table


def _codes(edition: Edition, published: PublishedSeries) -> list[str]:
    result = published.result
    return [Link.to(published.stems[product.name], edition.order_code(result, product)) for product in result.products]


def rating_blocks(edition: Edition, published: PublishedSeries) -> list[Block]:
    say, result = edition.say, published.result
    series = result.series
    blocks: list[Block] = [Paragraph(series.description)] if series.description else []
    if result.products:
        words = [*map(say, result.drive_lines), say(assumptions.duty_words(series))]
        words += (say(line) for line in assumptions.scope(series) if line != assumptions.LEFT_OUT)
        blocks += [
            _labeled_listing(
                edition,
                published,
                [*RATINGS, *(_COMPLETE if any(p.layout for p in result.products) else _WITHOUT_A_FRAME)],
            ),
            Paragraph(" ".join(words), small=True),
            *speed_blocks(say, result, _codes(edition, published)),
        ]
    elif result.designs:
        words = [say(Text("Its variants are sold only as stages of units.")), *map(say, result.drive_lines)]
        blocks.append(Paragraph(" ".join(words), small=True))
    warned = [variant.name for variant in result.products if variant.findings]
    if warned:
        advice = Text("Read the findings on the datasheet of: {names}.", names=abridged(warned, 30))
        blocks.append(Paragraph(say(advice), small=True))
    unrated = [v for v in result.products if series.rated and not v.failed and not v.ratings.torque_continuous]
    return blocks + tables.note_notices(say, unrated) + tables.unsolved_notices(say, result)


def gear_blocks(edition: Edition, published: PublishedSeries) -> list[Block]:
    result = published.result
    blocks = tables.gear_tables(edition.say, result, links(published, result.designs))
    blocks[:0] = tables.unit_tables(edition.say, result, links(published, result.units))
    return [*blocks, chart_picture(edition, sweep_chart(result.sweep, result.series), 130)] if result.sweep else blocks


def _drawn_product(products: Sequence[Product]) -> Product | None:
    """Return one of those with the most stages, from the middle of the series."""
    middle = len(products) // 2
    for product in sorted((*products[middle:], *products[:middle]), key=lambda product: -len(product.stages)):
        if not product.failed and is_drawable(product):
            return product
    return None


def _wheel_keys(result: Result) -> list[str]:
    """Return those of the wheels' sizes. A series with units has only the overall ones."""
    if result.units:
        return []
    shapes = list(map(shapes_of, result.designs))
    widths = ["face_width", *(["face_width2"] if any(own.has_two_widths for own in shapes) else [])]
    return ["center_distance", *widths, shapes[0].length_key, *(f"d_a{n}" for n in sorted(shapes[0].topology.gears))]


def dimension_blocks(edition: Edition, published: PublishedSeries) -> list[Block]:
    say, result = edition.say, published.result
    if not result.products:
        return []
    topology, wheels = result.series.topology, _wheel_keys(result)
    keys = ["outside_diameter", "length", "size", *wheels]
    if assumptions.support(result.series):
        keys += tables.free_ring_keys(topology)
    blocks: list[Block] = []
    if product := _drawn_product(result.products):
        draw = partial(dimension_view, product, say, edition.color, wheels, height=_DRAWING_HEIGHT)
        blocks.append(Picture(draw, say(Text("Dimensions")), sticks=True))
    return [*blocks, _labeled_listing(edition, published, [*keys, "mass_assembly"])]

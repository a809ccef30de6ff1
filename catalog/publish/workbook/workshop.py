"""The sheets of what is made and put together: wheels, carriers, and the parts in each product."""

from collections.abc import Iterator

from catalog.analysis.part_matrix import part_matrix
from catalog.product import assumptions
from catalog.publish.content import carrier, gear_pages, shop, tables
from catalog.publish.drawings.gears import Shapes
from catalog.publish.edition import Edition
from catalog.publish.workbook.listings import (
    all_stages,
    listing,
    result_cells,
)
from catalog.publish.workbook.sheet import Cell, Row, Sheet, heads
from catalog.text import Text
from catalog.trains.assembly import helix_hand

_MOST_COLUMNS = 16_000
_LIMITED = ("x_eN", "d_aN", "d_fN", "d_formN", "d_formN_star", "allowanceN", "spanN", "over_pinsN", "chordN")
_LIMITS_ONLY = ("x_eN", "allowanceN")
_CROWNING = ("crowning", "crowning_tolerance", "crowning_radius")
_WHEEL = (
    "module", "zN", "xN", "x_eN", "dN", "d_bN", "d_bN_star", "d_aN", "d_fN", "d_formN", "d_formN_star", "hN",
    "widthN", "rim_diameterN", "rim_diameterN_free", "sN", "allowanceN", "s_aN_min", "span_teethN", "spanN",
    "span_widthN", "pinN", "over_pinsN", "chordN", "chord_heightN", "chord_diameterN",
    *(f"{name}N" for name in shop.TOLERANCES), "center_distance", "center_tolerance", *shop.CUTTER,
    "finished_boreN", "spline_reachN", "neckN", "face_runoutN", "case_depthN", "mass_finishedN",
    *_CROWNING, "tip_reliefN", "tip_relief_toleranceN", "relief_diameterN", "relief_lengthN",
)  # fmt: skip


def manufacturing_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    patterns = []
    for pattern in _WHEEL:
        if pattern not in _LIMITS_ONLY:
            patterns.append(pattern)
        if pattern in _LIMITED:
            patterns += [f"{pattern}_min", f"{pattern}_max"]
    words = (
        Text("Series"),
        Text("Variant"),
        Text("Wheel"),
        Text("Part"),
        Text("Checks"),
        Text("Material"),
        Text("Basic rack"),
        Text("Helix angle, °"),
        Text("Helix hand"),
        Text("ISO 1328-1 class"),
    )
    sheet = listing(
        say,
        name,
        Text("What the manufacturing sheets give for each wheel; an empty size does not apply"),
        words,
        patterns,
    )

    def rows() -> Iterator[Row]:
        for result in edition.results:
            series, topology = result.series, result.series.topology
            rack = say(assumptions.rack_words(series))
            for variant in result.designs:
                status = Cell(say(tables.status(variant)), tables.tone(variant) or "body")
                for n in variant.wheels:
                    member, internal = topology.member_of[n], n in topology.rings
                    steel = say(assumptions.steel_name(series.material.of(topology.parts[member])))
                    of_others = (*(() if internal else shop.CUTTER), *(() if variant.crowning_of(n) else _CROWNING))
                    yield [
                        result.name,
                        variant.name,
                        n,
                        result.part(variant, member).code,
                        status,
                        steel,
                        rack,
                        abs(series.rack.helix_angle),
                        say(gear_pages.HANDS[helix_hand(variant.batch.mounted.train, n)]),
                        series.manufacturing.quality,
                        *result_cells(patterns, variant.record | dict.fromkeys(of_others), wheel=n),
                    ]

    return sheet.followed_by(rows())


def assembly_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    words = (Text("Series"), Text("Variant"), *shop.PLACE_HEADS, Text("Tooth of the last wheel at, °"))
    sheet = listing(say, name, Text("Satellite pins and phasing, with a tooth of wheel 1 on +X"), words, ["widthN"])

    def rows() -> Iterator[Row]:
        for result, variant in all_stages(edition):
            if not variant.failed:
                shapes, satellite = Shapes(variant), result.series.topology.parts[1]
                for label, *values in shop.satellite_places(shapes):
                    places = (
                        Cell(round(value, 9), number_format="0.000") for value in (*values, shop.last_angle(shapes))
                    )
                    yield [
                        result.name,
                        variant.name,
                        label,
                        *places,
                        *result_cells(["widthN"], variant.record, wheel=satellite),
                    ]

    return sheet.followed_by(rows())


def parts_sheet(edition: Edition, name: str) -> Sheet:
    say, patterns = edition.say, ("module", "zN", "xN", "d_aN", "widthN", "massN", "finished_boreN", "mass_finishedN")
    words = (Text("Series"), Text("Part"), Text("Wheel"), Text("Used in"))
    sheet = listing(
        say, name, Text("The distinct wheels of each series, and the variants that share them"), words, patterns
    )

    def rows() -> Iterator[Row]:
        for result in edition.results:
            topology = result.series.topology
            for part in result.parts:
                role, users = (
                    say(topology.kind_name(topology.member_of[part.number])),
                    Cell(", ".join(part.users)[:32000], "wrapped"),
                )
                yield [
                    result.name,
                    part.code,
                    role,
                    users,
                    *result_cells(patterns, part.stage.record, wheel=part.number),
                ]

    return sheet.followed_by(rows())


def carriers_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    words = (
        Text("Series"),
        Text("Carrier"),
        Text("Size"),
        Text("Size, mm"),
        Text("Fit"),
        Text("Least, mm"),
        Text("Most, mm"),
        Text("Set by"),
    )
    sheet = Sheet(name, say(Text("The interface dimensions of each carrier")), frozen=(1, 2), filtered=True)
    sheet.add(*heads(map(say, words)))

    def rows() -> Iterator[Row]:
        for result in edition.results:
            for own in result.distinct_carriers:
                for size in carrier.sizes(say, own):
                    _, name, upper, lower = size.fit or (None,) * 4
                    limits = (None if deviation is None else size.value + deviation for deviation in (lower, upper))
                    cells = (Cell(limit, number_format="0.000") for limit in limits)
                    code, setter = Cell(name, "centered"), Cell(size.set_by, "body word")
                    yield [result.name, own.code, size.label, size.value, code, *cells, setter]

    return sheet.followed_by(rows())


def matrix_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    sheet = Sheet(name, say(Text("Parts in each product")), frozen=(0, 1))

    def rows() -> Iterator[Row]:
        for result in (result for result in edition.results if result.is_line):
            names = [product.name for product in result.products[:_MOST_COLUMNS]]
            yield [Cell(say(result.heading), "heading")]
            yield heads([*map(say, (Text("Part"), Text("Type"), Text("Size, mm"), Text("Drawn with"))), *names])
            for usage in part_matrix(result):
                counts = (Cell(usage.counts[product] or None, "centered") for product in names)
                yield [usage.code, say(usage.role), say(usage.size), usage.stage and usage.stage.name, *counts]
            yield []

    return sheet.followed_by(rows())

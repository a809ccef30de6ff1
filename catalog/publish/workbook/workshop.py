"""The sheets of what is made and put together: wheels, carriers, and the parts in each product."""

import math
import re
from collections.abc import Iterator

from catalog.analysis.part_matrix import part_matrix
from catalog.product import assumptions
from catalog.product.keys import Record
from catalog.publish.content import carrier, gear_pages, shop, tables
from catalog.publish.drawings.gears import Shapes
from catalog.publish.edition import Edition
from catalog.publish.workbook.listings import (
    all_stages,
    listing,
    result_cells,
)
from catalog.publish.workbook.sheet import Cell, Row, Sheet, heads
from catalog.quantities import key_of
from catalog.text import Text
from catalog.trains.assembly import helix_hand

_MOST_COLUMNS = 16_000
_LIMITED = ("x_eN", "d_aN", "d_fN", "d_formN", "d_formN_star", "allowanceN", "spanN", "over_pinsN", "chordN")
_LIMITS_ONLY = ("x_eN", "allowanceN")
_CROWNING = ("crowning", "crowning_tolerance", "crowning_radiusN")
_CUTTER = tuple(re.sub("(_star)?$", r"N\1", key, count=1) for key in shop.CUTTER)
_STATIONS = ("satellite_turns", "satellite_clocking")
_TIMING = ("satellite_width", "timing_tolerance", "timing_angle", "equivalent_teeth", "wrong_tooth_offset")
_WHEEL = (
    "module", "zN", "xN", "x_eN", "dN", "d_bN", "d_bN_star", "d_aN", "d_fN", "d_formN", "d_formN_star", "hN",
    "widthN", "rim_diameterN", "rim_diameterN_free", "sN", "allowanceN", "s_aN_min", "span_teethN", "spanN",
    "span_widthN", "pinN", "over_pinsN", "chordN", "chord_heightN", "chord_diameterN",
    *(f"{name}N" for name in shop.TOLERANCES), "center_distance", "center_tolerance", *_CUTTER,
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
                    member = topology.member_of[n]
                    steel = say(assumptions.steel_name(series.material.of(topology.parts[member])))
                    own: Record = {"module": variant.module_of(n)}
                    own |= {key_of(key, n): None for key in _CROWNING if not variant.crowning_of(n)}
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
                        *result_cells(patterns, variant.record | own, wheel=n),
                    ]

    return sheet.followed_by(rows())


def assembly_sheet(edition: Edition, name: str) -> Sheet:
    """Return where each satellite and each central wheel's tooth stands. Stepped satellites add their timing."""
    say, topologies = edition.say, [result.series.topology for result in edition.results if result.designs]
    purpose = Text("Satellite pins and phasing, with a tooth of wheel 1 on +X")
    # On a plain satellite, the first central wheel has a tooth at 0°.
    others = sorted({c.number for own in topologies for c in own.centrals[0 if own.stepped else 1 : -1]})
    words = [Text("Series"), Text("Variant"), *shop.PLACE_HEADS, Text("Tooth of the last wheel at, °")]
    words += (Text("Tooth of wheel {number} at, °", number=number) for number in others)
    patterns = ["widthN"]
    if is_timed := any(own.stepped for own in topologies):
        purpose = Text("Satellite pins and phasing; on a stepped satellite, the angles are those of the marked teeth")
        words += (Text("Second step's tooth at, °"), Text("Turn ψ, °"), Text("Clocking δ, °"))
        patterns += _TIMING
    sheet = listing(say, name, purpose, words, patterns)

    def rows() -> Iterator[Row]:
        for result, variant in (pair for pair in all_stages(edition) if not pair[1].failed):
            shapes, topology, record = Shapes(variant), variant.topology, variant.record
            teeth: dict[int, list[float]] = {}
            for place in shapes.placements:
                teeth.setdefault(place.number, []).append(math.degrees(place.angle))
            centrals = [teeth[n][0] if n in (*topology.suns, *topology.rings) else None for n in others]
            for index, (label, *values) in enumerate(shop.satellite_places(shapes)):
                angles = [*values, teeth[topology.parts[-1]][0], *centrals]
                if topology.stepped:
                    angles += (own[index] for own in (teeth[topology.steps[-1]], *(record[key] for key in _STATIONS)))
                elif is_timed:
                    angles += [None] * (1 + len(_STATIONS))
                yield [
                    result.name,
                    variant.name,
                    label,
                    *(Cell(value and round(value, 9), number_format="0.000") for value in angles),
                    *result_cells(patterns, record, wheel=topology.steps[0]),
                ]

    return sheet.followed_by(rows())


def parts_sheet(edition: Edition, name: str) -> Sheet:
    """Return a row for each part, and one more for the second step of a satellite."""
    say, of_the_body = edition.say, ("massN", "finished_boreN", "mass_finishedN")
    patterns = ("module", "zN", "xN", "d_aN", "widthN", *of_the_body)
    words = (Text("Series"), Text("Part"), Text("Wheel"), Text("Used in"))
    sheet = listing(
        say, name, Text("The distinct wheels of each series, and the variants that share them"), words, patterns
    )

    def rows() -> Iterator[Row]:
        for result in edition.results:
            topology = result.series.topology
            for part in result.parts:
                member, users = topology.member_of[part.number], Cell(", ".join(part.users)[:32000], "wrapped")
                for n in topology.gears_of(member):
                    role = topology.kind_name(member)
                    own: Record = {"module": part.stage.module_of(n)}
                    if n != part.number:
                        role = Text("{label}, {wheel}", label=role, wheel=tables.wheel_role(topology, n))
                        own |= {key_of(key, n): None for key in of_the_body}
                    cells = result_cells(patterns, part.stage.record | own, wheel=n)
                    yield [result.name, part.code, say(role), users, *cells]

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

"""The sheets of how each product runs, and what its checks found."""

from collections.abc import Iterator

from catalog.product.keys import LIMIT_KEYS
from catalog.publish.content import gear_pages, gearbox, tables
from catalog.publish.edition import Edition
from catalog.publish.workbook.listings import (
    GEARBOX_KEYS,
    all_products,
    all_stages,
    listing,
    result_cells,
)
from catalog.publish.workbook.sheet import Cell, Row, Sheet, heads, result_cell
from catalog.text import Text


def findings_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    sheet = Sheet(name, say(Text("Warnings, errors, notes and unsolved ratios")), frozen=(1, 2), filtered=True)
    sheet.add(*heads(map(say, (Text("Series"), Text("Variant"), Text("Severity"), Text("Check"), Text("Message")))))

    def rows() -> Iterator[Row]:
        for result in edition.results:
            for missing in result.missing:
                yield [
                    result.name,
                    missing.name,
                    Cell(say(Text("Unsolved")), "error"),
                    None,
                    Cell(say(missing.reason), "wrapped"),
                ]
            for variant in result.everything:
                for finding in variant.findings:
                    severity = Cell(say(tables.SEVERITIES[finding.level]), finding.level)
                    yield [result.name, variant.name, severity, finding.code, Cell(say(finding.text), "wrapped")]
                for note in variant.notes:
                    yield [result.name, variant.name, say(Text("Note")), None, Cell(say(note), "wrapped")]

    return sheet.followed_by(rows())


def gearbox_sheet(edition: Edition, name: str) -> Sheet:
    say = edition.say
    keys = (*tables.LEADING, *LIMIT_KEYS.values(), *GEARBOX_KEYS, *gearbox.DRIVING)
    keys += (*gearbox.HEAT, *gearbox.BEARING)
    purpose = Text("The limits of each gearbox, and its estimated losses and bearing loads at the continuous torque")
    sheet = listing(say, name, purpose, (Text("Series"), Text("Variant")), keys)

    def rows() -> Iterator[Row]:
        for result, variant in all_products(edition):
            yield [result.name, variant.name, *(result_cell(key, say.worded(key, variant.record[key])) for key in keys)]

    return sheet.followed_by(rows())


def ratings_sheet(edition: Edition, name: str) -> Sheet:
    say, loads = edition.say, ("force_tangential_MM", "rolling_power_MM")
    patterns = ("torque_load", *gear_pages.WHEEL_FACTORS, *gear_pages.MESH_FACTORS, *gearbox.MESH, *loads)
    words = (Text("Series"), Text("Variant"), Text("Mesh"), Text("Wheel"), Text("Assumed"))
    sheet = listing(say, name, Text("Stresses, safeties and factors of each wheel in each mesh"), words, patterns)

    def rows() -> Iterator[Row]:
        for result, variant in all_stages(edition):
            topology, duty = result.series.topology, result.series.duty
            given = (("k_v_MM", duty.k_v), ("k_hbeta_MM", duty.k_hbeta), ("k_halpha_MM", duty.k_halpha))
            assumed = ", ".join(
                [
                    say(Text("K~A~")),
                    *([] if duty.rigid else [say(Text("K~γ~"))]),
                    say.symbol("y_m_MM_N"),
                    *(say.symbol(key) for key, value in given if value),
                ]
            )
            for mesh, pair in zip(topology.mesh_names, topology.meshes, strict=True):
                for n in pair:
                    yield [
                        result.name,
                        variant.name,
                        "–".join(mesh),
                        n,
                        assumed,
                        *result_cells(patterns, variant.record, mesh, n),
                    ]

    return sheet.followed_by(rows())


def meshes_sheet(edition: Edition, name: str) -> Sheet:
    patterns = (
        "a0_MM", "shift_sum_MM", "alpha_w_MM", "eps_MM", "eps_beta_MM", "clearance_MM", "sliding_MM",
        "backlash_MM_min", "backlash_MM_max", "normal_backlash_MM_min", "normal_backlash_MM_max",
    )  # fmt: skip
    sheet = listing(
        edition.say,
        name,
        Text("Geometry and backlash of each mesh"),
        (Text("Series"), Text("Variant"), Text("Mesh")),
        patterns,
    )

    def rows() -> Iterator[Row]:
        for result, variant in all_stages(edition):
            for mesh in result.series.topology.mesh_names:
                yield [result.name, variant.name, "–".join(mesh), *result_cells(patterns, variant.record, mesh)]

    return sheet.followed_by(rows())


def units_sheet(edition: Edition, name: str) -> Sheet:
    say, words = edition.say, (Text("Series"), Text("Variant"), Text("Stage"), Text("Name"), Text("Limiting"))
    sheet = listing(say, name, Text("Each stage of each unit, as it runs there"), words, tables.STAGE_KEYS)

    def rows() -> Iterator[Row]:
        for result, unit in ((each, own) for each in edition.results for own in each.units):
            for place, stage in enumerate(unit.stages):
                link = unit.weakest_link
                limit = say.worded("limiting_part", link.limit) if link and link.stage == place + 1 else None
                cells = (result_cell(key, unit.record[key][place]) for key in tables.STAGE_KEYS)
                yield [result.name, unit.name, Cell(place + 1, "centered"), stage.name, limit, *cells]

    return sheet.followed_by(rows())

"""What `solve`, `explain` and `compare` print. No figure is ever cut short to fit the window."""

import math
from collections.abc import Iterator

from catalog.analysis.account import Account, Item
from catalog.analysis.comparison import Comparison
from catalog.analysis.explanation import alternative_keys, alternatives
from catalog.analysis.pareto import pareto_front
from catalog.analysis.shortlist import Shortlist
from catalog.analysis.verdict import verdict
from catalog.definition.series import Series
from catalog.definition.table.ledger import NOTE, READ, REFUSED
from catalog.errors import CatalogError
from catalog.product import assumptions
from catalog.product.keys import Record
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.publish.content import tables
from catalog.publish.content.blocks import Block, Heading, Notice, Paragraph, Table, notice
from catalog.publish.content.tables import LEADING
from catalog.publish.language import MISSING, Language
from catalog.search.objectives import objective_of
from catalog.search.ranking import Ranking
from catalog.text import Text, abridged, plain

say = Language()
_FIRST = (*LEADING, "efficiency_continuous", "torque_rated")
_COMPLETE = (
    "housing_diameter", "overall_length", "pilot_diameter", "bolt_circle", "shaft_diameter", "shaft_length",
    "radial_force_max", "axial_force_max", "mass_total", "stiffness_total", "torque_no_load",
)  # fmt: skip
_FRONT_ROWS = 20
_MOST_NOTES = 30
_FATES = {READ: "read", NOTE: "not read", REFUSED: "refused"}


def series_report(result: Result) -> str:
    series = result.series
    facts = say(result.kind)
    if result.sweep:
        facts += f", the best of {len(result.sweep.distances)} distances"
    return as_text([
        Heading(series.title if series.name in series.title else f"{series.name}: {series.title}"),
        Paragraph(f"{facts}, tips {series.tips}"),
        Notice(list(map(say, result.drive_lines))),
        *tables.unit_tables(say, result, [unit.name for unit in result.units], _FIRST),
        *tables.gear_tables(say, result, [variant.name for variant in result.designs], _FIRST),
        *_complete(result),
        *tables.shared_parts(say, result),
        *tables.unsolved_notices(say, result),
        *tables.finding_notices(say, result.everything, named=True),
        *tables.note_notices(say, result.everything),
        _assumed(result),
    ])  # fmt: skip


def _complete(result: Result) -> list[Block]:
    if not (framed := [product for product in result.products if product.layout]):
        return []
    names, records = [product.name for product in framed], [product.record for product in framed]
    return [
        tables.listing(say, _COMPLETE, names, records, Text("Complete gearbox")),
        Paragraph(tables.legend(say, _COMPLETE)),
    ]


def explanation_report(results: list[Result], ratio: float) -> tuple[str, bool]:
    """Return the report on every variant at a nominal or exact ratio, and whether all of them can be built."""

    def meant(value: float | None, result: Result) -> bool:
        signless = bool(result.series.train_family.ratio_sign(result.series))
        return value is not None and abs((abs(value / ratio) if signless else value / ratio) - 1) < 1e-3

    blocks: list[Block] = []
    sound = True
    for result in results:
        for product in result.products:
            if meant(product.figures.nominal_ratio, result) or meant(product.figures.ratio, result):
                sound &= not product.failed
                blocks += _explained(result, product)
        for missing in (item for item in result.missing if meant(item.nominal_ratio, result)):
            sound = False
            blocks += [Heading(f"{missing.name} is unsolved"), Paragraph(say(assumptions.drive_words(result.series)))]
            blocks.append(Paragraph(say(missing.reason)))
            blocks += [Paragraph(say(tables.tally_words(missing.tally))), tables.tally_table(say, missing.tally)]
    if not blocks:
        offered = {product.figures.nominal_ratio or 0.0 for result in results for product in result.products}
        offered |= {missing.nominal_ratio for result in results for missing in result.missing}
        choices = ", ".join(abridged([f"{value:.5g}" for value in sorted(offered)], 40))
        raise CatalogError(
            results[0].series.complaint(f"--ratio {ratio:g} is not in this file; add it, or use one of: {choices}")
        )
    return as_text(blocks), sound


def comparison_report(comparison: Comparison) -> str:
    blocks: list[Block] = [Heading(say(comparison.title)), tables.comparison_summary(say, comparison)]
    blocks += [Notice(tables.compared_drives(say, comparison)), *tables.comparison_tables(say, comparison)]
    for result in comparison.results:
        blocks += [Paragraph(f"{result.name}:"), *tables.unsolved_notices(say, result)] if result.missing else []
        blocks += tables.finding_notices(say, (variant for variant in result.products if variant.failed), named=True)
        blocks += tables.note_notices(say, result.products)
    duties = dict.fromkeys(say(assumptions.duty_words(result.series)) for result in comparison.results)
    return as_text(
        [
            *blocks,
            Notice([*duties, say(assumptions.LEFT_OUT)]),
            Heading("Verdict"),
            Notice(list(map(say, verdict(comparison)))),
        ]
    )


def _explained(result: Result, product: Product) -> Iterator[Block]:
    if stage := product.own_stage:
        yield Heading(f"{product.name} at a = {say(stage.details.geometry.center_distance)} mm")
    else:
        yield Heading(f"{product.name}, of {len(product.stages)} stages")
    yield Paragraph(say(product.drive_words))
    if product.ratings.torque_continuous is not None:
        yield Paragraph(_lead(product.record))
    if not stage:
        yield tables.stage_table(say, product, [own.name for own in product.stages])
        yield Notice(list(map(say, tables.limit_words(say, product))))
    if product.ranking is not None:
        yield from _rivals(result, product, product.ranking)
    elif stage:
        yield Paragraph("Its teeth are pinned, so nothing was searched.")
        yield tables.listing(say, alternative_keys(result.series), ["pinned"], [product.record], Text(""))
    else:
        yield Paragraph("Its stages are named, so nothing was searched.")
    yield from tables.finding_notices(say, [product], named=False)
    yield from tables.note_notices(say, [product])
    yield _assumed(result)


def _rivals(result: Result, product: Product, ranking: Ranking) -> Iterator[Block]:
    series = result.series
    records, words = alternatives(series, product), f"Chosen for {say(objective_of(series).description)}."
    first, names = Text(""), ["winner", *(f"runner-up {rank}" for rank in range(1, len(records)))]
    if len(product.stages) > 1:  # the line as a whole may take another row than the first
        words = f"Fewer stages do not serve this ratio, and {len(ranking)} rows of this many do. {words}"
        words += " The best rows for this ratio alone:"
        first, names = Text("Suns"), [" → ".join(map(say, record["suns"])) for record in records]
    yield Paragraph(words)
    yield tables.listing(say, alternative_keys(series, len(product.stages)), names, records, first)
    yield from _pareto_front(series, product)
    yield Paragraph(say(tables.tally_words(ranking.tally)))
    yield tables.tally_table(say, ranking.tally)


def shortlist_report(shortlist: Shortlist) -> str:
    candidates, keys = (
        shortlist.fitting or shortlist.nearest,
        ("ratio", "housing_diameter", "overall_length", "mass_total"),
    )
    if not all(each.product.layout for each in candidates):
        keys = ("ratio", "outside_diameter", "length", "mass_assembly")
    table = tables.listing(
        say, keys, [c.product.name for c in candidates], [c.product.record for c in candidates], Text("Variant")
    )
    table.head[0][1:1], table.head[1][1:1] = (
        ["Utilization", "Limited by", "n1", "Life", "Factor"],
        ["%", "", "1/min", "h", ""],
    )
    for row, each in zip(table.rows, candidates, strict=True):
        share = (
            f"{math.ceil(round(1000 * each.utilization, 4)) / 10:.1f}" if math.isfinite(each.utilization) else MISSING
        )
        duty = (say(each.speed or "cycle"), say(each.hours), say(round(each.service_factor, 3)))
        row[1:1] = [share, say.value("limited_by", each.limited_by), *duty]
    products = [each.product for each in candidates]
    return as_text([
        Heading("These fit, the smallest first" if shortlist.fitting else "Nothing fits"),
        Table(table.head, table.rows, "lrl" + "r" * 7),
        Paragraph(tables.legend(say, keys)),
        *notice(tables.named_drives(say, products)),
        *notice([f"{each.product.name}: {say(each.reason)}" for each in shortlist.nearest]),
        *tables.finding_notices(say, products, named=True),
        Notice([say(line) for line in (*shortlist.assumptions, assumptions.LEFT_OUT)]),
    ])  # fmt: skip


def account_report(account: Account) -> str:
    blocks: list[Block] = []
    for table in account.tables:
        items = [item for item in table.items if item.fate != NOTE or item.remark]
        notes = [item for item in table.items if item.fate == NOTE and not item.remark]
        rows = [
            [item.place, _brief(item.header), item.key or MISSING, item.unit or "", _outcome(item)]
            for item in table.items
            if item in items or item in notes[:_MOST_NOTES]
        ]
        counts = ", ".join(f"{count:,} {_FATES[fate]}" for fate, count in table.cells.items())
        more = f" {len(notes) - _MOST_NOTES:,} more notes are listed by --json." if len(notes) > _MOST_NOTES else ""
        blocks += [
            Heading(f"{table.file}: {table.entries:,} {table.kind if table.entries != 1 else table.kind[:-1]}"),
            Table([["Place", "Header", "Key", "Unit", ""]], rows, "lllll"),
            Paragraph(f"Cells: {counts}.{more}"),
        ]
    for series in account.series:
        blocks.append(Heading(f"Series {series.name}"))
        stated = "Stated, or set by sizes" if "sizes" in series.stated else "Stated"
        for title, values in ((stated, {} if account.is_a_table else series.stated), ("Default", series.defaults)):
            blocks.append(Table([[title, "Value"]], [[key, _brief(value)] for key, value in values.items()], "ll"))
    return as_text([*blocks, *notice([f"note: {notice}" for notice in account.notices])])


def _brief(text: str) -> str:
    words = "".join(letter if letter.isprintable() else " " for letter in text)
    return words if len(words) <= 50 else f"{words[:49]}…"


def _outcome(item: Item) -> str:
    return ": ".join(filter(None, ("" if item.fate == READ else _FATES[item.fate], item.remark)))


def _pareto_front(series: Series, product: Product) -> list[Block]:
    if (found := pareto_front(series, product)) is None:
        return []
    count, words = len(found.records), say(found.note)
    shown = {round(step * (count - 1) / (_FRONT_ROWS - 1)) for step in range(_FRONT_ROWS)}
    shown.add(min(range(count), key=lambda row: found.records[row]["size"]))
    shown.add(max(range(count), key=lambda row: found.records[row]["efficiency"]))
    rows = sorted(shown | ({found.chosen} if found.chosen is not None else set()))
    if len(rows) < count:
        words += f" Here are {len(rows)}, from end to end."
    if found.chosen is None:
        words += " The winner is not among them."
    names = ["winner" if row == found.chosen else "" for row in rows]
    return [Paragraph(words), tables.listing(say, found.keys, names, [found.records[row] for row in rows], Text(""))]


def _lead(record: Record) -> str:
    torque, limit, mechanical, power = (say.amount(key, record[key]) for key in LEADING)
    return f"Continuous torque {torque}, limited by {limit}. Mechanical torque {mechanical}; thermal power {power}."


def _assumed(result: Result) -> Notice:
    return Notice([say(line) for line in (assumptions.duty_words(result.series), *assumptions.scope(result.series))])


def as_text(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        match block:
            case Heading(text):
                parts.append(f"{text}\n{'=' * min(len(text), 80)}")
            case Paragraph(text):
                parts.append(plain(text))
            case Notice(lines):
                parts.append("\n".join(map(plain, lines)))
            case Table(rows=[_, *_]):
                parts.append("\n".join(_table(block)))
    return "\n\n".join(parts) + "\n"


def _table(table: Table) -> Iterator[str]:
    rows = [[plain(cell) for cell in row] for row in (*table.head, *table.rows)]
    widths = [max(len(row[column]) for row in rows if len(row) > 1) for column in range(len(table.align))]
    for index, row in enumerate(rows):
        if index == len(table.head):
            yield "-" * (sum(widths) + 2 * len(widths) - 2)
        cells = zip(row, widths, table.align, strict=False)
        yield "  ".join(cell.ljust(width) if side == "l" else cell.rjust(width) for cell, width, side in cells).rstrip()

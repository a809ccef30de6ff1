"""The tables of a series, which the catalog, the web pages and the terminal share."""

from collections.abc import Iterable, Sequence

from catalog.analysis.comparison import Comparison
from catalog.analysis.part_matrix import part_matrix
from catalog.definition.series import SHARED_SIZES
from catalog.product.keys import Record
from catalog.product.products import Product, Rated, Stage
from catalog.product.result import Result
from catalog.publish.content.blocks import Block, Heading, Notice, Paragraph, Table, notice
from catalog.publish.language import MISSING, Language
from catalog.quantities import LIMIT_NAMES, MEMBER_NAMES, key_of, quantity
from catalog.search.objectives import objective_of
from catalog.search.ranking import Tally
from catalog.settings.drive import ROLES
from catalog.text import Text, abridged
from catalog.trains.topology import Topology

ACROSS = 7  # variants side by side in one table
LEADING = ("torque_continuous", "limited_by", "torque_gearbox", "power_thermal")  # every output opens with these
STAGE_KEYS = ("stage_ratios", "stage_speeds", "stage_torques", "stage_limits", "stage_safeties_h", "stage_safeties_f")
_MATRIX_ACROSS = 16
SEVERITIES = {"error": Text("Error"), "warning": Text("Warning")}
SUMMARY_HEADS = (
    Text("Series"),
    Text("Satellites"),
    Text("Center distance, mm"),
    Text("Variants"),
    Text("Wheels in a gearbox"),
    Text("Modules"),
    Text("Distinct wheels"),
)
TALLY_HEADS = (Text("Check"), Text("Candidates that fail it"), Text("That fail only it"))


def tone(variant: Rated) -> str | None:
    return "error" if variant.failed else "warning" if variant.findings else None


def status(variant: Rated) -> Text:
    return Text("do not build") if variant.failed else Text("warning") if variant.findings else Text("sound")


def symbol_and_unit(say: Language, key: str) -> str:
    return ", ".join(filter(None, (say.symbol(key), say.unit(key))))


def cell(say: Language, key: str, record: Record) -> str:
    """Return a value, or both limits for a key that has only those."""
    return say.value(key, record[key]) if key in record else say.between(key, record)


def wheel_role(topology: Topology, number: int) -> Text:
    if number in topology.steps[1:]:
        return Text("second step")
    is_first_ring = number in topology.rings[:1]
    return Text("ring gear") if is_first_ring else MEMBER_NAMES[topology.member_words[topology.member_of[number]]]


def of_toothings(say: Language, stage: Stage, member: int, pattern: str) -> str:
    """Return a figure of each toothing on a member, from the front on."""
    numbers = stage.topology.gears_of(member)
    if pattern == "module":
        return " / ".join(say.value(pattern, stage.module_of(n)) for n in numbers)
    return " / ".join(cell(say, key_of(pattern, n), stage.record) for n in numbers)


def named_label(say: Language, topology: Topology, key: str) -> str:
    """Return a key's label with the wheel or the mesh that it is of."""
    item = quantity(key)
    if item.mesh:
        return say(Text("{label}, mesh {first}–{second}", label=item.label, first=item.mesh[0], second=item.mesh[1]))
    several_rings = dict(zip(free_ring_keys(topology), topology.rings, strict=True)) if len(topology.rings) > 1 else {}
    if wheel := item.wheel or several_rings.get(key):
        return say(Text("{label}, {wheel}", label=item.label, wheel=wheel_role(topology, wheel)))
    return say(item.label)


def free_ring_keys(topology: Topology) -> list[str]:
    """Return the key of each ring's least outside diameter when no housing supports it."""
    return [key_of("rim_diameterN_free", n) for n in topology.rings]


def with_outer_sizes(product: Product) -> Record:
    """Return the record for a buyer: the outside diameter to a tenth, and the largest free ring of the stages.

    Without a frame, that diameter is also its greatest.
    """
    outside, topology = product.figures.outside_diameter, product.stages[0].topology
    record = product.record | {"outside_diameter": outside and round(outside, 1)}
    record["housing_diameter"] = record["housing_diameter"] or record["outside_diameter"]
    for n, key in zip(topology.rings, free_ring_keys(topology), strict=True):
        sizes = [stage.details.teeth.wheels[n].rim_diameter_free for stage in product.stages]
        record[key] = max(filter(None, sizes)) if all(sizes) else None
    return record


def sheet_rows(say: Language, patterns: Iterable[str], columns: Sequence[tuple[Record, str, str]]) -> list[list[str]]:
    """Return label, symbol, unit and a value for each (record, mesh, wheel), which fill in the pattern's MM and N."""
    return [
        [
            say.label(pattern),
            say.symbol(pattern),
            say.unit(pattern),
            *(cell(say, key_of(pattern, wheel, mesh), record) for record, mesh, wheel in columns),
        ]
        for pattern in patterns
    ]


def data_table(say: Language, title: Text, keys: list[str], record: Record) -> Table:
    rows = sheet_rows(say, [key for key in keys if key in record or f"{key}_min" in record], [(record, "", "")])
    return Table([[say(title), "", "", ""]], rows, "lllr", least=(14.5, 2.2, 3))


def mesh_table(say: Language, topology: Topology, rows: list[list[str]]) -> Table:
    """Return rows with a value for each mesh, under a narrow head."""
    head = [say(Text("Meshes")), "", "", *(f"{first}–{second}" for first, second in topology.meshes)]
    return Table([head], rows, "lll" + "r" * len(topology.meshes))


def listing(say: Language, keys: Sequence[str], names: Sequence[str], records: Sequence[Record], first: Text) -> Table:
    """Return a row for each record, under symbols and units."""
    head = [[say(first), *(say.symbol(key) or say.label(key) for key in keys)], ["", *map(say.unit, keys)]]
    rows = [[name, *(cell(say, key, record) for key in keys)] for name, record in zip(names, records, strict=True)]
    return Table(head, rows, "l" + "r" * len(keys))


def legend(say: Language, keys: Iterable[str]) -> str:
    return "; ".join(f"{say.symbol(key)}: {say.label(key)}" for key in keys if say.symbol(key)) + "."


def gear_tables(say: Language, result: Result, names: Sequence[str], first: Sequence[str] = ()) -> list[Block]:
    """Return the series as the papers print it: quantities down the side, variants across."""
    tables: list[Block] = []
    count = len(result.designs)
    size = -(-count // -(-count // ACROSS)) if count else 1  # even shares
    for start in range(0, count, size):
        variants = result.designs[start : start + size]
        keys = ("nominal_ratio", *first, *result.series.train_family.table_keys)
        rows = sheet_rows(say, keys, [(variant.record, "", "") for variant in variants])
        for row, key in zip(rows, keys, strict=True):
            row[0] = named_label(say, result.series.topology, key)
        rows.append([say(Text("Checks")), "", "", *(say(status(variant)) for variant in variants)])
        tables.append(
            Table([["", "", "", *names[start : start + size]]], rows, "lll" + "r" * len(variants), least=(13, 2.5, 2.5))
        )
    return tables


def unit_tables(say: Language, result: Result, names: Sequence[str], keys: Sequence[str] = ()) -> list[Block]:
    """Return a row for each unit, with its stages from the input on."""
    keys = ("nominal_ratio", "ratio", "ratio_error", *keys, "limiting_stage", "stage_names")
    table = listing(say, keys, names, [unit.record for unit in result.units], Text("Variant"))
    return [table] if result.units else []


def stage_table(
    say: Language, unit: Product, names: Sequence[str], keys: Sequence[str] = (*SHARED_SIZES, *STAGE_KEYS)
) -> Table:
    """Return a column for each stage, as it runs in this unit."""
    stages = unit.stages
    teeth = (" / ".join(say(s.details.geometry.wheels[n].z) for n in sorted(s.topology.gears)) for s in stages)
    rows = [[say(Text("Teeth, from wheel 1 on")), "z", "", *teeth]]
    columns = [(stage.record, "", "") for stage in stages]
    if len(set(counts := [str(stage.series.satellites) for stage in stages])) > 1:
        rows.append([say(Text("Satellites")), "", "", *counts])
    if any(stage.drive_keys != stages[0].drive_keys for stage in stages):
        rows += sheet_rows(say, ROLES, columns)
    rows += sheet_rows(say, [key for key in keys if key in SHARED_SIZES], columns)
    rows += [
        [say.label(key), say.symbol(key), say.unit(key), *(say.value(key, value) for value in unit.record[key])]
        for key in keys
        if key in STAGE_KEYS
    ]
    return Table([[say(Text("Stages, from the input on")), "", "", *names]], rows, "lll" + "r" * len(stages))


def limit_words(say: Language, product: Product) -> list[Text]:
    if (link := product.weakest_link) is None:
        return []
    stage, part = product.stages[link.stage - 1], LIMIT_NAMES[link.limit]
    if link.wheel:
        part = Text("{limit}, {wheel}", limit=part, wheel=wheel_role(stage.topology, link.wheel))
    torque = say.amount("torque_load", product.ratings.torque_load)
    return [
        Text(
            "The mechanical torque is set by stage {number} ({name}): {part}.",
            number=link.stage,
            name=stage.name,
            part=part,
        ),
        Text("Torques and safeties of the stages are at {torque}.", torque=torque),
    ]


def matrix_tables(say: Language, result: Result) -> list[Block]:
    """Return the parts down the side, and the products across by their nominal ratios."""
    usages, blocks = part_matrix(result), list[Block]()
    for start in range(0, len(result.products), _MATRIX_ACROSS):
        products = result.products[start : start + _MATRIX_ACROSS]
        rows = [
            [usage.code, say(usage.role), say(usage.size), *(str(usage.counts[p.name] or "") for p in products)]
            for usage in usages
            if any(usage.counts[product.name] for product in products)
        ]
        ratios = (say(float(f"{product.figures.nominal_ratio:.4g}")) for product in products)
        blocks.append(
            Table([[say(Text("Part")), "", say.symbol("nominal_ratio"), *ratios]], rows, "lll" + "r" * len(products))
        )
    return [Heading(say(Text("Parts in each product"))), *blocks] if blocks else []


def finding_notices(say: Language, variants: Iterable[Product], named: bool) -> list[Block]:
    lines: dict[str, list[str]] = {"error": [], "warning": []}
    for variant in variants:
        for finding in variant.findings:
            words = f"{say(SEVERITIES[finding.level])} ({finding.code}). {say(finding.text)}"
            lines[finding.level].append(f"{variant.name}: {words}" if named else words)
    return [Notice(texts, severity) for severity, texts in lines.items() if texts]


def _once_each(say: Language, lines: Iterable[tuple[str, Text | str]]) -> list[str]:
    """Return each text once, after all the names that come with it."""
    holders: dict[str, list[str]] = {}
    for name, text in lines:
        holders.setdefault(say(text), []).append(name)
    return [f"{say(abridged(names, 30))}: {words}" for words, names in holders.items()]


def named_notes(say: Language, variants: Iterable[Product]) -> list[str]:
    return _once_each(say, ((variant.name, note) for variant in variants for note in variant.notes))


def named_drives(say: Language, products: Iterable[Product]) -> list[str]:
    return _once_each(say, ((product.name, product.drive_words) for product in products))


def compared_drives(say: Language, comparison: Comparison) -> list[str]:
    return _once_each(say, ((result.name, line) for result in comparison.results for line in result.drive_lines))


def note_notices(say: Language, variants: Iterable[Product]) -> list[Block]:
    return notice(named_notes(say, variants))


def unsolved_words(result: Result) -> list[Text]:
    return [Text("Ratio {ratio} is unsolved. {reason}", ratio=m.nominal_ratio, reason=m.reason) for m in result.missing]


def unsolved_notices(say: Language, result: Result) -> list[Block]:
    return [Notice(list(map(say, unsolved_words(result))), "error")] if result.missing else []


def tally_table(say: Language, tally: Tally) -> Table:
    rows = [[name, str(failed), str(alone)] for name, failed, alone in tally.removals]
    return Table([list(map(say, TALLY_HEADS))], rows, "lrr")


def tally_words(tally: Tally) -> Text:
    return Text(
        "{examined} candidates come within reach of the center distance, and {passed} pass every check.",
        examined=tally.examined,
        passed=tally.passed,
    )


def comparison_summary(say: Language, comparison: Comparison) -> Table:
    return Table(
        [list(map(say, SUMMARY_HEADS))],
        [[say(MISSING if each is None else each) for each in row] for row in comparison.summary()],
        "lrrrrrr",
    )


def comparison_tables(say: Language, comparison: Comparison) -> list[Block]:
    """Return a block of rows for each ratio, so that a dozen series read as well as two; the gearboxes come first."""
    blocks: list[Block] = []
    for keys in comparison.tables if comparison.ratios else ():
        table = listing(say, keys, [], [], Text("Variant"))
        for ratio in comparison.ratios:
            records = [offered[ratio].record for offered in comparison.by_ratio if ratio in offered]
            table.rows.append([say(Text("Nominal ratio {ratio}", ratio=ratio))])
            table.rows.extend(listing(say, keys, [record["name"] for record in records], records, Text("Variant")).rows)
        blocks += [table, Paragraph(legend(say, keys), small=True)]
    return blocks


def parts_list(say: Language, result: Result) -> list[Block]:
    topology, patterns = result.series.topology, ("module", "zN", "xN", "d_aN")
    rows = [
        [
            part.code,
            say(topology.kind_name(topology.member_of[part.number])),
            *(of_toothings(say, part.stage, topology.member_of[part.number], pattern) for pattern in patterns),
            ", ".join(abridged(part.users, 12)),
        ]
        for part in result.parts
    ]
    head = [
        [say(Text("Part")), "", *map(say.symbol, patterns), say(Text("Used in"))],
        ["", "", *map(say.unit, patterns), ""],
    ]
    return [Heading(say(Text("Parts list"))), Table(head, rows, "llrrrrl")] if rows else []


def shared_parts(say: Language, result: Result) -> list[Block]:
    """Return the parts where products share them; elsewhere they would only repeat the gear table."""
    if result.is_line:
        return matrix_tables(say, result)
    return parts_list(say, result) if objective_of(result.series).shares_parts else []

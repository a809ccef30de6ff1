"""From a table of variants, as people save it, to series."""

from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from catalog.definition.drives import resolved_drive
from catalog.definition.expansion import expand, with_partners
from catalog.definition.series import MOST_VARIANTS, Series, SeriesFile, Unread
from catalog.definition.table.ledger import Ledger
from catalog.definition.table.reader import Reader
from catalog.definition.validation import Location, nested, validate
from catalog.definition.variant_table.earlier import from_an_earlier_version
from catalog.definition.variant_table.gaps import bridged, warnings_of
from catalog.definition.variant_table.keys import is_setting
from catalog.definition.variant_table.kind import Variants
from catalog.definition.variant_table.row import GROUPING, Row
from catalog.definition.variant_table.rows import read_rows
from catalog.definition.variant_table.stages import with_units
from catalog.definition.variant_table.variant import as_variant, settle_materials
from catalog.errors import CatalogError
from catalog.fields import shown
from catalog.settings.drive import ROLES
from catalog.trains.families import family_of
from catalog.version import __version__

VARIANTS = Variants()


def read_variants(path: Path, name: str, satellites: int | None, reader: Reader) -> list[Series]:
    ledger = reader.read(path, VARIANTS)
    rows = with_units([row for table in ledger.tables for row in read_rows(table, satellites, ledger)], name, ledger)
    if not rows:
        ledger.close()
        raise CatalogError(
            f"{path}: no table of variants was found; it needs headers such as Sun, Planet, Ring, Planets and Module, "
            "or Ratio, Planets and Center distance, with a variant under them. Give other headers their keys, as in "
            '--column "Soleil=z1" (gearcat init series.xlsx writes a template)'
        )
    if len(rows) > MOST_VARIANTS:
        raise CatalogError(f"{path}: its {len(rows):,} rows are over the limit of {MOST_VARIANTS:,}; split the table")
    sheet = ledger.sheets[0]
    for notice in from_an_earlier_version(sheet, rows) if sheet.ours and sheet.version != __version__ else ():
        ledger.tell(None, notice)
    problems: list[str] = []
    found: list[Series] = []
    stages = {row.values["name"] for row in rows if row.values.get("name") and "stage_names" not in row.values}
    for series_name, members in _grouped(rows, name):
        unread = warnings_of(members, ledger)
        if whole := bridged(members, ledger):
            try:
                told = len(ledger.notices) if found else 0
                definition = _definition(series_name, whole, unread, stages, ledger)
                found += expand(definition, path, tuple(ledger.notices[told:]), ours=sheet.ours, reader=reader)
            except CatalogError as error:
                problems += error.problems
    ledger.close(*problems)
    return with_partners(found)


def _grouped(rows: list[Row], file_name: str) -> list[tuple[str, list[Row]]]:
    """Return each series' name and rows. A name made up here may also be a user's, so it is no key."""
    groups: dict[tuple[str, str, Any], list[Row]] = {}
    for row in rows:
        kind = f"stepped-{row.family}" if row.stepped else row.family
        groups.setdefault((row.values.get("series", file_name), kind, row.plain("satellites")), []).append(row)
    names, mixed = Counter(name for name, _, _ in groups), len({family for _, family, _ in groups}) > 1
    return [
        (name if names[name] == 1 else f"{name}-{f'{family}-' if mixed else ''}s{count}", members)
        for (name, family, count), members in groups.items()
    ]


def _definition(
    name: str, rows: list[Row], unread: dict[Row, tuple[Unread, ...]], stages: set[str], ledger: Ledger
) -> SeriesFile:
    """Return the series of some rows. What holds for a series need stand in only one of them.

    `stages` names those of the whole table, as a gearbox may have stages in several series.
    """
    sources: dict[str, Row] = {}
    for row in rows:
        for key in filter(is_setting, row.values):
            first = sources.setdefault(key, row)
            if key not in GROUPING and row.spelt(key) != first.spelt(key):
                fault = f"{key} is {shown(row.plain(key))}, which contradicts {shown(first.plain(key))}"
                remedy = "make them agree, or give the rows different series"
                ledger.refuse(row.cell(key), f"{fault} in {first.cell(key).place}; {remedy}")
    for key in ("center_distance", "face_width"):
        geared = [row for row in rows if "stage_names" not in row.values]
        stating = [row for row in geared if key in row.values]
        differing = len({row.plain(key) for row in stating}) > 1
        if stating and (not differing or (key == "center_distance" and len(stating) == len(geared))):
            sources[key] = stating[0]
    raw: dict[str, Any] = {"name": name} | nested({key: row.plain(key) for key, row in sources.items()})
    in_words = any(c.key.endswith("treatment") and c.meaning and c.meaning.composed for c in rows[0].table.columns)
    for key, notice in settle_materials(raw.get("material", {}), in_words):
        ledger.tell(sources[key].cell(key), notice)

    def locate(location: Location) -> str:
        if len(location) > 1 and location[0] == "variants":
            key = ".".join(map(str, location[2:]))
            return f"{ledger.path}, {rows[int(location[1])].cell(key).place}{f': {key}' if key else ''}"
        key = ".".join(map(str, location))
        key = next((known for known in sources if f"{known}.".startswith(f"{key}.")), {"name": "series"}.get(key, key))
        return f"{ledger.path}, {sources.get(key, rows[0]).cell(key).place}: {key}"

    variants = []
    for row in rows:
        steps_up = _steps_up(row.family, row.stepped, *map(row.values.get, ROLES))
        variants.append(variant := as_variant(row, steps_up, unread.get(row, ())))
        ratios = {key: variant[key] for key in ("ratio", "nominal_ratio") if key in variant}
        for key, ratio in ratios.items() if steps_up is False and len(ratios) == 1 else ():
            if 0 < abs(ratio) < 1:
                remedy = f"write {1 / ratio:.4g}, which is input over output speed"
                ledger.refuse(row.cell(key), f"{key}: {ratio:.6g} is below 1, but this train reduces speed; {remedy}")
    return validate(raw | {"variants": variants}, locate, stages)


@cache
def _steps_up(family: str, stepped: bool, *members: str | None) -> bool | None:
    """Return whether the output turns faster than the input; None if the teeth decide, or the drive is not valid."""
    try:
        return family_of(family, stepped).steps_up(
            resolved_drive({"family": family} | dict(zip(ROLES, members, strict=True)))
        )
    except (ValueError, KeyError):
        return None

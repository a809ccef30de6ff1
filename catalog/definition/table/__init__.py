"""From a table of variants, as people save it, to series."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from catalog.definition.expansion import expand, with_partners
from catalog.definition.series import MOST_VARIANTS, Series, SeriesFile
from catalog.definition.table.earlier import from_an_earlier_version
from catalog.definition.table.gaps import Gaps, unread_defaults
from catalog.definition.table.grid import read_grids
from catalog.definition.table.headers import is_setting
from catalog.definition.table.layout import find_tables
from catalog.definition.table.rows import GROUPING, Row, read_rows
from catalog.definition.table.stages import with_units
from catalog.definition.table.variant import as_variant, settle_materials
from catalog.definition.validation import STAND_INS, Location, validate
from catalog.errors import CatalogError
from catalog.fields import shown
from catalog.trains import kinematics
from catalog.version import __version__

_SHOWN_FAULTS = 50


def read_table(path: Path, name: str, satellites: int | None, encoding: str | None) -> list[Series]:
    grids, notices = read_grids(path, encoding)
    faults: list[str] = []
    rows: list[Row] = []
    for grid in grids:
        tables = find_tables(grid)
        if not tables and len(grids) > 1 and grid.rows:
            notices.append(f'{path}: sheet "{grid.sheet}" holds no table of variants, and was skipped')
        for table in tables:
            rows += with_units(read_rows(table, satellites, faults), name, faults)
            notices += [f"{path}: {notice}" for notice in table.notices]
    if grids and grids[0].ours and grids[0].version != __version__:
        notices += (f"{path}: {notice}" for notice in from_an_earlier_version(grids[0], rows))
    if len(rows) > MOST_VARIANTS:
        raise CatalogError(f"{path}: its {len(rows):,} rows are over the limit of {MOST_VARIANTS:,}; split the table")
    if not rows and not faults:
        raise CatalogError(
            f"{path}: no table of variants was found; it needs headers such as Sun, Planet, Ring, Planets and Module, "
            "or Ratio, Planets and Center distance, with a variant under them "
            "(gearcat init series.xlsx writes a template)"
        )
    problems: list[str] = []
    found: list[Series] = []
    gaps, stages = Gaps(), {row.values.get("name") for row in rows if row.values.get("stage_only") is True}
    for series_name, members in _grouped(rows, name):
        faults += gaps.objections(members)
        if whole := gaps.bridged(members):
            try:
                own = [] if found else list(notices)
                definition = _definition(path, series_name, whole, own, stages)
                found += expand(definition, path, tuple(own), ours=any(grid.ours for grid in grids))
            except CatalogError as error:
                problems += error.problems
    problems = [*(f"{path}, {fault}" for fault in dict.fromkeys([*faults, *gaps.complaints()])), *problems]
    if len(problems) > _SHOWN_FAULTS:
        problems[_SHOWN_FAULTS:] = [f"{path}: and {len(problems) - _SHOWN_FAULTS:,} more mistakes"]
    if problems:
        raise CatalogError(*problems)
    return with_partners(found)


def _grouped(rows: list[Row], file_name: str) -> list[tuple[str, list[Row]]]:
    """Return each series' name and rows. A name made up here may also be a user's, so it is no key."""
    groups: dict[tuple[str, str, Any], list[Row]] = {}
    for row in rows:
        groups.setdefault((row.values.get("series", file_name), row.family, row.plain("satellites")), []).append(row)
    names, mixed = Counter(name for name, _, _ in groups), len({family for _, family, _ in groups}) > 1
    return [
        (name if names[name] == 1 else f"{name}-{f'{family}-' * mixed}s{count}", members)
        for (name, family, count), members in groups.items()
    ]


def _definition(path: Path, name: str, rows: list[Row], notices: list[str], stages: set[Any]) -> SeriesFile:
    """Return the series of some rows. What holds for a series need stand in only one of them.

    `stages` names those of the whole table, as a gearbox may have stages in several series.
    """
    sources: dict[str, Row] = {}
    problems = []
    for row in rows:
        for key in filter(is_setting, row.values):
            first = sources.setdefault(key, row)
            if key not in GROUPING and str(row.plain(key)).lower() != str(first.plain(key)).lower():
                problems.append(
                    f"{path}, {row.place(key)}: {key} is {shown(row.plain(key))}, which contradicts "
                    f"{shown(first.plain(key))} in {first.place(key)}; "
                    "make them agree, or give the rows different series"
                )
    for key in ("center_distance", "face_width"):
        geared = [row for row in rows if "stage_names" not in row.values]
        stating = [row for row in geared if key in row.values]
        differing = len({row.plain(key) for row in stating}) > 1
        if stating and (not differing or (key == "center_distance" and len(stating) == len(geared))):
            sources[key] = stating[0]

    raw: dict[str, Any] = {"name": name}
    for key, row in sources.items():
        *sections, leaf = key.split(".")
        target = raw
        for section in sections:
            target = target.setdefault(section, {})
        target[leaf] = row.plain(key)
    notices += [
        f"{path}, {sources[key].place(key)}: {notice}" for key, notice in settle_materials(raw.get("material", {}))
    ]

    def locate(location: Location) -> str:
        if len(location) > 1 and location[0] == "variants":
            key = ".".join(map(str, location[2:]))
            return f"{path}, {rows[int(location[1])].place(key)}{f': {key}' * bool(key)}"
        key = ".".join(map(str, location))
        if key == "name":
            return f"{path}, {rows[0].place('series')}: series"
        key = next((known for known in sources if f"{known}.".startswith(f"{key}.")), key)
        return f"{path}, {sources.get(key, rows[0]).place(key)}: {key}"

    steps_up = _steps_up(raw)
    variants = [as_variant(row, steps_up, unread) for row, unread in zip(rows, unread_defaults(rows), strict=True)]
    for index, variant in enumerate(variants):
        for key in ("ratio", "nominal_ratio"):
            if (
                0 < abs(variant.get(key, 1)) < 1
                and steps_up is False
                and not {"ratio", "nominal_ratio"} <= set(variant)
            ):
                problems.append(
                    f"{locate(('variants', index, key))}: {variant[key]:.6g} is below 1, but this train reduces speed; "
                    f"write {1 / variant[key]:.4g}, which is input over output speed"
                )
    try:
        definition = validate(raw | {"variants": variants}, locate, stages)
    except CatalogError as error:
        raise CatalogError(*problems, *error.problems) from None
    if problems:
        raise CatalogError(*problems)
    return definition


def _steps_up(raw: dict[str, Any]) -> bool | None:
    """Return whether the output turns faster than the input; None if the teeth decide, or the drive is not valid."""
    keys = {key: raw[key] for key in ("family", "input", "fixed") if key in raw}
    try:
        series = SeriesFile.model_validate(STAND_INS | keys)
        drive, sign = series.train_family.drive(series), series.train_family.last_sign
    except ValueError:
        return None
    z1, z2 = np.array([20.0, 100.0]), np.array([100.0, 20.0])
    faster = np.abs(kinematics.ratio(drive, z1, z2, z1 + 2 if sign > 0 else -(z1 + 2 * z2))) < 1
    return bool(faster[0]) if faster[0] == faster[1] else None

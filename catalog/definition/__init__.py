"""From users' files to validated series."""

import unicodedata
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path

from catalog.definition.entries import series_entries, stages_of
from catalog.definition.expansion import expand, with_partners
from catalog.definition.series import NAME_LENGTH, Series
from catalog.definition.table.reader import Reader
from catalog.definition.toml_file import read_toml
from catalog.definition.validation import validate
from catalog.errors import CatalogError

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".txt", ".md", ".markdown")


def load(
    path: str | PathLike[str],
    *,
    satellites: int | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> list[Series]:
    """Return the series of a TOML file or a table; each scale is a series of its own, after its base.

    `satellites` serves where the file states none, and `encoding` where it marks none. `columns` gives a table's
    headers their keys, and `sheet` picks one of a workbook. Raises CatalogError with all of the file's mistakes.
    """
    with Reader(encoding, columns, [sheet] if sheet else []) as reader:
        return read_series(Path(path), satellites, reader)


def read_series(path: Path, satellites: int | None, reader: Reader) -> list[Series]:
    stem = unicodedata.normalize("NFC", path.stem)
    name = "".join(letter for letter in stem if letter.isprintable()).strip()[: NAME_LENGTH - 20] or "series"
    if path.suffix.lower() in TABLE_SUFFIXES:
        from catalog.definition.variant_table import read_variants

        return read_variants(path, name, satellites, reader)
    if path.suffix.lower() in (".xls", ".ods", ".xlsb", ".json", ".pdf"):
        raise CatalogError(f"{path}: this kind of file is not read; save it as .xlsx, .csv or .toml")
    raw, locate, notices = read_toml(path, reader.content(path), reader.encoding)
    entries = series_entries(raw, locate)
    stages, problems, many = stages_of(entries) if len(entries) > 1 else (), list[str](), list[Series]()
    for number, (place, keys) in enumerate(entries.items(), 1):
        defaults: dict[str, object] = {"name": f"{name}-{number}" if place else name}
        defaults |= {} if satellites is None or "planets" in keys else {"satellites": satellites}
        try:
            definition = validate(defaults | keys, locate, stages, within=place)
            many += expand(definition, path, () if many else tuple(notices), reader=reader)
        except CatalogError as error:
            problems += error.problems
    if problems:
        raise CatalogError(*problems)
    return with_partners(many) if len(entries) > 1 else many


def load_all(paths: Iterable[Path], *, satellites: int | None = None, reader: Reader | None = None) -> list[Series]:
    """Return the series of several files under distinct names, or raise the mistakes of them all."""
    found: dict[str, Series] = {}
    problems: list[str] = []
    for path in paths:
        try:
            loaded = read_series(path, satellites, reader or Reader())
        except CatalogError as error:
            problems += error.problems
            continue
        for series in loaded:
            name, copy = series.name, 1
            while name in found:
                copy += 1
                name = f"{series.name} ({copy})"
            if copy > 1:
                notice = series.complaint(f'another series is named "{series.name}", so this one is "{name}"')
                title = name if series.title == series.name else series.title
                series = series.model_copy(update={"name": name, "title": title, "notices": (*series.notices, notice)})
            found[name] = series
    if problems:
        raise CatalogError(*problems)
    return list(found.values())

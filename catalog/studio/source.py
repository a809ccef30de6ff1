"""What the page holds of a file, and how that is read. Nothing is read from the disk but a table of bearings."""

import hashlib
import tomllib
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from catalog.analysis.account import Account, account_of
from catalog.definition import TABLE_SUFFIXES, load_all
from catalog.definition.entries import Entries, series_entries
from catalog.definition.series import Series, SeriesFile
from catalog.definition.table.reader import Reader
from catalog.errors import CatalogError


@dataclass(frozen=True)
class Source:
    """A series file as it is being typed, or a table with the options for reading it."""

    name: str
    content: bytes
    columns: tuple[tuple[str, str], ...] = ()
    satellites: int | None = None
    sheet: str = ""

    @property
    def is_a_table(self) -> bool:
        return Path(self.name).suffix.lower() in TABLE_SUFFIXES

    @property
    def text(self) -> str:
        return self.content.decode(errors="replace")

    def reader(self) -> Reader:
        return Reader(None, dict(self.columns), [self.sheet] if self.sheet else [], {Path(self.name): self.content})


@dataclass(frozen=True)
class Reading:
    """`entries` has the raw keys of a series file that is valid TOML, and `account` tells how a table was read."""

    source: Source
    series: list[Series] = field(default_factory=list)
    problems: tuple[str, ...] = ()
    entries: Entries = field(default_factory=dict)
    account: Account | None = None

    @property
    def definitions(self) -> list[SeriesFile]:
        """In the order of the entries."""
        return list({id(own.definition): own.definition for own in self.series if own.definition}.values())

    def named(self, name: object) -> Series | None:
        """Return the series of this name, or else the first."""
        return next((own for own in self.series if own.name == name), next(iter(self.series), None))

    def place_of(self, series: Series) -> tuple[str | int, ...]:
        """Return where the keys of a series stand in the file."""
        places = zip(self.entries, self.definitions, strict=True)
        return next(place for place, definition in places if definition is series.definition)

    @property
    def meaning(self) -> str:
        """Equal for sources that solve alike, so that a new comment starts no search."""
        typed: Any = self.entries or (
            hashlib.sha256(self.source.content).digest(),
            self.source.columns,
            self.source.sheet,
        )
        words = typed, self.source.name, [(own.name, own.satellites, own.bearing_table) for own in self.series]
        return hashlib.sha256(repr(words).encode()).hexdigest()


def read(source: Source) -> Reading:
    """A reading is kept for the requests that follow, unless it rests on a file that may change."""
    kept = _kept(source)
    may_lack_a_file = kept.problems and not source.is_a_table
    return _read(source) if may_lack_a_file or any(own.bearing_file for own in kept.series) else kept


def _read(source: Source) -> Reading:
    path, entries, account = Path(source.name), Entries(), None
    if source.is_a_table:
        account = account_of(path, source.satellites, source.reader())
        strange = [f"{path}: it holds {own.kind}, and no gears; open a table of variants" for own in account.tables]
        return Reading(
            source, account.loaded, tuple(() if account.loaded else account.refusals or strange), {}, account
        )
    try:
        series, problems = load_all([path], reader=source.reader()), tuple[str, ...]()
    except CatalogError as error:
        series, problems = [], error.problems
    with suppress(ValueError, RecursionError):  # the problems tell of it
        entries = series_entries(tomllib.loads(source.text), str)
    return Reading(source, series, problems, entries)


_kept = lru_cache(maxsize=8)(_read)

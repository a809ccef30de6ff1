"""A TOML file holds the keys of one series, or those of several under [[series]]."""

from typing import Any

from catalog.definition.series import MOST_VARIANTS
from catalog.definition.validation import Locate, Location, refuse

SERIES = "series"
Entries = dict[Location, dict[str, Any]]  # the raw keys of each series, by their place in the file


def series_entries(raw: dict[str, Any], locate: Locate) -> Entries:
    listed = raw.get(SERIES)
    if not (isinstance(listed, list) and listed and all(isinstance(entry, dict) for entry in listed)):
        return {(): raw}
    stray = "beside [[series]], each series has all its own keys; move this one under them"
    refuse([((key,), stray) for key in raw if key not in (SERIES, "format")], locate)
    common = {key: value for key, value in raw.items() if key != SERIES}
    entries: Entries = {(SERIES, index): common | entry for index, entry in enumerate(listed)}
    if (count := max(len(_variants(entries)), len(entries))) > MOST_VARIANTS:
        refuse([((), f"{count:,} variants are over the limit of {MOST_VARIANTS:,}; split the file")], locate)
    return entries


def stages_of(entries: Entries) -> set[str]:
    """Return the names of all stages, as a unit may take those of another series in its file."""
    return {str(spec["name"]) for spec in _variants(entries) if "name" in spec and "stage_names" not in spec}


def _variants(entries: Entries) -> list[dict[str, Any]]:
    lists = (entry.get("variants") for entry in entries.values())
    return [spec for own in lists if isinstance(own, list) for spec in own if isinstance(spec, dict)]

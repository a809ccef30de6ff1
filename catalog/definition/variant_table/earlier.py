"""Reads our own workbook of an earlier version: it keeps its parts, and its outdated ratings are not audited."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from catalog.definition.table.cells import Sheet
from catalog.definition.table.values import TypedNumber
from catalog.definition.variant_table.row import Row
from catalog.quantities import rating_keys

Lines = list[tuple[Any, ...]]
Name = tuple[str, str]  # of a series and its variant

# The layout of version 0.1.0. Its labels are in any language, so the figures are found by symbols, fits and order.
_BEARING = ("bearing_count", "bearing_bore", "bearing_outside", "bearing_width", "bearing_c", "bearing_c0")
_BORE_HEAD = "dB [mm]"  # the count stands before it, and the other sizes after it
_SHAFT_FIT = "k6"


@dataclass
class _Carrier:
    pin_circle: float
    user: str  # one of its variants
    sizes: dict[str, float] = field(default_factory=dict)


def from_an_earlier_version(sheet: Sheet, rows: list[Row]) -> Iterator[str]:
    """Take the ratings out of the rows, and put in the parts that stand on other sheets. Yield a notice."""
    outdated = rating_keys()
    for row in rows:
        row.values = {key: value for key, value in row.values.items() if key not in outdated}
    yield (
        "an earlier version wrote this workbook, and some ratings have been corrected since. Its gears and parts are "
        "kept and checked; its torques, safeties and loads are computed anew, and may differ from those in it"
    )
    if not sheet.beside:
        return
    bearings, angles, carriers = _bearings(sheet.beside[0]), _angles(sheet.beside[1]), _carriers(sheet.beside[2])
    own_bearing = {row.plain("series") for row in rows if "bearing.bore" in row.values}
    from_a_table = {row.plain("series") for row in rows if "bearing.table" in row.values}
    for row in rows:
        series, name = row.plain("series"), row.plain("name")
        if (bearing := bearings.get((series, name))) is None or not row.pinned:
            continue
        # The ratings of a generic cage are our estimates, and no part of it.
        keys = _BEARING[:1] if series in own_bearing else _BEARING if series in from_a_table else _BEARING[:4]
        parts = {key: bearing[key] for key in keys}
        on_its_circle = [
            carrier
            for carrier in carriers.get(series, [])
            if (series, name) in angles
            and math.isclose(carrier.pin_circle, 2 * (row.plain("center_distance") or 0), abs_tol=1e-4)
            and angles.get((series, carrier.user)) == angles[series, name]
        ]
        if on_its_circle:
            parts |= max(on_its_circle, key=lambda carrier: carrier.user == name).sizes
        row.values |= {f"parts.{key}": TypedNumber(float(size), decimals=9) for key, size in parts.items()}


def _is_size(value: object) -> bool:
    return isinstance(value, int | float) and value > 0


def _bearings(lines: Lines) -> dict[Name, dict[str, float]]:
    if len(lines) < 2 or _BORE_HEAD not in lines[1]:
        return {}
    start = lines[1].index(_BORE_HEAD) - 1
    found = {(line[0], line[1]): line[start : start + len(_BEARING)] for line in lines[2:] if len(line) > start}
    whole = {name: sizes for name, sizes in found.items() if sum(map(_is_size, sizes)) == len(_BEARING)}
    return {name: dict(zip(_BEARING, sizes, strict=True)) for name, sizes in whole.items()}


def _angles(lines: Lines) -> dict[Name, list[float]]:
    """Return the angles of the pins. A variant with errors is not on that sheet, and has no carrier."""
    found: dict[Name, list[float]] = {}
    for series, name, _, angle, *_ in (line for line in lines[2:] if len(line) > 3):
        found.setdefault((series, name), []).append(angle)
    return found


def _carriers(lines: Lines) -> dict[str, list[_Carrier]]:
    """Return the carriers by series.

    Each has a line for each size: the pin circle first; the posts' circle and diameter, without fits, just before
    the shafts; and after the shafts the room, the cheek if there is one, and the length.
    """
    found: dict[str, list[_Carrier]] = {}
    whole = (line for line in lines[1:] if len(line) > 7 and _is_size(line[3]))
    for (series, _), group in groupby(whole, key=lambda line: line[:2]):
        _, _, _, sizes, fits, _, _, setters = zip(*(line[:8] for line in group), strict=True)
        shafts = [place for place, fit in enumerate(fits) if fit == _SHAFT_FIT]
        if len(shafts) not in (2, 3):
            continue
        has_ring = len(shafts) == 2
        keys = ("sun_shaft", "carrier_shaft") if has_ring else ("sun_shaft", "second_shaft", "carrier_shaft")
        carrier = _Carrier(
            sizes[0], setters[shafts[0]], {key: sizes[place] for key, place in zip(keys, shafts, strict=True)}
        )
        if len(sizes) == shafts[-1] + 4:
            carrier.sizes["cheek"] = sizes[-2]
        if has_ring and fits[shafts[0] - 2 : shafts[0]] == (None, None):
            carrier.sizes["post_diameter"] = sizes[shafts[0] - 1]
        found.setdefault(series, []).append(carrier)
    return found

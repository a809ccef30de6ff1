"""From a cell to the value that its key wants. Raises ValueError with the cause and the remedy."""

import re
import unicodedata
from typing import Any

import numpy as np

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column
from catalog.definition.table.units import unit_named
from catalog.definition.table.values import DATE, Notation, TypedNumber, read_number, refuse_unreadable
from catalog.definition.table.vocabulary import numeral, phrase, without_stage
from catalog.definition.variant_table.drive import drive_of
from catalog.definition.variant_table.families import family_named
from catalog.definition.variant_table.keys import DRIVE_KEYS, STAGE_JOINT, is_flag, is_text
from catalog.definition.variant_table.unread import STEPPED, TWO_RINGS, unsupported
from catalog.errors import CatalogError
from catalog.fields import shown
from catalog.rating.materials import TREATMENTS

FREE_TEXT = ("name", "series", "title", "description", "gearbox", "stage_names", "wheel")
_LIST_KEYS = {"pressure_angle", "satellite_teeth", "satellite_share", "shift", "k_v", "k_hbeta", "k_halpha", "scales"}
_LIST_KEYS |= {"table_speeds", "allowances", "modules"}
_TWO_COUNTS = re.compile(r"\d+ ?T? ?(?:[/+&]|and) ?\d+ ?T?")
_ORNAMENT = re.compile(r"(?i)^(?:ISO|DIN|grade|class) ?(?=\d\d?$)|^(?:ISO ?)?VG ?|(?<=\d) ?[tz级]$")  # "ISO 6", "18T"
_HARDNESS = re.compile(r"(?i)([a-zа-я]*) ?[≥>]?(\d+(?:\.\d+)?)(?: ?(?:[-–~…]|\.\.\.?) ?\d+)? ?([a-zа-я]*)")
_ROCKWELL = {20: 226, 25: 253, 30: 286, 35: 327, 40: 371, 45: 421, 50: 481, 55: 560, 60: 654, 65: 739}  # to HBW
_HBW_PER_HV = 0.95  # both conversions are modeled on ASTM E140, from memory


def read_values(column: Column, cell: Cell) -> dict[str, Any]:
    """Return a cell's value for each key of its column."""
    assert column.meaning
    keys = column.meaning.keys
    refuse_unreadable(cell)
    if isinstance(cell.value, str) and keys[0] not in FREE_TEXT and not cell.value.isdigit():
        reason = {"z2": STEPPED, "z3": TWO_RINGS}.get("/".join(keys)) if _TWO_COUNTS.fullmatch(cell.value) else None
        if reason := reason or (unsupported(cell.value) if any(map(str.isalpha, cell.value)) else None):
            raise ValueError(f"{shown(cell.value)}: {reason}")
    if keys[0] in DRIVE_KEYS:
        if (drive := drive_of(column, cell)) is None:
            remedy = 'write it as in "ring fixed"' if keys[0] == "drive" else "write sun, ring or carrier"
            raise ValueError(f"{shown(cell.original)} is not understood; {remedy}")
        return drive
    if keys == ("family",) and isinstance(cell.value, str):
        return family_named(cell.text)
    if len(keys) == 1:
        return {keys[0]: _value(cell, keys[0], column)}
    parts = cell.text.split("/")
    if len(parts) != len(keys):
        raise ValueError(f"{shown(cell.value)} does not give {' and '.join(keys)}; write them with a slash, as 40/42")
    return {key: _value(cell._replace(value=part.strip()), key, column) for part, key in zip(parts, keys, strict=True)}


def _value(cell: Cell, key: str, column: Column) -> Any:
    leaf, value, notation = key.split(".")[-1], cell.value, column.notation
    if key == "stage_names":
        return [name.strip() for name in re.split(STAGE_JOINT if STAGE_JOINT in cell.text else "[,;+]", cell.text)]
    if key in ("stage", "stages"):
        return stage_number(cell)
    if leaf == "treatment" and len(named := phrase(cell.text).among(*TREATMENTS)) == 1:
        return named[0]
    if is_text(key):
        text = cell.text.replace("\n", " ") if isinstance(value, str | bool) else f"{value:.15g}"
        return unicodedata.normalize("NFC", text)
    if is_flag(key):
        words = phrase({"1": "yes", "0": "none", "no": "none"}.get(cell.text.lower(), cell.text))
        return words.is_only("yes") if words.is_only("yes", "none") else value
    if leaf == "hardness":
        return _brinell(cell, column.meaning.unit if column.meaning else "")
    if leaf.endswith("ratio") and "contact" not in leaf:
        return _ratio(cell, notation)
    if not isinstance(value, str):
        return read_number(cell, notation)
    if leaf in ("allowances", "modules", "crowning", "tip_relief") and value[0].isalpha():
        return value
    if leaf in _LIST_KEYS and key != "cutter.shift":
        parts = re.split(r"\s*[;/]\s*|,\s+" + ("|," if value.startswith("[") else ""), value.strip("[] "))
        return [read_number(cell._replace(value=part), notation).value for part in parts]
    if key == "module":  # 1,125 is a module in any table
        notation = notation._replace(marks=frozenset())
    return read_number(cell if value.isdigit() else cell._replace(value=_ORNAMENT.sub("", value)), notation)


def stage_number(cell: Cell) -> int:
    """Return the number in "2", "Stage 2", "2nd", "S2" or "II"; 0 if there is none."""
    tokens = phrase(re.sub(r"(?i)^(?:st?\.?|#) ?(?=\d)|\.0?$", "", cell.text)).tokens
    return numeral(tokens[0]) if len(tokens) == 1 else without_stage(cell.text)[1]


def _brinell(cell: Cell, unit: str) -> TypedNumber:
    """Return the lower end of a hardness such as "241-286 HB" or "30 HRC"."""
    found = _HARDNESS.fullmatch(cell.text.replace(",", "."))
    scale = unit_named(found[1] or found[3] or unit or "HBW") if found else None
    if found is None or scale not in ("HBW", "HRC", "HV") or (scale == "HRC" and not 20 <= float(found[2]) <= 65):
        raise ValueError(f"{shown(cell.value)} is no hardness; write one such as 280 HB or 30 HRC")
    value = float(found[2]) * (_HBW_PER_HV if scale == "HV" else 1)
    return TypedNumber(
        float(np.interp(value, list(_ROCKWELL), list(_ROCKWELL.values()))) if scale == "HRC" else value, 0
    )


def _ratio(cell: Cell, notation: Notation) -> TypedNumber:
    if (
        isinstance(cell.value, str)
        and not DATE.fullmatch(cell.value)
        and len(parts := re.split("[/:∶]", cell.value)) == 2
    ):
        first, second = (read_number(cell._replace(value=part.strip()), notation) for part in parts)
        if not (first.value and second.value):
            raise ValueError(f"{shown(cell.value)} is no ratio; write 21, 1/21, 1:21 or 21:1")
        large, small = sorted((first, second), key=lambda figure: -abs(figure.value))
        return TypedNumber(large.value / small.value, large.decimals if abs(small.value) == 1 else 9, either_way=True)
    figure = read_number(cell, notation)
    if "?/" in cell.number_format and 0 < abs(figure.value) < 1:  # shown as the fraction 1/21
        return TypedNumber(round(1 / figure.value, 9), 9, either_way=True)
    return figure


def typed_ratio(text: str) -> float:
    """Return the ratio of a command-line option, written in any way that a table may."""
    try:
        ratio = _ratio(Cell(text), Notation()).value
    except ValueError:
        ratio = 0.0
    if not ratio:
        raise CatalogError(f"--ratio: {shown(text)} is no ratio; write one such as 31.5")
    return ratio


def plain(value: Any) -> Any:
    """Return a value as a series file would hold it."""
    if isinstance(value, TypedNumber):
        return int(value.value) if value.value.is_integer() and abs(value.value) < 1e9 else value.value
    return tuple(value) if isinstance(value, list) else value

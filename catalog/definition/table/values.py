"""From what a cell holds to the value that its key wants. Raises ValueError with the cause and the remedy."""

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from catalog.definition.table.grid import Cell, Fault
from catalog.definition.table.headers import is_setting, setting_types, unit_of
from catalog.definition.table.units import INCHES, factor
from catalog.definition.table.vocabulary import member_named
from catalog.errors import CatalogError
from catalog.fields import shown

STAGE_JOINT = "→"  # between the names of a gearbox's stages
_LIST_KEYS = {"pressure_angle", "satellite_teeth", "satellite_share", "shift", "k_v", "k_hbeta", "k_halpha", "scales"}
_LIST_KEYS |= {"table_speeds"}
_WORD_OR_LIST_KEYS = {"allowances", "modules"}
# Only these can sensibly be read both as 1.5 and as 1500.
_THOUSANDS_KEYS = {"input_speed", "table_speeds", "life_hours", "output_torque", "sigma_hlim", "sigma_flim", "c", "c0"}
_THOUSANDS_KEYS |= {"bearing_c", "bearing_c0"}
_TRUTH = dict.fromkeys(("true", "yes", "1", "tak", "prawda", "ja", "wahr"), True)
_TRUTH |= dict.fromkeys(("false", "no", "0", "nie", "fałsz", "nein", "falsch"), False)
_BLANKS = {"-", "–", "—", "−", "n/a", "na", "null", "none"}
_TIDY = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "\ufeff": ""}
)
_TIDY |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width digits and signs
_NUMBER = re.compile(r"'?([-+]?) ?(\d[\d.,' ]*|[.,]\d+)(?:[eE]([-+]?\d{1,3}))? ?(\D.*)?", re.ASCII)
_ASIDE = re.compile(r"(.*\d.*?) ?\(([^\d()]+)\)")  # "0° (spur)"
_HARMLESS_ASIDE = re.compile(
    r"(?:spur|internal|external|standard|std|tip|normal|nominal|exact(?:ly)?| )+", re.IGNORECASE
)
_FRACTION = re.compile(r"(?:(\d{1,3})[ -])?(\d{1,2})/(2|4|8|16|32|64) ?(\D*)")  # of an inch
_TEETH_WORDS = {"t", "z", "teeth", "zähne", "zębów"}
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")
_MONTH = (
    "(?:jan|feb|m[aä]r|mrz|apr|ma[ijy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz]"
    r"|sty|lut|kwi|cze|lip|sie|wrz|paź|lis|gru)[^\W\d]*\.?"
)
_DATE = re.compile(
    rf"\d{{1,4}}([-./])\d{{1,2}}\1\d{{1,4}}.*|\d+[-. ]+{_MONTH}|{_MONTH}[-. ]+\d+|0\d:\d\d|\d+:0\d|\d+:\d\d:\d\d.*",
    re.IGNORECASE,
)
_AS_DATE = (
    "Excel has turned the entry into a date or a time; "
    "type a plain number, such as 21 for 1/21, or format the cell as text"
)


@dataclass(frozen=True)
class TypedNumber:
    """A number with the decimals it was written to. `either_way` marks a ratio such as 1:21, which may mean 21."""

    value: float
    decimals: int
    either_way: bool = False
    factor: float = 1.0  # from the unit that it was written in; `value` is in ours
    has_unit: bool = False


def is_blank(cell: Cell) -> bool:
    return isinstance(cell.value, str) and cell.value.lower() in _BLANKS


def is_no(cell: Cell) -> bool:
    return str(cell.value) != "0" and _TRUTH.get(str(cell.value).lower()) is False


@cache
def is_text(key: str) -> bool:
    return key in ("name", "series") or (is_setting(key) and setting_types(key) == {str})


def wants_a_number(key: str) -> bool:
    return not (is_text(key) or _is_flag(key) or key in ("input", "fixed", "stage_names"))


def _is_flag(key: str) -> bool:
    return key == "stage_only" or (is_setting(key) and setting_types(key) == {bool})


def plain_number(cell: Cell) -> float | None:
    """Return a cell's number, if it holds one and no unit."""
    if not isinstance(cell.value, str | int | float):
        return None
    try:
        return _typed_number(cell, "z1", "", set()).value
    except ValueError:
        return None


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Return the marks that a table clearly uses before decimals."""
    texts = (cell.value for cell in cells if isinstance(cell.value, str))
    found = (re.fullmatch(r"[-−]?(?:\d+([.,])(?:\d{1,2}|\d{4,})|0([.,])\d+)", text) for text in texts)
    return {match[1] or match[2] for match in found if match}


def read_values(cell: Cell, keys: tuple[str, ...], unit: str, marks: set[str]) -> list[Any]:
    """Return the cell's value for each key of its header."""
    _refuse_unreadable(cell)
    if len(keys) == 1:
        return [_value(cell, keys[0], unit, marks)]
    parts = str(cell.value).split("/")
    if len(parts) != len(keys):
        raise ValueError(f"{shown(cell.value)} does not give {' and '.join(keys)}; write them with a slash, as 40/42")
    return [_value(cell._replace(value=part.strip()), key, unit, marks) for part, key in zip(parts, keys, strict=True)]


def read_number(cell: Cell, marks: set[str], may_be_thousands: bool) -> tuple[float, str]:
    """Return a cell's number as it is written, and the unit behind it."""
    _refuse_unreadable(cell)
    number, _, unit = _parsed(str(cell.value), may_be_thousands and isinstance(cell.value, str), marks)
    if not math.isfinite(number):
        raise ValueError(f"{shown(cell.value)} is too large; write an ordinary number")
    return number, unit or "%" * ("%" in cell.number_format)


def _refuse_unreadable(cell: Cell) -> None:
    if isinstance(cell.value, Fault):
        raise ValueError(cell.value.message)
    if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError(_AS_DATE)


def _value(cell: Cell, key: str, unit: str, marks: set[str]) -> Any:
    leaf, value = key.split(".")[-1], cell.value
    if key in ("input", "fixed") and (member := member_named(str(value))):
        return member
    if key == "stage_names":
        return [name.strip() for name in re.split(STAGE_JOINT if STAGE_JOINT in str(value) else "[,;+]", str(value))]
    if is_text(key):
        text = str(value).replace("\n", " ") if isinstance(value, str | bool) else f"{value:.15g}"
        return unicodedata.normalize("NFC", text)
    if _is_flag(key):
        return _TRUTH.get(str(value).lower(), value)
    if isinstance(value, str) and leaf in _WORD_OR_LIST_KEYS and value[0].isalpha():
        return value
    if isinstance(value, str) and leaf in _LIST_KEYS | _WORD_OR_LIST_KEYS and key != "cutter.shift":
        parts = re.split(r"\s*[;/]\s*|,\s+" + "|," * value.startswith("["), value.strip("[] "))
        return [_typed_number(cell._replace(value=part), key, unit, marks).value for part in parts]
    if leaf in ("ratio", "nominal_ratio"):
        return _ratio(cell, key, marks)
    return _typed_number(cell, key, unit, marks)


def _ratio(cell: Cell, key: str, marks: set[str]) -> TypedNumber:
    if (
        isinstance(cell.value, str)
        and not _DATE.fullmatch(cell.value)
        and len(parts := re.split("[/:∶]", cell.value)) == 2
    ):
        first, second = (_typed_number(cell._replace(value=part.strip()), key, "", marks) for part in parts)
        if not (first.value and second.value):
            raise ValueError(f"{shown(cell.value)} is no ratio; write 21, 1/21, 1:21 or 21:1")
        large, small = sorted((first, second), key=lambda figure: -abs(figure.value))
        return TypedNumber(large.value / small.value, large.decimals if abs(small.value) == 1 else 9, either_way=True)
    figure = _typed_number(cell, key, "", marks)
    if "?/" in cell.number_format and 0 < abs(figure.value) < 1:  # shown as the fraction 1/21
        return TypedNumber(round(1 / figure.value, 9), 9, either_way=True)
    return figure


def _typed_number(cell: Cell, key: str, unit: str, marks: set[str]) -> TypedNumber:
    value = cell.value
    if isinstance(value, bool):
        raise ValueError(f"{shown(value)} is not a number; write one")
    suffix = ""
    if isinstance(value, str):
        value, decimals, suffix = _inch_fraction(value, unit) or _parsed(
            value, key.split(".")[-1] in _THOUSANDS_KEYS, marks
        )
        if re.fullmatch(r"z\d", key) and suffix.lower() in _TEETH_WORDS:
            suffix = ""
        if suffix and not (unit_of(key) and factor(suffix, unit_of(key))):
            raise ValueError(
                f"{shown(cell.value)} is not a number{f' in {unit_of(key)}' * bool(unit_of(key))}; "
                "write it with its sign in front and nothing behind"
            )
        percent = "%" in (unit, suffix)
    else:
        value = float(value) if abs(value) < 1e300 else math.inf
        decimals = len(f"{value:.10f}".rstrip("0").partition(".")[2])
        percent = unit == "%" and "%" not in cell.number_format
    if not math.isfinite(value):
        raise ValueError(f"{shown(cell.value)} is too large; write an ordinary number")
    if percent:
        return TypedNumber(value / 100, decimals + 2)
    written = suffix or unit
    scale = (factor(written, unit_of(key)) if written else None) or 1.0
    value = value if scale == 1 else round(value * scale, 10)
    return TypedNumber(value=value, decimals=decimals, factor=scale, has_unit=bool(written))


def _inch_fraction(text: str, unit: str) -> tuple[float, int, str] | None:
    parts = _FRACTION.fullmatch(text)
    if parts is None or (parts[4] or unit).lower() not in INCHES:
        return None
    return int(parts[1] or 0) + int(parts[2]) / int(parts[3]), 6, parts[4]


def _parsed(text: str, may_be_thousands: bool, marks: set[str]) -> tuple[float, int, str]:
    tidy = text.translate(_TIDY).strip()
    if (aside := _ASIDE.fullmatch(tidy[:80])) and len(tidy) <= 80 and _HARMLESS_ASIDE.fullmatch(aside[2]):
        tidy = aside[1]
    match = _NUMBER.fullmatch(tidy)
    if _DATE.fullmatch(tidy):
        raise ValueError(f"{shown(text)}: {_AS_DATE}")
    if match is None:
        raise ValueError(f"{shown(text)} is not a number; write one such as 4.5 or 4,5")
    sign, digits, exponent, suffix = match[1], match[2].strip(), int(match[3] or 0), (match[4] or "").strip()
    whole, mark, fraction = digits, "", ""
    if last := re.fullmatch(r"(.*)([.,])(\d*)", digits):
        whole, mark, fraction = last.groups()
    if mark and _GROUPED.fullmatch(digits):
        open_question = may_be_thousands and not exponent
        if open_question and len(marks) != 1 and mark not in whole:
            raise ValueError(
                f"{shown(text)} may mean {whole}{fraction} or about {whole}; write it without a thousands mark"
            )
        if mark in whole or (open_question and mark not in marks):
            whole, fraction = digits, ""
    if whole and not whole.isdigit() and not _GROUPED.fullmatch(whole):
        raise ValueError(f"{shown(text)} is not a number; write one such as 4.5 or 4,5")
    whole = re.sub(r"\D", "", whole)
    return float(f"{sign}{whole or 0}.{fraction or 0}e{exponent}"), max(len(fraction) - exponent, 0), suffix


def typed_ratio(text: str) -> float:
    """Return the ratio of a command-line option, written in any way that a table may."""
    try:
        ratio = _ratio(Cell(text, 0, 0), "ratio", set()).value
    except ValueError:
        ratio = 0.0
    if not ratio:
        raise CatalogError(f"--ratio: {shown(text)} is no ratio; write one such as 31.5")
    return ratio

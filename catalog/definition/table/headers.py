"""What a table's header means: a key, however it is spelt, and its unit."""

import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import get_args

from pydantic import BaseModel

from catalog.definition.series import FROM_A_TABLE, GivenParts, SeriesFile, VariantSpec
from catalog.definition.table.units import is_any_unit
from catalog.definition.table.vocabulary import PLANET, compose, folded
from catalog.definition.validation import ALIASES, section_of
from catalog.quantities import quantity, result_keys

VARIANT_KEYS = frozenset(VariantSpec.model_fields) - FROM_A_TABLE - {"parts"}
PART_KEYS = tuple(f"parts.{key}" for key in GivenParts.model_fields)
# A table has none of these: there, "Ring teeth" is a variant's z3, and "Stages" heads notes.
_OF_A_SEARCH = ("ring", "stages", "standard_modules")
_LATER_KEYS = {
    "diametral_pitch", "floating", "ra_flank", "safety_scuffing", "shared", "sliding", "spacing", "stage_names",
    "stage_only", "table_speeds", "yield_point",
}  # fmt: skip
_DEFINING = {
    "ratio",
    "nominal_ratio",
    "module",
    "diametral_pitch",
    "center_distance",
    "satellites",
    "z1",
    "z2",
    "z3",
    "z4",
}
_PLURALS = {"planets", "satellites", "planeten", "satelity"}
_SYNONYMS = {
    "name": "variant, designation, oznaczenie, nazwa, wariant, Bezeichnung, Variante",
    "series": "seria, typoszereg, Baureihe, Serie",
    "center_distance": "a, aw, center distance a, odległość osi, Achsabstand",
    "module": "m, mn, normal module, moduł, Modul, Normalmodul",
    "ratio": "i, gear ratio, przełożenie, Übersetzung",
    "nominal_ratio": "i nom",
    "satellites": "s, planet count, number of satellites, number of planets, "
    "liczba satelitów, satelity, Planeten, Planetenzahl",
    "face_width": "b, szerokość, Zahnbreite",
    "rack.pressure_angle": "alpha, alpha n, kąt przyporu, Eingriffswinkel",
    "rack.helix_angle": "beta, kąt pochylenia, Schrägungswinkel",
    "material.steel": "material, materiał, Werkstoff",
    **{f"eps_{mesh}": f"e{mesh}, epsilon{mesh}, eps alpha {mesh}" for mesh in ("12", "23", "34")},
}
_NUMBERED = {
    **dict.fromkeys(("teeth", "numberofteeth", "liczbazebow", "zahnezahl"), "z"),
    **dict.fromkeys(("shift", "profileshift", "korekcja", "wspolczynnikkorekcji", "profilverschiebung"), "x"),
}
# Ordinary words, which head a column of notes more often than they state a result.
TOO_COMMON = {"size", "mass", "velocity", "self_locking"}
_SETTING_UNITS = {
    "°": "pressure_angle helix_angle",
    "mm": "backlash center_tolerance sun_gap allowances modules bore outside width",
    "N": "c c0",
    "°C": "ambient oil_limit oil_temperature",
    "m²": "housing_area",
    "W/(m²·K)": "heat_transfer",
    "µm": "rz_flank rz_root ra_flank",
    "1/min": "input_speed table_speeds",
    "h": "life_hours",
    "N·m": "output_torque",
    "MPa": "sigma_hlim sigma_flim yield_point",
    "mm²/s": "viscosity",
    "%": "ratio_tolerance",
}
_UNIT = re.compile(
    r"(.*?)\s*(?:[\[(]([^\[\]()]*)[\])]|(?:,|\s+in\s|[\s_/])\s*(mm|cm|inch|inches|in|deg|°|%))\s*",
    re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Header:
    """More than one key means that each cell holds as many values, as in "z1/z4" over "40/42"."""

    keys: tuple[str, ...]
    unit: str = ""
    wheel: int = 0  # if it is named by a word or an initial
    doubt: str = ""  # see vocabulary.Meaning
    composed: bool = False  # from the vocabulary, and not a key or its synonym


def setting_keys(model: type[BaseModel] = SeriesFile, prefix: str = "") -> Iterator[str]:
    """Yield the dotted keys that hold for a whole series."""
    for key in (key for key in model.model_fields if prefix or key not in _OF_A_SEARCH):
        section = section_of(model, key)
        if section is None and (prefix or key not in VARIANT_KEYS | {"ratios"}):
            yield prefix + key
        elif section and section is not VariantSpec:
            yield from setting_keys(section, f"{prefix}{key}.")


@cache
def setting_types(key: str) -> set[object]:
    """Return the types that a setting may have."""
    *path, leaf = key.split(".")
    model: type[BaseModel] = SeriesFile
    for step in path:
        model = section_of(model, step) or model
    annotation = model.model_fields[leaf].annotation
    return set(get_args(annotation) or [annotation]) - {type(None)}


@cache
def _known() -> dict[str, str]:
    settings = list(setting_keys())
    # "teeth", "shift" or "clearance" alone says nothing of the cutter, a bearing or a limit, and "oil" heads notes.
    apart = ("cutter.", "bearing.", "lubrication.")
    short = {key.split(".")[1]: key for key in settings if key.count(".") == 1 and not key.startswith(apart)}
    del short["shift"], short["clearance"], short["floating"]
    known = {key: key for key in result_keys() if key not in TOO_COMMON} | short
    known |= {key: key for key in (*settings, *VARIANT_KEYS, *PART_KEYS, "series")}
    known |= {alias: known[key] for alias, key in ALIASES.items()}
    known |= {word: key for key, words in _SYNONYMS.items() for word in words.split(", ")}
    return {folded(word): key for word, key in known.items()}


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header | None:
    """Return what a header means, or None for a column of notes.

    >>> parse_header("M [mm]").unit, parse_header("z1/z4").keys, parse_header("x2 = x3").keys
    ('mm', ('z1', 'z4'), ('x2',))
    """
    if len(text) > 80:
        return None
    words, unit = split_unit(text)
    listed = _listed(words, unit)
    if listed and listed.keys[0].startswith("limits.") and (meaning := compose(words)):  # "Ring shift"
        return replace(listed, wheel=meaning.wheel, doubt="limit")
    if listed and (not listed.unit or is_any_unit(listed.unit)):
        return listed
    if unit and not is_any_unit(unit):  # "Teeth (sun)", or else a unit that will be refused
        return _composed(text, "") or listed or (_composed(words, unit) if len(unit) < 4 else None)
    return (_composed(text, "") if unit in ("m", "1", "h") else None) or _composed(words, unit)


def split_unit(text: str) -> tuple[str, str]:
    with_unit = _UNIT.fullmatch(text)
    return (with_unit[1], (with_unit[2] or with_unit[3] or "").strip()) if with_unit else (text, "")


def _composed(words: str, unit: str) -> Header | None:
    if meaning := compose(words):
        return Header(keys=(meaning.key,), unit=unit, wheel=meaning.wheel, doubt=meaning.doubt, composed=True)
    parts = [meaning for part in words.split("/") if (meaning := compose(part))]
    if len(parts) == words.count("/") + 1 and all(part.key[-1].isdigit() for part in parts):
        keys = tuple(part.key for part in parts)
        if len({key[:-1] for key in keys}) == 1:
            return Header(keys=keys, unit=unit, wheel=max(part.wheel for part in parts), composed=True)
    return None


def _listed(words: str, unit: str) -> Header | None:
    if folded(words) in _PLURALS and not unit:
        return Header(("satellites",), wheel=PLANET, doubt="plural")
    for separator in ("/", "="):
        keys = [_key(word) for word in words.split(separator)]
        if all(keys) and (separator == "/" or len({str(key)[0] for key in keys}) == 1):
            found = tuple(key for key in keys if key)
            if len(found) == 1 or (separator == "/" and all(key[-1].isdigit() for key in found)):
                return Header(found, "" if _key(unit) == found[0] else unit)
            if separator == "=":
                return Header((min(found),), unit)
    return None


def _key(words: str) -> str | None:
    known = _known()
    if (whole := folded(words)) in known:
        return known[whole]
    # A word with its symbol: "Module m", "Liczba zębów z1".
    name, _, symbol = map(folded, words.strip().rpartition(" "))
    key = known.get(symbol)
    return key if key and (known.get(name) == key or _NUMBERED.get(name) == key[:-1]) else None


def header_score(texts: Iterable[object]) -> int:
    """Return how much a line of cells looks like the headers of a table of variants; 0 if not at all."""
    headers = (parse_header(text) for text in texts if isinstance(text, str) and not text[:1].isdigit())
    keys = {key for header in headers if header for key in header.keys}
    return len(keys & _DEFINING) * 10 + len(keys) if keys & _DEFINING else 0


def near_miss(text: str) -> str | None:
    """Return the input key that an unknown header was probably meant to be."""
    inputs = {word: key for word, key in _known().items() if len(word) > 4 and (key in VARIANT_KEYS or is_setting(key))}
    close = difflib.get_close_matches(folded(split_unit(text[:80])[0]), inputs, n=1, cutoff=0.85)
    return inputs[close[0]] if close else None


def is_later_key(key: str) -> bool:
    """Whether a key is younger than the first release. A saved table may have a column of notes that looks like it."""
    return key.startswith(("bearing.", "lubrication.")) or key.split(".")[-1] in _LATER_KEYS


@cache
def _settings() -> frozenset[str]:
    return frozenset(setting_keys())


def is_setting(key: str) -> bool:
    return key in _settings()


@cache
def unit_of(key: str) -> str:
    if is_setting(key) or key == "series":
        return next((unit for unit, keys in _SETTING_UNITS.items() if key.split(".")[-1] in keys.split()), "")
    if key in PART_KEYS:
        return quantity(key.removeprefix("parts.")).unit
    unit = "1/in" if key == "diametral_pitch" else quantity(key).unit
    return "" if unit == "module" else unit

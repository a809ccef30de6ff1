"""The form: a field for each key of the schema, and the way between a field's text and the key's value."""

import re
from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter
from typing import Any

from catalog.definition.preferred import MODULE_SETS
from catalog.definition.schema import Key, section_title, series_keys
from catalog.definition.series import Series
from catalog.definition.validation import ALIASES, Location
from catalog.definition.writing import typed
from catalog.errors import KeyProblem
from catalog.gearbox.casing import casing_of
from catalog.rating.materials import STEELS
from catalog.settings.drive import ROLES
from catalog.studio.source import Reading

FIRST = (
    "name", "family", "satellites", "center_distance", "ratios", "modules", "duty.input_speed", "duty.output_torque",
    "objective",
)  # fmt: skip
_SUGGESTED = {"modules": tuple(MODULE_SETS), "steel": tuple(STEELS)}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_RANGE = re.compile(
    rf"(?:(?P<series>R\d+)[\s,:]+)?(?:from\s+)?(?P<from>{_NUMBER})\s*(?:to|…|\.\.\.)\s*(?P<to>{_NUMBER})"
    rf"(?:[\s,]+step\s+(?P<step>{_NUMBER}))?",
    re.IGNORECASE,
)
_UNCLEAR_NUMBER = re.compile(r"[\d.]*\d(?:,|\s+)\d[\d.]*")
_LINE = re.compile(r", line (\d+)")


@dataclass
class Fold:
    """Fields that are folded away together."""

    title: str
    keys: list[Key] = field(default_factory=list)
    folds: "list[Fold]" = field(default_factory=list)


@cache
def layout() -> tuple[list[Key], list[Fold]]:
    """Return the keys that matter most, and the rest by their sections."""
    keys, folds = series_keys(), {"": Fold("More of the series")}
    for key in (key for key in keys.values() if key.label and key.name not in FIRST):
        outer, _, wheel = key.section.partition(".z")
        if key.section not in folds:
            folds[key.section] = Fold(f"Wheel {wheel}" if wheel else section_title(outer))
            folds[outer].folds.extend([folds[key.section]] if wheel else [])
        folds[key.section].keys.append(key)
    return [keys[name] for name in FIRST], [fold for section, fold in folds.items() if "." not in section]


def is_a_menu(key: Key) -> bool:
    return bool(key.options) or key.types == {bool} or key.name in ROLES


def suggestions(key: Key) -> tuple[str, ...]:
    return _SUGGESTED.get(key.name.rpartition(".")[2], ())


def value_of(key: Key, text: str) -> Any:
    """Return what a field's text stands for, and None if it is empty. The schema judges the value.

    >>> [value_of(series_keys()["ratios"], text) for text in ("20, 31.5", "R10 from 20 to 50", "many", " ")]
    [[20.0, 31.5], {'series': 'R10', 'from': 20.0, 'to': 50.0}, 'many', None]
    """
    text = text.strip()
    if not text or key.types == {str}:
        return text or None
    plain = text.replace("−", "-").strip("[]")
    if key.types == {bool} and plain in ("true", "false"):
        return plain == "true"
    if found := _RANGE.fullmatch(plain):
        return {name: own if name == "series" else float(own) for name, own in found.groupdict().items() if own}
    if re.match(r"[-+.\d]", plain) and (unclear := _UNCLEAR_NUMBER.search(plain)):
        first, second = re.split(r",|\s+", unclear[0])
        one = f"{first}.{second} or {first}{second}" if len(second) == 3 else f"{first}.{second}"
        raise ValueError(
            f"{unclear[0]} can be read in two ways; write {one} for one number, or {first}, {second} for two"
        )
    items = re.split(r"\s*[,;]\s*", plain.rstrip(",; "))
    if all(re.fullmatch(_NUMBER, item, re.IGNORECASE) for item in items):
        return [float(item) for item in items] if len(items) > 1 else float(items[0])
    return text


def text_of(value: Any) -> str:
    """Return a value as a field shows it."""
    if isinstance(value, dict):
        return " ".join(text_of(own) if name == "series" else f"{name} {text_of(own)}" for name, own in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(text_of, value))
    return "" if value is None else typed(value) if isinstance(value, bool | float) else str(value)


def filled(reading: Reading, place: Location, series: Series | None) -> dict[str, Any]:
    """Return each field's text, default and options. Those of a valid series suit its family and its sizes."""
    raw, own = reading.entries.get(place, {}), _options(series) if series else {}
    return {
        key.name: {
            "text": text_of(_stated(raw, key.name)),
            "usual": _usual(key, series, _stated(raw, key.name) is not None),
            "options": own.get(key.name, key.options or (("true", "false") if key.types == {bool} else ())),
        }
        for key in series_keys().values()
        if key.label
    }


def _stated(raw: Any, name: str) -> Any:
    for step in name.split("."):
        spellings = (step, *(alias for alias, key in ALIASES.items() if key == step))
        raw = next((raw[own] for own in spellings if own in raw), None) if isinstance(raw, dict) else None
    return raw


def _usual(key: Key, series: Series | None, is_stated: bool) -> str:
    if series is None or is_stated:
        return key.usual or text_of(key.default)
    base = series.base or series
    if key.name in ROLES:
        return base.topology.words_of(base.train_family.drive(base))[key.name]
    if key.name in ("modules", "ratios"):
        return "all standard ones" if key.name == "modules" and base.sizes else ""
    value = base.most_ring_shift if key.name == "limits.ring_shift" else attrgetter(key.name)(base)
    return text_of(value) or ("as for all" if key.section.count(".") else key.usual)


def _options(series: Series) -> dict[str, tuple[str, ...]]:
    family = series.train_family
    drives = [family.topology.words_of(drive) for drive in family.drives]
    members = {role: tuple(dict.fromkeys(drive[role] for drive in drives)) for role in ROLES}
    inputs = tuple(casing_of(family.topology).inputs)
    return members | {"tips": family.tip_rules, "objective": family.objectives, "frame.input": inputs}


def placed(problem: str, name: str, place: Location) -> dict[str, Any]:
    """Return a problem of the file with this name, with its line and the field that it belongs to, if it has those."""
    line, key, remedy = _LINE.match(problem.removeprefix(name)), None, problem
    if isinstance(problem, KeyProblem) and problem.location[: len(place)] == place:
        dotted = ".".join(ALIASES.get(str(step), str(step)) for step in problem.location[len(place) :])
        # A fault of a whole section names the key to mend first.
        named = (f"{dotted}.{word}" for word in re.findall(r"\w+", problem.remedy))
        key = next((own for own in (dotted, *named) if own in series_keys() and series_keys()[own].label), None)
        remedy = problem.remedy
    return {"text": str(problem), "line": line and int(line[1]), "key": key, "remedy": remedy}

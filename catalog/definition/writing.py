"""From definitions back to the text of a series file. Editing a user's own text is the studio's job."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from catalog.definition.entries import SERIES
from catalog.definition.preferred import MODULE_SETS
from catalog.definition.series import BY_SIZE, FORMAT, FROM_A_TABLE, DistanceRange, SeriesFile
from catalog.fields import Section

Keys = dict[str, Any]  # as TOML gives them
_FIRST = ("name", "title", "description", "family", "stepped", "satellites", "center_distance", "ratios", "modules")
_NOT_TYPED = {*FROM_A_TABLE, BY_SIZE, "format"}


def stated_keys(series: SeriesFile) -> Keys:
    """Return the keys that give this definition again."""
    keys = _stated(series, SeriesFile)
    keys = {key: keys[key] for key in _FIRST if key in keys} | keys
    if isinstance(span := series.center_distance, DistanceRange):
        keys["center_distance"] = {"from": span.start, "to": span.end, "step": span.step}
    if series.diametral_pitch:  # the modules follow from it
        keys.pop("modules", None)
    elif named := [name for name, modules in MODULE_SETS.items() if series.modules == modules]:
        keys["modules"] = named[0]
    for section, key, values in series.by_size:
        keys[section][key] = values
    variants = [_stated(spec, type(spec)) for spec in series.variants]
    return {key: value for key, value in keys.items() if key != "variants"} | {"variants": variants}


def _stated(section: Section, model: type[Section]) -> Keys:
    typed = (key for key in model.model_fields if key in section.model_fields_set and key not in _NOT_TYPED)
    values = {key: getattr(section, key) for key in typed}
    values = {key: _stated(own, type(own)) if isinstance(own, Section) else own for key, own in values.items()}
    return {key: value for key, value in values.items() if value not in (None, (), {})}


def series_text(many: Sequence[Keys], comments: Sequence[str] = ()) -> str:
    """Return a file with one series, or with several under [[series]]."""
    lines = [*(f"# {_on_one_line(comment)}" for comment in comments), f"format = {FORMAT}"]
    for keys in many:
        lines += (
            _series_lines(keys, "") if len(many) == 1 else ["", f"[[{SERIES}]]", *_series_lines(keys, f"{SERIES}.")]
        )
    return "\n".join(lines) + "\n"


def _series_lines(keys: Keys, prefix: str) -> Iterator[str]:
    sections = {key: own for key, own in keys.items() if isinstance(own, dict) and key != "center_distance" and own}
    plain = {key: own for key, own in keys.items() if key not in sections and key != "variants" and own != {}}
    yield from (f"{key} = {typed(value)}" for key, value in plain.items())
    for name, section in sections.items():
        yield from ("", f"[{prefix}{name}]", *_dotted_lines(section))
    for variant in keys.get("variants", ()):
        yield from ("", f"[[{prefix}variants]]", *_dotted_lines(variant))


def _dotted_lines(keys: Keys, prefix: str = "") -> Iterator[str]:
    for key, value in keys.items():
        if isinstance(value, dict):
            yield from _dotted_lines(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key} = {typed(value)}"


def typed(value: Any) -> str:
    """Return a value as TOML spells it. A number keeps all its digits.

    >>> typed([135.0, 0.1 + 0.2, (20.0,), {"from": 1e-7}, 'a "b"', True])
    '[135, 0.30000000000000004, 20, { from = 1e-07 }, "a \\\\"b\\\\"", true]'
    """
    match value:
        case dict():
            return f"{{ {', '.join(f'{key} = {typed(own)}' for key, own in value.items())} }}"
        case tuple((only,)):  # wherever a definition holds a tuple, one item may stand alone
            return typed(only)
        case list() | tuple():
            return f"[{', '.join(map(typed, value))}]"
        case str() | bool():
            return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return repr(float(value) + 0.0).removesuffix(".0")


def _on_one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)

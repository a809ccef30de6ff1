"""Changes keys in the text of a series file, and keeps its layout and all its comments."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from catalog.definition.validation import ALIASES, Location
from catalog.definition.writing import typed
from catalog.errors import CatalogError

_TEXT_OR_COMMENT = re.compile(
    r""""{3}(?:\\.|[^\\])*?"{3,5}|\'{3}.*?\'{3,5}|"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|(#[^\n]*)""", re.S
)


class Edit(NamedTuple):
    """None removes the key. A location that ends in the length of a list of tables adds the value to it."""

    location: Location
    value: Any


def edited(text: str, edits: Iterable[Edit]) -> str:
    for edit in edits:
        text = _with_its_comments(text, _edited(text, edit))
    return text


def _edited(text: str, edit: Edit) -> str:
    """The outcome is held against the same edit of the plain keys, so that no odd layout changes what was meant."""
    try:
        keys, document = tomllib.loads(text), tomlkit.parse(text)
        _apply(keys, edit.location, edit.value, plain=True)
        _apply(document, edit.location, edit.value, plain=False)
        changed = tomlkit.dumps(document)
        if _comparable(tomllib.loads(changed)) == _comparable(keys):
            return changed
    except (TOMLKitError, ValueError, TypeError, LookupError, AttributeError, RecursionError):
        pass
    name = ".".join(step for step in edit.location if isinstance(step, str))
    raise CatalogError(f"{name} cannot be changed here, as the file is written; change it in the text")


def _apply(table: Any, location: Location, value: Any, plain: bool) -> None:
    step, *inner = location
    if isinstance(step, str):
        step = next((alias for alias, key in ALIASES.items() if key == step and alias in table), step)
    if isinstance(step, int) and step == len(table):
        table.append(value if plain else _variant(value) if isinstance(table, AoT) else tomlkit.value(typed(value)))
    elif inner and (isinstance(step, int) or step in table):
        _apply(table[step], tuple(inner), value, plain)
        if value is None and isinstance(step, str) and not table.get(step, True):
            del table[step]  # some sections are refused even if they are empty
    elif inner and value is not None:
        as_list = isinstance(inner[0], int)
        section: Any = ([] if as_list else {}) if plain else tomlkit.aot() if as_list else tomlkit.table()
        _apply(section, tuple(inner), value, plain)
        table[step] = section
    elif value is not None:
        table[step] = value if plain else tomlkit.value(typed(value))
    elif step in table:
        del table[step]


def _variant(keys: dict[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({key: tomlkit.value(typed(value)) for key, value in keys.items()})
    return table


def _comparable(value: Any) -> Any:
    """Return keys without their empty sections, and with NaN equal to itself."""
    if isinstance(value, dict):
        return {key: own for key, item in value.items() if (own := _comparable(item)) != {}}
    if isinstance(value, list):
        return list(map(_comparable, value))
    return value if value == value else "nan"


def _with_its_comments(before: str, after: str) -> str:
    """Put the comments that went with a key or a list on lines of their own, before the first line that changed."""
    lost = Counter(_comments(before)) - Counter(_comments(after))
    if not lost:
        return after
    old, new = before.split("\n"), after.split("\n")
    place = next((row for row, (one, other) in enumerate(zip(old, new, strict=False)) if one != other), len(new))
    return "\n".join([*new[:place], *lost.elements(), *new[place:]])


def _comments(text: str) -> list[str]:
    return [comment.rstrip() for comment in _TEXT_OR_COMMENT.findall(text) if comment]

"""The keys of a series as data, read from its models: for forms, and for the headers of tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from catalog.definition.series import SeriesFile, VariantSpec
from catalog.fields import Choice

_TITLES = {"ring": "Shared ring", "rack": "Basic rack", "bearing": "Satellites' bearings"}


@dataclass(frozen=True)
class Key:
    """`name` is dotted, as in "rack.addendum". A key that no user would set in a form has no label."""

    name: str
    label: str
    meaning: str
    unit: str
    usual: str  # the words for a default that is no one value
    default: Any
    types: frozenset[object]
    options: tuple[str, ...]  # if it is one of some words

    @property
    def section(self) -> str:
        return self.name.rpartition(".")[0]


def section_title(section: str) -> str:
    return _TITLES.get(section, section.capitalize())


def section_of(model: type[BaseModel], key: str) -> type[BaseModel] | None:
    """Return the model of a key that is a section or a list of sections."""
    annotation = model.model_fields[key].annotation
    kinds = (annotation, *get_args(annotation))
    return next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)), None)


@cache
def series_keys() -> dict[str, Key]:
    """Return every key outside the variants, by its name."""
    return {key.name: key for key in _keys(SeriesFile, "")}


def _keys(model: type[BaseModel], prefix: str) -> Iterator[Key]:
    for name, field in model.model_fields.items():
        section = section_of(model, name)
        if section is None:
            yield _key(prefix + name, field)
        elif section is not VariantSpec:
            yield from _keys(section, f"{prefix}{name}.")


def _key(name: str, field: FieldInfo) -> Key:
    words = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    parser = field.metadata[0].func.parser
    return Key(
        name=name,
        label=field.title or "",
        meaning=field.description or "",
        unit=str(words.get("unit", "")),
        usual=str(words.get("usual", "")),
        default=None if field.is_required() else field.default,
        types=frozenset(get_args(field.annotation) or [field.annotation]) - {type(None)},
        options=tuple(parser.options) if isinstance(parser, Choice) else (),
    )

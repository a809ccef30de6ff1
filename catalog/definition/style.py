"""The house style: whose catalog it is, and how it looks."""

import re
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from catalog.definition.decoding import read_bytes
from catalog.definition.toml_file import read_toml
from catalog.definition.validation import checked, refuse
from catalog.fields import Section, choice, label, parsed, shown, suggestion

LANGUAGES = ("en", "pl", "de")
PAPERS = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}  # points
CODE_FIELDS = ("name", "series", "satellites", "center_distance", "nominal_ratio", "ratio", "module")
CODE_FIELD = re.compile(r"\{([^{}]*)\}")


def _color(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"#[0-9a-fA-F]{6}", value):
        raise ValueError(f'{shown(value)} is no color; write six hexadecimal digits, as "#14507a"')
    return value.lower()


def _order_code(value: Any) -> str:
    pattern = label(100)(value)
    fields = CODE_FIELD.findall(pattern)
    for field in fields:
        if field not in CODE_FIELDS:
            raise ValueError(f"{{{field}}} is no field of an order code; {suggestion(field, CODE_FIELDS)}")
    if not {"name", "nominal_ratio", "ratio"} & set(fields):
        raise ValueError("every variant would get the same code; include {name}, {nominal_ratio} or {ratio}")
    return pattern


def _path(value: Any) -> Path:
    return value if isinstance(value, Path) else Path(label(1000)(value))


class Style(Section):
    company: Annotated[str | None, parsed(label(100))] = None
    title: Annotated[str | None, parsed(label(100))] = None
    logo: Annotated[Path | None, parsed(_path)] = None
    color: Annotated[str, parsed(_color)] = "#14507a"
    paper: Annotated[str, parsed(choice(PAPERS))] = "A4"
    language: Annotated[str, parsed(choice(LANGUAGES, english="en", polish="pl", german="de"))] = "en"
    order_code: Annotated[str, parsed(_order_code)] = "{name}"
    templates: Annotated[Path | None, parsed(_path)] = None
    origin: Annotated[Path | None, parsed(_path)] = None  # the file that this came from

    def in_language(self, language: str) -> "Style":
        style, faults = checked(Style, dict(self) | {"language": language})
        refuse(faults, lambda _: "--language")
        assert style is not None
        return style


def load_style(path: str | PathLike[str]) -> Style:
    """Read a house style from TOML; its logo and templates are found from the file's own folder."""
    path = Path(path)
    raw, locate, _ = read_toml(path, read_bytes(path))
    places = {key: path.parent / value for key in ("logo", "templates") if isinstance(value := raw.get(key), str)}
    style, faults = checked(Style, raw | places | {"origin": path})
    for key, exists, kind in (("logo", Path.is_file, "file"), ("templates", Path.is_dir, "folder")):
        if key in places and not exists(places[key]):
            faults.append(((key,), f"there is no {kind} {shown(raw[key])}; give its path from the folder of this file"))
    refuse(faults, locate)
    assert style is not None
    return style

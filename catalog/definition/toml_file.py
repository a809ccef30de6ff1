"""TOML files, with mistakes traced to their lines."""

import re
import tomllib
from pathlib import Path
from typing import Any

from catalog.definition.decoding import MOST_BYTES, decode, refuse_large
from catalog.definition.validation import ALIASES, Locate, Location
from catalog.errors import CatalogError
from catalog.fields import shown

MOST_TOML_BYTES = 5 * 2**20
FROZEN_MARK = "# Frozen by gear-catalog"
_HEADER = re.compile(r"\s*(\[\[?)\s*([\w. -]+?)\s*\]")
_KEY = re.compile(r"""\s*["']?([\w.-]+)["']?\s*=""")
_HINTS = (
    (re.compile(r"=\s*[-+]?\d+,\d"), "write a decimal point instead of the decimal comma, as in 4.5"),
    (re.compile("[“”„‘’]"), 'write straight quotes (") instead of curly ones'),
    (re.compile("[−–]"), "write a plain hyphen (-) as the minus sign"),
    (re.compile("\xa0"), "replace the non-breaking space by a plain one"),
    (re.compile(r"\\"), "write a backslash twice, or use single quotes"),
    (re.compile(r"=\s*[^\W\d]"), "put text in quotes"),
    (re.compile(r"=\s*[\d.]+\s*[^\W\d]"), "write the number without its unit"),
)
# "[20, 25, 31,5]" is valid TOML, and means something else.
_COMMA_IN_LIST = re.compile(r"^[^#\"'\n]*\[(?=[^\]#]*\d, )[^\]#\"']*?(\d+,\d+)", re.MULTILINE)


def is_frozen(data: bytes) -> bool:
    return FROZEN_MARK.encode() in data[:100]


def toml_text(path: Path, data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text and notices. A frozen file may be as large as the table that it was made from."""
    refuse_large(path, len(data), MOST_BYTES if is_frozen(data) else MOST_TOML_BYTES)
    return decode(path, data, encoding)


def read_toml(path: Path, data: bytes, encoding: str | None = None) -> tuple[dict[str, Any], Locate, list[str]]:
    """Return the raw keys, the function that tells where one stands, and notices."""
    text, notices = toml_text(path, data, encoding)
    lines = text.split("\n")
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise CatalogError(*_syntax_faults(path, lines, str(error))) from None
    if found := _COMMA_IN_LIST.search(text):
        line, pair = text.count("\n", 0, found.start(1)) + 1, found[1]
        raise CatalogError(
            f"{path}, line {line}: {pair} looks like a decimal comma; "
            f"write {pair.replace(',', '.')}, or {pair.replace(',', ', ')} for two numbers"
        )
    numbers: dict[Location, int] = {}

    def locate(location: Location) -> str:
        if not numbers:
            numbers.update(_line_numbers(lines))
        line = next((numbers[location[:end]] for end in range(len(location), 0, -1) if location[:end] in numbers), None)
        steps = (f"[{step + 1}]" if isinstance(step, int) else f".{shown(step)[1:-1]}" for step in location)
        key = "".join(steps).lstrip(".")
        return f"{path}{f', line {line}' if line else ''}{f': {key}' if key else ''}"

    return raw, locate, notices


def _syntax_faults(path: Path, lines: list[str], error: str) -> list[str]:
    """The parser stops at its first fault; later lines with a known slip are reported along with it."""
    place = re.search(r" \(at line (\d+), column \d+\)", error)
    if place is None:
        return [f"{path}, at its end: this is not valid TOML ({error[:100]}); close every quote and bracket"]
    first, faults = int(place[1]), []
    for number, line in enumerate(lines[first - 1 :], first):
        hint = next((hint for pattern, hint in _HINTS if pattern.search(line.partition("#")[0])), None)
        if number == first:
            remedy = hint or 'write each key once, as key = 1.5 or key = "text"'
            faults.append(
                f"{path}, line {number}: {shown(line.strip())} is not valid TOML ({error[: place.start()]}); {remedy}"
            )
        elif hint and _KEY.match(line) and not line.rstrip().endswith(("[", ",")) and not _parses(line):
            faults.append(f"{path}, line {number}: {shown(line.strip())} is not valid TOML; {hint}")
    return faults


def _parses(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _line_numbers(lines: list[str]) -> dict[Location, int]:
    numbers: dict[Location, int] = {}
    section: Location = ()
    counts: dict[Location, int] = {}
    for number, line in enumerate(lines, 1):
        if header := _HEADER.match(line):
            *outer, last = (part.strip() for part in header[2].split("."))
            section = ()
            for part in outer:  # a list of tables stands for its latest entry
                section = (*section, part)
                section += (counts[section],) if section in counts else ()
            section = (*section, last)
            if header[1] == "[[":
                counts[section] = counts.get(section, -1) + 1
                section = (*section, counts[section])
            numbers.setdefault(section, number)
        elif key := _KEY.match(line):
            for name in (key[1], ALIASES.get(key[1], key[1])):
                numbers.setdefault((*section, *name.split(".")), number)
    return numbers

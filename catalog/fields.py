"""Value types for definition files. Each refuses a bad value with words that say what to write instead."""

import difflib
import math
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

Parser = Callable[[Any], Any]
OPTIMAL = "optimal"


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


@dataclass(frozen=True, eq=False)
class UnlessNone:
    parser: Parser

    def __call__(self, value: Any) -> Any:
        return None if value is None else self.parser(value)


def parsed(parser: Parser) -> BeforeValidator:
    return BeforeValidator(UnlessNone(parser))


def described(default: Any, label: str, meaning: str, unit: str = "", usual: str = "") -> Any:
    """Return a key's default, with what a form says of it. `usual` has the words for a default that is no one value."""
    return Field(default, title=label, description=meaning, json_schema_extra={"unit": unit, "usual": usual})


def shown(value: Any) -> str:
    """Return a user's value for a message: short, and with nothing that a terminal would act on."""
    if isinstance(value, int) and abs(value) > 10**18:
        return "a number of more than 18 digits"
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return 'did you mean …?' for the nearest known word, or else the list of them.

    >>> suggestion("satelites", ["name", "satellites"])
    'did you mean "satellites"?'
    """
    by_lower = {item.lower(): item for item in known}
    close = difflib.get_close_matches(word.lower()[:80], by_lower, n=1)
    return f'did you mean "{by_lower[close[0]]}"?' if close else "use one of: " + ", ".join(by_lower.values())


def number(low: float, high: float) -> Parser:
    def parse(value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            hint = ", with a decimal point and without quotes" if isinstance(value, str) else ""
            raise ValueError(f"{shown(value)} is not a number; write one from {low:g} to {high:g}{hint}")
        if not low <= value <= high:
            raise ValueError(f"{shown(value)} is out of range; write a number from {low:g} to {high:g}")
        return float(value)

    return parse


def or_optimal(parser: Parser) -> Parser:
    """Return the parser of a value that may also be left to the search."""

    def parse(value: Any) -> Any:
        if isinstance(value, str) and _loose(value) == OPTIMAL:
            return OPTIMAL
        try:
            return parser(value)
        except ValueError as fault:
            raise ValueError(f'{fault}, or "{OPTIMAL}"') from None

    return parse


def whole(low: int, high: int) -> Parser:
    def parse(value: Any) -> int:
        checked = number(low, high)(value)
        if not math.isclose(checked, round(checked), abs_tol=1e-9):
            raise ValueError(f"{shown(value)} is not a whole number; write one from {low} to {high}")
        return round(checked)

    return parse


def several(item: Parser, most: int) -> Parser:
    """Return the parser of a list, or of one item alone. Repeats count once."""
    return lambda value: tuple(dict.fromkeys(_listed(item, most)(value)))


def one_or_each(item: Parser, most: int) -> Parser:
    """Return the parser of one value for all places, or of a list with one for each place.

    >>> one_or_each(number(1, 2), 3)([1, 1, 2]), one_or_each(number(1, 2), 3)([1, 1])
    ((1.0, 1.0, 2.0), (1.0,))
    """

    def parse(value: Any) -> tuple[Any, ...]:
        items = _listed(item, most)(value)
        return items if len(set(items)) > 1 else items[:1]

    return parse


def _listed(item: Parser, most: int) -> Parser:
    """Return the parser that reports every bad item of a list."""

    def parse(value: Any) -> tuple[Any, ...]:
        values = value if isinstance(value, list | tuple) else [value]
        if not 1 <= len(values) <= most:
            raise ValueError(f"the list has {len(values)} entries; write 1 to {most}")
        items, faults = [], []
        for entry in values:
            try:
                items.append(item(entry))
            except ValueError as fault:
                faults.append(str(fault))
        if faults:
            raise ValueError(". ".join(faults))
        return tuple(items)

    return parse


def interval(item: Parser) -> Parser:
    def parse(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise ValueError(f"{shown(value)} is not a pair; write [least, most]")
        low, high = map(item, value)
        if low > high:
            raise ValueError(f"{shown(list(value))} runs backwards; write [{high:g}, {low:g}]")
        return low, high

    return parse


@dataclass(frozen=True, eq=False)
class Choice:
    """The parser of one of some words. Case and punctuation do not count."""

    options: Iterable[str]
    aliases: dict[str, str]

    def __call__(self, value: Any) -> str:
        names = {_loose(word): name for word, name in ({own: own for own in self.options} | self.aliases).items()}
        if isinstance(value, str) and _loose(value) in names:
            return names[_loose(value)]
        raise ValueError(f"{shown(value)} is not known; {suggestion(str(value), self.options)}")


def choice(options: Iterable[str], **aliases: str) -> Choice:
    return Choice(options, aliases)


def label(most: int) -> Parser:
    def parse(value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise ValueError(f"{shown(value)} is not text; put it in quotes")
        text = unicodedata.normalize("NFC", str(value)).strip()
        if not 1 <= len(text) <= most:
            raise ValueError(f"it has {len(text)} characters; write 1 to {most}")
        if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") or letter in "\ufffe\uffff" for letter in text):
            raise ValueError(f"{shown(value)} holds a line break or a control character; remove it")
        return text

    return parse


def paragraph(most: int) -> Parser:
    """Running text, whose line breaks count as spaces."""
    return lambda value: label(most)(" ".join(value.split()) if isinstance(value, str) and "\n" in value else value)


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{shown(value)} is not true or false; write one of them without quotes")
    return value


def _loose(word: str) -> str:
    return "".join(letter for letter in word.lower() if letter.isalnum())

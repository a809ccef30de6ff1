"""Wording and numbers in the reader's language."""

import tomllib
from dataclasses import dataclass, field
from typing import Any

from catalog.quantities import UNITS, WORDS, quantity
from catalog.resources import bundled
from catalog.text import Number, Text, render, subscripted

MISSING = "–"


@dataclass(frozen=True)
class Language:
    """Call it on a Text, a number or a list of them. A plain string is a user's own, and passes unchanged."""

    code: str = "en"
    wordings: dict[str, str] = field(default_factory=dict)
    point: str = "."
    minus: str = "-"

    @staticmethod
    def for_print(code: str) -> "Language":
        if code == "en":
            return Language(minus="−")
        path = bundled("templates") / "languages" / f"{code}.toml"
        return Language(code, tomllib.loads(path.read_text(encoding="utf-8")), ",", "−")

    def __call__(self, value: Any) -> str:
        return render(value, self._translate, self._digits)

    def _translate(self, wording: str) -> str:
        return self.wordings.get(wording, wording)

    def _digits(self, digits: str) -> str:
        return digits.replace(".", self.point).replace("-", self.minus)

    def value(self, key: str, value: Any) -> str:
        """Return a result's value without its unit."""
        if value is None:
            return MISSING
        if isinstance(value, bool):
            return self(Text("yes") if value else Text("no"))
        if isinstance(value, str):
            return self.worded(key, value)
        if isinstance(value, list):
            return self([self.value(key, each) for each in value])
        item = quantity(key)
        decimals = item.decimals_for(value * item.factor)
        if decimals is None:
            return self(round(value, 4))
        return self._digits(f"{value * item.factor:z.{decimals}f}")

    def worded(self, key: str, value: Any) -> Any:
        """Return a result that is one of our own words in this language, and any other as it is."""
        return self(WORDS[key][value]) if key in WORDS and value else value

    def amount(self, key: str, value: Any) -> str:
        """Return a result's value with its unit."""
        unit = self.unit(key)
        return self.value(key, value) + ("" if value is None or not unit else unit if unit == "°" else f" {unit}")

    def between(self, key: str, record: dict[str, Any]) -> str:
        """Return the limits `key_min` and `key_max`."""
        least, most = record[f"{key}_min"], record[f"{key}_max"]
        return MISSING if None in (least, most) else f"{self.value(key, least)} … {self.value(key, most)}"

    def fixed(self, value: float, decimals: int) -> str:
        return self(Number(value, decimals))

    def label(self, key: str) -> str:
        return self(quantity(key).label)

    def unit(self, key: str) -> str:
        return self(UNITS[quantity(key).unit])

    @staticmethod
    def symbol(key: str) -> str:
        return subscripted(quantity(key).symbol)

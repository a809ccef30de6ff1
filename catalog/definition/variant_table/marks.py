"""The marks that tell two like wheels or two steps apart, as in "Planet A", "Zr2", "large planet" and "Module B"."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.definition.table.units import without_unit
from catalog.definition.table.vocabulary import phrase
from catalog.definition.variant_table.headers import PLANET, SUN, WHEELS, key_of, meaning
from catalog.definition.variant_table.keys import SECOND_STEP_KEYS

SIZES = ("large", "lesser")
# Chinese and Russian books letter the rings b and e, and the steps c and d, or g and f.
_RANKS = {"1": 1, "fixed": 1, "2": 2, "output": 2, "3": 3, "c": 3, "g": 3, "4": 4, "d": 4, "f": 4, "5": 5, "e": 5}
_RANKS |= {"large": 1, "lesser": 2}  # beside a sun, the large step is the sun's
_SPELLINGS = {"a": "1", "а": "1", "i": "1", "b": "2", "б": "2", "ii": "2", "l": "large", "s": "lesser"}
_WORDS = {word: word for word in (*SIZES, "1", "2", "fixed", "output")} | {"moving": "output"}
_NUMBERS = ("3", "4", "5")  # marks which show that a table numbers its wheels through
_LETTER = "[A-Za-zА-я]"
_SIGNS = (
    re.compile(r"(?<!\d)[1-5](?![\d/])"),
    re.compile(rf"(?<![A-ZА-Я])(?:II?|[ABLSАБ])(?=[A-Z][a-z]|(?!{_LETTER}))"),
    re.compile(rf"(?<!{_LETTER})[a-glsаб](?!{_LETTER})"),
)
_OF_A_PLANE = {"module": "module", "diametral_pitch": "diametral_pitch", "face_width": "face_width"}
_OF_A_PLANE |= {"widthN": "face_width"}


class Marked(NamedTuple):
    """A header without its mark. `wheel` is 0 for a module or a width that names only the mark."""

    text: str
    mark: str
    key: str
    wheel: int


def rank(mark: str) -> float:
    """A wheel without a mark is the first beside a second one, and the second beside a first."""
    return _RANKS.get(mark, 1.5)


def readings(text: str) -> Iterator[tuple[str, str]]:
    """Yield a text without each of the signs and words that may be its mark, and that mark.

    >>> list(readings("Ring B")), list(readings("kleiner Planet"))
    ([('Ring', '2')], [('planet', 'lesser')])
    """
    for sign in (sign for signs in _SIGNS for sign in signs.finditer(text)):
        rest = re.sub(r"\(\s*\)", "", f"{text[: sign.start()].rstrip('_')} {text[sign.end() :]}")
        yield " ".join(rest.split()), _SPELLINGS.get(sign[0].lower(), sign[0].lower())
    words, unit = without_unit(text)
    tokens = phrase(words).tokens
    for token in tokens:
        for term in (term for term in token.terms if term in _WORDS):
            kept = " ".join(own for own in token.terms if own in WHEELS)
            yield " ".join(" ".join([*(kept if t is token else t.text for t in tokens), unit]).split()), _WORDS[term]


def wheel_in(text: str) -> int:
    """Return the kind of wheel that a header names, by a word or by an initial; 0 if it names none, or several."""
    found, named = meaning(without_unit(text)[0]), phrase(text).among(*WHEELS)
    if found and found.doubt == "plural":
        return 0
    return found.wheel if found and found.wheel else WHEELS[named[0]] if len(named) == 1 else 0


def marked(texts: Collection[str], roles: Collection[tuple[int, str]]) -> dict[str, Marked]:
    """Return the headers that bear a mark; none unless the table has two like wheels, or keys for two steps.

    `roles` has the kind and the role of each wheel that is headed with one, which tells it apart too.
    """
    found = {text: own for text in texts if (own := _marked(text))}
    found = {text: own for text, own in found.items() if not _is_a_symbol(text, own, found)}
    teeth = {(own.wheel, own.mark) for own in found.values() if own.key == f"z{own.wheel}"} | set(roles)
    teeth |= {(wheel_in(text), "") for text in texts if text not in found and _gives_teeth(text)}
    if len({wheel for wheel, _ in teeth}) < len(teeth - {(SUN, "4")}):
        are_numbered = any(mark in _NUMBERS for _, mark in teeth)
        return _without_odd_planes(_without_numbered_widths(found) if are_numbered else found)
    keys = set(map(key_of, texts))
    if not (keys & {"z5", "stepped"} or keys >= {"z3", "z4"}):
        return {}
    return _without_odd_planes(_without_numbered_widths({text: own for text, own in found.items() if not own.wheel}))


def _gives_teeth(text: str) -> bool:
    """A header "Np" may be a count, and the d of "Planet d" is a diameter rather than a unit."""
    said = meaning(text)
    is_a_count = said and said.doubt == "n" and said.wheel == PLANET
    return not is_a_count and (said.keys[0] if said else key_of(text)) == f"z{wheel_in(text)}"


@lru_cache(maxsize=4096)
def _marked(text: str) -> Marked | None:
    if len(text) > 80 or without_unit(text)[0] in SECOND_STEP_KEYS or re.match(r"M ?\d", text):  # M2 is a torque
        return None
    for rest, mark in readings(_as_a_planet(text)):
        bare = next((own for own, role in readings(rest) if role in ("fixed", "output")), rest)
        key, wheel = key_of(bare), wheel_in(bare)
        if wheel and (key[-1:].isdigit() or key.startswith(("material.z", "limits.")) or key in _OF_A_PLANE):
            return Marked(rest, mark, "z2" if key == "limits.satellite_teeth" else key, wheel)
        if key in _OF_A_PLANE and not wheel:
            return Marked(f"{_OF_A_PLANE[key]} {without_unit(rest)[1]}".strip(), mark, _OF_A_PLANE[key], 0)
    return None


def _as_a_planet(text: str) -> str:
    """One word may say "stepped planet"."""
    words, unit = without_unit(text)
    tokens = phrase(words).tokens
    if "stepped" not in phrase(words).core:
        return text
    own = ("planet" if "stepped" in token.terms else token.text for token in tokens if "planet" not in token.terms)
    return " ".join([*own, unit]).strip()


def _is_a_symbol(text: str, own: Marked, found: dict[str, Marked]) -> bool:
    """Whether a letter is the header's own: "Ring b" is a width, unless there is a ring A."""
    if not meaning(without_unit(text)[0]) or re.search(r"\d", text):
        return False
    before = {"2": ("1", "lesser"), "lesser": ("2", "large"), "d": ("c",)}.get(own.mark, ())
    if any(other.mark in before and (other.wheel, other.key) == (own.wheel, own.key) for other in found.values()):
        return False
    of_the_sun = any(other.wheel == SUN and other.mark == own.mark for other in found.values())
    are_numbered = any(other.mark in _NUMBERS and other.key.startswith("z") for other in found.values())
    return of_the_sun or are_numbered or not own.wheel or not re.search(r"\w B\b", text)


def _without_numbered_widths(found: dict[str, Marked]) -> dict[str, Marked]:
    """Where the wheels are numbered through, b2 is the width of wheel 2."""
    numbered = (text for text in found if re.fullmatch(r"\D*\d\D*", text))
    widths = {text for text in numbered if found[text].key == "face_width" and not found[text].wheel}
    return {text: own for text, own in found.items() if text not in widths}


def _without_odd_planes(found: dict[str, Marked]) -> dict[str, Marked]:
    """Two planes end at a second: beside b3, or alone, a b1 is the width of a wheel."""
    last = {own.key: rank(own.mark) for own in sorted(found.values(), key=lambda own: rank(own.mark)) if not own.wheel}
    return {text: own for text, own in found.items() if own.wheel or last[own.key] == 2}

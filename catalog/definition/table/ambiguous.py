"""Settles the headers that can mean two things, from the other headers and the values."""

from dataclasses import replace
from difflib import get_close_matches

from catalog.definition.series import SHARED_PARTS
from catalog.definition.table.grid import Cell
from catalog.definition.table.headers import Header, is_later_key
from catalog.definition.table.values import plain_number, wants_a_number
from catalog.definition.table.vocabulary import PLANET, SUN, folded
from catalog.settings import SPACINGS

_COUNTS = range(2, 9)
_CHOICES = {"spacing": SPACINGS, "shared": SHARED_PARTS}
_LETTERS = {"s": 1, "p": 2, "r": 3}


def settled(headers: dict[int, Header], texts: dict[int, str], cells: dict[int, list[Cell]]) -> dict[int, Header]:
    """Return the headers whose meaning is certain. The others are left unread."""
    headers = {position: header for position, header in headers.items() if not _is_wording(header, cells[position])}
    letters = {folded(text): position for position, text in texts.items()}
    if set(_LETTERS) <= set(letters) and not any("z1" in header.keys for header in headers.values()):
        headers = headers | {
            letters[letter]: Header(keys=(f"z{n}",), wheel=n, doubt="n", composed=True)
            for letter, n in _LETTERS.items()
        }
    numbers = {
        position: [plain_number(cell) for cell in cells[position]] for position in headers if headers[position].doubt
    }
    columns = _Columns(headers, numbers)
    # Those that can only be teeth come first, since the satellites' column is told from what they leave open.
    for position in sorted(numbers, key=lambda p: columns.turn(p)):
        header = headers[position]
        if key := columns.key(position, texts[position]):
            wheel = header.wheel * (not key.startswith("limits."))
            columns.certain[position] = replace(header, keys=(key,), wheel=wheel)
    return dict(sorted(columns.certain.items()))


def _is_wording(header: Header, cells: list[Cell]) -> bool:
    """Whether a column such as "Face" or "Spacing" holds only what its key cannot, and so holds notes."""
    key = header.keys[0]
    everyday = header.composed or (is_later_key(key) and not key.startswith(("bearing.", "lubrication.")))
    return everyday and bool(cells) and not any(_may_give(key, cell) for cell in cells)


def _may_give(key: str, cell: Cell) -> bool:
    if key in _CHOICES:
        return bool(get_close_matches(str(cell.value).lower(), _CHOICES[key]))
    is_words = isinstance(cell.value, str) and cell.value[:1].isalpha() and not any(map(str.isdigit, cell.value))
    return not (is_words and wants_a_number(key))


class _Columns:
    def __init__(self, headers: dict[int, Header], numbers: dict[int, list[float | None]]) -> None:
        self.headers, self.numbers = headers, numbers
        self.certain = {position: header for position, header in headers.items() if not header.doubt}

    def turn(self, position: int) -> tuple[int, bool]:
        header = self.headers[position]
        if header.doubt in ("dp", "limit", "pinion", "s"):
            return (3 if header.doubt == "dp" else 1), False
        return 2 * (header.keys[0] in ("z2", "satellites")), self.are_counts(position)

    def gives(self, key: str) -> bool:
        return any(key in header.keys for header in self.certain.values())

    def names(self, wheel: int) -> bool:
        return any(
            header.wheel == wheel and header.doubt not in ("pinion", "plural") for header in self.headers.values()
        )

    def are_counts(self, position: int) -> bool:
        return bool(self.numbers[position]) and all(number in _COUNTS for number in self.numbers[position])

    def key(self, position: int, text: str) -> str | None:
        header = self.headers[position]
        key = header.keys[0]
        match header.doubt:
            case "dp":  # the diametral pitch, or the satellite's diameter
                if text.startswith("DP") or header.unit.startswith("1/"):
                    return key
                if self.gives("d1") or self.gives("d3"):
                    return "d2"
                return None if self.gives("module") or "_" in text or header.unit else key
            case "ha":  # the helix angle, or the addendum
                return (
                    None if any(0 < (number or 0) < 3 for number in self.numbers[position]) or text.islower() else key
                )
            case "initial":  # "Br." and "Dr" are ordinary abbreviations too
                return key if self._has_company(position) else None
            case "limit":
                return self._limit_or_wheel(position, text)
            case "s":  # the sun, or the satellite
                if key[0] != "z" and not self._has_company(position):
                    return None
                if self.names(PLANET) or not self._numbered("z1"):
                    return key
                return None if self._numbered("z2") else key.replace("1", "2")
            case "pinion":  # whichever of the two has no other name
                if self.names(SUN) != self.names(PLANET):
                    return key if self.names(SUN) else key.replace("2", "1")
                return None
            case "n" | "bare" | "plural" if key in ("z2", "satellites"):
                return self._teeth_or_count(position)
            case "n":  # teeth, or a speed
                return key if self._fit_as_teeth() and not self.gives(key) else None
            case "bare":
                return None if self.gives(key) else key
        return None

    def _limit_or_wheel(self, position: int, text: str) -> str | None:
        """ "Satellite teeth" and "Ring shift" are limits of the search, but also words for a wheel's own figures."""
        header = self.headers[position]
        limit = header.keys[0]
        if limit == "limits.satellite_teeth":  # the limit is a pair
            return limit if None in self.numbers[position] or not self.numbers[position] else "z2"
        others = [other for p, other in self.headers.items() if p != position]
        if any(other.wheel and other.keys[0].startswith("x") for other in others):
            return f"x{header.wheel}"
        pinned = any(other.keys[0] == "z1" for other in others)
        return None if pinned and "_" not in text else limit

    def _has_company(self, position: int) -> bool:
        """Whether another header names a wheel in words or by its initial."""
        return any(p != position and header.wheel and header.doubt != "plural" for p, header in self.headers.items())

    def _numbered(self, key: str) -> bool:
        return any(key in header.keys and header.doubt != "s" for header in self.certain.values())

    def _column(self, key: str) -> list[float]:
        found = (p for p, header in self.headers.items() if header.keys == (key,) and header.doubt == "n")
        return [abs(number or 0) for number in self.numbers.get(next(found, -1), [])]

    def _fit_as_teeth(self) -> bool:
        """Whether Ns and Nr are both there, and are what a sun and its ring can have."""
        suns, rings = self._column("z1"), self._column("z3")
        return len(suns) == len(rings) > 0 and all(
            0 < sun < ring and (sun + ring).is_integer() for sun, ring in zip(suns, rings, strict=True)
        )

    def _teeth_or_count(self, position: int) -> str | None:
        header, counts = self.headers[position], self.are_counts(position)
        teeth_open = not self.gives("z2")
        if header.doubt == "plural":
            many = any((number or 0) > _COUNTS[-1] for number in self.numbers[position])
            return "z2" if many and teeth_open and self.gives("z1") else "satellites"
        if header.keys == ("z2",) and teeth_open:
            if header.doubt == "bare" and (self.gives("z1") or not counts):
                return "z2"
            if self._fit_as_teeth() and self.gives("z1") and (not counts or self._fills_the_ring(position)):
                return "z2"
        others = (other for p, other in self.headers.items() if p != position and other.doubt == "plural")
        return "satellites" if counts and not self.gives("satellites") and not self._any_counts(list(others)) else None

    def _any_counts(self, others: list[Header]) -> bool:
        return any(self.are_counts(p) for p, header in self.headers.items() if header in others)

    def _fills_the_ring(self, position: int) -> bool:
        rows = zip(self._column("z1"), self.numbers[position], self._column("z3"), strict=False)
        return all(abs(sun + 2 * (planet or 0) - ring) <= 2 for sun, planet, ring in rows)

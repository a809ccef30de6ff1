"""Settles the headers that can mean two things, from the other headers and the values."""

from typing import NamedTuple

from catalog.definition.table.ledger import Column, Ledger, Meaning
from catalog.definition.table.values import plain_number
from catalog.definition.table.vocabulary import folded
from catalog.definition.variant_table.headers import PLANET, SUN
from catalog.fields import shown

_COUNTS = range(2, 9)
_LETTERS = {"s": 1, "p": 2, "r": 3}


def settle_doubts(columns: list[Column], ledger: Ledger) -> None:
    """Leave each column with a meaning that is certain, or with none."""
    letters = {folded(column.head.text): column for column in columns}
    if set(_LETTERS) <= set(letters) and not any(column.key == "z1" for column in columns):
        for letter, wheel in _LETTERS.items():
            letters[letter].meaning = Meaning((f"z{wheel}",), wheel=wheel, doubt="n", composed=True)
    meanings = {column: column.meaning for column in columns if column.meaning}
    numbers = {column: list(map(plain_number, column.filled.values())) for column in meanings if meanings[column].doubt}
    certain = meanings.keys() - numbers.keys()
    for column in sorted(numbers, key=lambda column: _turn(meanings[column], numbers[column])):
        # The columns of another stage share no entry with it, and say nothing of it.
        peers = {c: own for c, own in meanings.items() if c is column or not c.cells.keys().isdisjoint(column.cells)}
        doubtful, key = meanings[column], _Peers(peers, numbers, certain & peers.keys()).key(column)
        column.meaning = doubtful._replace(keys=(key,), wheel=0 if "." in key else doubtful.wheel) if key else None
        certain |= {column} if key else set()
        is_renumbered = doubtful.wheel and key != "satellites" and any(other.marks for other in columns)
        if (
            key
            and column.filled
            and not is_renumbered
            and (doubtful.doubt in ("n", "pinion") or key != doubtful.keys[0])
        ):
            ledger.tell(None, f"{shown(column.header)} was read as {key}")


def _turn(meaning: Meaning, numbers: list[float | None]) -> tuple[int, bool]:
    """Those that can only be teeth come first, since the satellites' column is told from what they leave open."""
    if meaning.doubt in ("dp", "limit", "pinion", "s"):
        return (3 if meaning.doubt == "dp" else 1), False
    return 2 if meaning.keys[0] in ("z2", "satellites") else 0, _are_counts(numbers)


def _are_counts(numbers: list[float | None]) -> bool:
    return bool(numbers) and all(number in _COUNTS for number in numbers)


class _Peers(NamedTuple):
    """The columns beside a doubtful one: what their headers say, the numbers of the doubtful, and the settled ones."""

    meanings: dict[Column, Meaning]
    numbers: dict[Column, list[float | None]]
    certain: set[Column]

    def key(self, column: Column) -> str | None:
        meaning, text = self.meanings[column], column.head.text
        key, others = meaning.keys[0], [own for other, own in self.meanings.items() if other is not column]
        has_company = any(other.wheel and other.doubt != "plural" for other in others)
        has_twins = any(other.marks and own.wheel for other, own in self.meanings.items())
        match meaning.doubt:
            case "n" | "bare" | "s" if has_twins and meaning.wheel and not _are_counts(self.numbers[column]):
                return key
            case "limit" if has_twins and "_" not in text and key != "limits.satellite_teeth":
                return f"x{meaning.wheel}"
            case "dp" if text.startswith("DP") or meaning.unit.startswith("1/"):  # the diametral pitch
                return key
            case "dp" if self._gives("d1") or self._gives("d3"):  # or the satellite's diameter
                return "d2"
            case "dp":
                return None if self._gives("module") or "_" in text or meaning.unit else key
            case "ha":  # the helix angle, or the addendum
                return None if text.islower() or any(0 < (number or 0) < 3 for number in self.numbers[column]) else key
            case "initial":  # "Br." and "Dr" are ordinary abbreviations too
                return key if has_company else None
            case "limit" if key == "limits.satellite_teeth":  # a limit of the search is a pair
                return key if None in self.numbers[column] or not self.numbers[column] else "z2"
            case "limit" if any(other.wheel and other.keys[0].startswith("x") for other in others):  # "Ring shift"
                return f"x{meaning.wheel}"
            case "limit":
                return None if "_" not in text and any(other.keys[0] == "z1" for other in others) else key
            case "s" if key[0] == "z" or has_company:  # the sun, or the satellite
                if self._names(PLANET) or not self._gives("z1", but="s"):
                    return key
                return None if self._gives("z2", but="s") else key.replace("1", "2")
            case "pinion" if self._names(SUN) != self._names(PLANET):  # whichever of the two has no other name
                return key if self._names(SUN) else key.replace("2", "1")
            case "bare" if any(other.header == column.header for other in self.certain):  # a second "Ring" is refused
                return key
            case "n" | "bare" | "plural" if key in ("z2", "satellites"):
                return self._teeth_or_count(column)
            case "n" | "bare" if meaning.doubt == "bare" or self._fit_as_teeth():  # "Ns" may be a speed
                return None if self._gives(key) else key
        return None

    def _gives(self, key: str, but: str = "-") -> bool:
        return any(c.meaning and key in c.meaning.keys and c.meaning.doubt != but for c in self.certain)

    def _names(self, wheel: int) -> bool:
        return any(own.wheel == wheel and own.doubt not in ("pinion", "plural") for own in self.meanings.values())

    def _under_n(self, key: str) -> list[float]:
        found = (column for column, own in self.meanings.items() if own.keys == (key,) and own.doubt == "n")
        return [abs(number or 0) for number in next((self.numbers[column] for column in found), [])]

    def _fit_as_teeth(self) -> bool:
        """Whether Ns and Nr are both there, and are what a sun and its ring can have."""
        suns, rings = self._under_n("z1"), self._under_n("z3")
        return len(suns) == len(rings) > 0 and all(
            0 < sun < ring and (sun + ring).is_integer() for sun, ring in zip(suns, rings, strict=True)
        )

    def _teeth_or_count(self, column: Column) -> str | None:
        meaning, numbers = self.meanings[column], self.numbers[column]
        counts = _are_counts(numbers)
        if meaning.doubt == "plural":
            many = any((number or 0) > _COUNTS[-1] for number in numbers)
            return "z2" if many and self._gives("z1") and not self._gives("z2") else "satellites"
        if meaning.keys == ("z2",) and not self._gives("z2"):
            if meaning.doubt == "bare" and (self._gives("z1") or not counts):
                return "z2"
            rows = zip(self._under_n("z1"), numbers, self._under_n("z3"), strict=False)
            fills_the_ring = all(abs(sun + 2 * (planet or 0) - ring) <= 2 for sun, planet, ring in rows)
            if self._fit_as_teeth() and self._gives("z1") and (not counts or fills_the_ring):
                return "z2"
        counted = any(own.doubt == "plural" and _are_counts(self.numbers[c]) for c, own in self.meanings.items())
        return "satellites" if counts and not (counted or self._gives("satellites")) else None

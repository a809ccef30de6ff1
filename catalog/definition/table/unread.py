"""Whether what a table holds beside the columns that we read may define the gears."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import permutations

from catalog.definition.table.grid import Cell
from catalog.definition.table.values import is_no, plain_number
from catalog.definition.table.vocabulary import member_named, words_of
from catalog.fields import shown

REMEDY = 'if it is only a note, put "note:" before its header'
STEPPED = "stepped planets are not supported: a satellite is one wheel, with one number of teeth"
TWO_RINGS = "a train with two rings is not supported; if these are two stages, give each a row of its own"
_HERRINGBONE = "herringbone (double-helical) teeth are not supported; one half can be entered as a helical train"

# The patterns see folded words with spaces between them.
_NOTE = re.compile(
    r"\b(?:not(?:es?|iz\w*|at\w+)|remarks?|comments?|uwag[ai]|\w*merkung\w*|komm?entar\w*|description|opis)\b"
)
_HARMLESS = re.compile(
    r"price|cost|stock|preis|kosten|lager|cena|koszt|magazyn|suppl|vendor|liefer|dostaw|order|bestell|artikel|\bsku\b"
    r"|\b(?:part|item|drawing|id|code|date|nr)\b|weight|gewicht|\bmass?[ae]?\b|waga|inertia|stiffness|speed|rpm|drehzahl"
    r"|predkosc|torque|moment|power|housing|gehause|obudow|korpus|shaft|welle|\bwal|bore|bohrung|otwor|bearing|lozysk"
    r"|motor|flange|bolt|screw|\bkey|\bpins?\b|overall|packag|\bbox|mount|toleran|error|deviation|check|temp|young|elastic"
    r"|phas|position|spacing|backlash|hardness|harte|twardosc"
)
_PLANET, _RING = r"(?:planet\w*?|satell?it\w*?|[zn] ?p)", r"(?:ring|annulus|hohlrad|wieniec|[zn] ?[rh])"
_GEAR = r"(?: ?(?:gear|teeth|rad|z))*"
_SIZES = r"(?:big|large|small|second|2nd|gross\w*|klein\w*|duz\w+|mal\w+)"
_UNSUPPORTED = (
    (
        re.compile(r"herring ?bone|double ?helical|chevron|pfeil(?:verz|rad)|doppel ?schrag|daszkow|strzalkow"),
        _HERRINGBONE,
    ),
    (re.compile(r"\bstepped\b(?! tip)|compound planet|stufenplanet|satelit\w* (?:dwuwienc|stopniow|podwojn)"), STEPPED),
    (re.compile(r"wolfrom|(?:two|split|dual|double) rings?\b|zwei hohlrader|dwa wience|^3 ?k$"), TWO_RINGS),
)
_SECOND_WHEEL = (
    (re.compile(rf"(?:teeth |z )?(?:{_SIZES} {_PLANET}|{_PLANET}{_GEAR} ?(?:[1ab]|{_SIZES})){_GEAR}"), STEPPED),
    (
        re.compile(rf"(?:teeth |z )?(?:(?:{_SIZES}|output|moving) {_RING}|{_RING}{_GEAR} ?(?:[2b]|out)){_GEAR}"),
        TWO_RINGS,
    ),
)
_WHEEL = r"\bsuns?\b|sonne|slon[ec]|planet|satell?it|\brings?\b|annul|hohlrad|wien(?:iec|c)|pinion|ritzel"
_SHIFTS = ("x1", "x2", "x3", "x4")
_WIDTHS = ("face_width", "width1", "width2", "width3", "width4")
_PRESSURE_ANGLE = ("rack.pressure_angle",)
_PITCH = r"pitch(?! (?:dia|circ|rad|line|d\b|r\b))"
# What a header hints at, and the keys of which one leaves it nothing to define. The first that fits counts.
_TOPICS = (
    (r"shift|verschieb|korek|przesun|correction|modification|^x ?\w{0,2}$|^(?:sum |σ ?)x", _SHIFTS),
    (r"press\w* ang|eingriff|przypor|\bpa\b|^(?:alpha|alfa|phi|φ)", _PRESSURE_ANGLE),
    (r"heli[xc]|spiral|schrag|pochyl|skosn|^(?:beta|psi|ψ)", ("rack.helix_angle",)),
    (r"\bang(?:le|ulo|olo)\b|winkel|\bkat \w", _PRESSURE_ANGLE),
    (rf"modul|{_PITCH}|teilung|podzialka|^(?:m ?t|cp|p ?d|d ?p)\b", ("module", "diametral_pitch")),
    (r"width|breite|szerok|^(?:gear )?thickness|^b ?\w$", _WIDTHS),
    (r"distance|abstand|odleglosc|rozstaw|orbit|carrier.* rad", ("center_distance",)),
    (r"addendum|kopfhohe|^h ?a ?p?$", ("rack.addendum", "d_a1", "d_a2")),
    (r"dedendum|fusshohe|^h ?f ?p?$", ("rack.dedendum", "d_f1", "d_f2")),
    (r"\btip (?:circle )?dia|kopfkreis|wierzchol", ("d_a1", "d_a2", "d_a3", "d_a4")),
    (rf"teeth|tooth|zahn|zeb[oy]|{_WHEEL}|^z ?\w?\d?\b|^[nt] ?[sp]$", ("z1", "z2", "z3", "z4")),
)
# These define the teeth, and no default can stand in for them.
_DEFINING = {
    "module": "the module",
    "z1": "the teeth",
    "x1": "a profile shift",
    "center_distance": "the center distance",
}
_MOST_SHIFT = 3
_SUPPLIES = (
    (re.compile(rf"(?:{_PLANET} )?(?:bearings?|lozysk\w*)"), ("bearing.bore", "bearing.table")),
    (re.compile(r"(?:oil|lubricant|ol|olej)(?: grade| type| viscosity)?"), ("duty.viscosity", "lubrication.oil")),
)
_MATERIAL = re.compile(
    r"^(?:mat|tworzywo)$|^(?=.*(?:materia|werkstoff))(?=.*(?:gear|tooth|teeth|wheel|zahn|print|type|grade|name))"
)
_ROLES = (  # with the member that has the role unless the table says otherwise
    (re.compile(r"output|driven|abtrieb|wyjsci"), "carrier"),
    (re.compile(r"input|driv|antrieb|wejsci"), "sun"),
    (re.compile(r"fixed|stationary|held|ground|locked|fest|nieruchom"), "ring"),
)
_HELICAL = re.compile(r"(?:single )?helical(?: gears?| teeth)?|schrag\w*|skosne|srubowe")
_INCH_COLUMN = re.compile(r"(?:length )?(?:units?|einheit\w*|jednostk\w+) (?:in|inch\w*|imperial|zoll|cale?)")


@lru_cache(maxsize=4096)
def _spaced(text: str) -> str:
    return " ".join(words_of(text[:200]))


def is_note(header: str) -> bool:
    return bool(_NOTE.search(_spaced(header)))


def is_harmless(header: str) -> bool:
    return is_note(header) or bool(_HARMLESS.search(_spaced(header)))


def unsupported(text: str) -> str | None:
    """Return why we cannot build what some words name."""
    words = _spaced(text)
    return next((reason for pattern, reason in _UNSUPPORTED if pattern.search(words)), None)


def second_wheel(header: str) -> str | None:
    """Return why we cannot build a train that has the wheel of this header."""
    words = _spaced(header)
    return next((reason for pattern, reason in _SECOND_WHEEL if pattern.fullmatch(words)), None)


def objection(header: str, cell: Cell, given: Collection[str]) -> str | None:
    """Return why a row with the keys `given` is refused for this unread cell: it may define the teeth or the drive."""
    if is_note(header) or is_no(cell):
        return None
    words, value = _spaced(header), _spaced(str(cell.value))
    numeric = any(map(str.isdigit, value))
    if reason := unsupported(header) or (numeric and second_wheel(header)):
        return None if value == "0" else f"{shown(header)}: {reason}"
    if _HARMLESS.search(words):
        return None
    if reason := unsupported(str(cell.value)):
        return f"{shown(header)} is {shown(cell.value)}, but {reason}"
    if _INCH_COLUMN.fullmatch(f"{words} {value}"):
        return f'{shown(header)} is not read; put the unit in the header of each length, as "a [in]", and remove it'
    if (_HELICAL.fullmatch(value) or _HELICAL.fullmatch(words)) and value != "0" and "rack.helix_angle" not in given:
        return f"{shown(header)} says that the teeth are helical; add a column helix_angle, or {REMEDY}"
    usual = next((member for pattern, member in _ROLES if pattern.search(words)), None)
    if usual and member_named(str(cell.value)) not in (None, usual) and not ("input" in given or "fixed" in given):
        return f"{shown(header)} is not understood, but may give the drive; add columns input and fixed, or {REMEDY}"
    key = _open_key(words, given) if numeric else None
    # A "Modification" may hold a year, or "rev 2".
    if key == "x1" and (abs(plain_number(cell) or 0) > _MOST_SHIFT or re.match(r"rev|v ?\d|ver|issue|index", value)):
        return None
    if key in _DEFINING:
        return (
            f"{shown(header)} is not understood, but may give {_DEFINING[key]}, which would else be chosen for you; "
            f"head it with a key such as {key}, or {REMEDY}"
        )
    return None


def defaulted_key(header: str, cell: Cell, given: Collection[str]) -> str | None:
    """Return the key that an unread cell may give, where a row with the keys `given` takes a default for it."""
    words = _spaced(header)
    if is_note(header) or is_no(cell):
        return None
    for pattern, keys in _SUPPLIES:
        if pattern.fullmatch(words):
            return None if any(key.startswith(keys) for key in given) else keys[0]
    if _HARMLESS.search(words):
        return None
    if _MATERIAL.search(words):
        return None if any(key.startswith("material.") for key in given) else "material.steel"
    return _open_key(words, given) if any(map(str.isdigit, str(cell.value))) else None


def _open_key(words: str, given: Collection[str]) -> str | None:
    """Return the key of what a header hints at, unless the row has that from another column."""
    keys = next((keys for pattern, keys in _TOPICS if re.search(pattern, words)), None)
    return None if keys is None or any(key in given for key in keys) else keys[0]


def tooth_sets(columns: dict[int, list[Cell]]) -> Iterator[tuple[int, ...]]:
    """Yield the columns that are a sun's, a planet's and a ring's teeth in every row, under headers in any language."""
    counts = {position: [plain_number(cell) or 0.0 for cell in cells] for position, cells in columns.items()}
    counts = {p: values for p, values in counts.items() if values and all(abs(z) >= 5 and z % 1 == 0 for z in values)}
    for trio in permutations(list(counts)[:12], 3):
        suns, planets, rings = (counts[position] for position in trio)
        if len(suns) == len(planets) == len(rings) and all(
            abs(sun + 2 * planet - abs(ring)) <= 2 for sun, planet, ring in zip(suns, planets, rings, strict=True)
        ):
            yield trio

"""An unread column is refused if it may define the gears, and warned of if it may stand for a default."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

from catalog.definition.series import Unread
from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Ledger
from catalog.definition.table.units import without_unit
from catalog.definition.table.values import plain_number
from catalog.definition.table.vocabulary import folded, phrase, symbols
from catalog.definition.variant_table.drive import DIFFERENTIAL, members_in
from catalog.definition.variant_table.drive_hints import is_hinted_at
from catalog.definition.variant_table.headers import WHEELS
from catalog.fields import shown
from catalog.settings.drive import ROLES

STEPPED = 'a stepped planet needs the teeth of each step apart, headed "Planet A" and "Planet B"'
TWO_RINGS = (
    'a train with two rings needs the teeth of each apart, headed "Fixed ring" and "Output ring"; if these are two '
    "stages, give each a row of its own"
)
OWN_KEYS = "numbered as in docs/compound.md"
COMPOUND = {
    "stepped": 'the table has no stepped planets; head the steps "Planet A" and "Planet B", or add a column stepped',
    "two_rings": 'the table has no two rings; head them "Fixed ring" and "Output ring", or add a column family',
}
_DOUBLE = "double satellites, as in a double-pinion train, are not supported: each satellite meshes with sun and ring"
_HERRINGBONE = "herringbone (double-helical) teeth are not supported; one half can be entered as a helical train"
_UNSUPPORTED = {
    "herringbone": _HERRINGBONE, "differential": DIFFERENTIAL,
    "cycloid": "cycloidal teeth are not supported; all wheels are involute",
    "double helix": _HERRINGBONE, "double planet": _DOUBLE, "double pinion": _DOUBLE,
}  # fmt: skip
_OF_OTHER_PARTS = {"other", "shaft", "bore", "bearing", "motor", "note", "hardness", "torque", "speed", "material"}
_OF_OTHER_PARTS |= {"power"}
_BESIDE_A_DEFAULT = {*WHEELS, "input", "role", "teeth", "working", "rating"}
_MOST_SHIFT = 3


def unsupported(text: str) -> str | None:
    """Return why we cannot build what some words name."""
    return next((reason for words, reason in _UNSUPPORTED.items() if words in _named(text)), None)


def compound_terms(text: str) -> set[str]:
    """Return those of `COMPOUND` that some words say of a train."""
    return {"two_rings" if words == "double ring" else words for words in _named(text)} & COMPOUND.keys()


def _named(text: str) -> set[str]:
    terms = [term for token in phrase(text).affirmed.tokens for term in token.terms or ("",)]
    return {*terms, *(f"{one} {two}" for pair in pairwise(terms) for one, two in (pair, pair[::-1]))}


def second_wheel(header: str) -> str | None:
    """Return what a header such as "Large planet" or "Zr2" lacks, if it was not read as one of two."""
    words, telling = phrase(header), {"large", "lesser", "moving", "2"}
    for wheel, symbol, marks, reason in (
        ("planet", "[zn]p", "[1ab]", STEPPED),
        ("ring", "[zn][rh]", "[2b]", TWO_RINGS),
    ):
        pattern = ("z?" if wheel in words.core else symbol) + ("" if words.core & telling else marks)
        if words.core <= {wheel, "teeth", "count", *telling} and re.fullmatch(pattern, words.rest):
            return reason
    return None


class Known(NamedTuple):
    """What a row has without its unread cells."""

    keys: frozenset[str]
    compound: frozenset[str]  # the terms of `COMPOUND` that are true of it
    open_steps: tuple[tuple[str, str], ...]  # the first key of a hint, and a key of that kind which some step lacks


def judged(column: Column, cell: Cell, known: Known, ledger: Ledger) -> Unread | None:
    """Refuse an unread cell, or return the warning for it."""
    if column.is_note or column.remark or cell.text.lower() == "no" or phrase(cell.text).is_only("none"):
        return None
    head, (keys, defines) = column.head, _left_open(*_hint(column, cell), known)
    reason = None if column.stated else _not_covered(head, cell, known)
    if keys and defines and not (reason or column.stated):
        option = ledger.option(head, keys[0].rstrip("1") if column.wheel else keys[0])
        reason = (
            f"it is not understood, but may give {defines}; add a column {keys[0]}, or if this is one, pass {option}"
        )
    if reason:
        as_a_note = f'if it is only a note, pass {ledger.option(head, "note")} or put "note:" before it'
        ledger.refuse(head, f"{shown(head.original)}: {reason}; {as_a_note}")
    if reason or not keys:
        return None
    column.warning = keys[0]
    if column.stated:
        return Unread(head.text[:80], keys[0], head.place, ledger.option(head, "note"), is_remark=True)
    offered = keys if keys[0] in (*ROLES, "duty.input_torque") else keys[:1]  # the header does not say which it is
    return Unread(head.original[:80], keys[0], head.place, " or ".join(ledger.option(head, key) for key in offered))


def _not_covered(head: Cell, cell: Cell, known: Known) -> str | None:
    """Return why the row is not the train that an unread cell names with its header."""

    def denied(text: str) -> str | None:
        return unsupported(text) or next(
            (COMPOUND[term] for term in sorted(compound_terms(text) - known.compound)), None
        )

    value = phrase(cell.text)
    of_the_header = denied(head.text) or (second_wheel(head.text) if any(map(str.isdigit, cell.text)) else None)
    if of_the_header and cell.text != "0":
        return of_the_header
    is_a_remark = value.understood or "differential" in value.core  # and so heeded as one
    return None if is_a_remark or "other" in phrase(head.text).core else denied(cell.text)


def _left_open(keys: list[str], defines: str, known: Known) -> tuple[list[str], str]:
    """Return a hint as far as a row needs it. Any of its keys settles it, but a drive needs two members."""
    given = known.keys
    if not keys or keys[0] not in ROLES:
        of_a_step = [lacking for first, lacking in known.open_steps if first in keys[:1]]
        return of_a_step if any(key in given for key in keys) else keys, defines
    lacking = [role for role in dict.fromkeys((*keys, *ROLES)) if role not in given]
    return lacking if len(lacking) > 1 else [], defines if len(lacking) == len(ROLES) else ""


def _hint(column: Column, cell: Cell) -> tuple[list[str], str]:
    """Return the keys of which an unread cell may give one, and what it would define beyond a default."""
    words, value = phrase(without_unit(column.head.text)[0].partition("[")[0]), phrase(cell.text)
    if cell.text == "0" and "speed" in words.core and {"sun", "carrier"} & set(members_in(words) or [column.wheel]):
        return ["fixed"], "the drive"  # a member at rest
    if column.may_give:
        alike = (keys for keys in symbols("supplies") if keys.split()[0] == column.may_give)
        return next(alike, column.may_give).split(), ""
    for keys, own in symbols("supplies").items():
        is_named = any(terms <= words.core <= terms | _BESIDE_A_DEFAULT for terms in own.sets)
        if is_named or re.fullmatch(own.pattern, folded(column.head.text)):
            return keys.split(), ""
    if words.core & _OF_OTHER_PARTS:
        return [], ""
    if words.is_only("helix") and plain_number(cell) is None:
        return ["rack.helix_angle"], "helical teeth"
    if (words.core & set(ROLES) or words.is_only("ground")) and members_in(value):
        return [*words.among(*ROLES), "fixed"], "the drive"
    if words.is_only("stage"):
        return ["stages", "stage"], ""
    if not any(map(str.isdigit, cell.text)) or re.match(r"(?i)rev|v ?\d|ver|issue|index", cell.text):
        said = phrase(f"{column.wheel} {column.head.text} {cell.text}") if words.understood else value
        return ["fixed"] if value.is_only("sun", "ring", "carrier") or is_hinted_at(said) else [], ""
    if "ratio" in words.core and is_hinted_at(words):  # "Ratio sun to ring"
        return ["fixed"], ""
    for keys, own in symbols("hints").items():
        if any(terms <= words.terms for terms in own.sets) or re.fullmatch(own.pattern, words.rest):
            is_a_year = keys.startswith("x") and abs(plain_number(cell) or 0) > _MOST_SHIFT  # under "Modification"
            return keys.split(), "" if is_a_year else own.defines
    return [], ""


def tooth_sets(columns: Collection[Column]) -> Iterator[tuple[Column, ...]]:
    """Yield the columns that are a sun's, a planet's and a ring's teeth in every row, under headers in any language."""
    gears = (
        column
        for column in columns
        if not (column.stated or column.wheel or phrase(column.header).core & _OF_OTHER_PARTS)
    )
    counts = {column: [plain_number(cell) or 0.0 for cell in column.filled.values()] for column in gears}
    counts = {c: values for c, values in counts.items() if all(abs(z) >= 5 and z % 1 == 0 for z in values)}
    for trio in permutations(list(counts)[:12], 3):
        rows = zip(*(counts[column] for column in trio), strict=False)
        if all(abs(sun + 2 * planet - abs(ring)) <= 2 for sun, planet, ring in rows):
            yield trio

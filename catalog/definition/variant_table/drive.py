"""Which member drives, stands still or is driven, as a header, a cell or a title says it."""

import re
from contextlib import suppress

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Ledger
from catalog.definition.table.values import is_figure
from catalog.definition.table.vocabulary import MEMBERS, Phrase, phrase
from catalog.fields import shown
from catalog.settings.drive import ROLES

DIFFERENTIAL = "a differential is not covered: one member must stand still, and one alone be driven"
_HELD_IN = {"star": "carrier", "solar": "sun"}  # the fixed member of a train that is called so
DRIVE_TERMS = {*MEMBERS, *ROLES, *_HELD_IN, "motor", "shaft", "role", "internal", "2"}
_ARROW = re.compile("→|->|=>")
_MARKS = ("x", "✓", "✔", "•", "+", "1")


def members_in(words: Phrase) -> list[str]:
    """Return our words for the members. Beside another, or as in "planetary gearbox", a planet is none."""
    named = words.among(*MEMBERS)
    if len(named) > 1 and len(named) > len(words.among(*ROLES)):
        named = [member for member in named if member != "planet"]
    seconds = {"sun": "4", "ring": "5"}
    seconds = {own: f"second {own}" for own, number in seconds.items() if "2" in words.core or words.rest == number}
    return [({"planet": "satellite"} | seconds).get(member, member) for member in named]


def is_about_the_drive(words: Phrase) -> bool:
    numbers = ("", "1", "4", *(("3", "5") if "ring" in words.core else ()))
    return words.understood and words.core <= DRIVE_TERMS and words.rest in numbers


def roles_in(text: str) -> dict[str, str]:
    """Return the members by role, from a text that says nothing else.

    >>> roles_in("Ring fixed, input at the sun"), roles_in("Star gearbox"), roles_in("Fixed with six screws")
    ({'fixed': 'ring', 'input': 'sun'}, {'fixed': 'carrier'}, {})
    """
    found: dict[str, str] = {}
    for words in (phrase(re.sub(r"(?i)(?<=\w) in$", " input", part)) for part in re.split("[,;] ?| / ", text)):
        if not is_about_the_drive(words) or holds_the_planets(words):
            return {}
        roles, members = words.among(*ROLES), members_in(words)
        if len(members) == 2 and not roles and _ARROW.search(text):
            roles = ["input", "output"]
        if len(roles) == len(members) and not (members == ["satellite"] and "gear" in words.terms):
            found |= dict(zip(roles, members, strict=True))
        for kind in words.among(*_HELD_IN):
            found["fixed"] = _HELD_IN[kind]
    return found


def names_the_planets(words: Phrase) -> bool:
    """Return whether words name those wheels, and not just a planetary gearbox."""
    return any("planet" in token.terms and "gear" not in token.terms for token in words.tokens)


def holds_the_planets(words: Phrase) -> bool:
    """Return whether words say something like "planets held by the carrier"."""
    return names_the_planets(words) and "fixed" in words.core and "satellite" not in members_in(words)


def drive_of(column: Column, cell: Cell) -> dict[str, str] | None:
    """Return the members by role that a cell gives with its header; None if the two speak of something else."""
    head, text = (re.sub("(?i)^in$", "input", own.text) for own in (column.head, cell))
    header, value = phrase(f"{head} {column.wheel}"), phrase(text)
    if found := roles_in(cell.text):
        return found
    if not (is_about_the_drive(header) and header.core):
        return None
    roles, members, named = header.among(*ROLES), members_in(header), members_in(value)
    is_at_rest = "housing" in value.core or value.is_only("ground")
    if is_at_rest and len(members) == 1 and "role" in header.core:  # "Connected to"
        return {"fixed": members[0]}
    if value.terms == {"planet", "gear"} or (members and not roles and value.rest):  # "planetary"; "drum"
        return {}
    if value.is_only("none") or value.is_only("count") or cell.is_blank or cell.text == "0":  # "no" is also "No."
        if roles == ["fixed"] and not members and value.core:
            raise ValueError(f"it is {shown(cell.value)}, but {DIFFERENTIAL}")
        return {}
    if named and is_about_the_drive(value):
        if len(named) > len(roles) == 1:
            raise ValueError(f"it is {shown(cell.value)}, but {DIFFERENTIAL}")
        return dict(zip(roles, named, strict=True)) if len(roles) == len(named) else None
    is_marked = value.is_only("yes") or cell.text.lower() in _MARKS
    roles = roles if is_marked else value.among(*ROLES) if is_about_the_drive(value) else []
    return {roles[0]: members[0]} if len(roles) == len(members) == 1 else None


def gives_the_drive(column: Column) -> bool:
    words = {cell.shape: cell for cell in column.cells.values() if not is_figure(cell)}
    try:
        return any(drive_of(column, cell) for cell in words.values())
    except ValueError:  # a differential, which is refused when the column is read
        return True


def refuse_driven_alone(columns: list[Column], ledger: Ledger) -> None:
    """Without a driving member beside it, a driven sun or ring may be the input or the output."""
    drives = {}
    for column in columns:
        for cell in {cell.value: cell for cell in column.filled.values()}.values():
            with suppress(ValueError):  # it is refused when the column is read
                drives[column.head, cell] = drive_of(column, cell) or {}
    if any("input" in drive for drive in drives.values()):
        return
    for head, cell in (cells for cells, drive in drives.items() if drive.get("output", "carrier") != "carrier"):
        doubt = "may mean the input or the output; write one of these words in its place"
        if "passive" in phrase(cell.original).terms:
            ledger.refuse(cell, f'"driven" {doubt}')
        elif "passive" in phrase(head.text).terms:
            options = " or ".join(ledger.option(head, role) for role in ("input", "output"))
            ledger.refuse(head, f'"driven" {doubt}, or pass {options}')

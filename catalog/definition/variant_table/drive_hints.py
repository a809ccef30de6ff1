"""Words that may give another drive than the usual one, though they do not plainly state it."""

from dataclasses import replace
from itertools import pairwise

from catalog.definition.table.ledger import Column, Meaning
from catalog.definition.table.vocabulary import Phrase, phrase, without_stage
from catalog.definition.variant_table.drive import (
    DRIVE_TERMS,
    holds_the_planets,
    is_about_the_drive,
    members_in,
    names_the_planets,
    roles_in,
)
from catalog.settings.drive import ROLES

USUAL = {"input": "sun", "fixed": "ring", "output": "carrier"}
_CENTRAL = tuple(USUAL.values())
_AROUND_A_DRIVE = {*DRIVE_TERMS, "attached", "other_drive", "ground", "none", "static", "ratio", "direction", "housing"}


def is_hinted_at(words: Phrase) -> bool:
    """Return whether words name an unusual drive, or a central member and no quantity or part of it."""
    members, roles, core = words.among(*_CENTRAL), words.among(*ROLES), words.core
    if core & {"star", "solar"} or (members and "passive" in words.terms):
        return True
    if "other_drive" in core or (roles and "none" not in core):
        return is_unusual(words) or len(members) > len(roles)
    is_a_mesh = names_the_planets(words) and "carrier" not in members
    if not members or is_a_mesh or _names_a_part(words) or _names_a_quantity(words):
        return False
    return not words.understood or "ground" in core or len(members) == 2


def is_unusual(words: Phrase) -> bool:
    """Return whether words name a role, and members among which is not the usual one for it."""
    members = set(members_in(words)) - {"satellite"}
    return "other_drive" in words.core or bool(members and any(USUAL[role] not in members for role in _roles(words)))


def has_two_inputs(words: Phrase) -> bool:
    """Return whether words say "sun and ring input", and not "the sun drives the carrier"."""
    order = words.among(*_CENTRAL, "input")
    return is_about_the_drive(words) and _roles(words) == {"input"} and len(order) > 2 and order[1] != "input"


def has_an_everyday_sense(words: Phrase) -> bool:
    """Return whether words may say nothing of the drive: a solar drive turns panels, and a sun is fixed on a shaft."""
    core = words.core
    is_a_use = "solar" in core and "role" not in core
    is_on_a_shaft = "attached" in core and core & {"shaft", "input", "output"}
    is_about_a_quantity = _names_a_quantity(words) and not _gives_a_member_a_role(words)
    return bool(is_a_use or is_on_a_shaft or is_about_a_quantity or _names_a_part(words) or holds_the_planets(words))


def drive_in_labels(labels: Column) -> Column | None:
    """Return a column for the drive, if names or stages speak of an unusual one, as "Stage 2 (carrier fixed)" does."""
    cells = {entry: cell.reworded(without_stage(cell.text)[0]) for entry, cell in labels.filled.items()}
    if any(is_unusual(phrase(cell.text)) and roles_in(cell.text) for cell in cells.values()):
        return replace(labels, cells=cells, meaning=Meaning(("drive",), composed=True))
    for cell in labels.filled.values() if labels.key == "stage" else ():
        if without_stage(cell.text)[1] == 1 and "slow" in phrase(cell.text).core:  # so the gearbox may raise the speed
            return Column([cell], dict.fromkeys(labels.cells, cell), stated=True, may_give="input")
    return None


def _names_a_part(words: Phrase) -> bool:
    """A member may well be fixed to the housing, so that does not count."""
    return "other" in words.core and "housing" not in words.core


def _names_a_quantity(words: Phrase) -> bool:
    return bool(words.core - _AROUND_A_DRIVE - {"other"})


def _gives_a_member_a_role(words: Phrase) -> bool:
    """Whether the two stand side by side, as in "tooth counts with the carrier fixed"."""
    tokens = (set(token.terms) for token in words.tokens if token.terms != ("small",))
    return any((one | two) & set(ROLES) and (one | two) & set(_CENTRAL) for one, two in pairwise(tokens))


def _roles(words: Phrase) -> set[str]:
    """Return the roles that are named as such; a motor alone names none."""
    return {term for token in words.tokens if "motor" not in token.terms for term in token.terms} & USUAL.keys()

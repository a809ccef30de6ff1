"""What a title, a footer or a note says of the train. It is applied or refused where we understand it.

Where we only see that it speaks of something that has a default, the variants get a warning, as for an unread column.
So a word that the vocabulary lacks costs a needless warning, and not a wrong gearbox.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from catalog.definition.table.ledger import Clause, Column, Ledger, Table
from catalog.definition.table.units import factor, units_in
from catalog.definition.table.vocabulary import Phrase, numeral, phrase, symbols, without_stage
from catalog.definition.variant_table.drive import DIFFERENTIAL, members_in, roles_in
from catalog.definition.variant_table.drive_hints import (
    USUAL,
    has_an_everyday_sense,
    has_two_inputs,
    is_hinted_at,
    is_unusual,
)
from catalog.definition.variant_table.keys import DRIVE_KEYS
from catalog.definition.variant_table.marked_roles import denies_the_roles
from catalog.definition.variant_table.unread import compound_terms, unsupported
from catalog.fields import shown
from catalog.settings.drive import ROLES

Doubt = tuple[str, str]  # the key that a clause may give, and the remedy

_CENTRAL = {"z1": "sun", "z3": "ring"}
_STATE_THE_DRIVE = "it may give the drive; state that in columns input and fixed"
_NAME_THE_ROLES = 'the wheels were read the other way round; put the roles in their headers, as "Ring B (fixed)"'


def heed(table: Table, ledger: Ledger, clause: Clause) -> None:
    """Apply a clause, refuse it or warn of it. Running text that we only half understand is never refused."""
    clause = _with_its_wheel(table, clause)
    words = phrase(clause.text)
    doubt = _drive(table, clause, ledger) or _stages(table, clause)
    if denies_the_roles(table, clause.text):
        doubt = "fixed", _NAME_THE_ROLES
    if reason := unsupported(clause.text):
        doubt = "family", reason
    elif "helix" in words.affirmed.core and not table.giving("rack.helix_angle"):
        doubt = "rack.helix_angle", "the teeth may be helical; add a column helix_angle"
    if doubt and not (clause.prose and not words.understood):
        option = ledger.option(clause.cell, "note")
        ledger.refuse(clause.cell, f"{shown(clause.text)}: {doubt[1]}; if it is only a note, pass {option}")
        return
    compound = sorted(compound_terms(clause.text))  # only the rows can tell whether they bear it out
    if compound and clause.prose and not words.understood:
        compound = ["family"]
    for keys in (*(doubt or ())[:1], *compound, *_mentioned(table, clause)):
        if not any(column.may_give == keys for column in table.columns):
            head, cells = clause.cell.reworded(clause.text), dict.fromkeys(table.entries, clause.cell)
            table.columns.append(Column([head], cells, stated=True, may_give=keys))


def _with_its_wheel(table: Table, clause: Clause) -> Clause:
    """A role without a member belongs to the wheel whose teeth stand in its row: "Ring teeth, 48, input"."""
    words = phrase(clause.text)
    wheels = [column.key for column in table.giving(*_CENTRAL) if column.head.row == clause.cell.row]
    if len(wheels) == 1 and words.among(*ROLES, "ground") and not members_in(words):
        return clause._replace(text=f"{_CENTRAL.get(wheels[0], '')} {clause.text}")
    return clause


def _mentioned(table: Table, clause: Clause) -> Iterator[str]:
    """Yield the keys that a clause speaks of, unless it was taken for them or for others."""
    words, units = phrase(clause.text), [unit for unit, figure in units_in(clause.text)[1] if figure]
    taken = [own for own in table.columns if own.stated and own.meaning and own.head.spot == clause.cell.spot]
    is_a_role = words.is_only("ground") and len(table.giving(*DRIVE_KEYS)) == 1  # in a row of roles
    if (is_a_role or is_hinted_at(words)) and not any(own.key in DRIVE_KEYS for own in taken):
        yield "input" if "passive" in words.terms else "fixed"
    if words.core & {"other", "bearing"} or any(own.head.text in clause.text for own in taken):
        return
    is_a_label = words.understood and not clause.firm and not re.search(r"\d", clause.text)  # of a value beside it
    for keys, own in symbols("mentions").items():
        is_named = any(terms <= words.terms for terms in own.sets) or any(factor(unit, own.unit) for unit in units)
        if is_named and (is_a_label or re.search(own.pattern, clause.text)):
            yield keys


def _drive(table: Table, clause: Clause, ledger: Ledger) -> Doubt | None:
    """Apply the drive that a clause states. If it only speaks of an unusual one, return the doubt."""
    words, members = phrase(clause.text), roles_in(clause.text)
    has_columns = any(not column.stated for column in table.giving(*DRIVE_KEYS))
    if (has_columns and not clause.firm) or has_an_everyday_sense(words):
        return None
    if "passive" in words.terms and members_in(words) and not ("input" in members or table.giving("input")):
        # A driven member is the input or the output, and the usual ring is neither.
        is_usual = members.get("fixed") == "ring" or not words.core & {"ring", "fixed"}
        return None if is_usual else ("input", _STATE_THE_DRIVE)
    if members and clause.firm:
        for role, member in members.items():
            if all(column.stated or column.head.typed for column in table.giving(role)):
                table.state(clause.cell, role, member)
        ledger.tell(clause.cell, f"{shown(clause.text)} was taken as {table.whose} drive")
        return None
    if has_two_inputs(words):
        return "input", DIFFERENTIAL
    is_another = members.items() - USUAL.items() or is_unusual(words)
    return ("input", _STATE_THE_DRIVE) if is_another and not table.giving(*DRIVE_KEYS) else None


def _stages(table: Table, clause: Clause) -> Doubt | None:
    """Apply the stage that a title names, or a count of equal ones. For another count, return the doubt."""
    words, stage = phrase(clause.text), without_stage(clause.text)[1]
    if table.giving("stage", "stages", "stage_names") or not table.giving("z1"):
        return None
    if (count := _count(words)) > 1 and "equal" in words.core and clause.firm:
        table.state(clause.cell, "stages", count)
    elif count > 1:
        return "stages", "number the stages in a column stage, or count equal ones in a column stages"
    elif stage and not count and clause.firm and not clause.prose:
        table.state(clause.cell, "stage", stage)
    return None


def _count(words: Phrase) -> int:
    """Return the number in "two-stage" or "3 equal stages", but not in "second stage" or "2. Stufe"."""
    tokens = [token for token in words.tokens if "equal" not in token.terms and token.text != "x"]
    before = next((number for number, after in pairwise(tokens) if "stage" in after.terms), None)
    is_a_count = before and "ordinal" not in before.terms and (before.terms or words.terms & {"plural", "gear"})
    return numeral(before) if before and is_a_count else 0

"""What stands around a table: titles, footers, upper headers and notes.

A unit or a shaft there is applied to the table. Where it is unclear what it is meant for, it is refused.
"""

import re
from collections.abc import Iterator
from itertools import filterfalse, pairwise
from typing import NamedTuple, Self

from catalog.definition.table.cells import Cell
from catalog.definition.table.kind import Kind
from catalog.definition.table.ledger import NOTE, Clause, Column, Ledger, Table
from catalog.definition.table.units import factor, unit_named, units_in
from catalog.definition.table.values import is_figure, plain_number
from catalog.definition.table.vocabulary import MEMBERS, phrase
from catalog.fields import shown
from catalog.settings.drive import ROLES

_BREAK = re.compile(r"[;()\[\]\n，；（）。]|[,.] | [-–—] ")
_UNKNOWN_UNIT = re.compile(r"(.*? (?:in|w|в)(?= \D)|.*?(?= [x×*] ?10)) ([^\W\d]\S{0,7}|[x×*] ?10.*)")  # or a factor
_POWER_OF_TEN = re.compile(r"\b(?:in|w|в) (?:10{1,6}|0[.,]0*1)(?![.,]?\d)")  # "in 0.1 Nm"
_SCALED = {"N·m": "torque", "1/min": "speed", "N": "rating"}  # the terms of the units that people scale
_SHAFTS, _AT_A_SHAFT = ("input", "output"), ("torque", "speed")
_DIMENSIONS = {"torque", "speed", "time", "duration", "rating", "angle"}
# The terms that single out no column.
_GENERAL = {*_DIMENSIONS, *_SHAFTS, "length", "unit", "planet", "note", "motor", "imperial"}


class Near(NamedTuple):
    """The cells of a row that are in no table. The flags are those of a `Clause`."""

    cells: list[Cell]
    firm: bool = True
    prose: bool = False

    @classmethod
    def of(cls, cells: list[Cell]) -> Self:
        """Return a row without the repeats of its merged cells."""
        return cls(list({cell.value: cell for cell in reversed(cells)}.values())[::-1])


class Claim(NamedTuple):
    """The unit or the shaft that a clause names, and whether it is clearly that of one column."""

    word: str
    clause: Clause
    clear: bool


def clauses(near: Near) -> Iterator[Clause]:
    """Yield what a row says. A unit or a shaft alone belongs to the words before it, as in "Speed (motor)"."""
    texts = {cell: cell.text for cell in near.cells if not is_figure(cell) or " " in cell.text}
    is_labelled = len(near.cells) <= 3 and near.cells[0] in texts
    if is_labelled and not all(map(unit_named, texts.values())):  # a label and its value
        texts = {near.cells[0]: " ".join(cell.text for cell in near.cells)}
    for cell, text in texts.items() if not any(cell.typed and cell.value == NOTE for cell in near.cells) else ():
        found: list[str] = []
        pieces = [*filter(None, map(str.strip, _BREAK.split(text[:2000]))), ""]
        for piece, following in pairwise(pieces):
            is_set_off = near.firm or f"({piece})" in text or f"[{piece}]" in text or units_in(piece)[1]
            is_unit = unit_named(piece) and is_set_off and (len(piece) > 1 or piece in "msh%N")
            follows = found and phrase(found[-1]).core and (is_unit or _completes(found[-1], piece, following))
            found.append(f"{found.pop() if follows else ''}{' in' if is_unit else ''} {piece}".strip())
        yield from (Clause(cell, piece, near.firm, near.prose) for piece in found)


def _completes(before: str, piece: str, following: str) -> bool:
    """Whether a piece is the shaft or role of the words before it, or the member that has their role."""
    if phrase(piece).is_only(*MEMBERS):
        return bool(phrase(before).among(*ROLES))
    is_for_the_next = phrase(following).is_only(*MEMBERS) and not phrase(before).among(*MEMBERS, *_AT_A_SHAFT)
    return phrase(piece).is_only(*ROLES, "motor", "shaft") and not is_for_the_next


def notes_of(table: Table) -> Iterator[Clause]:
    """Yield what the unread columns say. It may hold for one entry alone, and unless it is plain, for none."""
    for column in table.unread:
        header = phrase(units_in(column.head.text)[0])
        if column.stated or column.remark or (column.is_note and (column.head.typed or ":" in column.head.text)):
            continue
        cells = {cell.shape: cell for cell in column.filled.values() if " " in cell.text or not is_figure(cell)}
        for cell in (*cells.values(), *([column.head] if cells and header.core <= _GENERAL else [])):
            text = f"in {cell.text}" if "unit" in header.core and cell != column.head else cell.text
            for clause in clauses(Near([cell.reworded(text)], firm=False)):
                is_loose = is_figure(cell) or not (is_plain(clause.text) or header.is_only("role"))
                has_a_role = column.wheel and cell != column.head and phrase(clause.text).among(*ROLES)
                yield clause._replace(
                    text=f"{column.wheel} {clause.text}" if has_a_role else clause.text, prose=is_loose
                )


def is_plain(text: str) -> bool:
    """Return whether every word of a text is one of ours."""
    return phrase(units_in(text)[0]).understood


def _is_aside(clause: Clause) -> bool:
    """Whether it is a remark such as "motor starts" or "inch thread", which names no quantity."""
    terms = phrase(clause.text).core
    return (clause.prose or terms == {"shaft"}) and not (clause.firm or terms & {*_DIMENSIONS, "length", "unit"})


def apply_shaft(column: Column, said: list[Clause], kind: Kind, ledger: Ledger) -> None:
    """Give a column that is headed only "torque" or "speed" the shaft that is named near it."""
    key, claims = column.key, list[Claim]()
    if column.meaning is None or key not in _AT_A_SHAFT:
        return
    for clause in filterfalse(_is_aside, said):
        words = phrase(units_in(clause.text)[0])
        shafts, quantities = words.among(*_SHAFTS), words.among(*_AT_A_SHAFT) or [key]
        if key in quantities:
            own = [shafts[quantities.index(key)]] if len(shafts) == len(quantities) else shafts
            claims += (Claim(shaft, clause, clause.firm and words.is_only(*_GENERAL, "shaft")) for shaft in own)
    options = {shaft: f"{shaft}_{key}" for shaft in _SHAFTS if key in kind.usual_shafts}
    shaft = _decided(column, claims, kind.usual_shafts.get(key, ""), options, ledger)
    if shaft and (meaning := kind.meaning(f"{shaft} {key}")):
        column.meaning = meaning._replace(unit=column.meaning.unit, composed=True)


def apply_unit(column: Column, said: list[Clause], kind: Kind, ledger: Ledger) -> None:
    """Give a column the unit that is named near it. If it has another of its own, that is refused."""
    if column.meaning is None or not (usual := (*kind.units(column.key), "")[0]):
        return
    claims = [claim for clause in said for claim in _unit_claims(clause, column, usual, kind)]
    if own := column.meaning.unit:
        usual = unit_named(own) or own
        claims = [] if column.head.typed else [claim._replace(clear=False) for claim in claims]
    if column.key == "module":  # it is in mm even where all lengths are in inches, unless it is too small for that
        in_mm = all((plain_number(cell) or 0) >= 0.3 and len(cell.text) < 6 for cell in column.filled.values())
        claims = [c._replace(clear=False) for c in claims if not (in_mm and c.word == "in" and c.clause.firm)]
    usable = [claim.word for claim in claims if factor(claim.word, *kind.units(column.key))]
    options = {unit: f"{column.key} [{unit}]" for unit in (*usable, usual)}
    bare = (plain_number(cell) and '"' not in cell.number_format for cell in column.filled.values())
    if claims and any(bare) and (unit := _decided(column, claims, usual, options, ledger)):
        column.meaning = column.meaning._replace(unit=unit)


def _decided(column: Column, claims: list[Claim], usual: str, options: dict[str, str], ledger: Ledger) -> str:
    """Return what the claims clearly agree in. If they leave a doubt, refuse the column and say how to settle it."""
    clear = next((claim for claim in claims if claim.clear), None)
    if clear and all(claim.word == clear.word for claim in claims):
        ledger.around[clear.clause.cell] = "applied to the table"
        if clear.word != usual:
            reading = f"{shown(column.header)} was read as {options.get(clear.word, clear.word)}"
            ledger.tell(clear.clause.cell, f"it says {shown(clear.clause.text)}, so {reading}")
        return clear.word
    if options and (other := next((claim for claim in claims if claim.word != usual), None)):
        doubt = f"it is unclear whether {shown(other.clause.text)} in {other.clause.cell.place} holds for this column"
        first = "" if other.word in options else f"if it does, convert the values to {usual}; then "
        remedy = " or ".join(ledger.option(column.head, option) for option in options.values())
        ledger.refuse(column.head, f"{doubt}; {first}pass {remedy}")
    return ""


def _unit_claims(clause: Clause, column: Column, usual: str, kind: Kind) -> Iterator[Claim]:
    words, units = units_in(clause.text)
    if _scales(clause, usual):
        yield Claim(clause.text, clause, clear=False)
    if (unknown := _UNKNOWN_UNIT.fullmatch(words)) and not (
        phrase(unknown[2]).terms or (units and " " not in unknown[2])
    ):
        words, units = unknown[1], ((unknown[2], None),)
    said, named = phrase(words), kind.meaning(words) if phrase(words).core else None
    if usual in ("mm", "s") and _is_aside(clause):
        return
    fitting = [(unit, figure) for unit, figure in units if factor(unit, usual) is not None]
    if named:  # "Face width in inches"; there, a unit that does not fit is refused later
        own, other = (re.sub(r"[\dN]", "", key).split("_")[-1] for key in (column.key, named.keys[0]))
        yield from (Claim(unit, clause, clause.firm) for unit, _ in fitting or units if own == other)
    if named or (column.meaning and column.meaning.unit):
        return
    is_general = (said.core & _DIMENSIONS and "none" not in said.core) or (said.understood and said.core <= _GENERAL)
    is_a_share = "%" in kind.units(column.key)  # without a unit, so any unit of time only adds to it
    is_another_size = usual == "mm" and (clause.prose or said.core & {"shaft", "bore", "other"})  # "1/4 inch shaft"
    for unit, figure in fitting:
        if figure is None:
            yield Claim(unit, clause, clause.firm and bool(is_general or is_a_share))
        elif figure and not is_another_size and _is_as_large(column, figure, factor(unit, usual) or 1):
            yield Claim(unit, clause, clear=False)


def _scales(clause: Clause, usual: str) -> bool:
    """Whether it says that the figures of a unit are multiples of something, as "Torque in thousands" does."""
    core, units = phrase(clause.text).core, [unit for unit, figure in units_in(clause.text)[1] if figure is None]
    is_scaled = "scale" in core or _POWER_OF_TEN.search(clause.text) or ("%" in units and "time" not in core)
    is_for_all = core <= {"scale", "unit"} and "%" not in units and not clause.prose
    return bool(is_scaled and usual in _SCALED and (_SCALED[usual] in core or is_for_all))


def _is_as_large(column: Column, figure: float, size: float) -> bool:
    """Whether a title such as "Hoist, 5 kNm" fits the column better in its own unit than in ours."""
    share = max((abs(plain_number(cell) or 0) for cell in column.filled.values()), default=0) / figure
    return column.key not in ("module", "time", "duration") and (share < size**0.5 if size > 1 else share > size**0.5)

"""The account of a file: every cell that is not empty ends as read, as a note, or as a refusal."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from catalog.definition.table.cells import Cell, Sheet
from catalog.definition.table.values import Notation
from catalog.definition.table.vocabulary import phrase
from catalog.errors import CatalogError
from catalog.fields import shown

READ, NOTE, REFUSED = "read", "note", "refused"
_SHOWN_FAULTS = 50


class Meaning(NamedTuple):
    """What a header stands for. With several keys each cell holds as many values, as "z1/z4" over "40/42"."""

    keys: tuple[str, ...]
    unit: str = ""  # as it is written
    wheel: int = 0  # if it is named by a word or an initial
    doubt: str = ""  # the way in which the same words may mean something else, for the whole table to settle
    composed: bool = False  # from terms, and not a key or one of its listed names


class Clause(NamedTuple):
    """A part of some text near a table."""

    cell: Cell
    text: str
    firm: bool  # whether it is surely about this table, and all its entries; only then may it be applied
    prose: bool = False  # of a document, which speaks of many things


@dataclass(eq=False)
class Column:
    """A header with its cells, by entry. In a table that lies on its side, it is a row of the sheet."""

    labels: list[Cell]  # its headers, from the top
    cells: dict[int, Cell]
    unit: Cell | None = None  # in a line of units
    wheel: str = ""  # in a table with a line for each wheel
    marks: frozenset[str] = frozenset()  # which of two like wheels or steps it is of
    stated: bool = False  # once for all entries, outside the table
    meaning: Meaning | None = None
    notation: Notation = field(default_factory=Notation)
    context: list[Cell] = field(default_factory=list)  # those of its labels that gave no part of its meaning
    remark: str = ""  # why it needs no reading, or how it was read
    may_give: str = ""  # the key that its header names or nearly is, if it is not read all the same
    warning: str = ""  # the key for which a default is taken in its place

    @property
    def key(self) -> str:
        return self.meaning.keys[0] if self.meaning else ""

    @property
    def head(self) -> Cell:
        own = [label for label in self.labels if label not in self.context] or self.labels
        return max(own, key=lambda label: bool(label.typed)) if own else next(iter(self.cells.values()))

    @property
    def header(self) -> str:
        return " ".join(dict.fromkeys(label.original for label in self.labels))

    @property
    def all_cells(self) -> list[Cell]:
        return [*self.labels, *([self.unit] if self.unit else []), *self.cells.values()]

    @property
    def is_note(self) -> bool:
        return any(
            "note" in phrase(label.text).core for label in self.labels if label.typed or label == self.labels[-1]
        )

    @property
    def filled(self) -> dict[int, Cell]:
        return {entry: cell for entry, cell in self.cells.items() if not cell.is_blank}

    @property
    def is_filled(self) -> bool:
        return not all(cell.is_blank for cell in self.cells.values())


@dataclass(eq=False)
class Table:
    """An entry is a variant, a step or a bearing. `entries` has the first cell of each."""

    sheet: Sheet
    columns: list[Column]
    entries: dict[int, Cell]
    totals: list[dict[Column, Cell]] = field(default_factory=list)  # the lines that are labelled as sums or means
    remarks: list[list[Cell]] = field(default_factory=list)  # the lines of words among its entries, or after them
    whose: str = "every row's"  # in a notice about a value that is stated for all its entries

    def giving(self, *keys: str) -> list[Column]:
        return [column for column in self.columns if column.meaning and set(column.meaning.keys) & set(keys)]

    def state(self, cell: Cell, key: str, value: object) -> None:
        """Give all entries a value that a cell outside the table states."""
        cells = dict.fromkeys(self.entries, cell.reworded(value))
        self.columns.append(Column([cell.reworded(key)], cells, stated=True, meaning=Meaning((key,))))

    @property
    def unread(self) -> list[Column]:
        return [column for column in self.columns if column.meaning is None and column.is_filled]


@dataclass(eq=False)
class Ledger:
    path: Path
    kind: str
    sheets: list[Sheet] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    around: dict[Cell, str] = field(default_factory=dict)  # the cells outside the columns, and what each gave
    refusals: list[tuple[Cell | None, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def refuse(self, cell: Cell | None, message: str) -> None:
        self.refusals.append((cell, message))

    def tell(self, cell: Cell | None, message: str) -> None:
        if (notice := self._placed(cell, message)) not in self.notices[-_SHOWN_FAULTS:]:
            self.notices.append(notice)

    def _placed(self, cell: Cell | None, message: str) -> str:
        return f"{self.path}, {cell.place}: {message}" if cell else f"{self.path}: {message}"

    def close(self, *more: str) -> None:
        """Raise all the refusals, if there are any."""
        problems = [*dict.fromkeys(self._placed(*refusal) for refusal in self.refusals), *more]
        if len(problems) > _SHOWN_FAULTS:
            problems[_SHOWN_FAULTS:] = [f"{self.path}: and {len(problems) - _SHOWN_FAULTS:,} more mistakes"]
        if problems:
            raise CatalogError(*problems)

    def option(self, head: Cell, key: str) -> str:
        """Return what to type to settle a header. It goes by its cell if it stands twice, or a shell would alter it."""
        text = head.original
        is_plain = re.fullmatch(r'[^"$`!\\%]{1,40}', text) and text.isprintable() and self._texts[text] == 1
        return f'--column "{text if is_plain or not head.row else head.address}={key}"'

    @cached_property
    def _texts(self) -> Counter[str]:
        return Counter(cell.original for sheet in self.sheets for cell in sheet.cells)

    def naming(self, table: Table, *keys: str) -> str:
        """Return how to name the column of a key that was not found. Keys that leave a doubt are not offered."""
        unread = dict.fromkeys(shown(c.head.original) for c in table.unread if not c.stated)
        choice = f", with one of {', '.join(list(unread)[:8])} for HEADER" if unread else ""
        options = " or ".join(
            f'--column "HEADER={key}"' for key in keys if key not in ("torque", "speed", "time", "end")
        )
        return f"if it has another header, pass {options}{choice}"

    def fates(self) -> dict[tuple[str, int, int], str]:
        """Return what became of each cell, by its spot."""
        found = {cell.spot: READ if use else NOTE for cell, use in self.around.items() if cell.row}
        for column in (column for table in self.tables for column in table.columns):
            for cell in column.all_cells:
                if column.meaning and cell not in column.context:
                    found[cell.spot] = READ
                found.setdefault(cell.spot, NOTE)
        return found | {cell.spot: REFUSED for cell, _ in self.refusals if cell and cell.spot in found}

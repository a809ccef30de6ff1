"""Reads a file's tables, step by step: its cells, the tables among them, their context, and their keys and units."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Self

from catalog.definition.decoding import decode, read_bytes
from catalog.definition.table.cells import Cell, Sheet
from catalog.definition.table.columns import read_columns
from catalog.definition.table.context import Near, is_plain
from catalog.definition.table.kind import Kind
from catalog.definition.table.layout import find_tables
from catalog.definition.table.ledger import NOTE, Ledger, Table
from catalog.definition.table.text_files import text_sheet
from catalog.definition.table.units import split_unit, unit_named
from catalog.definition.table.values import is_figure
from catalog.definition.table.vocabulary import has_other_script, phrase
from catalog.definition.table.workbook import workbook_sheets
from catalog.errors import CatalogError
from catalog.fields import shown


class Reader:
    """Reads tables as the user's options say, and keeps the ledger of each file."""

    def __init__(
        self,
        encoding: str | None = None,
        columns: Mapping[str, str] | None = None,
        sheets: Iterable[str] = (),
        unsaved: Mapping[Path, bytes] | None = None,
    ) -> None:
        self.encoding, self.columns, self.sheets = encoding, dict(columns or {}), list(sheets)
        self.ledgers: list[Ledger] = []
        self.unsaved = unsaved or {}  # what is read in place of the files at these paths
        self._used: set[str] = set()

    def anew(self) -> "Reader":
        """Return one with the same options that has read nothing yet."""
        return Reader(self.encoding, self.columns, self.sheets, self.unsaved)

    def content(self, path: Path) -> bytes:
        return self.unsaved[path] if path in self.unsaved else read_bytes(path)

    def read(self, path: Path, kind: Kind) -> Ledger:
        ledger = Ledger(path, kind.name)
        self.ledgers.append(ledger)
        ledger.sheets = [self._with_keys(sheet, kind) for sheet in self._sheets(kind, ledger)]
        found = [(sheet, find_tables(sheet, kind, ledger)) for sheet in ledger.sheets]
        if any(table.entries for _, tables in found for table in tables):
            found = [(sheet, [table for table in tables if table.entries]) for sheet, tables in found]
        # A sheet without a table may hold a plain word on the others, such as "Torque in kNm".
        remote = (cell for sheet, tables in found if not tables for cell in sheet.cells[:200] if " " in cell.text)
        legend = [Near([cell], firm=False) for cell in remote if is_plain(cell.text)]
        for sheet, tables in found:
            for table in tables:
                kind.arrange(table, ledger)
                table.columns = [column for column in table.columns if column.labels]
            taken = {cell.spot for table in tables for column in table.columns for cell in column.all_cells}
            around = [left for row in sheet.rows if (left := [cell for cell in row if cell.spot not in taken])]
            ledger.around |= {cell: "" for cells in (*around, sheet.prose, sheet.afar) for cell in cells}
            rows = {table: _rows(table) for table in tables}
            for table in tables:
                read_columns(table, [] if sheet.ours else [*_near(table, around, rows), *legend], kind, ledger)
            _tell_of_remarks(tables, ledger)
            if not tables and len(found) > 1 and sheet.rows:
                ledger.tell(None, f'sheet "{sheet.name}" holds no table of {kind.name}, and was skipped')
            ledger.tables += tables
        return ledger

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        """Refuse an option that changed nothing: it was mistyped, and the user believes that it did."""
        names = [sheet.name for ledger in self.ledgers for sheet in ledger.sheets if sheet.name]
        choice = f"use one of: {', '.join(names)}" if names else "it is for a workbook"
        strange = (name for name in self.sheets if name.casefold() not in map(str.casefold, names))
        problems = [f"--sheet: there is no sheet {shown(name)}; {choice}" for name in strange]
        problems += (
            f"--column {shown(f'{header}={key}')}: no table has this header, or that is no key of such a table; "
            "gearcat check lists a table's headers"
            for header, key in self.columns.items()
            if header not in self._used
        )
        was_read = any(ledger.sheets for ledger in self.ledgers)
        if problems and (error is None or (was_read and isinstance(error, CatalogError))):
            raise CatalogError(*problems, *getattr(error, "problems", ())) from None

    def _sheets(self, kind: Kind, ledger: Ledger) -> list[Sheet]:
        path, data = ledger.path, self.content(ledger.path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise CatalogError(f"{path}: this is an old or password-protected workbook; save it as plain .xlsx")
        if data.startswith(b"PK\x03\x04") or path.suffix.lower().startswith(".xls"):
            sheets, hidden = workbook_sheets(path, data, self.sheets, kind.most_rows)
            for name in hidden:
                ledger.tell(None, f'the hidden sheet "{name}" was skipped')
            return sheets
        text, notices = decode(path, data, self.encoding, has_other_script)
        ledger.notices += notices

        def score(texts: Iterable[str]) -> int:
            return kind.score(self.columns.get(text) or self.columns.get(split_unit(text)[0], text) for text in texts)

        return [text_sheet(path, text, score, kind.most_rows)]

    def _with_keys(self, sheet: Sheet, kind: Kind) -> Sheet:
        """Put the user's keys in place of their headers, which keep their units unless the keys have their own."""
        texts = [cell for cell in sheet.cells if not is_figure(cell)] if self.columns else []
        keyed: dict[Cell, Cell] = {}
        for header, key in self.columns.items():
            for cell in (
                _named(header, texts) if kind.header(key) or (phrase(key).core and phrase(key).understood) else ()
            ):
                unit = split_unit(cell.text)[1]
                keeps_it = unit and (unit_named(unit) or not phrase(unit).terms) and "[" not in key and key != NOTE
                keyed[cell] = cell._replace(value=f"{key} [{unit}]" if keeps_it else key, typed=cell.text)
                self._used.add(header)
        rows = [[keyed.get(cell, cell) for cell in row] for row in sheet.rows] if keyed else sheet.rows
        return replace(sheet, rows=rows, prose=[keyed.get(cell, cell) for cell in sheet.prose])


def _named(header: str, cells: list[Cell]) -> list[Cell]:
    """Return the cells with this text, or else at this address, or else with these words in any case."""
    words = header.casefold().split()
    alike = (c for c in cells if words in (c.text.casefold().split(), split_unit(c.text)[0].casefold().split()))
    return [c for c in cells if c.text == header] or [c for c in cells if c.address == header] or list(alike)


def _rows(table: Table) -> set[int]:
    return {cell.row for column in table.columns for cell in column.all_cells}


def _near(table: Table, around: list[list[Cell]], rows: dict[Table, set[int]]) -> Iterator[Near]:
    """Yield what stands around a table: first its own titles, from the nearest on, and then all else.

    Its titles reach from the table above down to its first figure. Only the last table has footers of its own.
    """
    sheet, own, ends = table.sheet, rows[table], [max(other) for other in rows.values()]
    figures = (next(filter(is_figure, column.cells.values()), None) for column in table.columns if not column.stated)
    top, bottom = min((cell.row for cell in figures if cell), default=min(own)), max(own)
    titles = set(range(max((end + 1 for end in ends if end < top), default=0), top)) - own
    lines = [*map(Near.of, around), *(Near([cell], prose=not is_plain(cell.text)) for cell in sheet.prose)]
    for near in sorted(lines, key=lambda near: (near.cells[0].row not in titles, abs(near.cells[0].row - top))):
        row = near.cells[0].row
        yield near._replace(firm=row in titles or row > bottom == max(ends))
    if sheet.name:
        yield Near([Cell(sheet.name, sheet=sheet.name)])


def _tell_of_remarks(tables: list[Table], ledger: Ledger) -> None:
    """Name each line within a table that is no entry, and gave nothing."""
    stated = (column for table in tables for column in table.columns if column.stated and column.meaning)
    used = {cell.row for column in stated for cell in column.cells.values()}
    for first, *_ in (cells for table in tables for cells in table.remarks):
        if first.row not in used and not ledger.around.get(first):
            ledger.tell(first, f"{shown(first.value)} was taken as a remark")

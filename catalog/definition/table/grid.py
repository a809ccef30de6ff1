"""From a CSV, TSV, Markdown or xlsx file to grids of cells."""

import csv
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from catalog.definition.decoding import decode, read_bytes
from catalog.definition.series import MOST_VARIANTS
from catalog.definition.table import markdown
from catalog.definition.table.headers import header_score, parse_header
from catalog.errors import CatalogError

VARIANTS_MARK = "gearcat_variants"  # the defined name by which catalog.xlsx points to its table of variants
VERSION_MARK = "gearcat_version"  # the defined name that holds the version which wrote it; 0.1.0 has none
# Version 0.1.0 has a variant's parts only on other sheets. These are their titles, by that of the table of variants.
_SHEETS_OF_PARTS = {
    "Variants": ("Gearbox", "Assembly", "Carriers"),
    "Varianten": ("Getriebe", "Montage", "Stege"),
    "Warianty": ("Przekładnia", "Montaż", "Jarzma"),
}
MOST_UNPACKED = 400 * 2**20
MOST_ROWS = MOST_VARIANTS + 100  # with titles and notes
MOST_CELLS = 5_000_000
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell [^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)  # around a table that was copied from Markdown
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


class Cell(NamedTuple):
    value: Any
    row: int
    column: int
    number_format: str = ""


Line = dict[int, Cell]  # a row by column, or a column by row


@dataclass(frozen=True)
class Fault:
    """What stands in a cell in place of a value; it matters only if the cell is read."""

    message: str


@dataclass(frozen=True)
class Grid:
    """The cells that are not empty, row by row. `sheet` is empty for a text file."""

    sheet: str
    rows: list[list[Cell]]
    delimiter: str = ""
    ours: bool = False  # the Variants sheet of a catalog.xlsx
    prose: list[Cell] = field(default_factory=list)  # the lines around Markdown tables
    version: str = ""  # that wrote our sheet, if it says
    beside: list[list[tuple[Any, ...]]] = field(default_factory=list)  # the rows of each of its _SHEETS_OF_PARTS

    def place(self, cell: Cell) -> str:
        letters, column = "", cell.column
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(65 + letter) + letters
        return (
            f'sheet "{self.sheet}", cell {letters}{cell.row}'
            if self.sheet
            else f"row {cell.row}, cell {letters}{cell.row}"
        )


def read_grids(
    path: Path, encoding: str | None, is_header: Callable[[str], bool] | None = None
) -> tuple[list[Grid], list[str]]:
    """Return the grids, and notices. `is_header` knows the headers of a table that is not one of variants."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CatalogError(f"{path}: this is an old or password-protected workbook; save it as plain .xlsx")
    if data.startswith(b"PK\x03\x04") or path.suffix.lower().startswith(".xls"):
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
                return _workbook(path, data)
        except CatalogError:
            raise
        except Exception as error:  # a damaged archive fails anywhere inside zipfile, the XML parser or openpyxl
            raise CatalogError(
                f"{path}: this is no readable workbook ({type(error).__name__}); save it again as .xlsx"
            ) from None
    text, notices = decode(path, data, encoding)
    text = _FENCE.sub("", text)
    return [(_markdown if markdown.is_markdown(text) else _delimited)(path, text, is_header)], notices


def _markdown(path: Path, text: str, is_header: Callable[[str], bool] | None) -> Grid:
    """A document's tables about other things are left out."""
    grid = Grid("", [], "|")
    for is_table, lines in markdown.blocks(text):
        _refuse_long(path, len(grid.rows) + len(lines), 0)
        rows = [[Cell(part, number, n) for n, part in enumerate(parts, 1) if part] for number, parts in lines]
        rows = [row for row in rows if row]
        if not is_table:
            grid.prose.extend(row[0] for row in rows)
        elif rows:
            headers = (parse_header(cell.value) for cell in (*rows[0], *(row[0] for row in rows)))
            gears = any(h and h.keys[0] not in ("name", "description", "material.steel") for h in headers)
            if any(is_header(cell.value) for cell in rows[0]) if is_header else gears:
                grid.rows.extend(rows)
    return grid


def _delimited(path: Path, text: str, is_header: Callable[[str], bool] | None) -> Grid:
    declared = re.match(r'"?sep=(.)"?\n', text)  # Excel's own hint
    head = text[:200_000].split("\n")[:200]

    def score(delimiter: str) -> tuple[int, int]:
        rows = [[part.strip('" ') for part in line.split(delimiter)] for line in head]
        if is_header:
            return max(sum(map(is_header, row)) for row in rows), 0
        down = (header_score(row[column] for row in rows if len(row) > max(column, 1)) for column in range(3))
        return max(*map(header_score, rows), *down), sum(len(row) > 1 for row in rows)

    delimiter = declared[1] if declared else max("\t;,|", key=score)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for number, values in enumerate(reader, 1):
            cells = [Cell(value.strip(), number, column) for column, value in enumerate(values, 1) if value.strip()]
            if any("\n" in cell.value and cell.value.count(delimiter) > 3 for cell in cells):
                raise csv.Error("a quotation mark runs on into the next rows")
            if cells and not (declared and number == 1):
                rows.append(cells)
                _refuse_long(path, len(rows), 0)
    except csv.Error as error:
        raise CatalogError(f"{path}, line {reader.line_num}: {error}; close or remove the quotation mark") from None
    return Grid("", rows, delimiter)


def _refuse_long(path: Path, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise CatalogError(f"{path}: it has more rows than the limit of {MOST_VARIANTS:,}; split the table")
    if cells > MOST_CELLS:
        raise CatalogError(
            f"{path}: it has more cells than the limit of {MOST_CELLS:,}; copy the table to a new workbook"
        )


def _workbook(path: Path, data: bytes) -> tuple[list[Grid], list[str]]:
    from openpyxl import load_workbook

    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(item.file_size for item in archive.infolist())
    if unpacked > MOST_UNPACKED:
        raise CatalogError(
            f"{path}: it unpacks to {unpacked >> 20} MB, over the limit of {MOST_UNPACKED >> 20} MB; "
            "copy the table to a new workbook"
        )
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    notices = [
        f'{path}: the hidden sheet "{sheet.title}" was skipped' for sheet in book.worksheets if sheet not in sheets
    ]
    marked = set()
    if VARIANTS_MARK in book.defined_names:
        marked = {title.replace("''", "'") for title, _ in book.defined_names[VARIANTS_MARK].destinations}
        sheets = [sheet for sheet in sheets if sheet.title in marked] or sheets
    grids, parts = [], _sheet_parts(archive)
    for sheet in sheets:
        xml = archive.read(parts[sheet.title])  # the streaming reader skips merged ranges and formulas
        formulas = set()
        if _FORMULA.search(xml):
            written = load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
            formulas = {(cell.row, cell.column) for cell in _cells(path, written) if cell.data_type == "f"}
        cells = {}
        for cell in _cells(path, sheet):
            value = cell.value.strip() if isinstance(cell.value, str) else cell.value
            if cell.data_type == "e":
                value = Fault(f"the cell shows the error {value}; mend its formula")
            elif value is None and cell.data_type != "str" and (cell.row, cell.column) in formulas:
                value = Fault("the formula has no stored value; open the file in Excel and save it, or type the number")
            if value not in (None, ""):
                cells[cell.row, cell.column] = Cell(value, cell.row, cell.column, cell.number_format or "")
        grid = Grid(sheet.title, _as_rows(cells, [ref.decode() for ref in _MERGED.findall(xml)]))
        grids.append(_as_ours(grid, book) if sheet.title in marked else grid)
    return grids, notices


def _as_ours(grid: Grid, book: Any) -> Grid:
    if VERSION_MARK in book.defined_names:
        return replace(grid, ours=True, version=book.defined_names[VERSION_MARK].attr_text.strip('"'))
    titles = _SHEETS_OF_PARTS.get(grid.sheet, ())
    if not all(title in book for title in titles):
        return replace(grid, ours=True)
    return replace(grid, ours=True, beside=[list(islice(book[title].values, MOST_CELLS // 10)) for title in titles])


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return where in the archive each sheet is, by its title."""

    def related(part: str) -> Iterator[tuple[dict[str, str], str]]:
        folder, name = posixpath.split(part)
        for link in ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            yield link.attrib, posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/")

    book = next(target for link, target in related("") if link["Type"].endswith("/officeDocument"))
    targets = {link["Id"]: target for link, target in related(book)}
    return {
        sheet.attrib["name"]: targets[value]
        for sheet in ElementTree.fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        for attribute, value in sheet.attrib.items()
        if attribute.endswith("}id") and value in targets
    }


def _cells(path: Path, sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # other programs state them wrongly
    rows = cells = 0
    for row in sheet.iter_rows():
        rows, cells = rows + any(cell.value is not None for cell in row), cells + len(row)
        _refuse_long(path, rows, cells)
        yield from (cell for cell in row if hasattr(cell, "row"))


def _as_rows(cells: dict[tuple[int, int], Cell], merged: list[str]) -> list[list[Cell]]:
    """A merged range shows its value in every cell, so each of them gets it."""
    from openpyxl.utils import range_boundaries

    last_row, last_column = (max((key[axis] for key in cells), default=0) for axis in (0, 1))
    budget = MOST_CELLS
    for left, top, right, bottom in map(range_boundaries, merged):
        rows, columns = range(top, min(bottom, last_row) + 1), range(left, min(right, last_column) + 1)
        budget -= len(rows) * len(columns)
        if budget < 0:
            raise OverflowError
        if (top, left) in cells:
            cells |= {
                (row, column): cells[top, left]._replace(row=row, column=column) for row in rows for column in columns
            }
    by_row: dict[int, list[Cell]] = {}
    for key in sorted(cells):
        by_row.setdefault(key[0], []).append(cells[key])
    return list(by_row.values())

"""From a table's cells to the values of each variant."""

import math
from collections.abc import Iterator
from typing import Any

from catalog.definition.series import MM_PER_INCH
from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Ledger, Table
from catalog.definition.table.values import TypedNumber
from catalog.definition.variant_table.drive import DIFFERENTIAL
from catalog.definition.variant_table.keys import DRIVE_KEYS, is_text
from catalog.definition.variant_table.row import Row
from catalog.definition.variant_table.trains import is_signed, settle_families, wheel_faults
from catalog.definition.variant_table.unread import STEPPED, TWO_RINGS
from catalog.definition.variant_table.values import read_values
from catalog.fields import shown
from catalog.trains.topology import SATELLITE

_IF_TWO = {"z2": STEPPED, "z3": TWO_RINGS, "diametral_pitch": "for two steps, give module and module2 in its place"}


def read_rows(table: Table, satellites: int | None, ledger: Ledger) -> list[Row]:
    decimals: dict[tuple[str, float], int] = {}
    rows = {entry: Row(table, first, decimals=decimals) for entry, first in table.entries.items()}
    for column in table.columns:
        # Our own workbook may name a variant "none", and a dash under the drive says something.
        has_no_blanks = column.key in DRIVE_KEYS or (table.sheet.ours and is_text(column.key))
        for entry, cell in (column.cells if has_no_blanks else column.filled).items() if column.key != "wheel" else ():
            if entry not in rows:  # it is refused as a whole
                continue
            if column.meaning:
                _read(rows[entry], column, cell, ledger)
            else:
                rows[entry].unread[column] = cell
    for column in table.giving("rack.helix_angle"):  # beside helical teeth, a dash is no ditto mark
        for entry in rows.keys() & column.cells.keys() - column.filled.keys() if column.filled else ():
            rows[entry].values.setdefault(column.key, 0.0)
    own = {entry for column in table.columns if column.meaning and not column.stated for entry in column.filled}
    found = [row for entry, row in rows.items() if entry in own]
    settle_families(table, found, ledger)
    for row in found:
        for key, message in _misfits(row):
            ledger.refuse(row.cell(key), f"{key}: {message}")
            row.faulty = True
    if narrowed := [(row, keys[0]) for row in found if (keys := _settle_widths(row))]:
        row, key = narrowed[0]
        more = f", and so on in {len(narrowed) - 1:,} more" if len(narrowed) > 1 else ""
        width = f"the face width of the mesh, {row.plain(key):g} mm{more}"
        ledger.tell(row.cell(key), f"the wheels differ in width; they are rated and drawn with {width}")
    counts = {row.plain("satellites") for row in found} - {None}
    count = satellites if satellites is not None else counts.pop() if len(counts) == 1 else None
    for row in found if count is not None else ():
        row.values.setdefault("satellites", count)
    return found


def _read(row: Row, column: Column, cell: Cell, ledger: Ledger) -> None:
    keys = column.meaning.keys if column.meaning else ()
    try:
        for key, value in read_values(column, cell).items():
            first, source = row.values.setdefault(key, value), row.cells.setdefault(key, cell)
            if key == "manufacturing.quality" and column.wheel and value != first:
                row.values[key] = max(first, value)
                ledger.tell(cell, "the wheels differ in accuracy; all are rated and drawn with the coarsest grade")
            elif first is not value and not _agree(key, first, value):
                remedy = _IF_TWO.get(key, "a train has one, so make them agree or remove one")
                raise ValueError(f"{shown(cell.value)} contradicts {shown(source.value)} in {source.place}; {remedy}")
            if isinstance(value, TypedNumber):  # Excel drops trailing zeros, so the column's longest figure counts
                row.decimals[key, value.factor] = max(row.decimals.get((key, value.factor), 0), value.decimals)
    except ValueError as fault:
        ledger.refuse(cell, f"{'/'.join(keys)}: {fault}")
        row.faulty = True
    if column.key not in DRIVE_KEYS or (column.key == "fixed" and cell.text in "-–—" and not column.wheel):
        row.cells = dict.fromkeys(keys, cell) | row.cells


def _agree(key: str, first: Any, second: Any) -> bool:
    if not (isinstance(first, TypedNumber) and isinstance(second, TypedNumber)):
        return str(first).lower() == str(second).lower()
    signless = key == "rack.helix_angle" or is_signed(key, (3, 4, 5))  # mating wheels are of opposite hands
    one, other = (abs(figure.value) if signless else figure.value for figure in (first, second))
    converted = max(0.5 * 10.0**-figure.decimals * figure.factor for figure in (first, second))
    return math.isclose(one, other, abs_tol=converted if first.factor != second.factor else 0)


def _misfits(row: Row) -> Iterator[tuple[str, str]]:
    yield from wheel_faults(row)
    is_unheld = "fixed" in row.cells and "fixed" not in row.values and row.values.keys() & {"input", "output"}
    if is_unheld and row.family == "ring":
        yield "fixed", f"a dash says that nothing is, but {DIFFERENTIAL}"
    if (pitch := row.plain("diametral_pitch") or 0) > 0:  # who gives a pitch may well measure in inches
        for key, figure in row.values.items():
            least = (
                2 if key.startswith(("face_width", "width")) else 5 if key.startswith(("center_distance", "d_a")) else 0
            )
            if least and not figure.unit and figure.value < least * MM_PER_INCH / pitch:
                yield key, f"{figure.value:g} mm is very small for this pitch; add [in] or [mm] to its header"


def _settle_widths(row: Row) -> list[str]:
    """Take each plane's face width from its narrowest wheel. Return its key where a wheel is wider than we make it."""
    if (topology := row.topology) is None:
        return []
    # A satellite that spans both planes has no mesh's width, which stays a value to audit.
    own = [n for n in topology.gear_of if topology.planes == len(topology.steps) or topology.member_of[n] != SATELLITE]
    if not (row.compound or "face_width2" in row.values):  # a twin-sun has one width, unless it states two
        return [key for key in ["face_width"] if _settle_width(row, key, own)]
    planes = enumerate(("face_width", "face_width2"))
    return [key for plane, key in planes if _settle_width(row, key, [n for n in own if topology.plane_of[n] == plane])]


def _settle_width(row: Row, width: str, wheels: list[int]) -> bool:
    keys = [f"width{n}" for n in wheels if f"width{n}" in row.values]
    if not keys:
        return False
    if width not in row.values:
        least = min(keys, key=row.plain)
        row.values[width], row.cells[width] = row.values[least], row.cells[least]
    mesh, sizes = row.plain(width), [row.plain(key) for key in keys]
    for key, size in zip(keys, sizes, strict=True):
        if size >= mesh:  # a narrower one contradicts the stated mesh, which the audit reports
            del row.values[key]
    return bool(max(sizes) > mesh)

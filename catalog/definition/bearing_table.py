"""A user's table of bearings to choose from."""

import re
from pathlib import Path

from catalog.definition.table.figures import NO_TABLE, figures, required
from catalog.definition.table.kind import Kind
from catalog.definition.table.ledger import Ledger, Meaning, Table
from catalog.definition.table.reader import Reader
from catalog.settings.bearings import BearingSettings, BearingSize


class _Bearings(Kind):
    def settle(self, table: Table, ledger: Ledger) -> None:
        """Makers of drawn cups call the width C, and the rating Cr."""
        for column in table.giving("c") if len(table.giving("c")) == 2 and not table.giving("width") else ():
            if column.meaning and re.match(r"C\b", column.head.text):
                column.meaning = Meaning(("width",), column.meaning.unit)
                ledger.tell(column.head, "beside Cr, C was read as the width")


BEARINGS = _Bearings("bearings", most_rows=5000)


def read_bearings(path: Path, reader: Reader) -> tuple[tuple[BearingSize, ...], list[str]]:
    """Return the bearings of all its tables, and notices."""
    ledger = reader.read(path, BEARINGS)
    sizes = [size for table in ledger.tables or [NO_TABLE] for size in _sizes(table, ledger)]
    if len(sizes) > BEARINGS.most_rows:
        ledger.refuse(None, f"it has {len(sizes):,} rows; write 1 to {BEARINGS.most_rows:,}")
    if len(ledger.tables) > 1:
        ledger.tell(None, f"the bearings of all its {len(ledger.tables)} tables are on offer; --sheet picks a sheet")
    ledger.close()
    return tuple(sizes), ledger.notices


def _sizes(table: Table, ledger: Ledger) -> list[BearingSize]:
    columns = required(table, {key: [key] for key in BearingSize._fields}, ledger)
    read = [figures(table, column, ledger) for column in columns]
    ledger.close()
    sizes = [BearingSize(*(figure.value for figure in row)) for row in zip(*read, strict=True)]
    # Makers print kN, and no bearing is that weak in N. Our own keys, though, are always in N.
    unmarked = not ({column.head.text for column in columns} & {"c", "c0"} or any(f.unit for f in (*read[3], *read[4])))
    in_kn = [size._replace(c=round(1000 * (size.c or 0), 6), c0=round(1000 * (size.c0 or 0), 6)) for size in sizes]
    if unmarked and all(map(BearingSettings.fault_of, sizes)) and not any(map(BearingSettings.fault_of, in_kn)):
        sizes = in_kn
        columns[3].notation = columns[4].notation = columns[3].notation._replace(unit="kN")
        ledger.tell(columns[3].head, "the load ratings have no unit and are too small for N, so they were read as kN")
    for first, size in zip(table.entries.values(), sizes, strict=True):
        if fault := BearingSettings.fault_of(size):
            ledger.refuse(first, fault)
    return sizes

"""The files that `gearcat init` writes."""

import csv
import io
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from catalog.errors import CatalogError
from catalog.publish.folder.single_files import create
from catalog.resources import bundled

_ROWS = (
    ("series", "name", "satellites", "center_distance [mm]", "ratio", "module [mm]", "z1", "z2", "z4", "x2", "notes"),
    ("P2", "P2-20", 2, 135, 20, None, None, None, None, None, "A ratio alone is solved, on ISO 54 modules."),
    ("P2", "P2-31.5", 2, 135, 31.5, 3, None, None, None, None, "With a module, it is solved on that module."),
    (
        "P2",
        "Existing",
        2,
        135,
        None,
        2.5,
        80,
        27,
        82,
        None,
        "With teeth, the gears are checked; a and x2 are optional.",
    ),
)
_HELP = (
    "Write one variant in each row of the first sheet.",
    "Rows form a series while they share series, family and satellites.",
    "Any key of a series file can be a column: family, tips, objective, face_width, pressure_angle, steel.",
    "For a train with an internal wheel, head the teeth Sun, Planet and Ring in place of z1, z2 and z4.",
    "A column DP gives the diametral pitch, and a header such as face_width [in] is converted from inches.",
    "A column of your own that is mistaken for gear data is left alone if its header starts with note:",
    "Computed values in columns such as x1, a_opt or eps_12 are recomputed, and each disagreement is reported.",
    "Then run gearcat check FILE to see how it is read, and gearcat solve FILE or gearcat build FILE.",
)  # fmt: skip


def write_starter(path: Path) -> None:
    """Write a starter of the kind that the ending names, and never over an existing file."""
    makers: dict[str, Callable[[], bytes]] = {
        ".toml": _toml,
        ".xlsx": _workbook,
        ".csv": lambda: _delimited(","),
        ".tsv": lambda: _delimited("\t"),
    }
    if path.suffix.lower() not in makers:
        raise CatalogError(f"{path}: this kind of file cannot be written; end the name with {', '.join(makers)}")
    create(path, makers[path.suffix.lower()]())


def _toml() -> bytes:
    return (bundled("templates") / "starter.toml").read_bytes()


def _delimited(delimiter: str) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(_ROWS)
    return stream.getvalue().encode("utf-8-sig")


def _workbook() -> bytes:
    from catalog.definition.style import Style
    from catalog.publish.workbook.sheet import Cell, Sheet, Writer, heads

    table, notes = Sheet("Series", "", frozen=(1, 0)), Sheet("Help", "")
    table.add(*heads(_ROWS[0]))
    for row in _ROWS[1:]:
        table.add(*row)
    for line in _HELP:
        notes.add(Cell(line, "wrapped"))
    writer = Writer(Style().color, "A4", "")
    for sheet in (table, notes):
        writer.write(sheet)
    return writer.saved(datetime.now(UTC))

"""What a table's rows leave open: said once for each table, with any unread column that may hold it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from catalog.definition.series import Unread
from catalog.definition.table.grid import Cell
from catalog.definition.table.headers import is_setting
from catalog.definition.table.layout import Table
from catalog.definition.table.rows import Row
from catalog.definition.table.unread import REMEDY, defaulted_key, is_harmless, objection, tooth_sets
from catalog.fields import shown
from catalog.trains.families import FAMILIES

_COMPLAINTS = {
    "satellites": "the number of satellites is not stated; pass it as --satellites 3, or add a column of satellites",
    "module": "module: it is missing; with the teeth, give it in a column headed module, or DP for a diametral pitch",
    "center_distance": "center_distance is not stated; to solve a ratio, give it in a column headed a",
    "ratio": "there are neither teeth nor a ratio; give the teeth of each wheel and the module, or a ratio",
    "z1": "z1: it is missing; give the sun's teeth in a column headed z1 or Sun",
    "z2": "z2: it is missing; give the satellite's teeth in a column headed z2 or Planet",
    "z3": "z3: it is missing; give the ring's teeth in a column headed z3 or Ring",
    "z4": "z4: it is missing; give the second sun's teeth in a column headed z4, or a ring's in one headed Ring",
}
_STAND_INS = {"satellites": 2, "module": 1, "center_distance": 100}  # let the rest of a row be checked


@dataclass
class Gaps:
    lacking: dict[tuple[Table, str], list[Row]] = field(default_factory=dict)
    objected: set[tuple[Table, int]] = field(default_factory=set)

    def bridged(self, series: list[Row]) -> list[Row]:
        """Note what the rows of a series lack, and return those that can be checked further."""
        distances = {row.plain("center_distance") for row in series if "center_distance" in row.cells}
        whole = []
        for row in series:
            keys = list(_lacking(row, has_distance=len(distances) == 1))
            for key in keys:
                self.lacking.setdefault((row.table, key), []).append(row)
            if not row.faulty and _STAND_INS.keys() >= set(keys):
                whole.append(replace(row, values=row.values | {key: _STAND_INS[key] for key in keys}))
        return whole

    def complaints(self) -> Iterator[str]:
        for (_, key), rows in self.lacking.items():
            more = f" ({len(rows) - 1:,} more {'row lacks' if len(rows) == 2 else 'rows lack'} it too)"
            yield f"{rows[0].place()}: {_COMPLAINTS[key]}{more * (len(rows) > 1)}"

    def objections(self, series: list[Row]) -> Iterator[str]:
        """Yield a refusal for each unread column that may define the teeth or the drive."""
        common = _common_keys(series)
        solved: dict[Table, dict[int, list[Cell]]] = {}
        for row in (row for row in series if row.unread):
            table, given = row.table, common | row.cells.keys()
            for position, cell in row.unread.items():
                head = table.unread[position]
                if (table, position) in self.objected:
                    continue
                if reason := objection(str(head.value), cell, given):
                    self.objected.add((table, position))
                    yield f"{table.grid.place(head)}: {reason}"
                elif not row.pinned and not is_harmless(str(head.value)):
                    solved.setdefault(table, {}).setdefault(position, []).append(cell)
        for table, columns in solved.items():
            if trio := next(tooth_sets(columns), None):
                heads = [table.unread[position] for position in trio]
                yield (
                    f"{table.grid.place(heads[0])}: {', '.join(shown(head.value) for head in heads)} are not "
                    f"understood, but look like teeth; head them Sun, Planet and Ring, or for each, {REMEDY}"
                )


def _common_keys(series: list[Row]) -> set[str]:
    """Return the keys that one row may give for all."""
    return {key for row in series for key in row.cells if is_setting(key) or key in ("center_distance", "face_width")}


def unread_defaults(series: list[Row]) -> Iterator[tuple[Unread, ...]]:
    """Yield for each row the unread columns that may stand for a default that it takes."""
    common = _common_keys(series)
    for row in series:
        found, given = [], common | row.cells.keys()
        for position, cell in row.unread.items():
            head = row.table.unread[position]
            header, meant = str(head.value), row.table.misspelt.get(position)
            if key := defaulted_key(header, cell, given) or (meant if meant not in given else None):
                found.append(Unread(header=header[:80], key=key, place=row.table.grid.place(head)))
        yield tuple(found)


def _lacking(row: Row, has_distance: bool) -> Iterator[str]:
    given = row.cells.keys() | row.values.keys()
    if "satellites" not in given:
        yield "satellites"
    if row.pinned:
        parts = FAMILIES[row.family].parts if row.family in FAMILIES else ()
        ring_unread = "z3" in row.cells and "z3" not in row.values
        yield from (f"z{n}" for n in parts if f"z{n}" not in given and not (n == 4 and ring_unread))
        if not given & {"module", "diametral_pitch"}:
            yield "module"
    elif "stage_names" in given:
        return
    elif not given & {"ratio", "nominal_ratio"}:
        yield "ratio"
    elif "center_distance" not in given and not has_distance:
        yield "center_distance"

"""What the rows of a series leave open: what they lack, and what their unread columns may hold."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.definition.series import Unread
from catalog.definition.table.ledger import Column, Ledger, Table
from catalog.definition.variant_table.keys import SECOND_STEP_KEYS, is_setting
from catalog.definition.variant_table.row import Row
from catalog.definition.variant_table.unread import Known, judged, tooth_sets
from catalog.fields import shown

_COMPLAINTS = {
    "satellites": "the number of satellites is not stated; pass it as --satellites 3, or add a column of satellites",
    "module": "module: it is missing; with the teeth, give it in a column headed module, or DP for a diametral pitch",
    "center_distance": "center_distance is not stated; to solve a ratio, give it in a column headed a",
    "ratio": "there are neither teeth nor a ratio; give the teeth of each wheel and the module, or a ratio",
    "z1": "z1: it is missing; give the sun's teeth in a column headed z1 or Sun",
    "z2": "z2: it is missing; give the satellite's teeth in a column headed z2 or Planet",
    "z3": "z3: it is missing; give the ring's teeth in a column headed z3 or Ring",
    "z4": "z4: it is missing; give the second sun's teeth in a column headed z4, or a ring's in one headed Ring",
    "z5": "z5: it is missing; a Wolfrom train has two rings, so give the output ring's teeth in a column headed z5",
}
_STAND_INS = {"satellites": 2, "module": 1, "center_distance": 100}  # let the rest of a row be checked


def bridged(series: list[Row], ledger: Ledger) -> list[Row]:
    """Refuse what the rows of a series lack, and return those that can be checked further."""
    has_distance = len({row.plain("center_distance") for row in series if "center_distance" in row.cells}) == 1
    lacking: dict[tuple[Table, str], list[Row]] = {}
    whole = []
    for row in series:
        keys = list(_lacking(row, has_distance))
        for key in keys:
            lacking.setdefault((row.table, key), []).append(row)
        if not row.faulty and _STAND_INS.keys() >= set(keys):
            whole.append(replace(row, values=row.values | {key: _STAND_INS[key] for key in keys}) if keys else row)
    for (table, key), rows in lacking.items():
        complaint = _complaint(rows[0], key)
        if table.giving(key):
            more = f" ({len(rows) - 1:,} more {'row lacks' if len(rows) == 2 else 'rows lack'} it too)"
            ledger.refuse(rows[0].first, complaint + (more if len(rows) > 1 else ""))
        else:
            ledger.refuse(
                next(iter(table.entries.values())),
                f"{complaint}; {ledger.naming(table, *(('z3', key) if key == 'z4' else (key,)))}",
            )
    return whole


def _complaint(row: Row, key: str) -> str:
    """The usual words are for a sun 1 and a ring 3."""
    if key not in ("z1", "z3", "z4") or not (row.topology and row.compound):
        return _COMPLAINTS[key]
    kind = str(row.topology.kind_name(row.topology.member_of[int(key[1])])).lower()
    return f"{key}: it is missing; give the teeth of the {row.family} train's {kind} {key[1]} in a column headed {key}"


def _lacking(row: Row, has_distance: bool) -> Iterator[str]:
    given = row.cells.keys() | row.values.keys()
    if "satellites" not in given:
        yield "satellites"
    if row.pinned:
        parts = row.topology.parts if row.topology else ()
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


def _open_steps(row: Row) -> Iterator[tuple[str, str]]:
    """An unread "Modul hinten" is no note beside a module, as it would be with a plain satellite."""
    if not (row.stepped and (topology := row.topology)):
        return
    yield from ((key.removesuffix("2"), key) for key in SECOND_STEP_KEYS if key not in row.values)
    pinned = {step for number, step in topology.step_of.items() if f"x{number}" in row.cells}
    yield from (("x1", f"x{number}") for step, number in enumerate(topology.steps) if step not in pinned)


def warnings_of(series: list[Row], ledger: Ledger) -> dict[Row, tuple[Unread, ...]]:
    """Refuse each unread column that may define the gears. Return for each row those that may stand for a default."""
    common = {key for row in series for key in row.cells if is_setting(key) or key in ("center_distance", "face_width")}
    if trio := next(tooth_sets({column: None for row in series if not row.pinned for column in row.unread}), None):
        options = " ".join(ledger.option(column.head, f"z{n}") for n, column in enumerate(trio, 1))
        heads = ", ".join(shown(column.header) for column in trio)
        remedy = f"pass {options}, or =note for each"
        ledger.refuse(trio[0].head, f"{heads} are not understood, but look like teeth; {remedy}")
    found, verdicts = {}, dict[tuple[Column, str, Known], Unread | None]()
    for row in (row for row in series if row.unread):
        given, warnings = frozenset(common | row.cells.keys()), list[Unread]()
        known = Known(given, row.compound, tuple(_open_steps(row)))
        for column, cell in row.unread.items():
            if (case := (column, cell.shape, known)) not in verdicts:
                verdicts[case] = judged(column, cell, known, ledger)
            warnings += filter(None, [verdicts[case]])
        firsts = {own.key: own for own in reversed(warnings)}  # the columns come first, and a remark adds nothing
        found[row] = tuple(dict.fromkeys(own for own in warnings if not own.is_remark or own is firsts[own.key]))
    return found

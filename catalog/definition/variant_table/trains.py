"""Settles which train each row is, and finds what does not fit that train's wheels."""

import re
from collections.abc import Iterable, Iterator

from catalog.definition.series import VariantSpec
from catalog.definition.table.ledger import Ledger, Table
from catalog.definition.table.values import TypedNumber
from catalog.definition.variant_table.families import family_of_rings, fitting_families
from catalog.definition.variant_table.headers import PLANET, RING, SUN
from catalog.definition.variant_table.row import TEETH, Row
from catalog.definition.variant_table.unread import COMPOUND, OWN_KEYS
from catalog.fields import shown
from catalog.trains.families import FAMILIES, family_of

# ISO 21771 counts an internal wheel's teeth as negative, and with them its diameters and its mesh's center distance.
_SIGNED = re.compile(r"(?:z|d|d_[abf]|d_form|d_w_\d\d_|over_pins|span|span_teeth)(\d)(?:_m..)?|a0_\d\d|center_distance")
_NAME_THE_FAMILY = f"add a column family with one of: {', '.join(FAMILIES)}"


def is_signed(key: str, rings: Iterable[int]) -> bool:
    return bool((found := _SIGNED.fullmatch(key)) and found[1] in (None, *map(str, rings)))


def settle_families(table: Table, rows: list[Row], ledger: Ledger) -> None:
    """Give each row its family and its flag for a stepped satellite, and its rings positive sizes."""
    for row in (row for row in rows if "family" not in row.values and not row.faulty):
        _infer_compound(row, ledger)
    _infer_rings(table, rows)
    for row in (row for row in rows if "stepped" not in row.values and row.topology):
        if VariantSpec.model_construct(None, **_sizes(row)).has_steps(row.family):
            row.values["stepped"] = True
    _follow_the_pinned(rows, ledger)
    for row in rows:
        rings = row.topology.rings if row.topology else ()
        shifted = [n for n in rings if row.plain(f"x{n}") and (row.plain(f"z{n}") or 0) > 0]
        if shifted and row.compound and not table.sheet.ours:
            ledger.tell(
                None, "a ring's shift has the sign of ISO 21771: a negative one widens the ring and thins its teeth"
            )
        for key in [key for key in row.values if rings and is_signed(key, rings)]:
            row.values[key] = row.values[key]._replace(value=abs(row.values[key].value))
    _hold_remarks_against(table, rows, ledger)


def _sizes(row: Row) -> dict[str, float]:
    own = {key: row.values.get(key) for key in (*TEETH, "module", "module2")}
    return {key: figure.value for key, figure in own.items() if isinstance(figure, TypedNumber)}


def _infer_compound(row: Row, ledger: Ledger) -> None:
    """Only a Wolfrom train has a wheel 5. Four wheels may be any other, so their signs or their sizes must tell."""
    sizes = _sizes(row)
    has_steps = row.stepped or ("z4" in sizes and VariantSpec.model_construct(None, **sizes).has_steps(row.family))
    if family := "wolfrom" if "z5" in sizes else family_of_rings(sizes):
        row.values["family"], row.cells["family"] = family, row.cell("z1")
    elif has_steps and not _is_named(row, 3, RING):
        if len(fitting := fitting_families({"z3": sizes.get("z2", 0)} | sizes)) == 1:
            row.values["family"], row.cells["family"] = fitting[0], row.cell("z1")
            ledger.tell(None, f"z1 to z4 were read as a stepped {fitting[0]} train, as no other has such teeth")
        else:
            place = row.cell("z3" if "z3" in row.cells else "stepped")
            ledger.refuse(place, f"the satellite is stepped, but it is unclear in which train; {_NAME_THE_FAMILY}")
            row.faulty = True
    elif "family" in row.cells and not row.faulty:
        ledger.refuse(
            row.cell("family"), f"family: the wheels do not say which is meant; write one of: {', '.join(FAMILIES)}"
        )
        row.faulty = True


def _infer_rings(table: Table, rows: list[Row]) -> None:
    """A ring's column, or a z3 that cannot be the satellite's other end, makes a ring train."""
    unstated = [row for row in rows if "family" not in row.cells and "z4" not in row.cells]
    named = any(column.meaning and column.meaning.wheel == RING for column in table.columns)
    rings = [row.plain("z3") not in (None, row.plain("z2")) for row in unstated]
    throughout = (named or any(rings)) and not any("z4" in row.cells or row.compound for row in rows)
    for row, is_ring in zip(unstated, rings, strict=True):
        if is_ring or throughout:
            row.values["family"] = "ring"


def _follow_the_pinned(rows: list[Row], ledger: Ledger) -> None:
    """Among compound trains, a row with only a ratio is one more of their kind."""
    pinned = [row for row in rows if row.pinned]
    if not any(row.compound for row in pinned):
        return
    for row in (row for row in rows if not (row.pinned or row.faulty or row.values.keys() & {"family", "stage_names"})):
        if len({(other.family, other.stepped) for other in pinned}) == 1:
            row.values = {
                key: pinned[0].values[key] for key in ("family", "stepped") if key in pinned[0].values
            } | row.values
        else:
            ledger.refuse(row.first, f"the row has no teeth, and the others are of several kinds; {_NAME_THE_FAMILY}")


def _hold_remarks_against(table: Table, rows: list[Row], ledger: Ledger) -> None:
    """Refuse a title that speaks of stepped planets or of two rings, unless a row has them."""
    for column in (column for column in table.columns if column.stated and column.may_give in COMPOUND):
        column.remark = "the rows bear it out"
        if not any(row.faulty or column.may_give in row.compound for row in rows):
            option = ledger.option(column.head, "note")
            column.remark = "no row bears it out"
            ledger.refuse(
                column.head,
                f"{shown(column.head.text)}: {COMPOUND[column.may_give]}; if it is only a note, pass {option}",
            )


def _is_named(row: Row, number: int, kind: int) -> bool:
    return any(
        c.meaning and c.meaning.wheel == kind and row.cell(c.key) in c.cells.values()
        for c in row.table.giving(f"z{number}")
    )


def wheel_faults(row: Row) -> Iterator[tuple[str, str]]:
    """Yield the keys whose headers name another wheel than has their number in this train, each with the remedy."""
    if row.family == "twin-sun" and {"z3", "z4"} <= row.values.keys() and _is_named(row, 3, RING):
        yield "z3", 'a train has either a ring or a second sun z4; remove one, or head a second ring "Output ring"'
        return
    if not (row.compound and (topology := row.topology)) or row.table.sheet.ours:
        return
    is_numbered = any(column.marks and column.meaning and column.meaning.wheel for column in row.table.columns)
    kinds = {SUN: topology.suns, RING: topology.rings, PLANET: topology.steps}
    for column in () if is_numbered and row.pinned else row.table.columns:
        kind, number = column.meaning.wheel if column.meaning else 0, re.search(r"\d", column.key)
        if kind and number and column.key in row.values:
            is_open = len(kinds[kind]) > 1 and not column.key.startswith(("z", "material" if kind == PLANET else "z"))
            if is_open or int(number[0]) not in kinds[kind]:
                fault = f"{shown(column.header)} does not say which wheel of this {row.family} train it is of"
                yield column.key, f"{fault}; name every wheel in words, or head each with its key, {OWN_KEYS}"
    widths = {key: row.plain(key) for key in row.values if re.fullmatch(r"(face_)?width\d?", key)}
    may_be_planes = "width2" in widths and widths.keys() <= {"face_width", "width1", "width2"}
    if may_be_planes and topology.stepped and not is_numbered and len(set(widths.values())) > 1:
        yield "width2", "it may be the width of wheel 2 or of the second step; head the two face_width and face_width2"
    drive = family_of(row.family, row.stepped).drives[0]
    for role, member in (("fixed", drive.fixed), ("output", drive.output)) if len(topology.rings) > 1 else ():
        digit = re.search(r"\d", row.cell(role).text) if role in row.values else None
        if digit and int(digit[0]) != topology.parts[member]:
            yield role, f"in this train it is ring {topology.parts[member]}; let the two rings change their columns"

"""How a file was read, for `gearcat check`: the ledgers of its tables, and the defaults that its series take."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Any

from catalog.definition import TABLE_SUFFIXES, read_series
from catalog.definition.bearing_table import BEARINGS, read_bearings
from catalog.definition.cycle_table import CYCLES, read_cycle
from catalog.definition.series import FORMAT, Series
from catalog.definition.table.kind import Kind
from catalog.definition.table.ledger import NOTE, READ, REFUSED, Column, Ledger
from catalog.definition.table.reader import Reader
from catalog.definition.table.units import unit_named
from catalog.definition.table.values import read_number
from catalog.definition.variant_table import VARIANTS
from catalog.definition.variant_table.keys import setting_keys, unit_of
from catalog.errors import CatalogError
from catalog.fields import OPTIMAL
from catalog.product.keys import Record

# The defaults that bear most on the gears and their ratings. The file reference has all.
_DEFAULTS = (
    "family", "rack.pressure_angle", "rack.helix_angle", "tips", "manufacturing.quality", "duty.input_speed",
    "duty.life_hours", "duty.viscosity",
)  # fmt: skip
_MOST_LOOKED_AT = 1000  # cells of a column, for the units that they show


@dataclass(frozen=True)
class Item:
    """A header with its cells, or a text outside the tables. `fate` is "read", "note" or "refused"."""

    place: str
    header: str
    fate: str
    key: str | None = None
    unit: str | None = None  # that its figures are read in
    remark: str = ""


@dataclass(frozen=True)
class TableAccount:
    file: str
    kind: str
    entries: int
    cells: dict[str, int]  # how many have each fate
    items: list[Item]


@dataclass(frozen=True)
class SeriesAccount:
    name: str
    variants: int
    stated: dict[str, str]
    defaults: dict[str, str]


@dataclass
class Account:
    tables: list[TableAccount] = field(default_factory=list)
    series: list[SeriesAccount] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    loaded: list[Series] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)  # that were read

    @property
    def is_a_table(self) -> bool:
        """Whether the ledgers show what the series state."""
        return any(table.kind == VARIANTS.name for table in self.tables)

    def as_dict(self) -> Record:
        listed = {"tables": list(map(asdict, self.tables)), "series": list(map(asdict, self.series))}
        return {"format": FORMAT, **listed, "notices": self.notices, "refusals": self.refusals}


def account_of(path: Path, satellites: int | None, reader: Reader) -> Account:
    account, many = Account(), list[Series]()
    kind = _kind_of(path, reader) if path.suffix.lower() in TABLE_SUFFIXES else VARIANTS
    try:
        with reader:
            if kind is VARIANTS:
                many = read_series(path, satellites, reader)
            else:
                (read_cycle if kind is CYCLES else read_bearings)(path, reader)
    except CatalogError as error:
        account.refusals = list(error.problems)
    account.loaded = [] if account.refusals else many
    account.sheets = [sheet.name for ledger in reader.ledgers[:1] for sheet in ledger.sheets if sheet.name]
    account.tables = [_table(ledger) for ledger in reader.ledgers if ledger.sheets]
    account.series = [_series(series) for series in many if not series.base or 1 not in series.scales]
    notices = [*(n for ledger in reader.ledgers for n in ledger.notices), *(n for own in many for n in own.notices)]
    account.notices = [notice for notice in dict.fromkeys(notices) if "taken as notes" not in notice]
    return account


def _kind_of(path: Path, reader: Reader) -> Kind:
    """Return the kind of which the file has the most defining columns."""
    counts = {}
    for kind in (VARIANTS, CYCLES, BEARINGS):
        with suppress(CatalogError):
            tables = reader.anew().read(path, kind).tables
            counts[kind] = len({column.key for table in tables for column in table.columns} & kind.defining)
            if counts[kind] >= 3:
                break
    return max(counts, key=counts.__getitem__, default=VARIANTS)


def _table(ledger: Ledger) -> TableAccount:
    fates = ledger.fates()
    items = {(column.head.spot, item): None for column, item in _column_items(ledger, fates)}
    listed = {spot for spot, _ in items}
    for cell, use in ledger.around.items():
        if use or (cell.spot not in listed and any(map(str.isalpha, cell.text))):
            items[cell.spot, Item(cell.place, cell.original, fates.get(cell.spot, READ), remark=use)] = None
    order = {sheet.name: number for number, sheet in enumerate(ledger.sheets)}
    counts = Counter(fates.values())
    return TableAccount(
        file=str(ledger.path),
        kind=ledger.kind,
        entries=sum(len(table.entries) for table in ledger.tables),
        cells={fate: counts[fate] for fate in (READ, NOTE, REFUSED)},
        items=[item for _, item in sorted(items, key=lambda pair: (order[pair[0][0]], pair[0][1:]))],
    )


def _column_items(ledger: Ledger, fates: dict[tuple[str, int, int], str]) -> Iterator[tuple[Column, Item]]:
    """Yield an item for each header. The columns of its wheels share one where they fare alike."""
    groups: dict[tuple[Any, ...], list[Column]] = {}
    for column in (column for table in ledger.tables for column in table.columns):
        refused = any(fates[cell.spot] == REFUSED for cell in column.all_cells if cell.row)
        remark = column.remark or (f"it may give {column.warning}" if column.warning else "")
        fate = REFUSED if refused else READ if column.meaning else NOTE
        groups.setdefault((column.head.spot, column.header, fate, remark), []).append(column)
    for (_, header, fate, remark), columns in groups.items():
        keys = dict.fromkeys(key for column in columns if column.meaning for key in column.meaning.keys)
        if "wheel" in keys:
            header, keys, remark = ", ".join(cell.original for cell in columns[0].cells.values()), {}, "the wheels"
        units = ", ".join(sorted({unit for column in columns if column.meaning for unit in _units(column)} - {""}))
        yield columns[0], Item(columns[0].head.place, header, fate, ", ".join(keys) or None, units or None, remark)


def _units(column: Column) -> Iterator[str]:
    """Yield the units that a column's figures are read in. A time without one is a share."""
    notation = column.notation
    usual = unit_named(notation.unit) or notation.unit or ("" if notation.ours[0] == "s" else notation.ours[0])
    for cell in islice(column.filled.values(), _MOST_LOOKED_AT):
        try:
            yield unit_named(read_number(cell, notation).unit) or usual
        except ValueError:
            yield usual


def _series(series: Series) -> SeriesAccount:
    def is_stated(key: str) -> bool:
        section, _, leaf = key.rpartition(".")
        return leaf in (attrgetter(section)(series) if section else series).model_fields_set

    def written(key: str) -> str:
        value = attrgetter(key)(series)
        values = value if isinstance(value, tuple) else [value]
        figures = ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values)
        return OPTIMAL if value == OPTIMAL else f"{figures} {unit_of(key)}".strip().replace(" °", "°")

    family, geared = series.train_family, [spec for spec in series.variants if not spec.stage_names]
    topology = series.topology
    stated = {key: written(key) for key in setting_keys() if is_stated(key)} | series.drive_keys
    if series.sizes:
        stated = {"sizes": f"{series.sizes[0]:g} mm", "stages": str(series.stages)} | stated
        stated["face_width"] = written("face_width")
    defaults = {key: written(key) for key in _DEFAULTS if key not in stated}
    if len(series.drive_keys) < 2:
        defaults |= {
            role: own for role, own in series.topology.words_of(family.drive(series)).items() if role not in stated
        }
    if not (series.face_width or (all(spec.face_width for spec in geared) and not series.ratios)):
        defaults["face_width"] = "0.3 × the center distance"
    if series.stepped and (series.ratios or not all(spec.module2 for spec in geared)):
        defaults["module2"] = "chosen with the teeth" if series.searches else "the module of the first step"
    if topology.compound and (series.ratios or not all(spec.face_width2 for spec in geared)):
        defaults["face_width2"] = "the face width of the first plane"
    if len(topology.rings) > 1 and "limits.ring_shift" not in stated:
        defaults["limits.ring_shift"] = f"{series.most_ring_shift:g}"
    if any(spec.pinned and not (spec.center_distance or series.center_distance) for spec in geared):
        defaults["center_distance"] = "from the teeth and shifts"
    for step, number in enumerate(topology.steps):
        if any(spec.pinned and step not in spec.splits(family) for spec in geared):
            defaults[f"x{number}"] = "chosen for the center distance"
    if unnamed := [
        n for n in series.topology.parts if not (series.material.steel or is_stated(f"material.z{n}.steel"))
    ]:
        defaults["material.steel"] = series.material.of(unnamed[0]).name or "unrated"
    if not series.duty.torque:
        defaults["duty.output_torque"] = "none, so no load is checked"
    if not (series.bearing.own or series.bearing.table or any(spec.parts.bearing for spec in geared)):
        defaults["bearing"] = "generic, of that kind" if series.bearing.kind else "a generic needle cage"
    return SeriesAccount(series.name, len(series.ratios) + len(series.variants), stated, defaults)

"""Gives our numbers to wheels that a table names in words, where a train has two of a kind. They vary by the row."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from catalog.definition.table.cells import Cell
from catalog.definition.table.ledger import Column, Ledger, Meaning, Table
from catalog.definition.table.values import plain_number
from catalog.definition.table.vocabulary import symbols
from catalog.definition.variant_table.families import misfit
from catalog.definition.variant_table.headers import PLANET, RING, SUN, WHEELS, meaning
from catalog.definition.variant_table.keys import SECOND_STEP_KEYS
from catalog.definition.variant_table.marked_roles import take_roles
from catalog.definition.variant_table.marks import SIZES, rank, wheel_in
from catalog.definition.variant_table.unread import OWN_KEYS
from catalog.definition.variant_table.values import read_values
from catalog.fields import shown
from catalog.settings.drive import ROLES
from catalog.trains.families import FAMILIES, family_of
from catalog.trains.topology import Topology

_BY_WHEELS = {(len(own.topology.suns), len(own.topology.rings)): name for name, own in FAMILIES.items()}
_KINDS = {kind: word for word, kind in WHEELS.items()}
_OF_A_WHEEL = re.compile(rf"({'|'.join(symbols('wheel'))}|material\.z)(\d)(\.\w+)?")
_OF_A_PLANE = ("module", "face_width")
_MOST_UNFILLED = 2  # teeth by which a ring usually differs from its sun and two planets


class _UnclearError(Exception):
    """Holds the column and the reason, with the remedy."""


@dataclass(frozen=True)
class _Wheel:
    kind: int
    mark: str  # as headed; "" if it has none, and its role if it has only that
    role: str
    column: Column  # of its teeth

    def bears(self, marks: frozenset[str]) -> bool:
        return self.mark in marks or (self.role in marks and marks <= set(ROLES))


def number_wheels(table: Table, ledger: Ledger) -> None:
    """Part each column of a wheel by the keys that it has in its rows, and state each row's family."""
    _restore_widths(table)
    if not any(column.marks for column in table.columns):
        return
    filled = {c: c.filled for c in table.columns if c.key in _OF_A_PLANE or _OF_A_WHEEL.fullmatch(c.key)}
    flags, roles = table.giving("stepped", "family"), take_roles(table)
    names = [cell for column in table.giving("wheel") for cell in column.cells.values()]
    parts: dict[Column, dict[str, dict[int, Cell]]] = {column: {} for column in filled}
    stated: dict[str, dict[int, Cell]] = {}
    for entry in list(table.entries):
        cells = {column: own[entry] for column, own in filled.items() if entry in own}
        train = _Train(cells, roles.get(entry, {}), _is_called_stepped(flags, entry), names)
        try:
            keys = train.keys()
            for key, value in train.statements().items():
                stated.setdefault(key, {})[entry] = train.wheels[-1].column.head.reworded(value)
            if reading := train.reading(keys):
                ledger.tell(None, reading)
        except _UnclearError as fault:
            column, reason = fault.args
            ledger.refuse(column.head, f"{train.name(column)}: {reason}")
            keys = {column: (column.key,) for column in cells}
            del table.entries[entry]  # read on, it would only be refused for more that follows from this
        for column, key in ((column, key) for column, own in keys.items() for key in own):
            parts[column].setdefault(key, {})[entry] = cells[column]
    table.columns = [part for column in table.columns for part in _parted(column, parts.get(column))]
    for key, values in stated.items():
        head = next(iter(values.values())).reworded(key)
        table.columns.append(Column([head], values, stated=True, meaning=Meaning((key,)), remark="from the wheels"))


def _restore_widths(table: Table) -> None:
    """Beside a plain train that is complete, "Planet B" is a width, and so is a "Ring B" that is far too small."""
    marked = [column for column in table.columns if column.marks - set(ROLES)]
    plain = [[column for column in table.giving(key) if column not in marked] for key in ("z1", "z2", "z3")]
    widths = {column: meaning(column.head.original) for column in marked}
    if not (all(plain) and all(own and own.keys[0].startswith("width") for own in widths.values())):
        return
    for column, entry in ((own, entry) for own in marked for entry in own.filled):
        cells = (own.cells.get(entry, Cell(0)) for own in (*(first for first, *_ in plain), column))
        sun, planet, ring, size = (abs(plain_number(cell) or 0) for cell in cells)
        if size > ring / 2 if column.key == "z3" else sun + 2 * planet != ring:
            return
    for column, own in widths.items():
        column.meaning, column.marks = own, frozenset()


def _parted(column: Column, parts: dict[str, dict[int, Cell]] | None) -> Iterator[Column]:
    if parts is None or column.meaning is None:
        yield column
        return
    blanks = {entry: cell for entry, cell in column.cells.items() if cell.is_blank}
    for key, cells in (parts or {column.key: {}}).items():
        keys = column.meaning.keys if key == column.key else (key,)
        own = column.meaning._replace(keys=keys, composed=column.meaning.composed or bool(column.marks))
        yield replace(column, cells=cells | blanks, meaning=own)


def _is_called_stepped(flags: list[Column], entry: int) -> bool:
    with suppress(ValueError):  # it is refused when the column is read
        return any(read_values(own, own.cells[entry]).get("stepped") is True for own in flags if entry in own.cells)
    return False


@dataclass
class _Train:
    """The filled cells of one entry that belong to a wheel or to a plane."""

    cells: dict[Column, Cell]
    roles: dict[tuple[int, str], str]
    is_called_stepped: bool
    names: list[Cell]  # of the wheels, where each has a line of the table

    def name(self, column: Column) -> str:
        beside = (cell.original for cell in self.names if column.wheel and cell.is_in_line_with(self.cells[column]))
        return shown(next(beside, column.header))

    @cached_property
    def wheels(self) -> list[_Wheel]:
        found: dict[tuple[int, str], _Wheel] = {}
        for column in (c for c in self.cells if c.meaning and c.meaning.wheel and c.key.startswith("z")):
            kind, role = _kind(column), min(column.marks & set(ROLES), default="")
            mark = min(column.marks - set(ROLES), default=role)
            found.setdefault((kind, mark), _Wheel(kind, mark, self.roles.get((kind, mark), role), column))
        teeth = Counter((wheel.kind, self.cells[wheel.column].value) for wheel in found.values())
        for kind in (SUN, RING) if sum(kind == PLANET for kind, _ in found) == 1 else ():
            for mark in ("", *ROLES) if (kind, str(kind)) in found else ("",):  # beside "Sun 1", also "Sun (input)"
                if (kind, mark) in found and teeth[kind, self.cells[found[kind, mark].column].value] > 1:
                    del found[kind, mark]  # it is the same wheel once more
        return sorted(found.values(), key=lambda wheel: (wheel.kind, rank(wheel.mark), wheel.mark == "lesser"))

    def _of(self, kind: int) -> list[_Wheel]:
        return [wheel for wheel in self.wheels if wheel.kind == kind]

    @cached_property
    def family(self) -> str | None:
        """None if the row lacks a wheel of any train, which is reported later."""
        counts = Counter(wheel.kind for wheel in self.wheels)
        family = _BY_WHEELS.get((counts[SUN], counts[RING])) if counts[PLANET] in (1, 2) else None
        if family is None and (twice := [wheel for wheel in self.wheels if counts[wheel.kind] > 1]):
            named = ", ".join(self.name(wheel.column) for wheel in self.wheels)
            raise _UnclearError(
                twice[-1].column,
                f"{named} make no train that is covered. One or two planets go with a sun and one or two rings, with "
                "two rings alone, or with two suns; name all wheels in words, and give each stage a row of its own",
            )
        return family

    @cached_property
    def stepped(self) -> bool:
        """Two steps that are typed alike are one long wheel, though each plane may have its own width and tip."""
        telling = ("z", "x", "module", *(("d_a", "width", "face_width") if self._plain.planes == 1 else ()))
        values: dict[str, set[Any]] = {}
        for column, cell in self.cells.items():
            stem = column.key.rstrip("12345")
            if stem in telling and (
                _kind(column) == PLANET or stem == "module" or (stem == "face_width" and not _kind(column))
            ):
                values.setdefault(stem, set()).add(plain_number(cell) or cell.text.strip("0.,"))
        has_two_planes = self._plain.planes > 1 or len(self._of(PLANET)) > 1
        return self.is_called_stepped or (has_two_planes and any(len(own) > 1 for own in values.values()))

    @property
    def _plain(self) -> Topology:
        return family_of(self.family or "").topology

    @property
    def topology(self) -> Topology:
        return family_of(self.family or "", self.stepped).topology

    def statements(self) -> dict[str, object]:
        return {} if self.family is None else {"family": self.family} | ({"stepped": True} if self.stepped else {})

    def reading(self, keys: dict[Column, tuple[str, ...]]) -> str:
        """Return a notice of which wheel is which, where the table had more than the usual three."""
        if self.family is None or len(self.wheels) == len({wheel.kind for wheel in self.wheels}):
            return ""
        topology = self.topology
        heads = {int(key[1]): self.name(wheel.column) for wheel in self.wheels for key in keys[wheel.column]}
        heads = {n: heads.get(n) or heads[topology.gear_number(n)] for n in topology.gear_of}
        meshes = ", ".join(f"{heads[own.number]} meshes with {heads[own.mate]}" for own in topology.centrals)
        drive = family_of(self.family).drives[0]
        held = f"; {heads[topology.parts[drive.fixed]]} is fixed" if self._plain.planes > 1 else ""
        return f"read as a {'stepped ' if self.stepped else ''}{self.family} train: {meshes}{held}"

    def keys(self) -> dict[Column, tuple[str, ...]]:
        """Return the keys of each column. One planet's teeth may serve two steps, and one steel two rings."""
        if self.family is None:
            return {column: (_by_plane(column, {}, two=True),) for column in self.cells}
        pair, steps = self._pair(), self._of(PLANET)
        is_turned = len(pair) > 1 and (pair[0].role == "output" or pair[1].role == "fixed")
        pair, steps = (pair[::-1], steps[::-1]) if is_turned else (pair, steps)
        keys = self._keyed(pair, steps)
        if len(pair) == len(steps) == 2 and self.stepped and not _go_together(pair, steps):
            other = self._keyed(pair, steps[::-1])
            if math.isclose(self._misfit(keys), self._misfit(other)):
                raise _UnclearError(
                    steps[0].column,
                    "it is unclear which wheel it meshes with; mark the two wheels of one mesh A, and the others B",
                )
            keys = min(keys, other, key=self._misfit)
        self._check_the_sun(keys, is_turned)
        return keys

    def _pair(self) -> list[_Wheel]:
        """Return the two like central wheels, if there are any."""
        pair = next((own for own in map(self._of, (SUN, RING)) if len(own) > 1), [])
        roles = [wheel.role for wheel in pair if wheel.role]
        if len(set(roles)) < len(roles) or (any(wheel.mark in SIZES for wheel in pair) and not roles):
            kind = _KINDS[pair[0].kind]
            raise _UnclearError(
                pair[1].column, f'it is unclear which {kind} is fixed; head them "Fixed {kind}" and "Output {kind}"'
            )
        return pair

    def _keyed(self, pair: list[_Wheel], steps: list[_Wheel]) -> dict[Column, tuple[str, ...]]:
        topology = self.topology
        mates = topology.with_steps().steps
        numbers: dict[_Wheel, tuple[int, ...]] = {wheel: (n,) for wheel, n in zip(steps, mates, strict=False)}
        if len(steps) == 1 or topology.planes == 1:
            numbers = dict.fromkeys(steps, topology.steps)
        for kind, own in ((SUN, topology.suns), (RING, topology.rings)):
            wheels = pair if len(own) > 1 else self._of(kind)
            numbers |= {wheel: (number,) for wheel, number in zip(wheels, own, strict=True)}
        planes = {
            mark: plane
            for both in (pair, steps)
            if len(both) > 1 and all(rank(wheel.mark) <= 2 for wheel in both)
            for plane, wheel in enumerate(both)
            for mark in (wheel.mark, wheel.role)
        }
        if len(pair) > 1:
            planes = {"fixed": 0, "output": 1} | planes
        return {column: self._keys_of(column, numbers, planes) for column in self.cells}

    def _keys_of(
        self, column: Column, numbers: dict[_Wheel, tuple[int, ...]], planes: dict[str, int]
    ) -> tuple[str, ...]:
        topology, kind, parts = self.topology, _kind(column), _OF_A_WHEEL.fullmatch(column.key)
        if not kind:
            if parts and not (column.head.typed or _bear_our_numbers(numbers)):
                remedy = f"name its wheel as the teeth do, or pass --column with our key for it, {OWN_KEYS}"
                raise _UnclearError(column, f"it is unclear which wheel has this number; {remedy}")
            return (_by_plane(column, planes, topology.planes > 1),)
        alike = self._of(kind)
        meant = [wheel for wheel in alike if wheel.bears(column.marks)]
        if not meant and (column.marks <= set(ROLES) or len(alike) == 1):
            is_the_first_sun = kind == SUN and any(wheel.mark == "4" for wheel in alike)  # sun 4 is the "second sun"
            meant = alike[:1] if is_the_first_sun else [wheel for wheel in alike if not wheel.mark] or alike
        own = sorted({number for wheel in meant for number in numbers[wheel]})
        if len(alike) == 1 and column.marks - set(ROLES) and not alike[0].bears(column.marks):
            if kind == PLANET and topology.planes > 1:  # one count of teeth, and a width or a tip for each plane
                own = [topology.with_steps().steps[_plane(column, planes)]]
            elif plain_number(self.cells[column]) == 0:
                return ()
        is_shared = parts is None or parts[1] in ("width", "material.z")
        if not own or (len(meant) > 1 and not is_shared and (kind != PLANET or self.stepped)):
            raise _UnclearError(column, f"it is unclear which {_KINDS[kind]} it belongs to; name that as the teeth do")
        if parts is None:
            return tuple(dict.fromkeys(column.key + ("2" if topology.plane_of[n] else "") for n in own))
        own = [topology.part_number(n) if parts[3] else n for n in own]
        return tuple(dict.fromkeys(f"{parts[1]}{number}{parts[3] or ''}" for number in own))

    def _sizes(self, keys: dict[Column, tuple[str, ...]]) -> dict[str, float]:
        return {key: plain_number(self.cells[column]) or 0.0 for column, own in keys.items() for key in own}

    def _misfit(self, keys: dict[Column, tuple[str, ...]]) -> float:
        return misfit(self.topology, self._sizes(keys))

    def _check_the_sun(self, keys: dict[Column, tuple[str, ...]], is_turned: bool) -> None:
        """Between two rings, a sun that drives the output ring's step makes another ratio than ours."""
        topology, sizes = self.topology, self._sizes(keys)
        if len(topology.centrals) < 3 or not self.stepped:
            return
        sun, *rings = topology.centrals
        fixed, output = (
            abs(abs(sizes[f"z{own.number}"]) - sizes[f"z{sun.number}"] - 2 * sizes[f"z{own.mate}"]) for own in rings
        )
        if fixed - output > (-1 if is_turned else _MOST_UNFILLED):
            raise _UnclearError(
                self._of(SUN)[0].column,
                "it may mesh with the step in the output ring, which is not covered; if it meshes with the step in "
                f"the fixed ring, head the wheels z1 to z5, {OWN_KEYS}",
            )


def _kind(column: Column) -> int:
    return (column.meaning.wheel if column.meaning else 0) or wheel_in(f"{column.head.text} {column.wheel}")


def _go_together(pair: list[_Wheel], steps: list[_Wheel]) -> bool:
    """Whether the marks say which step meshes with which wheel."""
    sorts = {(wheel.mark in SIZES, wheel.mark in ROLES) for wheel in (*pair, *steps) if wheel.mark}
    return sorts in ({(False, False)}, {(False, True)})


def _bear_our_numbers(numbers: dict[_Wheel, tuple[int, ...]]) -> bool:
    """Whether x1, x2 and so on can only be meant as we mean them."""
    if len(numbers) == len({wheel.kind for wheel in numbers}) and all(len(own) == 1 for own in numbers.values()):
        return True
    digits = {wheel.mark: own for wheel, own in numbers.items() if wheel.mark.isdigit()}
    return max(digits, default="") > "2" and all(int(mark) in own for mark, own in digits.items())


def _plane(column: Column, planes: dict[str, int]) -> int:
    return max((planes.get(mark, rank(mark) >= 2) for mark in column.marks), default=0)


def _by_plane(column: Column, planes: dict[str, int], two: bool) -> str:
    second = f"{column.key}2"
    return second if second in SECOND_STEP_KEYS and two and _plane(column, planes) else column.key

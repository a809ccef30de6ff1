"""What the reader must know of a table of variants."""

import re
from collections.abc import Callable

from catalog.definition.series import MOST_VARIANTS, SeriesFile
from catalog.definition.table.cells import Line
from catalog.definition.table.kind import Kind
from catalog.definition.table.ledger import Column, Ledger, Meaning, Table
from catalog.definition.table.units import unit_named
from catalog.definition.table.values import Notation, is_figure, plain_number
from catalog.definition.table.vocabulary import phrase
from catalog.definition.validation import STAND_INS, checked, nested
from catalog.definition.variant_table import arrangement, headers, keys, remarks
from catalog.definition.variant_table.ambiguous import settle_doubts
from catalog.definition.variant_table.drive import gives_the_drive, refuse_driven_alone
from catalog.definition.variant_table.drive_hints import drive_in_labels
from catalog.definition.variant_table.named_wheels import number_wheels
from catalog.definition.variant_table.row import GROUPING, TEETH
from catalog.definition.variant_table.stages import MOST_SERIES
from catalog.definition.variant_table.unread import second_wheel
from catalog.definition.variant_table.values import FREE_TEXT, plain, read_values, stage_number
from catalog.fields import shown
from catalog.quantities import unaudited_keys
from catalog.settings.material import WheelMaterial

_DEFINING = {"ratio", "nominal_ratio", "module", "diametral_pitch", "center_distance", "satellites", *TEETH}
_IN_ITS_PLACE = {"total_ratio": "stages", "torque": "duty.input_torque", "speed": "duty.input_speed"}
_WITH_DEFAULTS = ("duty.", "material.", "manufacturing.", "output_speed")
_NOT_READ_BACK = {"status", *headers.TOO_COMMON, *unaudited_keys()}  # of the columns that we write
_BY_WHEEL = 10_000  # a score above that of any other table


class Variants(Kind):
    meaning = staticmethod(headers.meaning)
    arrange = staticmethod(arrangement.arrange)
    heed = staticmethod(remarks.heed)

    def __init__(self) -> None:
        super().__init__("variants", MOST_VARIANTS, _DEFINING)

    def units(self, key: str) -> tuple[str, ...]:
        if key.endswith("hardness"):
            return ("HBW", "HRC", "HV")
        return () if not keys.wants_a_number(key) else ("%", "") if keys.unit_of(key) == "%" else (keys.unit_of(key),)

    def scorer(self, lines: list[Line]) -> Callable[[Line], int]:
        """Where a column names the wheels, the headers above them are those of a wheel's quantities."""
        places = sorted({place for line in lines[:100] for place in line})[:100]
        across = ([line[place] for line in lines[:100] if place in line] for place in places)
        names = next(filter(arrangement.names_wheels, across), [])
        wheels = [cell for cell, label in arrangement.labels_of(names).items() if label.wheel]
        side_by_side = len({cell.row for cell in wheels}) == 1

        def score(line: Line) -> int:
            texts = [cell.text for cell in list(line.values())[:1000] if not is_figure(cell)]
            has_figures = any(is_figure(cell) and " " not in cell.text for cell in line.values())  # beside titles
            is_beside = side_by_side and all(cell.column > wheels[-1].column for cell in line.values())
            if wheels and not (has_figures or is_beside) and arrangement.gives_quantities(texts):
                return _BY_WHEEL + sum(len(text) for text in texts if self.header(text))
            return self.score(arrangement.label_of(text).text for text in texts)

        return score

    def settle(self, table: Table, ledger: Ledger) -> None:
        for column in table.columns:
            column.remark = _why_it_is_no_input(column, table)
            if column.meaning and (column.remark or _holds_notes(column, table)):
                column.meaning = None
            elif column.meaning and column.key == "face_width2" and _is_wheel_2s(table):
                column.meaning = column.meaning._replace(keys=("width2",))
            elif column.meaning and column.key == "module" and unit_named(column.meaning.unit) == "m":
                in_metres = all((plain_number(cell) or 1) < 0.05 for cell in column.filled.values())  # or its symbol
                column.meaning = column.meaning._replace(unit="m" if in_metres else "")
        settle_doubts(table.columns, ledger)
        number_wheels(table, ledger)
        for column in table.columns:
            if column.meaning and not self._is_usable(column, table):
                column.meaning, column.may_give = None, _IN_ITS_PLACE.get(column.key, column.key)
            elif not (column.meaning or column.is_note or column.remark):
                column.meaning = Meaning(("drive",), composed=True) if gives_the_drive(column) else None
                _look_for_a_slip(column, ledger)
        if not (table.sheet.ours or table.giving(*keys.DRIVE_KEYS)):
            table.columns += [own for labels in table.giving("name", "stage") if (own := drive_in_labels(labels))]
        _refuse_doubles(table, ledger)
        refuse_driven_alone(table.giving(*keys.DRIVE_KEYS), ledger)

    def takes(self, table: Table, stated: Column) -> bool:
        key, either = stated.key, ("module", "diametral_pitch")
        is_input = keys.is_setting(key) or key in {*keys.VARIANT_KEYS, "stages", "total_ratio"} - {*keys.DRIVE_KEYS}
        if not is_input or key in (*FREE_TEXT, "format") or table.giving(*either if key in either else [key]):
            return False
        is_sure = stated.meaning and (stated.meaning.doubt in ("", "plural") or stated.head.text == "DP")
        return bool(is_sure) and self._is_readable(stated) and self._is_usable(stated, table)

    def _is_usable(self, column: Column, table: Table) -> bool:
        """Whether a column can be read with the others. A saved table may hold notes under a header that is newer."""
        key, searches = column.key, not table.giving("z1")
        if key in ("torque", "speed") or (key == "duty.input_torque" and table.giving("duty.output_torque")):
            return False
        if key == "total_ratio" and not table.giving("stage", "stages"):
            return not (column.stated or table.giving("ratio") or _differs_by_wheel(column, table))
        if key == "stages" and searches:
            return all(plain_number(cell) == 1 for cell in column.filled.values())
        in_words = column.meaning and column.meaning.composed and key.startswith(_WITH_DEFAULTS)
        if (in_words and not key.endswith("steel")) or key == "duty.input_torque":
            fits = len({cell.value for cell in column.filled.values()}) <= (1 if searches else MOST_SERIES)
            return (
                fits and self._is_readable(column) and not (key.startswith("duty") and _differs_by_wheel(column, table))
            )
        return key not in ("spacing", "shared", "stages", "total_ratio") or self._is_readable(column)

    def _is_readable(self, column: Column) -> bool:
        key, cells = column.key, {cell.value: cell for cell in column.filled.values()}.values()
        column.notation = Notation(
            self.units(key) or ("",), column.meaning.unit if column.meaning else "", frozenset(".")
        )
        try:
            values = [plain(read_values(column, cell)[key]) for cell in cells]
        except ValueError:
            return False
        if key.endswith("steel"):  # and not "see drawing"
            return all(re.search(r"\d", name) or WheelMaterial.model_construct(steel=name).no_steel for name in values)
        if keys.is_setting(key):
            return not any(checked(SeriesFile, STAND_INS | nested({key: value}))[1] for value in values)
        return key != "stages" or all(values)


def _why_it_is_no_input(column: Column, table: Table) -> str:
    if (
        table.sheet.ours
        and column.head.text.partition(" [")[0] in _NOT_READ_BACK
        and (not column.meaning or column.meaning.composed)
    ):
        return "it is computed anew"
    if re.fullmatch(r"(?!z5)\w+5", column.key) and not table.giving("z5"):  # B5 is a flange
        return "the table has no wheel 5"
    if column.key == "module2" and _has_one_plane(table):
        return "the table has no second step"
    is_a_count = column.wheel and (column.key == "satellites" or "count" in phrase(column.head.text).core)
    return "a train has one" if is_a_count and set(map(plain_number, column.cells.values())) == {1} else ""


def _has_one_plane(table: Table) -> bool:
    has_more = table.giving("z4", "z5", "stepped") or any(column.marks for column in table.columns)
    return bool(table.giving("z1")) and not has_more


def _is_wheel_2s(table: Table) -> bool:
    return _has_one_plane(table) or any(re.fullmatch(r"face_width[13-5]", c.head.text) for c in table.columns)


def _differs_by_wheel(column: Column, table: Table) -> bool:
    siblings = [other.filled for other in table.columns if other.wheel and other.labels == column.labels]
    return any(len({own[entry].value for own in siblings if entry in own}) > 1 for entry in column.filled)


def _holds_notes(column: Column, table: Table) -> bool:
    """Whether a column such as "Face" or "Output" holds only what its key cannot."""
    key, cells = column.key, column.filled.values()
    if key in ("name", "title", "description") and _differs_by_wheel(column, table):
        return True
    if key == "description":  # a series has one, so this may be one for each variant
        groups = [own.filled for own in table.giving(*GROUPING)]
        lines = {(cell.value, *(own[e].value for own in groups if e in own)) for e, cell in column.filled.items()}
        return len(lines) > len({line[1:] for line in lines})
    if key in ("stage", "gearbox"):
        return not any(stage_number(cell) for own in table.giving("stage") for cell in own.filled.values())
    if key == "output":
        return not gives_the_drive(column)
    is_later = keys.is_later_key(key) and not key.startswith(("bearing.", "lubrication.", "flanks."))
    is_everyday = (is_later or (column.meaning and column.meaning.composed)) and keys.wants_a_number(key)
    return bool(is_everyday and cells) and all(re.fullmatch(r"[^\W\d]\D*", cell.text) for cell in cells)


def _look_for_a_slip(column: Column, ledger: Ledger) -> None:
    """A header that is nearly a key is refused if that defines the gears, and else warned of."""
    text = column.head.text
    if column.meaning or not column.filled or second_wheel(text) or phrase(text).understood:
        return
    column.may_give = key = headers.near_miss(text) or ""
    if (key in (*_DEFINING, "input", "fixed") or key.startswith("rack.")) and not keys.is_later_key(key):
        remedy = f"pass {ledger.option(column.head, key)} if so, and else {ledger.option(column.head, 'note')}"
        ledger.refuse(column.head, f'{shown(text)} is no known header; did you mean "{key}"? Rename it, or {remedy}')


def _refuse_doubles(table: Table, ledger: Ledger) -> None:
    """In other words, or for each wheel, mesh or stage, a key may be given twice; its values must then agree."""
    firsts: dict[str, Column] = {}
    for column in (c for c in table.columns if c.meaning and not (c.meaning.composed or c.wheel or c.head.typed)):
        first = firsts.setdefault(column.key, column)
        if first is not column and first.filled.keys() & column.filled.keys():
            remedy = f"remove one of them, or pass {ledger.option(column.head, 'note')}"
            ledger.refuse(column.head, f"{column.key} is also given in {first.head.place}; {remedy}")

"""Which rows make one gearbox, and the row that stands for it; and which rows need a series of their own."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from catalog.definition.series import MOST_TYPED_STAGES
from catalog.definition.table.ledger import Ledger
from catalog.definition.variant_table.keys import UNIT_KEYS, is_setting
from catalog.definition.variant_table.row import GROUPING, Row
from catalog.fields import shown

# A gearbox has these at one end alone. At any other stage they follow, and are audited under the second key.
_AT_ONE_END = (
    (0, "duty.input_speed", "input_speed"),
    (0, "duty.input_torque", "torque_input"),
    (-1, "duty.output_torque", "torque_load"),
)
MOST_SERIES = 100  # into which the rows of one are parted, where they differ in a setting


def with_units(rows: list[Row], file_name: str, ledger: Ledger) -> list[Row]:
    """Return the rows of a file, with one more after the stages of each gearbox."""
    _share_the_drive(rows, ledger)
    products, joined = [_repeated(stages, ledger) for stages in _gearboxes(rows, ledger)], []
    units = [stages for stages in products if len(stages) > 1]
    for number, stages in enumerate(units, 1):
        stages.append(_unit(stages, file_name if len(units) == 1 else f"{file_name}-{number}", ledger))
    for stages in products:
        _take(stages[-1], "gearbox", "name")
        _take(stages[-1], "total_ratio", "ratio")
        joined += stages
    _part_unlike(products, file_name, ledger)
    for row in joined:
        row.values = {key: value for key, value in row.values.items() if key not in UNIT_KEYS}
    return joined


def _take(row: Row, key: str, to: str, source: Row | None = None) -> None:
    """Give a row a value of its own or of another row under a key, unless it has one there."""
    source = source or row
    if key in source.values and to not in row.values:
        row.values[to], row.cells[to] = source.values[key], source.cell(key)
        row.decimals |= {(to, size): decimals for (own, size), decimals in source.decimals.items() if own == key}


def _number(row: Row) -> int:
    """Return a row's stage: 1 for an empty cell, and 0 for one that holds no such number."""
    return row.values.get("stage", 1)


def _gearboxes(rows: list[Row], ledger: Ledger) -> list[list[Row]]:
    """Rows belong together by a column of gearboxes, by one name, or else from each stage 1 to the next."""
    if not {1, 2} <= {row.values.get("stage") for row in rows}:
        return [[row] for row in rows]
    names, labelled = Counter(row.values.get("name") for row in rows), any("gearbox" in row.values for row in rows)
    by_name = not labelled and all(_number(row) == 1 or names[row.values.get("name")] > 1 for row in rows)
    groups: dict[object, list[Row]] = {}
    key: object = None
    for row in rows:
        if name := row.values.get("name" if by_name else "gearbox"):
            key = row.values.get("series"), name, row.table
        elif _number(row) == 1:
            key = row
        groups.setdefault(key, []).append(row)
    found = [rows] if not labelled and _run_from_one(rows) else list(groups.values())
    if broken := next((stages for stages in found if not _run_from_one(stages)), None):
        fault = "the stages of a gearbox must run 1, 2 and so on, so every row was taken as a gearbox of its own"
        ledger.tell(broken[0].cell("stage"), f"{fault}; mend the numbers, or name each in a column headed gearbox")
        for row in rows:
            row.values.pop("stage", None)
        return [[row] for row in rows]
    return [sorted(stages, key=_number) for stages in found]


def _run_from_one(rows: list[Row]) -> bool:
    return sorted(map(_number, rows)) == list(range(1, len(rows) + 1))


def _repeated(stages: list[Row], ledger: Ledger) -> list[Row]:
    """Return the stages of a gearbox; one row with a count of stages stands for as many equal ones."""
    first, count = stages[0], max(row.values.get("stages", len(stages)) for row in stages)
    if count > MOST_TYPED_STAGES or (len(stages) > 1 and count != len(stages)):
        limit = f"at most {MOST_TYPED_STAGES} are rated" if count > MOST_TYPED_STAGES else f"{len(stages)} are given"
        ledger.refuse(stages[-1].cell("stages"), f"the gearbox has {count} stages, and {limit}; correct the table")
        return stages[:MOST_TYPED_STAGES]
    if count == len(stages) or not first.pinned:
        return stages
    ledger.tell(first.cell("stages"), f"the one set of teeth was taken for each of {count} equal stages")
    most = 1.5 * (1 + abs(first.plain("z3") or 0) / (first.plain("z1") or 1))  # that one ring stage may be said to have
    if "ratio" in first.values and abs(first.plain("ratio")) > most and first.family == "ring" and not first.stepped:
        _take(first, "ratio", "total_ratio")
        del first.values["ratio"]
    return [replace(first, values=first.values | {"stage": n + 1}, cells=dict(first.cells)) for n in range(count)]


def _unit(stages: list[Row], fallback: str, ledger: Ledger) -> Row:
    """Return the gearbox's own row, and make its stages' rows those of stages."""
    first, names = stages[0], [row.values.get("name") for row in stages]
    label = next(filter(None, (row.values.get("gearbox") for row in stages)), None)
    name = label or (names[0] if set(names) <= {names[0], None} else None) or fallback
    for number, row in enumerate(stages, 1):
        own = row.values.get("name")
        if own is None or own == name or names.count(own) > 1 or own.isdigit():
            row.values["name"] = f"{name}-{number}"
        elif label:  # names such as "HS" and "LS" come again in the next gearbox
            row.values["name"] = own if name in own else f"{name}-{own}"
        row.values["stage_only"] = True
    for end, setting, result in _AT_ONE_END:
        for row in (row for row in stages if row is not stages[end] and setting in row.values):
            if setting not in stages[end].values:
                doubt = f"{setting}: {shown(row.plain(setting))} may be this stage's or the gearbox's"
                remedy = f"give the gearbox's in the row of stage {_number(stages[end])}"
                ledger.refuse(row.cell(setting), f"{doubt}; {remedy}")
            elif row.plain(setting) != stages[end].plain(setting):
                _take(row, setting, result)
            del row.values[setting]
    unit = Row(first.table, first.cell("stage"), decimals=first.decimals)
    unit.values = {key: first.values[key] for key in GROUPING if key in first.values}
    for end, setting, _ in _AT_ONE_END:
        _take(unit, setting, setting, stages[end])
    unit.values |= {"name": name, "stage_names": [row.values["name"] for row in stages]}
    for row in reversed(stages):  # a column that runs up from stage to stage ends at the whole ratio
        _take(unit, "total_ratio", "ratio", row)
    return unit


def _share_the_drive(rows: list[Row], ledger: Ledger) -> None:
    """An input or a fixed member that the rows of a series agree in need stand in only one of them."""
    groups: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(map(row.plain, GROUPING[:3] if "stage" in row.values else GROUPING)), []).append(row)
    for own in groups.values():
        stating = {(role, row.values[role]): row for row in own for role in ("input", "fixed") if role in row.values}
        if len({role for role, _ in stating}) == len({member for _, member in stating}) == len(stating):
            for (role, member), source in stating.items():
                for row in (row for row in own if role not in row.values and "output" not in row.values):
                    _take(row, role, role, source)
                    ledger.tell(source.cell(role), f"{role} = {member} also serves the rows that state none")


def _part_unlike(products: list[list[Row]], file_name: str, ledger: Ledger) -> None:
    """A series has one rack, steel and duty. Given gearboxes that differ in those get a series each, as stages do."""
    by_series: dict[str, list[list[Row]]] = {}
    for rows in products:
        by_series.setdefault(rows[0].values.get("series", file_name), []).append(rows)
    for series, members in by_series.items():
        rows = [row for own in members for row in own]
        differing = _differing(rows, lambda row: ())
        clashing = sorted(_differing(rows, lambda row: (_number(row), *map(row.plain, GROUPING)))) if differing else []
        kinds = [tuple(row.spelt(key) for row in own for key in clashing) for own in members]
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds), 1)}
        can_part = len(numbers) <= MOST_SERIES and all(own[0].pinned for own in members)
        if not (can_part if clashing else differing and len(rows) > len(members)):
            continue  # a clash is refused when the series is put together
        if clashing:
            ledger.tell(None, f"the gearboxes differ in {', '.join(clashing)}, so they form {len(numbers)} series")
        common = {
            key: row for row in rows for key in filter(is_setting, row.values) if key not in {*differing, "stepped"}
        }
        for row, number in ((row, numbers[kind]) for own, kind in zip(members, kinds, strict=True) for row in own):
            for key, source in common.items():
                _take(row, key, key, source)
            stage = f"-stage{_number(row)}" if _number(row) > 1 else ""
            row.values["series"] = series + (f"-{number}" if number > 1 else "") + stage


def _differing(rows: list[Row], group_of: Callable[[Row], tuple[object, ...]]) -> set[str]:
    """Return the settings in which some rows of one group differ."""
    stated = {(group_of(row), key, row.spelt(key)) for row in rows for key in filter(is_setting, row.values)}
    return {key for (_, key), count in Counter(item[:2] for item in stated).items() if count > 1}

"""Finds the tables in a grid: variants down the rows or across the columns, or one train with a line for each wheel."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise

from catalog.definition.table import wheels
from catalog.definition.table.ambiguous import settled
from catalog.definition.table.grid import Cell, Fault, Grid, Line
from catalog.definition.table.headers import (
    TOO_COMMON,
    Header,
    header_score,
    is_later_key,
    near_miss,
    parse_header,
    unit_of,
)
from catalog.definition.table.links import link_columns
from catalog.definition.table.units import INCHES, factor, is_unit
from catalog.definition.table.unread import is_note, second_wheel
from catalog.definition.table.values import is_blank, is_text
from catalog.definition.table.vocabulary import folded
from catalog.fields import shown
from catalog.quantities import unaudited_keys

_NOT_READ_BACK = {"status", *TOO_COMMON, *unaudited_keys()}  # of the columns that we write
_TOTALS = {"total", "totals", "grand total", "subtotal", "sum", "average", "suma", "razem", "summe", "gesamt"}
_SEARCHED = 100  # lines in which the first header is looked for
_SCORED = 1000  # cells of a line that tell whether it holds headers
_ASIDES = re.compile(r"symbols?|(?:formel)?zeichen|sources?|quelle|zrodlo")
_CAPTION_KEYS = {
    "module",
    "diametral_pitch",
    "satellites",
    "center_distance",
    "face_width",
    "rack.pressure_angle",
    "rack.helix_angle",
}
_STATEMENT = re.compile(r"\s*([^:=]{1,40}?)\s*[:=]\s*(\d[\d.,]*(?<![.,]) ?(?:mm|in|inch|°|deg|degrees)?)\.?\s*")


@dataclass(eq=False)
class Table:
    """`entries` hold one variant each, by the position of its header: one of `headers`, or of `unread`."""

    grid: Grid
    headers: dict[int, tuple[Header, Cell]] = field(default_factory=dict)
    unread: Line = field(default_factory=dict)
    links: dict[str, int] = field(default_factory=dict)  # the places in `unread` of what joins stages to gearboxes
    misspelt: dict[int, str] = field(default_factory=dict)  # the places in `unread` that are nearly a key, and that key
    entries: list[Line] = field(default_factory=list)
    faults: list[tuple[Cell, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def find_tables(grid: Grid) -> list[Table]:
    tables = _tables(grid)
    captions = [row[0] for row in grid.rows if len({cell.value for cell in row}) == 1]
    if not grid.ours:
        statements = list(_statements(grid, [*grid.prose, *captions], tables))
        for table in tables:
            _take_statements(table, statements)
            _refuse_unmarked_inches(table, [*grid.prose, *captions])
    return tables


def _tables(grid: Grid) -> list[Table]:
    rows = [{cell.column: cell for cell in row} for row in grid.rows]
    by_column: dict[int, Line] = {}
    for row in grid.rows:
        for cell in row:
            by_column.setdefault(cell.column, {})[cell.row] = cell
    columns = [by_column[column] for column in sorted(by_column)]
    if not grid.ours:
        for lines in (rows, columns):
            if trains := list(wheels.trains(lines)):
                return [_unfolded_table(grid, train) for train in trains]
        rows = _with_joined_headers(rows)
    across, down = ([_score(line) for line in lines[:_SEARCHED]] or [0] for lines in (rows, columns))
    if not max(*across, *down):
        return []
    if max(across) >= max(down):
        return list(_down_the_rows(grid, rows, max(across)))
    start = max(range(len(down)), key=lambda index: (down[index], index))  # a column of symbols follows one of names
    if start + 1 < len(down) and down[start + 1] >= 20 and not _has_numbers(columns[start + 1]):
        start += 1
    heads = columns[start]
    if start and down[start - 1]:  # the name serves where the symbol is unknown or in doubt
        names = columns[start - 1].items()
        heads = heads | {p: name for p, name in names if not _is_certain(heads.get(p)) and _is_certain(name)}
    return list(_across_the_columns(grid, dict(sorted(heads.items())), columns[start + 1 :]))


def _is_certain(cell: Cell | None) -> bool:
    header = parse_header(cell.value) if cell and isinstance(cell.value, str) else None
    return header is not None and header.doubt in ("", "plural")


def _unfolded_table(grid: Grid, train: wheels.Unfolded) -> Table:
    table = _table(grid, train.heads, [train.values], repeats=True)
    table.faults += train.faults
    return table


def _with_joined_headers(rows: list[Line]) -> list[Line]:
    """Make one row of two that give a quantity and its wheels, as "Teeth" over "Sun", "Planet" and "Ring"."""
    for index, (upper, lower) in enumerate(pairwise(rows[:_SEARCHED])):
        if _has_numbers(upper) or _has_numbers(lower):
            continue
        joined: Line = {}
        for position, cell in lower.items():
            above = upper.get(max((p for p in upper if p <= position), default=0))
            if above and bool(wheels.wheel_of(above)) != bool(wheels.wheel_of(cell)):
                wheel, label = (above, cell) if wheels.wheel_of(above) else (cell, above)
                text = wheels.header_for(label.value, wheels.wheel_of(wheel))
                header = parse_header(text)
                if position not in upper and text == label.value:
                    continue  # a title, or a header that has no wheel
                if position not in upper and header in (parse_header(c.value) for c in joined.values()):
                    continue  # "Planets", after the group's end
                if header or (wheel is cell and position in upper and len({c.value for c in upper.values()}) > 1):
                    joined[position] = cell._replace(value=text)
        if sum(bool(parse_header(cell.value)) for cell in joined.values()) > 1:
            return [*rows[:index], dict(sorted((upper | lower | joined).items())), *rows[index + 2 :]]
    return rows


def _statements(grid: Grid, captions: list[Cell], tables: list[Table]) -> Iterator[tuple[Header, Cell]]:
    """Yield what stands outside the tables for all their rows: "Module: 2" in a cell, or in two cells above them."""
    pairs = [
        (found[1], cell._replace(value=found[2]))
        for cell in captions
        for piece in re.split(r"[;,] ", str(cell.value)[:500])
        if (found := _STATEMENT.fullmatch(piece))
    ]
    top = min((cell.row for table in tables for _, cell in table.headers.values()), default=0)
    pairs += [
        (str(row[0].value), row[1])
        for row in grid.rows
        if len(row) == 2 and row[0].row < top and _has_numbers({0: row[1]})
    ]
    for label, cell in pairs:
        header = parse_header(label)
        if header and header.keys[0] in _CAPTION_KEYS and (header.doubt in ("", "plural") or label == "DP"):
            yield header, cell


def _take_statements(table: Table, statements: list[tuple[Header, Cell]]) -> None:
    own = {key for header, _ in table.headers.values() for key in header.keys}
    own |= {"module", "diametral_pitch"} if own & {"module", "diametral_pitch"} else set()
    for number, (header, cell) in enumerate(statements[:20], 1):
        if header.keys[0] not in own:
            table.headers[-number] = header, cell
            table.faults += _unit_faults(header, cell)
            table.notices.append(
                f"{table.grid.place(cell)}: {shown(cell.value)} was taken as every row's {header.keys[0]}"
            )
            for entry in table.entries:
                entry[-number] = cell


def _refuse_unmarked_inches(table: Table, captions: list[Cell]) -> None:
    saying = (
        cell for cell in captions if re.search(r"\b(?:in|units?:?) (?:inch|zoll)|w calach", str(cell.value).lower())
    )
    if caption := next(saying, None):
        for header, cell in table.headers.values():
            if not header.unit and header.keys[0] != "module" and unit_of(header.keys[0]) == "mm":
                remedy = "add [in] or [mm] to this header"
                table.faults.append((cell, f"{table.grid.place(caption)} speaks of inches; {remedy}"))


def _score(line: Line) -> int:
    return header_score(cell.value for cell in islice(line.values(), _SCORED))


def _down_the_rows(grid: Grid, rows: list[Line], best: int) -> Iterator[Table]:
    """Each row of headers starts a table. Below the first, a variant that is named "a" must not pass for one."""
    starts = [index for index, row in enumerate(rows) if not _has_numbers(row) and _score(row) >= min(best, 30)]
    starts = starts or [next(index for index, row in enumerate(rows) if _score(row) == best)]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        if end > start + 1:
            yield _table(grid, rows[start], rows[start + 1 : end], comma_separated=grid.delimiter == ",")


def _across_the_columns(grid: Grid, heads: Line, columns: list[Line]) -> Iterator[Table]:
    """Tables printed one below another share their columns; the next starts where the first header comes again."""
    blocks: list[Line] = [{}]
    first = None
    for position, cell in heads.items():
        header = parse_header(cell.value) if isinstance(cell.value, str) else None
        if header and header == first:
            blocks.append({})
        first = first or header
        blocks[-1][position] = cell
    for block in blocks:
        entries = [{position: line[position] for position in block if position in line} for line in columns]
        top = min(block)  # where a column of symbols, sources or remarks has its own heading
        yield _table(
            grid, block, [entry for entry in entries if _is_certain(block[top]) or not _is_aside(entry.get(top))]
        )


def _is_aside(heading: Cell | None) -> bool:
    return heading is not None and (is_note(str(heading.value)) or bool(_ASIDES.fullmatch(folded(str(heading.value)))))


def _has_numbers(line: Line) -> bool:
    return any(not isinstance(cell.value, str) or cell.value.lstrip("-−+'")[:1].isdigit() for cell in line.values())


def _read_headers(table: Table, heads: Line, lines: list[Line], repeats: bool) -> None:
    """With `repeats`, or in other words, a key may be given twice; its values must then agree."""
    grid, ignored, seen = table.grid, [], dict[str, Cell]()
    used = {position for line in lines for position in line}
    texts = {position: str(cell.value) for position, cell in heads.items()}
    table.links = {} if grid.ours else link_columns(texts, lines)
    table.unread |= {position: heads[position] for position in table.links.values()}
    heads = {position: cell for position, cell in heads.items() if position not in table.unread}
    parsed = {position: header for position in heads if (header := parse_header(texts[position]))}
    variants = [line for line in lines if _has_numbers(line) and not is_total(line)]
    cells = {p: [line[p] for line in variants if p in line and not is_blank(line[p])] for p in heads}
    headers = settled(parsed, texts, cells)
    for position, cell in heads.items():
        if isinstance(cell.value, Fault):
            table.faults.append((cell, cell.value.message))
        elif header := headers.get(position):
            table.headers[position] = header, cell
            if (
                header.doubt
                and position in used
                and (header.doubt in ("n", "pinion") or header != parsed.get(position))
            ):
                table.notices.append(f"{shown(cell.value)} was read as {header.keys[0]}")
            for key in () if repeats or header.composed else header.keys:
                if key in seen and position in used:
                    table.faults.append((cell, f"{key} is also given in {grid.place(seen[key])}; remove one of them"))
                seen.setdefault(key, cell)
        elif position not in used or (grid.ours and texts[position].partition(" [")[0] in _NOT_READ_BACK):
            continue
        else:
            unknown = position not in parsed and not (is_note(texts[position]) or second_wheel(texts[position]))
            meant = near_miss(texts[position]) if unknown else None
            if meant and not is_later_key(meant):
                table.faults.append(
                    (cell, f'{shown(cell.value)} is no known header; did you mean "{meant}"? If not, rename it')
                )
                continue
            table.unread[position] = cell
            table.misspelt |= {position: meant} if meant else {}
            ignored.append(shown(cell.value))
    if ignored:
        table.notices.append(f"taken as notes, and not read: {', '.join(dict.fromkeys(ignored))}")


def _table(grid: Grid, heads: Line, lines: list[Line], comma_separated: bool = False, repeats: bool = False) -> Table:
    table = Table(grid)
    _read_headers(table, heads, lines, repeats)
    named = {position for position, (header, _) in table.headers.items() if grid.ours and is_text(header.keys[0])}
    splits = []
    for line in lines:
        filled = {position: cell for position, cell in line.items() if position in named or not is_blank(cell)}
        entry = {position: cell for position, cell in filled.items() if position in table.headers}
        if not entry:
            continue
        beyond = [cell for position, cell in line.items() if position > max(heads)]
        split = _split_numbers(entry, line) if comma_separated else []
        splits += split
        if comma_separated and beyond and (split or _has_numbers({0: beyond[0]})):
            remedy = "put numbers with a decimal comma in quotes, and give each column a header"
            table.faults.append((beyond[0], f"the row has more cells than headers; {remedy}"))
        elif not grid.ours and (not table.entries or not _has_numbers(entry)) and _gives_units(table, entry):
            continue
        elif _is_remark(entry) or (is_total(line) and not grid.ours):
            cell = next(iter(line.values()))
            table.notices.append(f"{grid.place(cell)}: {shown(cell.value)} was taken as a remark, not a variant")
        else:
            table.entries.append(entry | {p: cell for p, cell in filled.items() if p in table.unread})
    if splits:
        whole, fraction = splits[0]
        table.notices.append(
            f"{grid.place(whole)}: {shown(f'{whole.value},{fraction.value}')} was read as a whole number and a note"
            f"{f', like {len(splits) - 1:,} more' * (len(splits) > 1)}; if it is one number, put it in quotes"
        )
    for header, cell in table.headers.values():
        table.faults += _unit_faults(header, cell)
    return table


def _unit_faults(header: Header, cell: Cell) -> Iterator[tuple[Cell, str]]:
    unit = unit_of(header.keys[0])
    if header.unit and not (factor(header.unit, unit) or (unit == "%" and is_unit(header.unit, ""))):
        remedy = f"convert the values to {unit}" if unit else "it has no unit"
        yield cell, f"{header.keys[0]} cannot be read in {shown(header.unit)}; {remedy}"


def _split_numbers(entry: Line, line: Line) -> list[tuple[Cell, Cell]]:
    """Return each whole number with the unread digits after it, which a decimal comma may have cut off."""
    pairs = ((cell, line.get(position + 1)) for position, cell in entry.items() if position + 1 not in entry)
    return [
        (cell, rest) for cell, rest in pairs if rest and cell.value.lstrip("-−+").isdigit() and rest.value.isdigit()
    ]


def _is_remark(entry: Line) -> bool:
    """One piece of wording alone, or merged across the table."""
    values = {cell.value for cell in entry.values()}
    text = values.pop()
    return (
        not values and isinstance(text, str) and sum(letter.isalpha() for letter in text) > 3 and not text[0].isdigit()
    )


def is_total(line: Line) -> bool:
    return str(next(iter(line.values())).value).lower().rstrip(": ") in _TOTALS


def _gives_units(table: Table, entry: Line) -> bool:
    """Take a line of units beside the headers into them."""
    units = {position: str(cell.value).strip("[]() ") for position, cell in entry.items()}
    if not any(unit.lower() in ("mm", "cm", "°", "deg", "degrees", "1/in", *INCHES) for unit in units.values()):
        return False
    if any(unit[:1].isdigit() and not unit.startswith(("1/min", "1/in")) and unit != "1" for unit in units.values()):
        return False
    for position, unit in units.items():
        header = table.headers[position][0]
        if header.keys != ("name",):
            table.headers[position] = replace(header, unit=unit), entry[position]
    return True

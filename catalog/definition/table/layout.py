"""Finds the tables on a sheet, down its rows or across its columns, and gives each column its headers."""

from collections.abc import Callable, Iterator, Sized
from itertools import pairwise, takewhile

from catalog.definition.table.cells import Cell, Line, Sheet
from catalog.definition.table.kind import Kind
from catalog.definition.table.ledger import Column, Ledger, Table
from catalog.definition.table.units import unit_named, units_in
from catalog.definition.table.values import is_figure
from catalog.definition.table.vocabulary import MEMBERS, Phrase, phrase, without_stage
from catalog.fields import shown
from catalog.settings.drive import ROLES

_SUMMARIES = {"total", "average", "cycle"}
_SAID_OF_A_TRAIN = {"equal", "differential", "double", "stepped", "herringbone", "other_drive", "plastic"}
_SEARCHED = 100  # lines in which the headers are looked for
_ANOTHER_TABLE = 30  # the score from which a later line holds headers, and no variant that is named "a"


def find_tables(sheet: Sheet, kind: Kind, ledger: Ledger) -> list[Table]:
    rows = [{cell.column: cell for cell in row} for row in sheet.rows]
    columns = _turned(rows[: 10 * _SEARCHED])
    of_row, of_column = (kind.scorer([] if sheet.ours else lines) for lines in (rows, columns))
    across, down = [0, *map(of_row, rows[:_SEARCHED])], [0, *map(of_column, columns[:_SEARCHED])]
    if max(down) > max(across):
        label_column = next(iter(columns[down.index(max(down)) - 1].values())).column
        return list(_across_the_columns(sheet, rows, label_column, kind, ledger))
    return list(_down_the_rows(sheet, rows, of_row, max(across), kind, ledger)) if max(across) else []


def _turned(rows: list[Line]) -> list[Line]:
    columns: dict[int, Line] = {}
    for cell in (cell for row in rows for cell in row.values()):
        columns.setdefault(cell.column, {})[cell.row] = cell
    return [columns[column] for column in sorted(columns)]


def _has_figures(line: Line) -> bool:
    return any(map(is_figure, line.values()))


def _first(line: Line) -> Cell:
    return next(iter(line.values()))


def _down_the_rows(
    sheet: Sheet, rows: list[Line], score: Callable[[Line], int], best: int, kind: Kind, ledger: Ledger
) -> Iterator[Table]:
    """Each row of headers starts a table, unless it is among the headers of the one before."""
    starts = [n for n, row in enumerate(rows) if not _has_figures(row) and score(row) >= min(best, _ANOTHER_TABLE)]
    bands: dict[int, range] = {}
    for start in starts or [next(n for n, row in enumerate(rows) if score(row) == best)]:
        if not bands or start not in bands[max(bands)]:
            bands[start] = range(start, start + 1) if sheet.ours else _band(rows, start, kind)
    ends = [*(band.start for band in bands.values()), len(rows)][1:]
    for (main, band), end in zip(bands.items(), ends, strict=True):
        table = _table(sheet, rows[band.start : band.stop], rows[main], rows[band.stop : end], kind, ledger)
        if sheet.delimiter == ",":
            _look_for_decimal_commas(table, kind, ledger)
        yield table


def _band(lines: list[Line], main: int, kind: Kind) -> range:
    """Return the lines that head the columns together: groups above the main one, and symbols or units below."""

    def heads_groups(line: Line, below: Line) -> bool:
        adjacent = abs(_first(below).row - _first(line).row) <= 1
        return adjacent and not (_has_figures(line) or _is_title(line, below) or _is_statement(line, kind))

    def explains(line: Line) -> bool:
        known = [phrase(cell.text).terms or kind.header(cell.text) or len(cell.text) < 4 for cell in line.values()]
        is_mostly_known = len(line) > 1 and not _has_figures(line) and 2 * sum(map(bool, known)) > len(line)
        return _gives_units(line) or (is_mostly_known and not _is_statement(line, kind))

    top, bottom = main, main + 1
    while top > max(main - 3, 0) and heads_groups(lines[top - 1], lines[top]):
        top -= 1
    while bottom < min(main + 4, len(lines)) and explains(lines[bottom]):
        bottom += 1
    return range(top, bottom)


def _is_title(line: Line, below: Line) -> bool:
    """Whether a line above the headers is one text, perhaps merged across them or cut up by its commas."""
    texts = [phrase(without_stage(units_in(cell.text)[0])[0]) for cell in line.values()]
    if min(line) > min(below):
        return False
    if len({cell.value for cell in line.values()}) == 1:
        return len(line) == 1 or max(line) >= max(below)
    is_unbroken = max(line) - min(line) == len(line) - 1 and max(line) < max(below) and len(set(texts)) == len(line)
    speaks = any((text.rest and len(text.tokens) > 1) or text.core & _SAID_OF_A_TRAIN for text in texts)
    return is_unbroken and (speaks or any(text.among(*ROLES) and text.among(*MEMBERS) for text in texts))


def _gives_units(line: Line) -> bool:
    texts = [cell.text.strip("[]() ") for cell in line.values() if cell.text != "1"]
    if not texts or any(is_figure(cell) and cell.text != "1" for cell in line.values()):
        return False
    units = [text for text in texts if unit_named(text) is not None]
    clear = len(units) == len(texts) or any(len(unit) > 1 or not unit.isalpha() for unit in filter(unit_named, units))
    return phrase(texts[0]).is_only("unit") or (any(map(unit_named, units)) and clear and 2 * len(units) >= len(texts))


def _is_statement(line: Line, kind: Kind) -> bool:
    """Return whether a line is a label in words with its value, such as "Module, 2" or "Units:, inch"."""
    if not 2 <= len(line) <= 3 or len({cell.row for cell in line.values()}) > 1:
        return False
    label, value, *more = line.values()
    meaning, roles = kind.header(label.text), [bool(phrase(cell.text).core & {*ROLES}) for cell in (label, value)]
    labelled = label.text.endswith(":") or (phrase(label.text).core and meaning and meaning.doubt in ("", "plural"))
    is_header = kind.header(value.text) and roles != [True, False]  # but "Input, sun"
    return bool(labelled) and not is_header and all(unit_named(cell.text) is not None for cell in more)


def _across_the_columns(sheet: Sheet, rows: list[Line], main: int, kind: Kind, ledger: Ledger) -> Iterator[Table]:
    """Tables printed one below another share their columns; the next starts where the first header comes again."""
    rows = [row for row in rows if main not in row or len({cell.value for cell in row.values()}) > 1]
    labels = [tuple(cell.text for column, cell in row.items() if column <= main) for row in rows]
    known = [any(map(kind.header, label)) for label in labels]
    if True not in known:
        return
    first, starts = known.index(True), [0]
    for start in (n for n in range(first + 1, len(rows)) if labels[n] == labels[first]):
        while start - 1 > starts[-1] + first and not (known[start - 1] or _has_figures(rows[start - 1])):
            start -= 1  # it has its own line of wheels or stages
        starts.append(start)
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        lines = _turned(rows[start:end])
        at = next((n for n, line in enumerate(lines) if _first(line).column == main), 0)
        band = _band(lines, at, kind)
        top = None if known[start] else _first(rows[start]).row  # where the lines have headings of their own
        body, heads = [], lines[band.start : band.stop]
        for line in (*lines[: band.start], *lines[band.stop :]):
            heading = phrase(line[top].text if top in line else "")
            is_named = any(phrase(cell.text).core and kind.header(cell.text) for cell in line.values())
            if _gives_units(line) or heading.is_only("symbol"):
                heads.append(line)
            elif not heading.core & {"note", "source"} and (_first(line).column > main or is_named):
                body.append(line)
        for line in [line for line in body if any(_explains(line, other) for other in body[:3])]:
            ledger.tell(_first(line), "this column has words where the others have figures, and was taken as remarks")
            body.remove(line)
        yield _table(sheet, heads, lines[at], body, kind, ledger)


def _explains(line: Line, other: Line) -> bool:
    """Whether a line has words beside most of another's figures, as a column of formulas or explanations does."""
    beside = [line[row] for row, cell in other.items() if is_figure(cell) and row in line and not line[row].is_blank]
    return len(beside) > 2 and 2 * sum(map(is_figure, beside)) < len(beside)


def _columns(heads: list[Line], main: Line, positions: set[int]) -> dict[int, Column]:
    """A header above a group of columns stands over the first, so it also serves those without one of their own."""
    units = next((line for line in heads if line is not main and _gives_units(line)), {})
    heads, columns = [line for line in heads if line is not units], {}
    for position in sorted(positions):
        own = [line.get(position) for line in heads]
        for n, line in enumerate(heads):
            if any(own[n + 1 :]):
                own[n] = line.get(max((p for p in line if p <= position), default=0))
        columns[position] = Column([cell for cell in own if cell and not cell.is_blank], {}, units.get(position))
    return columns


def _table(sheet: Sheet, heads: list[Line], main: Line, body: list[Line], kind: Kind, ledger: Ledger) -> Table:
    columns = _columns(heads, main, {position for line in (*heads, *body) for position in line})
    table = Table(sheet, list(columns.values()), {})
    for entry, line in enumerate(body):
        first = _first(line)
        words = phrase(first.value if not sheet.ours and not is_figure(first) else "")
        if _is_a_summary(words, body[entry + 1 : entry + 2]):
            table.totals.append({columns[position]: cell for position, cell in line.items()})
            ledger.tell(first, f"{shown(first.value)} was taken as a remark, and its line was skipped")
        elif words.is_only("note") or _is_remark(line, columns) or (len(columns) > 3 and _is_statement(line, kind)):
            table.remarks.append(list(line.values()))
        elif any(columns[position].labels and not cell.is_blank for position, cell in line.items()):
            table.entries[entry] = first
            for position, cell in line.items():
                columns[position].cells[entry] = cell
    return table


def _is_a_summary(label: Phrase, following: list[Line]) -> bool:
    """Whether a line is a total or a mean. Among other steps, or as "Average load", a mean is one more step."""
    if not (label.terms & _SUMMARIES and label.is_only(*_SUMMARIES, "time", "duration", "stage")):
        return False
    goes_on = any(_has_figures(line) and not phrase(_first(line).text).terms & _SUMMARIES for line in following)
    return not ("average" in label.terms and (goes_on or "filler" in label.terms))


def _is_remark(line: Line, columns: Sized) -> bool:
    """One piece of wording alone, or merged across the table. In a wide table, "3 planets" is one too."""
    first = _first(line)
    has_a_word = sum(map(str.isalpha, first.text)) > 3
    is_wording = has_a_word and len(columns) > 3 if is_figure(first) else has_a_word or " " in first.text
    return is_wording and isinstance(first.value, str) and len({cell.value for cell in line.values()}) == 1


def _look_for_decimal_commas(table: Table, kind: Kind, ledger: Ledger) -> None:
    """Between commas, 31,5 makes two cells. That is refused if the row grows too long by it, and else pointed out."""
    keys = {c: "".join(own.keys[0] for label in c.labels if (own := kind.header(label.text))) for c in table.columns}
    split = {
        entry: (cell, after.cells[entry])
        for column, after in pairwise(table.columns)
        if keys[column] and not keys[column].startswith(("z", "satellites")) and not keys[after]
        if not any(phrase(label.text).among(*MEMBERS) for label in after.labels)  # "Ring A" is read with its peers
        for entry, cell in column.cells.items()
        if entry in after.cells and after.cells[entry].text.isdigit() and cell.text.lstrip("-−+").isdigit()
    }
    for column in takewhile(lambda column: not column.labels, reversed(table.columns)):
        for cell in (cell for entry, cell in column.cells.items() if entry in split or is_figure(cell)):
            remedy = "put numbers with a decimal comma in quotes, and give each column a header"
            ledger.refuse(cell, f"the row has more cells than headers; {remedy}")
    for whole, fraction in list(split.values())[:1]:
        more = f", like {len(split) - 1:,} more" if len(split) > 1 else ""
        doubt = f"{shown(f'{whole.value},{fraction.value}')} was read as a whole number and a note{more}"
        ledger.tell(whole, f"{doubt}; if it is one number, put it in quotes")

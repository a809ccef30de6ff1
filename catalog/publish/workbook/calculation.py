"""The calculation sheet: live formulas, beside the solver's values for viewers that do not recalculate."""

import re
from typing import Any

from openpyxl.utils import get_column_letter

from catalog.product.products import Stage
from catalog.publish.language import Language
from catalog.publish.workbook.formulas import Line, Working
from catalog.publish.workbook.sheet import Cell, Sheet, heads
from catalog.text import Text, subscripted

MOST_VARIANTS = 200
_FIRST_ROW = 5


def calculation_sheet(say: Language, name: str, variants: list[Stage]) -> Sheet:
    """Return the sheet for variants of one family whose teeth are all symmetric, or all not."""
    purpose, shown = Text("The geometry as live formulas, beside the solver's values"), variants[:MOST_VARIANTS]
    sheet = Sheet(name, say(purpose), frozen=(_FIRST_ROW - 1, 3))
    sheet.add(Cell(say(shown[0].series.train_family.title), "title"))
    sheet.add_notes([say(Text("Change a yellow cell to try another design."))])
    sheet.add(*heads([None] * 3 + [variant.name for variant in shown for _ in range(2)]))
    sheet.add(*heads([None] * 3 + [say(Text("formula")), say(Text("solver"))] * len(shown), "key"))
    columns = [list(Working(variant)) for variant in shown]
    rows = {line.name: _FIRST_ROW + index for index, line in enumerate(columns[0])}
    for lines in zip(*columns, strict=True):
        cells: list[Any] = list(_words(say, lines[0]))
        for index, (variant, line) in enumerate(zip(shown, lines, strict=True)):
            solved = variant.record.get(line.name)
            if isinstance(line.entry, str):
                formula = _formula(line.entry, get_column_letter(4 + 2 * index), rows)
                cells += [Cell(formula, "body", "0.000000", formula=True), Cell(solved, "body", "0.000000")]
            else:
                cells += [Cell(line.entry, "input"), solved]
        sheet.add(*cells)
    notes = [
        Text("A ring's teeth count as negative in the formulas."),
        Text("An undercut wheel's form diameter has no closed formula: it is the solver's, or #N/A for another wheel."),
    ]
    if len(variants) > MOST_VARIANTS:
        notes.append(Text("Only the first {count} variants are shown.", count=MOST_VARIANTS))
    sheet.add()
    sheet.add_notes(map(say, notes))
    return sheet


def _formula(entry: str, column: str, rows: dict[str, int]) -> str:
    return "=" + re.sub(r"\[(\w+)\]", lambda match: f"{column}{rows[match[1]]}", entry)


def _words(say: Language, line: Line) -> tuple[str, str, str]:
    if line.words:
        label, symbol, unit = say(line.words[0]), subscripted(line.words[1]), line.words[2]
    else:
        label, symbol, unit = say.label(line.name), say.symbol(line.name), say.unit(line.name)
    return say(Text("{label}, ring {number}", label=label, number=line.ring)) if line.ring else label, symbol, unit

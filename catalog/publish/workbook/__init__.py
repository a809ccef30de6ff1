"""catalog.xlsx."""

from typing import BinaryIO

from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

from catalog.analysis.comparison import Comparison
from catalog.definition.table.workbook import VARIANTS_MARK, VERSION_MARK
from catalog.product.assumptions import LEFT_OUT
from catalog.product.products import Stage
from catalog.progress import Progress
from catalog.publish.edition import Edition
from catalog.publish.folder.names import Names, sheet_name
from catalog.publish.workbook.calculation import calculation_sheet
from catalog.publish.workbook.comparison import comparison_sheet
from catalog.publish.workbook.frames import frame_parts_sheet, mounting_sheet
from catalog.publish.workbook.ratings import findings_sheet, gearbox_sheet, meshes_sheet, ratings_sheet, units_sheet
from catalog.publish.workbook.series import alternatives_sheet, series_sheet
from catalog.publish.workbook.sheet import Cell, Sheet, Writer, heads
from catalog.publish.workbook.speeds import factors_sheet, speeds_sheet
from catalog.publish.workbook.variants import variants_sheet
from catalog.publish.workbook.workshop import (
    assembly_sheet,
    carriers_sheet,
    manufacturing_sheet,
    matrix_sheet,
    parts_sheet,
)
from catalog.text import Text
from catalog.version import __version__

_LISTINGS = (
    (Text("Variants"), variants_sheet),
    (Text("Findings"), findings_sheet),
    (Text("Gearbox"), gearbox_sheet),
    (Text("Speeds"), speeds_sheet),
    (Text("Factors"), factors_sheet),
    (Text("Ratings"), ratings_sheet),
    (Text("Manufacturing"), manufacturing_sheet),
    (Text("Meshes"), meshes_sheet),
    (Text("Assembly"), assembly_sheet),
    (Text("Parts"), parts_sheet),
    (Text("Carriers"), carriers_sheet),
    (Text("Alternatives"), alternatives_sheet),
)


def write_workbook(edition: Edition, comparisons: list[Comparison], progress: Progress, file: BinaryIO) -> None:
    say, names = edition.say, Names(sheet_name, ["History"])  # Excel keeps that name for itself
    contents = Sheet(names.claim(say(Text("Contents"))), "", frozen=(3, 0))
    sheets = [make(edition, names.claim(say(title))) for title, make in _LISTINGS]
    variants_name = sheets[0].name
    if any(result.units for result in edition.results):
        sheets.append(units_sheet(edition, names.claim(say(Text("Stages")))))
    if any(result.is_line for result in edition.results):
        sheets.append(matrix_sheet(edition, names.claim(say(Text("Matrix")))))
    if any(result.frame_uses for result in edition.results):
        sheets.append(mounting_sheet(edition, names.claim(say(Text("Mounting")))))
        sheets.append(frame_parts_sheet(edition, names.claim(say(Text("Frame parts")))))
    if comparisons:
        sheets.append(comparison_sheet(edition, names.claim(say(Text("Comparison"))), comparisons))
    alike: dict[tuple[str, bool], list[Stage]] = {}
    for result in edition.results:
        if result.designs:
            series = result.series
            family = f"st. {series.family}" if series.stepped else series.family  # a sheet's name is short
            alike.setdefault((family, series.rack.profile.symmetric), []).extend(result.designs)
    for (family, symmetric), variants in alike.items():
        name = f"{say(Text('Calculation'))} {family}{'' if symmetric else ' asym.'}"
        sheets.append(calculation_sheet(say, names.claim(name), variants))
    sheets[:0] = [series_sheet(edition, result, names.claim(result.name)) for result in edition.results]

    contents.add(Cell(": ".join(filter(None, (edition.style.company, edition.title))), "title"))
    contents.add_notes([edition.stamp()])
    contents.add(*heads([say(Text("Sheet")), say(Text("Contents"))]))
    for sheet in sheets:
        contents.add(Cell(sheet.name, "link", link=sheet.name), Cell(sheet.purpose, "wrapped"))
    contents.add()
    notes = [Text("Each series' sheet states its assumptions."), LEFT_OUT]
    if say.code != "en":
        notes.append(
            Text("This translation is model-made, and has not been reviewed. In doubt, the English edition holds.")
        )
    contents.add_notes(map(say, notes))

    writer = Writer(edition.color, edition.style.paper, edition.stamp())
    for done, sheet in enumerate([contents, *sheets]):
        progress("workbook", done / (len(sheets) + 1))
        writer.write(sheet)
    writer.book.defined_names[VARIANTS_MARK] = DefinedName(
        VARIANTS_MARK, attr_text=f"{quote_sheetname(variants_name)}!$A$2"
    )
    writer.book.defined_names[VERSION_MARK] = DefinedName(VERSION_MARK, attr_text=f'"{__version__}"')
    properties = writer.book.properties
    properties.title, properties.creator, properties.description = edition.title, edition.program, edition.stamp()
    writer.save(file, edition.moment)

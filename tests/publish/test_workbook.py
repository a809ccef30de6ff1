import io
import math
import shutil
import subprocess
from collections import Counter
from datetime import UTC, datetime
from itertools import takewhile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

import catalog
from catalog.analysis.comparison import comparisons
from catalog.definition.variant_table.keys import STAGE_JOINT
from catalog.publish import workbook
from catalog.publish.language import Language
from catalog.publish.workbook.sheet import Cell, Sheet, Writer
from catalog.quantities import quantity
from tests.support import CASE_II, P2, RING, TB1, bundled, nearly, pinned, solved

VALUES = (
    st.sampled_from([None, True, False, "=1+1", "#N/A", " <c>&amp; ", "</sheetData>", "a\nb"])
    | st.text(st.characters(exclude_categories=("C",)), min_size=1)
    | st.integers(-(10**15), 10**15)
    | st.floats(-1e300, 1e300)
)
SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_libreoffice = pytest.mark.skipif(
    not SOFFICE, reason="LibreOffice is not installed, so no formula is recalculated"
)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return load_workbook(catalog.build(bundled().values(), tmp_path_factory.mktemp("book"), formats="xlsx").files[0])


def test_the_contents_link_to_every_sheet(book):
    links = [row[0].hyperlink.location for row in book["Contents"].iter_rows(min_row=4) if row[0].hyperlink]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    assert all(sheet.freeze_panes and sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)


def test_a_series_sheet_is_laid_out_like_the_papers_table(book):
    rows = {row[1].value: row[2:] for row in book["Table-1"].iter_rows(min_row=4) if row[1].value}
    frame = bundled()["Table-1"].variants
    assert [cell.value for cell in book["Table-1"][3][3:]] == list(frame.name)
    for symbol, key, number_format in (
        ("aopt", "a_opt", "0.000"),
        ("x1", "x1", "0.0000"),
        ("ε34", "eps_34", "0.000"),
        ("η", "efficiency", "0.0%"),
    ):
        assert [cell.value for cell in rows[symbol][1:]] == pytest.approx(list(frame[key]), rel=1e-14)
        assert rows[symbol][1].number_format == number_format
    assert rows["aopt"][0].value == "mm"


def test_the_flat_sheet_equals_the_result(book):
    sheet = book["Variants"]
    _, keys, *rows = sheet.values
    variants = [variant for result in bundled().values() for variant in result.everything]
    assert sheet.auto_filter.ref.startswith("A2:")
    for row, variant in zip(rows, variants, strict=True):
        written = {
            key.split(" [")[0]: value
            for key, value in zip(keys, row, strict=True)
            if key.split(" [")[0] in variant.record
        }
        assert len(written) > 60
        stages = [stage.name for stage in variant.stages if len(variant.stages) > 1]
        written.pop("stage_names", None)
        assert (row[keys.index("stage_names")] or "") == f" {STAGE_JOINT} ".join(stages)
        assert bool(row[keys.index("stage_only")]) == (len(variant.stages) == 1 and not variant.stages[0].sold_alone)
        assert written == nearly({key: Language().worded(key, variant.record[key]) for key in written}, rel=1e-14)


def test_a_line_reads_back_to_the_same_products_stages_and_figures(tmp_path):
    lines = [result for result in bundled().values() if result.is_line]
    catalog.build(lines, tmp_path, formats="xlsx")
    for line, series in zip(lines, catalog.load(tmp_path / "catalog.xlsx"), strict=True):
        again = catalog.solve(series)
        assert line.units and again.ok
        assert [product.name for product in again.products] == [product.name for product in line.products]
        for ours, read in zip(line.everything, again.everything, strict=True):
            assert [stage.name for stage in read.stages] == [stage.name for stage in ours.stages]
            assert not read.findings
            figures = {key: value for key, value in ours.record.items() if not isinstance(value, list)}
            assert {key: read.record[key] for key in figures} == nearly(figures, rel=1e-6, abs=1e-9)


def test_a_line_has_its_stages_and_its_matrix(book):
    line = bundled()["L"]
    assert [row[1:4] for row in book["Stages"].values if row[0] == "L"] == [
        (unit.name, place, stage.name) for unit in line.units for place, stage in enumerate(unit.stages, 1)
    ]
    _, heads, *rows = takewhile(any, book["Matrix"].values)
    assert list(heads[4:]) == [product.name for product in line.products]
    # One ring serves the line, so a product has as many of it as it has stages.
    ring = line.part(line.designs[0], 2).code
    assert [list(row[4:]) for row in rows if row[0] == ring] == [[len(product.stages) for product in line.products]]


@given(st.lists(st.lists(VALUES, min_size=1, max_size=30), min_size=1, max_size=4))
def test_streamed_values_read_back_as_they_were(rows):
    writer = Writer("#204060", "A4", "")
    writer.write(Sheet("A", "").followed_by(iter(rows)))
    page = load_workbook(io.BytesIO(writer.saved(datetime(2020, 1, 2, tzinfo=UTC))))["A"]
    for row, cells in zip(rows, page, strict=True):
        for value, cell in zip(row, cells, strict=False):
            assert cell.value == (pytest.approx(value, rel=1e-15) if isinstance(value, float) else value)
            assert cell.data_type == {str: "s", bool: "b"}.get(type(value), "n")


def test_late_rows_count_for_widths_heights_filter_and_extent():
    sheet = Sheet("A", "", frozen=(1, 0), filtered=True)
    sheet.add(Cell("two words", "head"), Cell("two words", "head"))
    writer = Writer("#204060", "A4", "")
    writer.write(sheet.followed_by([*[[1, math.nan]] * 500, ["x" * 20, Cell("word " * 20, "wrapped")]]))
    saved = io.BytesIO(writer.saved(datetime(2020, 1, 2, tzinfo=UTC)))
    page = load_workbook(saved)["A"]
    assert [page.column_dimensions[letter].width for letter in "AB"] == [22.5, 70]
    assert [page.row_dimensions[number].height for number in (1, 502)] == [None, 29]
    assert (page["A501"].value, page["B501"].value, page.auto_filter.ref) == (1, None, "A1:B502")
    assert load_workbook(saved, read_only=True)["A"].calculate_dimension() == "A1:B502"


def test_findings_limits_alternatives_and_charts_are_there(book):
    assert ("Table-1", "Tb2", "Warning", "undercut") in [row[:4] for row in book["Findings"].values]
    labels, _, first, *_ = book["Manufacturing"].values
    assert first[labels.index("Span, least")] == pytest.approx(bundled()["P2"].designs[0].record["span1_min"])
    assert ("P2-20", 2) in [row[:2] for row in book["Alternatives"].values]
    assert (
        len(book["Comparison"]._charts)
        == sum(len(each.charts()) for each in comparisons(list(bundled().values())))
        > 10
    )


def test_the_workbook_has_the_shop_sheets_rim_tip_thickness_and_second_form_limits(tmp_path):
    result = solved(RING, rack={"pressure_angle": [20, 25]})
    catalog.build(result, tmp_path, formats="xlsx")
    labels, _, sun, _, ring = load_workbook(tmp_path / "catalog.xlsx")["Manufacturing"].values
    for key in ("rim_diameter3", "s_a3_min", "d_form3_star_min", "d_form3_star_max"):
        assert ring[labels.index(str(quantity(key).label))] == pytest.approx(result.designs[0].record[key])
    assert sun[labels.index("Least outside diameter, supported")] is None


def recalculated(path, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / "out" / path.name


def compared_formulas(path):
    """Hold each recalculated formula against the solver's value, and return how many there are on each sheet."""
    compared = Counter()
    for sheet in load_workbook(path, data_only=True, read_only=True):
        for row in list(sheet.values)[4:] if sheet.title.startswith("Calculation") else ():
            for formula, solver in zip(row[3::2], row[4::2], strict=True):
                assert not str(formula).startswith("#")
                if solver is not None:
                    compared[sheet.title] += 1
                    assert formula == pytest.approx(solver, abs=1e-6), (sheet.title, row[:2])
    return compared


@needs_libreoffice
def test_the_live_formulas_agree_with_the_solver(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_LISTINGS", workbook._LISTINGS[:1])  # they hold no formula, and load slowly
    odd = [
        solved(
            P2, name="Helical", ratios=[-25], rack={"helix_angle": 15, "pressure_angle": [25, 20]}, tips="clearance"
        ),
        solved(RING, name="Cutter", cutter={"teeth": 40, "addendum": 1.3}, input="ring", ratios=[1.25]),
        solved(
            RING,
            name="Tips",
            ratios=[4],
            variants=[CASE_II | {"d_a2": 193}],
            tips="full",
            input="satellite",
            fixed="carrier",
        ),
        solved(P2, name="Undercut", variants=[TB1 | {"x2": -0.3}]),
    ]
    catalog.build([*bundled().values(), *odd], tmp_path / "b", formats="xlsx")
    saved = recalculated(tmp_path / "b" / "catalog.xlsx", tmp_path)
    assert sum(compared_formulas(saved).values()) > 2500
    assert [series.name for series in catalog.load(saved)][-4:] == [result.name for result in odd]


@needs_libreoffice
@pytest.mark.parametrize(("teeth", "family", "distance"), [(TB1, "twin-sun", 135.6), (CASE_II, "ring", 142.0)])
def test_another_distance_can_be_tried(tmp_path, teeth, family, distance):
    catalog.build(solved(satellites=2, family=family, center_distance=135, variants=[teeth]), tmp_path, formats="xlsx")
    book = load_workbook(tmp_path / "catalog.xlsx")
    book[f"Calculation {family}"]["D5"] = distance
    book.save(tmp_path / "tried.xlsx")
    rows = load_workbook(recalculated(tmp_path / "tried.xlsx", tmp_path), data_only=True)[f"Calculation {family}"]
    tried, record = {row[1]: row[3] for row in rows.values}, pinned(teeth | {"center_distance": distance}).record
    keys = {"x1": "x1", "da2": "d_a2", "da3": "d_a3", "ε12": "eps_12"}
    assert [tried[symbol] for symbol in keys] == pytest.approx([record[key] for key in keys.values()])


@pytest.mark.parametrize("fixed", ["ring", "carrier"])
def test_a_series_sheet_keeps_its_headers_in_view_below_the_drives(gearcat, tmp_path, fixed):
    table = tmp_path / "unit.csv"
    table.write_text(f"stage,z1,z2,z3,s,m,fixed\n1,18,27,72,3,1,ring\n2,24,24,72,3,2,{fixed}", encoding="utf-8")
    assert gearcat("build", table, "-o", tmp_path / "out", "--formats", "xlsx").exit_code == 0
    sheet = load_workbook(tmp_path / "out" / "catalog.xlsx")["unit"]
    assert sheet.cell(sheet[sheet.freeze_panes].row - 1, 1).value == "Parameter"

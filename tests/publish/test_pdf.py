import re

import pypdfium2
import pytest

import catalog
from catalog.analysis.comparison import Comparison, comparisons
from catalog.analysis.verdict import verdict
from catalog.publish.content.checks import check_table
from catalog.publish.content.series import dimension_blocks
from catalog.publish.drawings.drawing import Inset, Label
from catalog.publish.drawings.fonts import text_width
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.publish.pdf.carrier_sheets import carrier_sheets
from catalog.publish.pdf.page_frame import cover
from catalog.publish.pdf.shop_sheets import shop_sheets
from tests.compound import TYPED
from tests.gearbox.test_carrier import CROWDED
from tests.publish.reading import pdf_pages
from tests.support import CASE_II, P2, RING, TB1, bundled, bundled_designs, pinned, solved

say = Language()


def test_every_datasheet_holds_its_results(built):
    for result, variant in bundled_designs():
        pages, record = pdf_pages(built / result.name / f"{variant.name}.pdf"), variant.record
        assert f"Overall length L1 mm {record['overall_length']:g}" in pages.pop(1)
        if len(variant.topology.meshes) > 2:  # their checks may fill a page without the charts
            pages[2:-1] = [" ".join(pages[2:-1])]
        assert len(pages) == 4
        for key, decimals in (("z", 0), ("x", 4), ("d_a", 3), ("d_f", 3), ("safety_h", 2)):
            assert " ".join(f"{record[f'{key}{n}']:z.{decimals}f}" for n in variant.wheels) in pages[1]
        assert f"Mesh efficiency η % {100 * record['efficiency']:.1f}" in pages[3]
        lead = "Continuous torque " + say.amount("torque_continuous", record["torque_continuous"])
        assert f"{lead} Limited by {say.value('limited_by', record['limited_by'])}" in pages[0]
        assert "Limits of the output torque" in pages[0] and "Output torque against input speed" in pages[0]
        assert all(f"({finding.code})" in pages[0] for finding in variant.findings)
        assert "Region of existence" in pages[2]
        assert "Wheel 1" not in pages[2] and pages[2].count(" profile shift ") == len(variant.topology.gears)
        assert re.search("Limiting wheel (sun|satellite|second sun|ring gear|second ring)", pages[3])
        assert all(f"{catalog.__version__}, definition {result.fingerprint}" in page for page in pages)
        assert "Bearings, pins, shafts and heat are estimates" in pages[0]
        assert not any("[U+" in page for page in pages)


def test_every_manufacturing_sheet_holds_its_limits(built):
    for result, variant in bundled_designs():
        *sheets, assembly, section, whole = pdf_pages(built / result.name / f"{variant.name}-dimensions.pdf")
        record = variant.record
        drawn = [n for n in variant.wheels if result.drawn_with(variant, n) is variant]
        for n, sheet in zip(drawn, sheets, strict=True):
            if n in variant.topology.suns[:1]:
                assert ("in one piece" in sheet) == (record["finished_bore1"] is None)
            if n == 2:
                assert f"Ø{record['bearing_outside']:g} G6" in sheet and "58 to 64 HRC" in sheet
            for key in (f"over_pins{n}", f"chord{n}", f"d_a{n}", *[f"span{n}"] * result.series.rack.profile.symmetric):
                assert f"{record[key + '_min']:.3f} … {record[key + '_max']:.3f}" in sheet
        assert f"{record['backlash_min']:.1f} … {record['backlash_max']:.1f} arcmin" in assembly
        assert all("Datum A" in sheet and "a guide ≥" in sheet for sheet in sheets)
        assert (
            whole.index("Made parts")
            < whole.index("Output shaft")
            < whole.index("Bought parts")
            < whole.index("Shaft seal")
        )
        assert "Axial section" in section and section.count(f"all of {record['carrier_code']}") == 4


def test_the_catalog_has_bookmarks_and_true_page_numbers(built):
    pages = pdf_pages(built / "catalog.pdf")
    with pypdfium2.PdfDocument(built / "catalog.pdf") as document:
        marks = [(mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in document.get_toc()]
    assert [title for level, title, _ in marks if level == 0][:7] == [
        "Overview",
        "Rating tables",
        "Mounting",
        "Dimensions",
        "Gear data",
        "Datasheets",
        "Technical notes",
    ]
    assert [title for level, title, _ in marks if level == 2] == [
        p.name for r in bundled().values() for p in r.products
    ]
    for level, title, index in marks:
        assert title in pages[index] or pages[index].startswith(bundled()[title].products[0].name)
        assert level == 2 or f"{title} {index + 1}" in pages[1]
    appendix = next(index for _, title, index in marks if title.startswith("Appendix"))
    assert not any("Tb1" in page for page in pages[:appendix])
    torques = " ".join(pages[:appendix])
    assert all(
        f"{v.name} {v.record['nominal_ratio']:g} {v.record['ratio']:.3f} {v.record['torque_continuous']:.0f}" in torques
        for v in bundled()["P3"].designs
    )


def test_a_unit_has_its_datasheet_and_assembly_sheet(built):
    units = [(result, unit) for result in bundled().values() for unit in result.units]
    assert units
    for result, unit in units:
        front, mounting, back = pdf_pages(built / result.name / f"{unit.name}.pdf")
        sheet, whole = pdf_pages(built / result.name / f"{unit.name}-dimensions.pdf")
        assert "Mounting sizes" in mounting and "Coupling to the next stage" in whole
        assert "Continuous torque " + say.amount("torque_continuous", unit.record["torque_continuous"]) in front
        assert " ".join(unit.record["stage_names"]) in back
        assert all(
            f"Stage {n}: {name}" in page
            for n, name in enumerate(unit.record["stage_names"], 1)
            for page in (back, sheet)
        )


def chapter(built, title):
    with pypdfium2.PdfDocument(built / "catalog.pdf") as document:
        starts = {mark.get_title(): mark.get_dest().get_index() for mark in document.get_toc() if mark.level == 0}
    return pdf_pages(built / "catalog.pdf")[starts[title] : min(at for at in starts.values() if at > starts[title])]


def test_the_rating_tables_hold_every_speed_and_no_gear_data(built):
    text = " ".join(chapter(built, "Rating tables"))
    assert "Number of teeth" not in text and "Number of teeth, second sun" in " ".join(chapter(built, "Gear data"))
    for result in (result for result in bundled().values() if not result.series.appendix):
        for name, own in result.speed_table.ratings.items():
            cells = [" ".join(say.value(key, own[key][at] or None) for key in own) for at in range(4)]
            assert f"{name} {cells[0]} {cells[1]}" in text and f"{name} {cells[2]} {cells[3]}" in text


def test_a_series_has_heading_drawing_and_dimensions_on_one_page(built):
    pages = chapter(built, "Dimensions")
    for result in (result for result in bundled().values() if not result.series.appendix):
        (page,) = [page for page in pages if str(result.heading) in page]
        assert f"Drawn: {result.name}-" in page
        assert all(f"{p.name} {round(p.record['outside_diameter'], 1):g}" in page for p in result.products)


@pytest.mark.parametrize("name", ["P2", "R3", "L"])
def test_the_letters_of_a_dimension_drawing_are_columns_of_its_table(name):
    edition = Edition([bundled()[name]], catalog.Style(), frozenset())
    picture, table = dimension_blocks(edition, edition.series[0])
    texts = {item.text for item in picture.draw(500).items if isinstance(item, Label)}
    letters = {text for text in texts if not text.isdigit() and not text.startswith("Drawn")}
    lengths = {head.removesuffix(", mm") for head in table.head[1] if head.endswith(", mm")}
    assert letters == lengths - {say.symbol("rim_diameter3_free")}


def test_the_range_of_a_profile_shift_is_what_all_its_limits_leave():
    rows = check_table(say, pinned(TB1 | {"x2": 0.3})).rows
    (row,) = [row for row in rows if row[:2] == ["Satellite 2", "profile shift"]]
    # 19 teeth are undercut below 1 − 19 sin²20° / 2 = −0.111, and a satellite's shift is held to ±0.5.
    assert [float(end) for end in row[4].split(" … ")] == pytest.approx([-0.111, 0.5], abs=5e-4)
    assert row[3] == "0.3000"


@pytest.mark.parametrize("company", ["Acme", "Zakłady Przekładni Planetarnych i Maszyn " * 2 + "S.A.", "W" * 100])
def test_the_cover_has_the_whole_company_name(company):
    page = cover(Edition([bundled()["P2"]], catalog.Style(company=company), frozenset()))
    above = [(text, right) for text, _, right, _, base in labels(page) if base < 90]
    assert "".join(text for text, _ in above).replace(" ", "") == company.replace(" ", "")
    assert all(right < page.width - 40 for _, right in above)


def test_the_comparison_ends_with_its_verdict(built):
    text = " ".join(pdf_pages(built / "comparison.pdf"))
    assert all(
        title in text for title in ("5 series side by side", "R3 against A3", "Difference of the working angles")
    )
    assert "no verdict" not in text
    assert all(
        str(line) in text for line in verdict(Comparison([bundled()[name] for name in ("P2", "P3", "T3", "G2", "G3")]))
    )


def test_a_wide_line_is_set_against_each_single_series():
    found = comparisons([bundled()[name] for name in ("L", "P2", "R3")])
    assert [str(each.title) for each in found] == ["L against P2", "L against R3"]


def test_a_variant_with_errors_is_marked_and_an_unsolved_ratio_explained(tmp_path):
    catalog.build(solved(P2, satellites=3, ratios=[20, 300], variants=[TB1]), tmp_path)
    assert all("Do not build" in page for page in pdf_pages(tmp_path / "S" / "Tb1-dimensions.pdf"))
    assert "Do not build" in (tmp_path / "S" / "Tb1-z1.dxf").read_text()
    assert "Ratio 300 is unsolved" in " ".join(pdf_pages(tmp_path / "catalog.pdf"))
    assert not re.search(r'id="offers".*Tb1.*id="comparison"', (tmp_path / "index.html").read_text("utf-8"), re.DOTALL)


def test_a_size_outside_a_standard_is_said_to_be(tmp_path):
    catalog.build(solved(satellites=2, center_distance=9, variants=[TB1 | {"module": 0.3}]), tmp_path, formats="pdf")
    assert "outside the range of ISO 1328-1" in pdf_pages(tmp_path / "S" / "Tb1-dimensions.pdf")[0]


def labels(figure, origin=0j):
    for item in figure.items:
        if isinstance(item, Inset):
            yield from labels(item.drawing, origin + item.corner)
        elif isinstance(item, Label) and not item.upright:
            width = text_width(item.text, item.size, item.bold)
            left, base = (origin + item.at).real - item.align * width, (origin + item.at).imag
            yield item.text, left, left + width, base - 0.7 * item.size, base


class Wordy(dict):
    """A language whose every wording is a third longer."""

    def get(self, wording, _):
        return wording + " " + ("nanu " * 99)[: len(re.sub("{.*?}", "", wording)) // 3].strip()


FULLEST = {
    "ring": lambda: solved(
        RING | {"satellites": 2, "rack": {"pressure_angle": [20, 28], "helix_angle": 15}},
        name="N" * 120,
        variants=[CASE_II | {"center_distance": 147}],
    ),
    "stepped": lambda: bundled()["Table-1"],
    "no post": lambda: solved(RING | CROWDED),
    "seven": lambda: solved(RING, satellites=7, ratios=[3], center_distance=20, modules=[0.4]),
    "five wheels": lambda: solved(TYPED["stepped wolfrom"], rack={"pressure_angle": [20, 28], "helix_angle": 15}),
    "clocked": lambda: solved(TYPED["clocked"]),
    "no sun": lambda: solved(TYPED["stepped twin-ring"], material={"treatment": "unrated"}),
}


@pytest.mark.parametrize("case", FULLEST)
@pytest.mark.parametrize("language", ["en", "pl", "de", "wordy"])
def test_no_text_overlaps_on_the_fullest_manufacturing_sheets(language, case):
    result, style = FULLEST[case](), catalog.Style(paper="Letter", company="C" * 100)
    edition = Edition([result], style, frozenset())
    edition.say = Language(wordings=Wordy()) if language == "wordy" else Language.for_print(language)
    for page in [*shop_sheets(edition, result, result.singles[-1]), *carrier_sheets(edition, result)]:
        boxes = list(labels(page))
        assert not [text for text, left, right, *_ in boxes if left < 40 or right > page.width - 22]
        body = next(item for item in page.items if isinstance(item, Inset))
        assert not [text for text, *_, base in labels(body.drawing, body.corner) if base > page.height - 78]
        clashes = [
            (a[0], b[0])
            for i, a in enumerate(boxes)
            for b in boxes[:i]
            if a[1] < b[2] and b[1] < a[2] and a[3] < b[4] and b[3] < a[4]
        ]
        assert not clashes

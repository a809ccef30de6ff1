"""What the files of a build say of the frame."""

import json

import openpyxl
import pytest

import catalog
from tests.publish.reading import pdf_pages
from tests.support import CASE_II, P2, RING, bundled, bundled_variant, solved


def test_each_turned_part_has_a_sheet_with_its_fits(built):
    pages, frame = pdf_pages(built / "R3" / "frame.pdf"), bundled_variant("R3-5").layout.frame
    housing, shaft = (
        next(page for page in pages if f": {name} Material" in page) for name in ("Housing", "Output shaft")
    )
    assert (frame.ring_seat, frame.output.diameter, frame.output.bearing.bore) == (525, 110, 120)
    assert "Ø525 H7" in housing and "Ø180 H7 180.000 … 180.040" in housing
    assert "Ø110 m6 110.013 … 110.035" in shaft and "Ø120 k6 120.003 … 120.025" in shaft
    assert "28 P9, 10 deep" in shaft and "Spline 0 25 Ø109 110 × 5 × 21" in shaft
    assert all(page.count("preliminary") == 1 for page in pages)
    assert "Outside, for its frame: Ø525 p6" in " ".join(pdf_pages(built / "R3" / "R3-5-dimensions.pdf"))


def test_the_workbook_and_the_json_hold_the_frames(built):
    book, unit = openpyxl.load_workbook(built / "catalog.xlsx", read_only=True), bundled()["L"].units[0]
    row = next(row for row in book["Mounting"].values if row[1] == unit.name)
    assert all(pytest.approx(unit.record[key]) in row for key in ("radial_force_max", "mass_total", "overall_length"))
    sources = {row[2]: row[3] for row in book["Frame parts"].values}
    assert (sources["Housing"], sources["Deep groove ball bearing"]) == ("made", "bought")
    assert any(row[:2] == ("T01", "Cover") and set(row[4:19]) == {1} for row in book["Matrix"].values)
    saved = next(
        own for own in json.loads((built / "catalog.json").read_text("utf-8"))["series"] if own["name"] == "P2"
    )
    assert (saved["frames"][0]["input"], saved["frames"][0]["balance_grade"]) == ("coupling", 6.3)


@pytest.mark.parametrize(
    "keys",
    [
        RING | {"ratios": [4, 16], "stages": 2, "frame": {"input": "motor", "motor_flange": 194, "radial_force": 9000}},
        P2 | {"ratios": [20, 40], "frame": {"input": "pulley", "output": "keyed", "main_bearings": "tapered"}},
    ],
)
def test_a_workbook_reads_back_to_the_same_frame_though_the_ratings_change(keys, tmp_path):
    result = solved(keys)
    catalog.build(result, tmp_path, formats="xlsx")
    (saved,) = catalog.load(tmp_path / "catalog.xlsx")
    weaker = saved.model_copy(update={"duty": saved.duty.model_copy(update={"safety_root": 3, "safety_flank": 1.6})})
    for again in map(catalog.solve, (saved, weaker)):
        assert [use.frame for use in again.frame_uses] == [use.frame for use in result.frame_uses]
    assert again.products[0].record["torque_rated"] < 0.7 * result.products[0].record["torque_rated"]


def test_a_variant_named_frame_keeps_its_files(tmp_path):
    catalog.build(solved(satellites=3, family="ring", variants=[CASE_II | {"name": "frame"}]), tmp_path, formats="pdf")
    assert "Continuous torque" in pdf_pages(tmp_path / "S" / "frame.pdf")[0]
    assert "Housing" in " ".join(pdf_pages(tmp_path / "S" / "frame_2.pdf"))

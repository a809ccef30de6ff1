"""carrier.pdf and carrier.dxf, the bores of the wheels, and when STEP is written."""

import ezdxf
import openpyxl
import pytest

import catalog
from tests.gearbox.test_carrier import CROWDED
from tests.publish.reading import pdf_pages
from tests.support import P2, RING, TB1, bundled, bundled_variant, solved


def circles(path):
    document, found = ezdxf.readfile(path), {}
    assert not document.audit().errors
    for circle in document.modelspace().query("CIRCLE"):
        found.setdefault(circle.dxf.layer, []).append((complex(*circle.dxf.center.vec2), 2 * circle.dxf.radius))
    return found


def test_every_carrier_has_its_sheets(built):
    for result in bundled().values():
        pages = pdf_pages(built / result.name / "carrier.pdf") if result.carriers else []
        for carrier, first, second in zip(result.carriers, pages[::2], pages[1::2], strict=True):
            assert "not the design of a casting" in first and "[U+" not in first + second
            assert f"Room between the cheeks {carrier['room']:g} {carrier['set_by']['room']}" in first
            assert f"Pin bores Ø{carrier['pin_diameter']:g} P6" in first
            assert all(name in second for name in carrier["variants"])


def test_the_carriers_dxf_has_a_layer_for_each_feature(built):
    carrier, found = bundled()["R3"].carriers[0], circles(built / "R3" / "carrier.dxf")
    assert found["OUTLINE"] == [(0, carrier["outside_diameter"])] and found["FRONT_BORE"] == [
        (0, carrier["front_bore"])
    ]
    assert [at for at, _ in found["BORES"]] == pytest.approx([135, -67.5 + 116.91343j, -67.5 - 116.91343j])
    assert [size for _, size in found["POSTS"]] == [carrier["post_diameter"]] * 3
    assert circles(built / "Cases-2012" / "carrier-2.dxf")["CENTERS"] == [(0, 285)]


def test_bores_lie_on_a_layer_of_their_own(built):
    record = bundled_variant("R3-4").record
    for n in (1, 2):
        assert circles(built / "R3" / f"R3-4-z{n}.dxf") == {"BORES": [(0, record[f"finished_bore{n}"])]}
    assert circles(built / "R3" / "R3-4-z3.dxf") == circles(built / "R3" / "R3-10-z1.dxf") == {}
    assert len(circles(built / "R3" / "R3-4-assembly.dxf")["BORES"]) == 4


def test_the_real_mass_is_on_the_datasheet_and_the_carrier_in_the_workbook(built):
    record = bundled_variant("R3-4").record
    front, mounting, *_ = pdf_pages(built / "R3" / "R3-4.pdf")
    assert f"kg {record['mass_total']:.0f}" in front and f"kg {record['mass_assembly']:.1f}" in mounting
    book = openpyxl.load_workbook(built / "catalog.xlsx", read_only=True)
    assert ("R3", "C1", "Pin bores", 75, "P6", 74.955, 74.974, "R3-3.15") in book["Carriers"].values
    assert any(pytest.approx(record["mass_assembly"]) in row for row in book["Gearbox"].values)


def test_a_variant_named_carrier_keeps_apart_and_one_with_errors_gets_no_bore(tmp_path):
    variants = [TB1 | {"name": "Carrier", "z4": 43}, TB1]
    catalog.build(solved(satellites=3, center_distance=135, variants=variants), tmp_path, formats="all")
    assert "Room between the cheeks" in pdf_pages(tmp_path / "S" / "carrier.pdf")[0]
    assert "Region of existence" in " ".join(pdf_pages(tmp_path / "S" / "Carrier_2.pdf"))
    assert "a variant with errors gets no carrier" in pdf_pages(tmp_path / "S" / "Tb1-dimensions.pdf")[0]
    assert circles(tmp_path / "S" / "Tb1-z2.dxf") == {}
    solids = (tmp_path / "S" / "Tb1.step").read_text()
    assert "(do not build)" in solids and "Tb1 Pin" not in solids


def test_no_clash_is_drawn_where_no_post_fits(tmp_path):
    result = solved(RING | CROWDED)
    catalog.build(result, tmp_path, formats="all")
    assert "no common post" in pdf_pages(tmp_path / "S" / "carrier.pdf")[0]
    assert "POSTS" not in circles(tmp_path / "S" / "carrier.dxf")
    assert f"{result.designs[0].name} Carrier" not in (tmp_path / "S" / f"{result.designs[0].name}.step").read_text()


def test_step_is_written_on_request_linked_kept_and_removed_when_outdated(tmp_path, built):
    assert not list(built.rglob("*.step"))
    result, path = solved(P2, ratios=[20]), tmp_path / "S" / "S-20.step"
    catalog.build(result, tmp_path, formats="all")
    assert 'href="S-20.step"' in path.with_suffix(".html").read_text("utf-8")
    catalog.build(result, tmp_path, formats="json")
    assert path.exists()
    assert catalog.build(result, tmp_path, formats="step").files == [path.with_stem("S-20-outside"), path]
    assert path.with_suffix(".pdf").exists()
    catalog.build(solved(P2, ratios=[20], face_width=30), tmp_path, formats="json")
    assert not path.exists()


def test_a_wheel_that_two_carriers_bore_differently_is_not_called_common(tmp_path):
    first = {"module": 4, "z1": 36, "x1": 0, "z2": 24, "z3": 84, "x2": 0, "center_distance": 120, "face_width": 40}
    second = first | {"z2": 48, "z3": 132, "center_distance": 168, "name": "B"}
    result = solved(satellites=3, family="ring", center_distance=120, tips="full", variants=[first, second])
    suns = [result.part(result.designs[row], 0) for row in (0, 1)]
    assert suns[0] is suns[1] and len({variant.record["finished_bore1"] for variant in result.designs}) == 2
    catalog.build(result, tmp_path, formats="pdf")
    pages = pdf_pages(tmp_path / "S" / "B-dimensions.pdf")
    assert "but not this bore or shaft" in pages[0] and "2 variants" not in pages[-2]

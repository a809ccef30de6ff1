"""Units that the user types: up to five stages, which may lie in several series."""

import json
import math

import pytest
from openpyxl import load_workbook

import catalog
from catalog import CatalogError
from catalog.analysis.comparison import Comparison
from catalog.analysis.part_matrix import part_matrix
from catalog.definition.expansion import expand, with_partners
from catalog.definition.style import Style
from catalog.definition.validation import validate
from catalog.product.solving import solve_all
from tests.publish.reading import pdf_pages
from tests.support import all_solved, series, solved

TYPED = {"family": "ring", "satellites": 4}
TEETH = {"A": (13, 21), "B": (13, 21), "C": (21, 17), "D": (29, 13), "E": (25, 15)}
STAGES = [
    {"name": n, "z1": z1, "z2": z2, "z3": 55, "module": 0.55, "stage_only": True} for n, (z1, z2) in TEETH.items()
]
GEARS = {"z1": 24, "z2": 24, "z3": 72, "module": 2, "stage_only": True}
MIXED = """name = "M"
family = "ring"
satellites = 3
variants = [
  { name = "A", z1 = 24, z2 = 24, z3 = 72, module = 2 },
  { name = "B", z1 = 24, z2 = 24, z3 = 72, module = 2, fixed = "carrier" },
  { name = "U", stage_names = ["A", "B"] },
]
"""
OF_A, OF_B = "Input: Sun 1. Fixed: Ring 3. Output: Carrier.", "Input: Sun 1. Fixed: Carrier. Output: Ring 3."
OF_U = "Input: Sun 1 of stage 1. Fixed: Ring 3 of stage 1, Carrier of stage 2. Output: Ring 3 of stage 2."


def in_two_series(**of_second):
    first = {
        "name": "S",
        "satellites": 3,
        "variants": [GEARS | {"name": "A"}, {"name": "U", "stage_names": ["A", "B", "B"]}],
    }
    second = {
        "name": "T",
        "satellites": 3,
        "variants": [GEARS | {"name": "Other", "z1": 36, "z2": 18}, GEARS | {"name": "B"}],
    }
    raws = (TYPED | first, TYPED | second | of_second)
    return solve_all(with_partners([expand(validate(raw, str, ["B"]), None)[0] for raw in raws]))


@pytest.mark.parametrize(("names", "ratio"), [("ABCD", 286.82), ("ABCDE", 286.82 * 3.2)])
def test_a_typed_unit_has_up_to_five_stages(names, ratio, tmp_path):
    result = solved(TYPED, variants=[*STAGES, {"name": "U", "stage_names": list(names)}])
    (unit,) = result.units
    assert unit.record["ratio"] == pytest.approx(ratio, abs=0.02)
    assert unit.record["stage_speeds"][3] == pytest.approx(1000 * (13 / 68) ** 2 * 21 / 76)
    catalog.build([result], tmp_path, formats=["pdf"])
    sheet = " ".join(pdf_pages(tmp_path / "S" / "U-dimensions.pdf"))
    assert all(f"Stage {number}: {name}" in sheet for number, name in enumerate(names, 1))


def test_six_typed_or_four_searched_stages_are_refused():
    with pytest.raises(CatalogError, match="write 2 to 5 names"):
        series(TYPED, variants=[*STAGES, {"stage_names": list("ABCDEA")}])
    with pytest.raises(CatalogError, match="from 1 to 3"):
        series(TYPED, stages=4, ratios=[300], modules=[2], center_distance=50)


def test_the_matrix_has_the_parts_of_every_series():
    own, other = in_two_series(satellites=4)
    counts = {usage.code: usage.counts["U"] for usage in part_matrix(own) if usage.stage}
    assert counts == {"W01": 1, "W02": 3, "W03": 1, "C1": 1, "T/W04": 2, "T/W05": 8, "T/W06": 2, "T/C2": 2}
    assert [other.part(other.designs[1], member).code for member in range(3)] == ["W04", "W05", "W06"]
    assert Comparison([own, other]).wheel_counts(0) == {64: 5 + 6 + 6}


@pytest.mark.parametrize(
    ("of_second", "words"),
    [
        ({"satellites": 4}, "3 / 4 satellites, a = 48 mm"),
        ({"rack": {"pressure_angle": 25}}, "3 satellites, a = 48 mm; α = 20° / α = 25°"),
        ({"rack": {"dedendum": 1.3}}, "h_fP = 1.3 m"),
        ({"rack": {"helix_angle": 10}}, "β = 0° / β = 10°"),
        ({"material": {"z3": {"steel": "34CrNiMo6"}}}, "; 18CrNiMo7-6 / 18CrNiMo7-6 + 34CrNiMo6"),
        ({"material": {"sigma_flim": 400}}, "σ_Flim = 400 MPa"),
        ({"fixed": "carrier"}, "; sun to carrier / sun to ring"),
    ],
)
def test_the_heading_shows_what_the_stages_differ_in(of_second, words):
    own, _ = in_two_series(**of_second)
    assert words in str(own.kind)
    assert str(own.heading_over(own.singles[0])) == "S: Ring train, 3 satellites, a = 48 mm"


def test_a_series_without_partners_keeps_its_heading():
    (result,) = all_solved(TYPED, variants=[GEARS | {"name": "A"}, {"stage_names": ["A", "A"]}])
    assert str(result.kind) == "Ring train, 4 satellites, a = 48 mm"


def test_every_command_names_the_members(gearcat, tmp_path):
    (tmp_path / "m.toml").write_text(MIXED)
    for command in ("solve", "compare"):
        assert all(words in gearcat(command, "m.toml").stdout for words in (OF_A, OF_B, OF_U))
    for ratio, words in ((3, OF_B), (12, OF_U)):
        assert words in gearcat("explain", "m.toml", "--ratio", ratio).stdout
        assert words in gearcat("select", "m.toml", "--ratio", ratio, "--torque", 10).stdout
    first = json.loads(gearcat("solve", "m.toml", "--json").stdout)["series"][0]
    rows = first["variants"] + first["stages"]
    assert [(row["name"], row["input"], row["fixed"], row["output"]) for row in rows] == [
        ("A", "sun", "ring", "carrier"), ("U", "sun", None, "ring"),
        ("A", "sun", "ring", "carrier"), ("B", "sun", "carrier", "ring"),
    ]  # fmt: skip


def test_every_document_names_the_members(tmp_path):
    (tmp_path / "m.toml").write_text(MIXED)
    results, folder = solve_all(catalog.load(tmp_path / "m.toml")), tmp_path / "built"
    catalog.build(results, folder, formats=["pdf", "html"])
    for stem, words in (("M/A", OF_A), ("M/U", OF_U), ("M-sun-to-ring/B", OF_B)):
        for ending in (".pdf", "-dimensions.pdf"):
            assert words in " ".join(" ".join(pdf_pages(folder / f"{stem}{ending}")).split())
        assert words in (folder / f"{stem}.html").read_text(encoding="utf-8")
    catalog.build(results, folder, formats=["xlsx"], style=Style().in_language("de"))
    _, keys, *rows = load_workbook(folder / "catalog.xlsx")["Varianten"].values
    assert [[row[keys.index(key)] for key in ("name", "input", "fixed", "output")] for row in rows] == [
        ["A", "sun", "ring", "carrier"], ["U", "sun", None, "ring"], ["B", "sun", "carrier", "ring"],
    ]  # fmt: skip


@pytest.mark.parametrize("fixed", ["ring", "sun", "carrier"])
def test_a_unit_behind_a_driven_satellite_takes_in_what_it_gives_out_and_loses(fixed):
    first = GEARS | {"name": "A", "input": "satellite", "fixed": fixed}
    variants = [first, GEARS | {"name": "B"}, {"name": "U", "stage_names": ["A", "B"]}]
    results = all_solved({"name": "M", "family": "ring", "satellites": 3, "variants": variants})
    (unit,) = (unit.record for result in results for unit in result.units)
    output_power = unit["torque_load"] * unit["output_speed"] * math.pi / 30000
    assert unit["input_power"] - unit["power_loss"] == pytest.approx(output_power)
    assert unit["input_power"] == pytest.approx(unit["torque_input"] * unit["input_speed"] * math.pi / 30000, rel=0.05)


@pytest.mark.parametrize("fixed", ["ring", "sun", "carrier"])
def test_a_driven_satellite_whose_forces_cancel_says_so_and_is_published(fixed, tmp_path):
    unshifted = {"name": "A", "z1": 24, "z2": 24, "z3": 72, "module": 2, "input": "satellite", "fixed": fixed}
    result = solved({"name": "M", "family": "ring", "satellites": 3, "variants": [unshifted]})
    (record,) = result.as_dict()["variants"]
    assert record["torque_rated"] > 0 and record["torque_continuous"] is None and not result.carriers
    assert any("cancel" in note for note in record["notes"])
    catalog.build(result, tmp_path, formats="all")
    assert "cancel" in " ".join(pdf_pages(tmp_path / "M" / "A-dimensions.pdf"))

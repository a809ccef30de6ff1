"""Crowning and tip relief: the amounts, what the grinder is told, and how a table gives them."""

import math

import numpy as np
import pytest

import catalog
from catalog.analysis.flank_charts import lead_chart, profile_chart
from tests.publish.reading import pdf_pages
from tests.support import CASE_II, RING, TB1, pinned, solved

MODIFIED = {"crowning": 12, "tip_relief": 20}


def test_the_optimal_tip_relief_is_the_teeths_deflection_and_raises_the_torque_against_scuffing():
    keys = {"duty": {"output_torque": 4000}, "bearing": {"bore": 60, "outside": 70, "width": 30}}
    plain, relieved = pinned(CASE_II, **keys).record, pinned(CASE_II, **keys, flanks={"tip_relief": "optimal"}).record
    # Solid spur teeth have a single stiffness of 13 to 15 N/(mm·µm).
    assert 13 < 1.1 * relieved["force_tangential"] / relieved["face_width"] / relieved["tip_relief1"] < 15.5
    assert relieved["torque_scuffing"] > plain["torque_scuffing"] and relieved["torque_rated"] == plain["torque_rated"]
    assert relieved["s_a1_min"] < plain["s_a1_min"]
    keys |= {"flanks": {"tip_relief": 20}}
    at_its_limit = pinned(
        CASE_II, **keys | {"duty": {"output_torque": pinned(CASE_II, **keys).record["torque_scuffing"]}}
    )
    assert min(at_its_limit.record[f"safety_scuffing_{mesh}"] for mesh in (12, 23)) == pytest.approx(1.8)
    coarse = [pinned(CASE_II, **own, manufacturing={"quality": 7}).record for own in (keys, keys | {"flanks": {}})]
    assert coarse[0]["torque_scuffing"] == coarse[1]["torque_scuffing"]


@pytest.mark.parametrize("teeth", [CASE_II, TB1])
def test_the_unrelieved_flanks_keep_a_contact_ratio_of_one(teeth):
    stage = pinned(teeth, flanks=MODIFIED)
    record, ratios = stage.record, []
    for first, second in stage.topology.meshes:
        name, sign = f"{first}{second}", -1 if second in stage.topology.rings else 1
        rolls = [math.sqrt(record[f"relief_diameter{n}"] ** 2 - record[f"d_b{n}"] ** 2) / 2 for n in (first, second)]
        line = record["center_distance"] * math.sin(math.radians(record[f"alpha_w_{name}"]))
        ratios.append((rolls[0] + sign * (rolls[1] - line)) / (math.pi * record["module"] * math.cos(math.radians(20))))
    assert min(ratios) == pytest.approx(1, abs=1e-6)


def test_the_satellite_of_a_ring_train_is_crowned_and_the_suns_of_a_twin_sun_train():
    for teeth, crowned in ((CASE_II, [2]), (TB1, [1, 4])):
        stage = pinned(teeth, flanks={"crowning": 12})
        assert [number for number in stage.wheels if stage.is_modified(number)] == crowned


def test_wheels_that_are_one_part_get_the_same_amounts():
    keys = RING | {"shared": "ring", "ring": {"teeth": 108}, "modules": [2], "ratios": [3, 5, 15], "stages": 2}
    del keys["center_distance"]
    plain, modified = (solved(keys, objective="parts", flanks=own) for own in ({}, dict.fromkeys(MODIFIED, "optimal")))
    assert len(modified.parts) == len(plain.parts)
    assert len({(stage.record["tip_relief3"], stage.record["relief_diameter3"]) for stage in modified.designs}) == 1


@pytest.mark.parametrize("number", [2, 3])
def test_the_charts_show_the_amounts(number):
    stage = pinned(CASE_II, flanks=MODIFIED)
    (profile,), (lead,), record = profile_chart(stage, number).curves, lead_chart(stage, number).curves, stage.record
    diameters = 2 * np.hypot(profile.x, record[f"d_b{number}"] / 2)
    assert diameters == pytest.approx([record[f"{key}{number}"] for key in ("d_form", "relief_diameter", "d_a")])
    assert profile.y.tolist() == [0, 0, -20]
    assert (lead.y[0], lead.y.max(), lead.y[-1]) == pytest.approx((-12, 0, -12) if number == 2 else (0, 0, 0))


def test_a_modified_wheel_has_a_sheet_for_the_grinder(tmp_path):
    keys = {"family": "ring", "satellites": 3, "variants": [CASE_II | {"name": "A"}]}
    catalog.build(solved(keys, flanks={"crowning": 12}), tmp_path, formats="all")
    sun, satellite, charts, ring, *_ = pdf_pages(tmp_path / "S" / "A-dimensions.pdf")
    assert "Crowning Cβ 12 ± 2.5 µm" in satellite and "Crowning" not in sun + ring
    assert all(words in charts for words in ("Profile chart", "Lead chart", "W02: Satellite 2"))
    assert "no published case confirms the gain" in " ".join(pdf_pages(tmp_path / "catalog.pdf"))
    for name in ("A-z2.dxf", "A.step"):
        assert "Crowning and tip relief are not in this" in (tmp_path / "S" / name).read_text("utf-8")


def test_a_table_may_give_a_crowning_and_a_saved_column_of_notes_still_reads(tmp_path):
    head, row = "name,z1,z2,z3,satellites,module", "A,24,48,120,3,2"
    for column, cell, amount in (("Crowning [µm]", "8", 8), ("Crowning", "yes", 0), ("Kind", "servo", 0)):
        (tmp_path / "t.csv").write_text(f"{head},{column}\n{row},{cell}\n", encoding="utf-8")
        assert catalog.solve(catalog.load(tmp_path / "t.csv")[0]).designs[0].record["crowning"] == amount


def test_two_reliefs_for_one_satellite_are_refused():
    with pytest.raises(catalog.CatalogError, match="make tip_relief3 equal to tip_relief2 = 10"):
        pinned(TB1 | {"tip_relief2": 10, "tip_relief3": 30})
    assert pinned(TB1 | {"tip_relief3": 30}).record["tip_relief2"] == 30


def test_a_column_of_tip_relief_is_not_taken_for_one_wheels(gearcat, tmp_path):
    (tmp_path / "t.csv").write_text("Sun,Planet,Ring,Planets,Module,Tip relief\n24,24,72,3,2,12\n")
    assert "it may give flanks.tip_relief" in gearcat("check", str(tmp_path / "t.csv")).stdout

"""The oil ring, the shafts' limit, and what it takes to drive a gearbox from either end."""

import math

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import catalog
from tests.publish.reading import pdf_pages
from tests.support import CASE_II, TB1, found, pinned, said, solved

NECK = {"family": "ring", "satellites": 3, "center_distance": 90.9, "face_width": 64, "duty": {"input_speed": 100}}
NECK |= {"variants": [{"module": 3, "z1": 12, "z2": 49, "z3": 108}]}
P3_50 = {"module": 1.5, "z1": 147, "z2": 32, "z4": 150}


@pytest.mark.parametrize("immersion", [0.5, 1, 2])
def test_a_turning_housing_loses_what_its_satellites_fling_out(immersion):
    record = pinned(TB1, lubrication={"immersion": immersion}).record
    tips = math.pi * record["d_a2"] / 1000 * record["satellite_speed"] / 60
    flow = (890 - 0.7 * 75) * 0.084 * (immersion * 0.0045) * tips / 2  # kg/s; the gaps are half of the rim
    assert 1000 * record["loss_splash"] == pytest.approx(2 * flow * tips**2)


def test_the_sumps_loss_stays_where_it_is_the_greater():
    dry, shallow = (pinned(TB1, lubrication={"immersion": depth}).record["loss_splash"] for depth in (0, 0.1))
    assert 0 < dry == shallow
    assert "deeper than the satellites' teeth" in said(pinned(TB1, lubrication={"immersion": 3}))


@pytest.mark.parametrize("immersion", [1, 6])
def test_the_oil_volume_is_that_of_the_ring_around_the_satellites(immersion):
    variant = pinned(TB1, lubrication={"immersion": immersion})
    record, carrier = variant.record, variant.carrier.record

    def disc(diameter, x=0):
        return shapely.Point(x, 0).buffer(diameter / 2, quad_segs=512)

    ring = disc(carrier["cavity"]) - disc(270 + record["d_a2"] - 2 * immersion * 4.5)
    steel = ring & disc((record["d_a2"] + record["d_f2"]) / 2, 135)
    assert record["oil_volume"] == pytest.approx((ring.area * carrier["room"] - 2 * steel.area * 84) / 1e6, rel=1e-4)
    assert pinned(CASE_II).record["oil_volume"] is None


def test_a_neck_limits_the_peak_torque_and_the_selection(tmp_path):
    result = solved(NECK, bearing={"bore": 100, "outside": 116, "width": 30, "count": 2})
    record = result.designs[0].record
    at_the_sun = record["torque_peak"] / record["ratio"] / record["efficiency"]
    assert record["torque_peak"] == record["torque_shaft"] < record["torque_highest"]
    assert 16_000 * at_the_sun / (math.pi * record["neck1"] ** 3) == pytest.approx(150)
    (tmp_path / "cycle.csv").write_text("torque,speed,time [s]\n12000,100,0.01\n500,100,3600")
    shortlist = catalog.select(result, 10, cycle=tmp_path / "cycle.csv")
    assert (shortlist.fits, shortlist.near_misses[0]["limited_by"]) == ([], "shaft")
    assert shortlist.near_misses[0]["utilization"] == pytest.approx(12_000 / record["torque_shaft"])


def test_the_shafts_as_drawn_carry_the_torque_that_sizes_them_and_a_given_one_may_not():
    variant = pinned(CASE_II)
    record, of_the_stage = variant.record, variant.batch.mounted.support_limits["shaft"][0]
    assert record["torque_highest"] <= of_the_stage < 1.5 * record["torque_highest"]
    assert record["torque_gearbox"] < record["torque_shaft"] <= of_the_stage
    thin = pinned(CASE_II | {"parts": {"carrier_shaft": 40}}, duty={"output_torque": 2000})
    assert thin.record["torque_continuous"] == pytest.approx(150 * math.pi * 40**3 / 16_000)
    assert (thin.record["limited_by"], found(thin)) == ("shaft", {("overload", "warning")})


def test_a_slow_twin_sun_train_locks_by_its_running_friction():
    bearing = {"bore": 25, "outside": 33, "width": 25, "count": 2}
    variant = pinned(P3_50, satellites=3, duty={"input_speed": 20}, bearing=bearing)
    record = variant.record
    assert (record["back_driving"], record["self_locking"]) == ("locks", False)
    assert record["torque_input"] == pytest.approx(86, rel=0.01)  # as found apart from this code, on another bearing
    assert "Locking is no brake" in said(variant)


def test_meshes_that_turn_back_on_good_oil_are_not_said_to_lock():
    record = pinned({"module": 1.125, "z1": 218, "z2": 21, "z4": 220}, lubrication={"oil": "polyglycol"}).record
    assert (record["back_driving"], record["self_locking"]) == ("may lock", True)
    assert pinned(CASE_II).record["back_driving"] == "turns"


@given(st.sampled_from([TB1, CASE_II]), st.floats(5, 900), st.integers(1, 2))
def test_the_input_torque_balances_the_power(teeth, speed, stages):
    family = {"satellites": 2} if "z4" in teeth else {"satellites": 3, "family": "ring"}
    variants = [teeth | {"name": "A"}, {"name": "U", "stage_names": ["A", "A"]}][:stages]
    record = solved(family, center_distance=135, variants=variants, duty={"input_speed": speed}).products[-1].record
    losses = 1000 * sum(record[f"loss_{part}"] for part in ("meshes", "bearings", "seals", "splash"))
    needed = record["torque_continuous"] / record["ratio"] + losses / (speed * math.pi / 30)
    assert record["torque_input_continuous"] == pytest.approx(needed)
    assert record["torque_starting"] >= record["torque_input_continuous"]
    assert record["torque_input"] * record["ratio"] * record["efficiency_total"] == pytest.approx(record["torque_load"])


def test_the_sheets_give_the_gearbox_at_its_continuous_torque(tmp_path):
    bearing = {"bore": 30, "outside": 38, "width": 30, "count": 2}
    result = solved(satellites=2, center_distance=135, variants=[TB1], bearing=bearing)
    record = result.designs[0].record
    stated = pinned(TB1, duty={"output_torque": record["torque_continuous"]}, bearing=bearing).record
    for key in ("bearing_life", "pin_stress", "safety_scuffing_12", "k_hbeta_tilted_34"):
        assert record[f"{key}_continuous"] == pytest.approx(stated[key]) != record[key]
    catalog.build(result, tmp_path, formats="pdf")
    front, _, gears, *_ = pdf_pages(tmp_path / "S" / "Tb1.pdf")
    assert "Life of the worst bearing Lh h 20000" in gears and "Self-locking" not in front
    assert f"Continuous input torque Tin,c N·m {record['torque_input_continuous']:.1f}" in front
    assembly = pdf_pages(tmp_path / "S" / "Tb1-dimensions.pdf")[-3]
    assert f"free to move {record['float_needed']:.2f} mm" in assembly
    assert f"Fill in {record['oil_volume']:.2f} l" in assembly and "Do not overfill" in assembly

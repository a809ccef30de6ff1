"""Bearings by kind, the light one among those that do not limit, and grease and the flange's heat."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import CatalogError
from catalog.search import common_bearings
from tests.support import CASE_II, RING, TB1, bundled_variant, found, pinned, said, series, solved

TINY = {"module": 0.3, "z1": 18, "z2": 18, "z3": 54, "center_distance": 5.4, "x2": 0}
TORQUES = ("torque_continuous", "torque_gearbox", "torque_peak")


def test_where_no_cage_fits_another_kind_does_on_a_carrier_of_its_own():
    small = {"module": 1, "z1": 72, "z2": 9, "z3": 90, "x2": 0.5}
    roomy = {"module": 1, "z1": 45, "z2": 36, "z3": 117, "x2": 0}
    result = solved(family="ring", satellites=3, center_distance=40.5, variants=[small, roomy])
    bushed, caged = result.designs
    assert [stage.record["bearing_kind"] for stage in result.designs] == ["plain", "cage"]
    assert bushed.record["torque_gearbox"] > 0 and "No needle cage fits" in said(bushed) and "wear" in said(bushed)
    assert "A plain bush has no rated life" in " ".join(result.as_dict()["assumptions"])
    assert caged.record["torque_continuous"] == pinned(roomy, center_distance=40.5).record["torque_continuous"]


@pytest.mark.parametrize("diameter", [42, 60])
def test_a_small_ring_has_a_rating(diameter):
    keys = {"family": "ring", "satellites": 3, "shared": "ring", "ratios": [4, 5], "modules": [0.5]}
    result = solved(keys, ring={"outside_diameter": diameter}, objective="torque")
    assert (result.variants.torque_continuous > 0).all() and (result.variants.mass_assembly > 0).all()


@given(st.floats(1, 3000))
def test_a_bush_is_held_to_its_pressure_and_its_pv_and_has_no_life(speed):
    keys = {"bearing": {"kind": "plain"}, "duty": {"input_speed": speed}}
    limit = pinned(TINY, **keys).record["torque_bearing"]
    record = pinned(TINY, bearing=keys["bearing"], duty=keys["duty"] | {"output_torque": limit}).record
    area = record["bearing_count"] * record["bearing_bore"] * record["bearing_width"]
    pressure = 1.1 * 1000 * limit / (3 * 5.4) / area
    sliding = math.pi * record["bearing_bore"] * record["satellite_speed"] / 60_000
    assert max(pressure / 21, pressure * sliding / 2.6) == pytest.approx(1, rel=0.002)
    assert (record["bush_pressure"], record["bush_pv"]) == pytest.approx((pressure, pressure * sliding), rel=0.002)
    assert {record[key] for key in ("bearing_life", "bearing_c", "bearing_c0", "viscosity_ratio")} == {None}


def test_a_bush_loses_twice_its_friction_times_its_bore_over_the_satellites_diameter():
    bush = {"kind": "plain", "bore": 60, "outside": 72, "width": 40, "count": 1}
    stage = pinned(CASE_II, bearing=bush, duty={"input_speed": 10})
    record = stage.record
    rolling_power = record["torque_continuous"] / record["ratio"] * 10 * math.pi / 30 * (1 - 1 / record["ratio"])
    share = 1000 * record["loss_bearings"] / rolling_power
    assert share == pytest.approx(2 * 0.1 * 60 / record["d_w_12_2"], rel=0.02)


def test_loose_needles_carry_more_but_not_as_fast_and_lose_more():
    size = {"bore": 60, "outside": 70, "width": 30, "count": 1}
    cage, full = (pinned(CASE_II, bearing=size | {"kind": kind}).record for kind in ("cage", "full"))
    assert full["torque_bearing"] > 1.3 * cage["torque_bearing"]
    assert full["efficiency_total"] < cage["efficiency_total"]
    assert full["bearing_speed_limit"] * 65 == pytest.approx(100_000)
    fast = pinned(CASE_II, bearing=size | {"kind": "full"}, duty={"input_speed": 4000})
    assert (fast.record["torque_bearing"], found(fast)) == (0, {("no-torque", "warning")})


def test_a_5_mw_stage_is_told_of_rollers_and_gets_them():
    teeth = {"module": 45, "z1": 19, "z2": 17, "z3": 56, "x1": 0.617}
    keys = {"center_distance": 863, "face_width": 491, "input": "carrier", "duty": {"input_speed": 12.1, "k_a": 1.25}}
    caged, free = pinned(teeth, **keys), pinned(teeth, **keys, bearing={"kind": "any"})
    advised = float(re.search(r'With kind = "any".* about (\d+) N·m', said(caged))[1])
    assert advised == pytest.approx(free.record["torque_continuous"], rel=0.05)  # the thinner pins get another frame
    assert free.record["bearing_kind"] == "roller" and free.bore_fit(2).fit == "P7"
    assert free.record["torque_bearing"] > 2.3 * caged.record["torque_bearing"]


def test_l_10_has_a_light_pin():
    stage = bundled_variant("L-10")
    assert stage.record["bearing_bore"] <= 50 and stage.record["limited_by"] == "flank"
    assert 3 * stage.carrier.record["mass_pin"] < 0.1 * stage.record["mass_assembly"]


@pytest.mark.parametrize("keys", [{"ratios": [10]}, {"ratios": [8, 10]}, {"ratios": [10], "duty": {"input_speed": 30}}])
def test_a_light_bearing_costs_no_torque(keys, monkeypatch):
    keys = RING | {"modules": [2], "objective": "torque"} | keys
    light = solved(keys).variants
    monkeypatch.setattr(common_bearings._Choice, "lighter_than", lambda self, chosen: chosen)
    strongest = solved(keys).variants
    assert (light.bearing_bore < 0.7 * strongest.bearing_bore).all()
    assert (light.mass_assembly < strongest.mass_assembly).all()
    assert all((light[key] >= 0.999 * strongest[key]).all() for key in TORQUES)


@pytest.mark.parametrize(
    ("bearing", "words"),
    [
        ({"kind": "ball"}, "use one of: cage, full, roller, plain, any"),
        ({"kind": "any", "bore": 30, "outside": 40, "width": 20}, "is of one kind"),
        ({"kind": "plain", "bore": 30, "outside": 40, "width": 20, "c": 30_000}, "remove c and c0"),
        ({"kind": "any", "table": "b.csv"}, "rolling bearings of one kind"),
    ],
)
def test_a_kind_that_cannot_be_is_refused(bearing, words):
    with pytest.raises(CatalogError, match=words):
        series(RING, bearing=bearing)


def test_grease_lowers_the_speed_limit_and_the_torque_against_scuffing():
    keys = {"bearing": {"bore": 60, "outside": 70, "width": 30}, "duty": {"input_speed": 1500}}
    oil, grease = (pinned(CASE_II, **keys, lubrication={"grease": own}) for own in (False, True))
    assert grease.record["bearing_speed_limit"] == pytest.approx(0.6 * oil.record["bearing_speed_limit"])
    assert grease.record["torque_scuffing"] < oil.record["torque_scuffing"]
    assert "Take oil" in said(grease) and "Take oil" not in said(oil)
    assert "NLGI 00" in said(pinned(TB1, lubrication={"grease": True}))


@given(st.sampled_from([TB1, CASE_II]), st.floats(0.1, 20))
def test_the_flange_sheds_its_conductance_times_the_rise_in_temperature(teeth, conductance):
    keys = {"bearing": {"bore": 40, "outside": 50, "width": 20, "count": 2}}
    bare, mounted = (pinned(teeth, **keys, lubrication={"flange_conductance": own}).record for own in (0, conductance))
    assert 1000 * (mounted["heat_shed"] - bare["heat_shed"]) == pytest.approx(70 * conductance)
    assert mounted["torque_thermal"] > bare["torque_thermal"]

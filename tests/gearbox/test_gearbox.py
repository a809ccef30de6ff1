"""The whole gearbox's rating, by routes of its own: balances of forces and of power, and a beam model of the pin."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.analysis.gearbox_charts import limit_bars, speed_chart
from catalog.product.keys import LIMIT_KEYS
from catalog.product.products import Product
from tests.support import CASE_II, P2, TB1, bundled, found, in_one_frame, pinned, said, solved, unframed

OWN = {"bore": 35, "outside": 45, "width": 25, "c": 40000, "c0": 70000, "count": 2}
STEEL = 7.83e-6
trains = st.sampled_from([TB1, CASE_II])


def twin_sun_forces(record, torque, speed):
    """Return the forces on Tb1's satellite as (place along it, force), from the base circle and the working angles."""
    normal = 1.1 * 1000 * torque / 2 / (record["d_b4"] / 2)
    mean = (record["d_a2"] + record["d_f2"]) / 2
    mass = STEEL * math.pi / 4 * (mean**2 - record["bearing_outside"] ** 2) * 84
    return [
        (20, cmath.rect(normal, math.radians(record["alpha_w_12"]))),
        (64, cmath.rect(normal, math.radians(180 - record["alpha_w_34"]))),
        (42, 1j * mass * (speed * math.pi / 30) ** 2 * 0.135),
    ]


def reactions(forces, supports):
    """Return what springs of one stiffness at these places take from a rigid body."""
    rigid = np.array([np.ones(len(supports)), supports])
    wanted = [sum(force for _, force in forces), sum(place * force for place, force in forces)]
    return rigid.T @ np.linalg.solve(rigid @ rigid.T, wanted)


@pytest.mark.parametrize("count", [2, 3, 4])
def test_bearing_loads_and_life_follow_from_a_balance_of_forces(count):
    bearing = OWN | {"count": count, "width": 20}
    record = pinned(TB1, bearing=bearing, duty={"output_torque": 700, "input_speed": 1200}).record
    left = record["bearing_moment_share"]  # test_balance.py holds it to a model of slices
    forces = [(42 + left * (place - 42), force) for place, force in twin_sun_forces(record, 700, 1200)]
    worst = max(abs(reactions(forces, np.linspace(10, 74, count))))
    assert record["bearing_equivalent_load"] == pytest.approx(worst)
    equivalent = record["bearing_edge_factor"] * worst  # test_edges.py holds that factor to a model of slices
    assert record["bearing_life"] == pytest.approx(1e6 / (60 * 1200 * 40 / 19) * (40000 / equivalent) ** (10 / 3))
    assert record["bearing_static_safety"] < 70000 / equivalent


def test_the_bearings_of_a_ring_train_carry_the_output_torque():
    record = pinned(CASE_II, duty={"output_torque": 5000, "k_gamma": 1, "input_speed": 1}).record
    assert 3 * record["bearing_count"] * record["bearing_equivalent_load"] * 0.1425 == pytest.approx(5000, rel=0.001)


def beam(loads, span, diameter):
    """Return places, bending moment and deflection of a Timoshenko beam on two supports, by integration."""
    x = np.linspace(0, span, 20001)
    shear = sum(force * ((1 - place / span) - (x > place)) for place, force in loads)
    moment = np.cumsum(shear) * x[1]
    slope = -np.cumsum(moment) * x[1] / (206000 * math.pi * diameter**4 / 64)
    deflection = np.cumsum(slope + shear / (0.886 * 206000 / 2.6 * math.pi * diameter**2 / 4)) * x[1]
    return x, moment, deflection - deflection[-1] * x / span


def test_the_pins_stress_and_tilt_agree_with_a_beam_model():
    thin = OWN | {"bore": 16, "outside": 22}
    variant = pinned(TB1, bearing=thin, duty={"output_torque": 700, "input_speed": 0.01})
    span = 84 + 2 * 1 + 16 / 2
    places = (span - 84) / 2 + np.array([12.5, 71.5])
    loads = reactions(twin_sun_forces(variant.record, 700, 0), [12.5, 71.5])
    x, moment, deflection = beam(list(zip(places, loads, strict=True)), span, 16)
    assert variant.record["pin_stress"] == pytest.approx(max(abs(moment)) * 32 / (math.pi * 16**3), rel=0.002)

    mounting, force = variant.batch.mounted.mounting, 1.1 * variant.record["force_tangential"]
    cage = mounting.bearings.single
    moved = np.interp(places, x, deflection) + loads / abs(loads) * (cage.clearance / 2 + cage.deflection(abs(loads)))
    ratio = abs(mounting.needles.tilt(force, left=1.0)[0]) / abs((moved[0] - moved[1]) / 59)
    assert ratio == pytest.approx(1, abs=0.005)


def test_a_twin_sun_satellite_tilts_and_a_spur_ring_trains_does_not():
    twin, ring = pinned(TB1).record, pinned(CASE_II).record
    assert twin["k_hbeta_tilted_12"] > 1.3 * twin["k_hbeta_12"]
    assert twin["torque_flank_tilted"] < 0.7 * twin["torque_flank"]
    assert (ring["torque_flank_tilted"], ring["torque_root_tilted"]) == (ring["torque_flank"], ring["torque_root"])
    helical = pinned(CASE_II | {"center_distance": 147}, rack={"helix_angle": 15}).record
    assert helical["torque_root_tilted"] < helical["torque_root"]


def test_the_gap_that_the_tilt_opens_adds_to_the_misalignment():
    variant = pinned(TB1, duty={"output_torque": 2000})
    record, balance = variant.record, variant.batch.mounted.mounting.balance
    force = 1.1 * record["force_tangential"] * record["k_v_12"]
    gap = balance.gaps[0].at(force / 40)[0]  # test_balance.py holds it to a model of slices
    c_beta = 0.85 * variant.batch.mounted.running.ratings[0].response.c_gamma_alpha[0]
    untilted = (record["k_hbeta_12"] - 1) * 2 * force / 40 / c_beta / 0.85
    assert record["k_hbeta_tilted_12"] == pytest.approx(math.sqrt(2 * (untilted + gap - 6) * c_beta * 40 / force))


@given(trains, st.floats(50, 1300), st.sampled_from(["mineral", "pao", "polyglycol"]))
def test_each_limit_leaves_just_its_margin(teeth, speed, oil):
    def at(torque):
        duty = {"input_speed": speed} | ({"output_torque": torque} if torque else {})
        return pinned(teeth, duty=duty, lubrication=cooled).record

    cooled = {"oil": oil, "housing_area": 1.5, "heat_transfer": 25}
    product = Product.of(pinned(teeth, duty={"input_speed": speed}, lubrication=cooled), None)
    record = product.record
    assert at(record["torque_bearing"])["bearing_life"] == pytest.approx(20000)
    assert at(record["torque_pin"])["pin_stress"] == pytest.approx(400)
    scuffed = at(record["torque_scuffing"])
    assert min(value for key, value in scuffed.items() if key.startswith("safety_scuffing")) == pytest.approx(1.8)
    # A stated torque may change the frame, so this very gearbox is loaded.
    hot = product.at(np.array([speed])).losses(np.array([record["torque_thermal"]]))
    output_power = record["torque_thermal"] * record["output_speed"] * math.pi / 30000
    assert record["power_thermal"] - output_power == pytest.approx(1.5 * 25 * 70 / 1000)
    assert hot.efficiency[0] == pytest.approx(output_power / record["power_thermal"])


def test_the_loss_in_the_meshes_follows_from_a_balance_of_power():
    continuous = pinned(TB1).record["torque_continuous"]
    record = pinned(TB1, duty={"output_torque": continuous}).record
    # Against the carrier, the output sun gives its power to the satellites, and they pass the rest to the fixed sun.
    given_off = continuous * (1000 - record["output_speed"]) * math.pi / 30000
    kept = math.prod(1 - record[f"friction_{mesh}"] * record[f"loss_factor_{mesh}"] for mesh in ("12", "34"))
    assert record["loss_meshes"] == pytest.approx(given_off * (1 - kept))
    losses = sum(record[f"loss_{part}"] for part in ("meshes", "bearings", "seals", "splash"))
    assert record["power_continuous"] * (1 - record["efficiency_continuous"]) == pytest.approx(losses)


@given(trains, st.floats(10, 6000), st.floats(10, 100_000), st.integers(4, 10))
def test_the_limits_are_in_order(teeth, speed, hours, quality):
    record = pinned(teeth, duty={"input_speed": speed, "life_hours": hours}, manufacturing={"quality": quality}).record
    limits = {name: record[key] for name, key in LIMIT_KEYS.items() if record[key] is not None}
    assert record["torque_continuous"] == limits[record["limited_by"]] == min(limits.values())
    assert record["torque_gearbox"] == min(value for name, value in limits.items() if name != "heat")
    assert 0 <= record["torque_gearbox"] <= min(record["torque_rated"], record["torque_peak"]) * (1 + 1e-9)
    assert 0 < record["efficiency_total"] < 1


@pytest.mark.parametrize(("teeth", "keys"), [(TB1, {}), (CASE_II, {}), (CASE_II, {"fixed": "carrier"})])
def test_the_highest_speed_is_where_the_bearings_have_nothing_left(teeth, keys, quiet):
    top = unframed(Product.of(pinned(teeth, bearing=OWN | {"width": 20}, **keys), None)).highest_speed[0]
    below, above = (
        pinned(teeth, bearing=OWN | {"width": 20}, duty={"input_speed": share * top}, **keys)
        for share in (0.999, 1.001)
    )
    assert below.record["torque_bearing"] > 0 == above.record["torque_bearing"] == above.record["torque_continuous"]
    top = min(top, above.frames.speed_limit[0])  # on a fixed carrier, the main bearings give out first
    assert above.record["speed_max"] == pytest.approx(top)
    assert f"Keep the input below {top:.0f} 1/min" in said(above)


def test_the_peak_torque_is_that_of_the_teeth_at_a_life_of_1000_seconds():
    keys = {
        "bearing": {"bore": 100, "outside": 116, "width": 40, "c": 5e5, "c0": 2e6},
        "lubrication": {"fzg_stage": 14},
    }
    brief = pinned(CASE_II, duty={"life_hours": 1000 / 3600}, **keys).record
    assert pinned(CASE_II, **keys).record["torque_peak"] == pytest.approx(brief["torque_rated"])


def test_inertia_holds_the_kinetic_energy_of_the_wheels():
    record = pinned(CASE_II).record
    sun, satellite = ((record[f"d_a{n}"] + record[f"d_f{n}"]) / 20 for n in (1, 2))  # cm
    bore, width, density = record["bearing_outside"] / 10, record["face_width"] / 10, 7.83e-3
    carrier = 24 / (24 + 117)
    spin = carrier - (1 - carrier) * 24 / 46
    orbiting = density * math.pi / 4 * (satellite**2 - bore**2) * width * (14.25 * carrier) ** 2
    turning = density * math.pi / 32 * width * (sun**4 + 3 * (satellite**4 - bore**4) * spin**2)
    assert record["inertia"] == pytest.approx(turning + 3 * orbiting)


def test_stiffness_is_that_of_the_meshes_in_series_at_the_suns_base_circle():
    variant = pinned(CASE_II)
    record, compliance = (
        variant.record,
        sum(1 / r.response.c_gamma_alpha[0] for r in variant.batch.mounted.running.ratings),
    )
    per_radian = 3 * record["face_width"] * (record["d_b1"] / 2) ** 2 * record["ratio"] ** 2 / compliance
    assert record["stiffness"] == pytest.approx(per_radian * math.pi / 10800)


def test_the_new_inputs_leave_the_teeths_figures_as_they_are():
    keys = ("torque_rated", "torque_flank", "efficiency", "bearing_load", "pin_load", "mass", "k_hbeta_12")
    plain, changed = pinned(TB1).record, pinned(TB1, bearing=OWN, lubrication={"oil": "pao", "ambient": 40}).record
    assert [changed[key] for key in keys] == [plain[key] for key in keys]


def test_a_torque_beyond_any_limit_is_a_finding():
    result = solved(P2, ratios=[20], duty={"output_torque": 2000})
    (variant,) = result.designs
    assert (result.ok, found(variant)) == (True, {("overload", "warning")})
    assert "2000 N·m exceeds these limits" in said(variant)
    assert all(f"{name} (" in said(variant) for name in ("pitting", "scuffing", "bearing", "heat"))
    limit = variant.record["torque_continuous"]
    for share, findings in ((1, set()), (1.001, {("overload", "warning")})):
        assert found(solved(P2, ratios=[20], duty={"output_torque": share * limit}).designs[0]) == findings


def test_a_gearbox_that_its_speed_overheats_has_no_continuous_torque_and_says_so():
    variant = pinned(TB1, lubrication={"housing_area": 0.05, "heat_transfer": 10})
    record = variant.record
    assert (record["torque_continuous"], record["power_thermal"], record["limited_by"]) == (0, 0, "heat")
    assert (record["efficiency_continuous"], record["torque_gearbox"] > 0) == (None, True)
    assert "The speed alone overheats" in said(variant)
    assert found(variant) == {("no-torque", "warning")}


def test_oil_that_is_too_hot_leaves_no_scuffing_torque():
    variant = pinned(TB1, lubrication={"fzg_stage": 4})
    assert (variant.record["torque_scuffing"], variant.record["limited_by"]) == (0, "scuffing")
    assert "The oil alone is too hot" in said(variant)


def test_the_charts_show_the_records_figures():
    for name in ("P2", "R3"):
        variant = bundled()[name].products[1]
        assert min(value for _, value in limit_bars(variant).bars) == variant.record["torque_continuous"]
        chart = speed_chart(variant)
        assert np.interp(1000, chart.curves[-1].x, chart.curves[-1].y) == pytest.approx(chart.mark[1])
    variant, slower = (pinned(in_one_frame(TB1), bearing=OWN, duty={"input_speed": own}) for own in (600, 500))
    assert variant.layout.frame == slower.layout.frame
    slower = slower.record
    rated_anew = Product.of(variant, None).at(np.array([500.0]))
    assert np.ravel([rated_anew.mechanical_torque, rated_anew.thermal_torque]) == pytest.approx(
        [slower["torque_gearbox"], slower["torque_thermal"]]
    )

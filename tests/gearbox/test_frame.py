"""The frame that a series gets, and its ratings, each worked again by hand from the published sizes."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import CatalogError
from catalog.gearbox.frame.joints import Bolts, Spline
from catalog.product.products import Product
from tests.support import CASE_II, P2, RING, TB1, all_solved, bundled, found, pinned, said, series, solved

FORMS = {
    "ring": {"output": ["keyed", "spline", "flange"], "input": ["shaft", "motor"]},
    "twin-sun": {"output": ["keyed", "spline", "flange"], "input": ["coupling", "pulley"]},
}
MOUNTING = ("shaft_diameter", "shaft_length", "pilot_diameter", "bolt_circle", "housing_diameter", "overall_length")


def scaled(teeth, factor):
    return teeth | {key: factor * teeth.get(key, 135) for key in ("module", "center_distance")}


def test_every_bundled_series_has_one_frame_and_a_unit_is_only_longer():
    for result in (own for own in bundled().values() if not own.series.appendix):
        assert [frame["variants"] for frame in result.frames] == [[own.name for own in result.everything]]
        sizes = {(len(own.stages), *map(own.record.get, MOUNTING)) for own in result.everything}
        assert len({size[1:-1] for size in sizes}) == 1 and len({size[0] for size in sizes}) == len(sizes)
        assert [size[-1] for size in sorted(sizes)] == sorted({size[-1] for size in sizes})
        for record in (own.record for own in result.everything):
            assert (
                record["shaft_diameter"] < record["pilot_diameter"] < record["bolt_circle"] < record["housing_diameter"]
            )
            assert (
                record["mass_total"] > record["mass_assembly"] and record["inertia_total"] > record["inertia_assembly"]
            )
            assert record["stiffness_total"] < record["stiffness_assembly"] < record["stiffness"]
            assert record["limited_by"] not in ("shaft", "main bearing")
            assert record["torque_no_load"] > record["torque_no_load_warm"] > 0


def test_the_parts_of_a_line_are_common_but_for_those_that_meet_a_carrier_or_a_sun():
    result = bundled()["L"]
    some = {part.item.kind.word for part in result.frame_parts.values() if len(part.counts) < len(result.everything)}
    assert some == {"housing", "output shaft", "sun shaft", "coupling"}


def test_the_radial_force_gives_the_outer_bearing_the_series_life():
    variant = pinned(CASE_II)
    end, force = variant.layout.frame.output, variant.record["radial_force_max"]
    inner, outer = (
        piece.start + end.bearing.width / 2 for piece in variant.layout.pieces if piece.item.bearing == end.bearing
    )
    middle = variant.layout.outside[0] + variant.record["overall_length"] - variant.record["shaft_length"] / 2
    load = force * (middle - inner) / (outer - inner)
    assert 1e6 / (60 * 100) * (end.bearing.c / load) ** 3 == pytest.approx(20_000)


def test_a_drum_hangs_on_its_front_bearings_with_the_force_on_its_output():
    variant = pinned(TB1)
    layout, record = variant.layout, variant.record
    end = layout.frame.front
    outer, inner = sorted(piece.start + end.bearing.width / 2 for piece in layout.pieces if piece.item.bearing)[:2]
    middle = layout.outside[0] + record["overall_length"] - record["shaft_length"] / 2
    # The weight as the pieces really lie, where the rating takes a simpler figure
    hung = [own for own in layout.pieces if own.body and own.start > 0]
    moment = record["mass_assembly"] * (record["length"] / 2 - outer)
    moment += sum(own.item.mass * (own.start + own.body.length / 2 - outer) for own in hung)
    load = (record["radial_force_rated"] * (middle - outer) + 9.81 * moment) / (inner - outer)
    assert 20_000 <= 1e6 / (60 * 1000) * (end.bearing.c / load) ** 3 < 26_000
    assert record["unbalance_max"] == pytest.approx(9549 * 6.3 / 1500 * record["mass_total"], rel=0.2)
    assert any("guard" in line for line in solved(P2, ratios=[20]).as_dict()["assumptions"])


def test_a_thin_shaft_end_is_limited_by_its_key_and_bends_under_the_force():
    variant = pinned(CASE_II, frame={"shaft_diameter": 40, "main_bearings": "tapered"})
    record = variant.record
    assert (record["shaft_diameter"], record["shaft_length"], record["limited_by"]) == (40, 82, "shaft")
    assert record["torque_shaft"] == pytest.approx(441 * 40 * (8 - 5) * 1.3 * 40 / 2000) == record["torque_peak"]
    modulus, limit = math.pi * 40**3 / 32, 0.5 * 900 * 4.51 * 900**-0.265 * 1.24 * 40**-0.107 * 0.814
    use = 2.7 * record["radial_force_max"] * 41 / modulus / limit
    use += math.sqrt(3) * 3 * 1000 * record["torque_gearbox"] / (2 * modulus) / 900
    assert use == pytest.approx(1 / 1.3)


def test_the_stiffness_is_below_that_of_the_output_shaft_alone_and_near_it():
    variant = bundled()["R3"].products[-1]
    record, end = variant.record, variant.layout.frame.output
    twist = sum(
        32 * length / (79_231 * math.pi * d**4)
        for d, length in ((end.bearing.bore, end.shoulder), (end.diameter, end.length / 2))
    )
    alone = 1 / twist / 1000 * math.radians(1 / 60)
    assert 0.6 * alone < record["stiffness_total"] < alone


def test_the_heat_balance_takes_the_frames_seals_and_surface():
    variant = pinned(CASE_II)
    record, frame = variant.record, variant.layout.frame
    seals = frame.front.bearing.bore**2 * 1000 + frame.rear.bearing.bore**2 * record["output_speed"]
    assert record["loss_seals"] == pytest.approx(7.69e-9 * seals)
    body, length = record["body_diameter"], record["length"]
    cylinder = math.pi * body * (length + body / 2) / 1e6
    assert 1.1 * cylinder < record["housing_area"] < 1.7 * cylinder
    idle = Product.of(variant, None).at(np.array([1000.0]))
    assert record["torque_no_load_warm"] == pytest.approx(idle.input_torque(np.array([1e-9]))[0], rel=0.2)


@pytest.mark.parametrize("teeth", [CASE_II, TB1])
@pytest.mark.parametrize("key", ["radial_force", "axial_force"])
def test_a_stated_force_is_carried(teeth, key):
    usual = pinned(teeth).record
    force = 3 * usual[f"{key}_rated"]
    variant = pinned(teeth, frame={key: force})
    record = variant.record
    assert record[f"{key}_rated"] >= force and record["main_bearing_life"] >= 20_000 and not variant.findings
    assert record["torque_gearbox"] == usual["torque_gearbox"]


def test_a_force_beyond_reach_gets_a_warning_with_what_it_carries():
    variant = pinned(CASE_II, frame={"radial_force": 1e7})
    assert (variant.record["torque_continuous"], found(variant)) == (0, {("no-torque", "warning")})
    assert f"radial force of {variant.record['radial_force_rated']:.0f} N" in said(variant)


def test_the_thrust_of_helical_suns_takes_tapered_bearings_unless_balls_are_named():
    teeth = {"variants": [], "ratios": [25], "rack": {"helix_angle": 18}}
    usual, balls = (solved(P2 | teeth, frame=own).designs[0] for own in ({}, {"main_bearings": "ball"}))
    assert (
        "has tapered roller bearings" in said(usual)
        and usual.record["torque_main_bearing"] > usual.record["torque_gearbox"]
    )
    assert not balls.layout.frame.has_tapered_bearings and balls.record["mass_total"] > usual.record["mass_total"]


def test_at_the_limit_by_the_main_bearings_they_have_just_the_series_life():
    own = {"bearing_bore": 70, "bearing_outside": 110, "bearing_width": 20, "bearing_c": 9000, "bearing_c0": 30_000}
    record = pinned(TB1, rack={"helix_angle": 8}, center_distance=136, frame=own).record
    assert record["limited_by"] == "main bearing" and record["main_bearing_life"] == pytest.approx(20_000)


def test_a_belt_takes_from_the_permitted_force_and_rigid_wheels_load_the_bearings():
    assert pinned(CASE_II).record["torque_main_bearing"] is None
    assert pinned(CASE_II, duty={"floating": False}).record["torque_main_bearing"] > 0
    assert pinned(TB1, frame={"input": "pulley"}).record["torque_main_bearing"] > 0


def test_the_main_bearings_limit_the_speed():
    fast = pinned(CASE_II, fixed="carrier", duty={"input_speed": 20_000})
    assert fast.record["torque_main_bearing"] == 0 and "too much for the main bearings" in said(fast)
    assert fast.record["speed_max"] == pytest.approx(500_000 / fast.layout.frame.front.bearing.mean_diameter)


@pytest.mark.parametrize("drive", [{"input": "ring", "fixed": "sun"}, {"input": "satellite", "fixed": "ring"}])
def test_a_drive_without_two_shafts_gets_no_frame_and_says_so(drive):
    result = solved(satellites=3, family="ring", variants=[CASE_II], frame={"output": "flange"}, **drive)
    assert not result.frames and result.designs[0].record["shaft_diameter"] is None
    assert any("No frame is designed" in line for line in result.as_dict()["assumptions"])
    assert "frame.output has no effect" in result.series.notices[0]


def test_a_unit_of_unlike_stages_gets_a_frame_of_its_own_and_one_of_other_drives_a_note():
    small = {"name": "A", "module": 2, "z1": 24, "z2": 24, "z3": 72, "x2": 0, "center_distance": 48}
    units = [{"name": "U", "stage_names": ["A", "B"]}, {"name": "V", "stage_names": ["C", "B"]}]
    variants = [small, CASE_II | {"name": "B"}, small | {"name": "C", "fixed": "carrier"}, *units]
    by_name = {
        p.name: p for result in all_solved(satellites=3, family="ring", variants=variants) for p in result.products
    }
    unit, last = by_name["U"].record, by_name["B"].record
    assert unit["body_diameter"] == last["body_diameter"] and unit["input_diameter"] < last["input_diameter"]
    assert by_name["V"].record["mass_total"] is None and "A unit gets a frame only if" in said(by_name["V"])


@pytest.mark.parametrize(
    ("base", "keys", "words"),
    [
        (RING, {"frame": {"input": "pulley"}}, "use one of: shaft, motor"),
        (P2, {"frame": {"input": "motor"}}, "use one of: coupling, pulley"),
        (RING, {"frame": {"motor_flange": 87}}, 'add input = "motor"'),
        (RING, {"frame": {"input": "motor", "motor_flange": 88}}, "write one of 40, 58"),
        (RING, {"frame": {"bearing_c": 5000}}, "give all three or none"),
        (RING, {"frame": {"shaft_diameter": 50}, "scales": [1, 2]}, "write a list with one for each"),
        (RING, {"frame": {"radial_force": [1, -2]}, "scales": [1, 2]}, "radial_force"),
    ],
)
def test_a_frame_that_cannot_be_is_refused_with_a_remedy(base, keys, words):
    with pytest.raises(CatalogError, match=words):
        series(base, **keys)


def test_each_scale_may_have_its_own_shaft_and_force():
    results = all_solved(RING, scales=[1, 0.5], frame={"shaft_diameter": [120, 60], "radial_force": [4000, 1000]})
    assert [(own.designs[0].record["shaft_diameter"], own.series.frame.radial_force) for own in results] == [
        (120, 4000),
        (60, 1000),
    ]


@given(st.floats(3, 20_000), st.floats(1e-3, 1e8))
def test_screws_hold_their_torque_and_leave_room_for_the_wrench(hub, torque):
    bolts = Bolts.around(hub, torque)
    assert bolts.grip >= torque and bolts.circle - 1.5 * bolts.size > hub
    assert math.pi * bolts.circle / bolts.number >= 2.2 * bolts.size


@given(st.floats(3, 1000))
def test_a_spline_has_a_usual_shift(diameter):
    spline = Spline.on_end(diameter, diameter)
    assert -0.051 <= (diameter / spline.module - spline.teeth - 1.1) / 2 <= 0.45


@settings(max_examples=40)
@given(st.data(), st.sampled_from([0.025, 0.1, 0.25, 0.5, 1, 4, 12]), st.sampled_from([5, 100, 3000]))
def test_at_any_size_and_in_any_form_the_pieces_are_whole_and_do_not_overlap(data, scale, speed):
    family = data.draw(st.sampled_from(list(FORMS)))
    frame = {key: data.draw(st.sampled_from(own)) for key, own in FORMS[family].items()}
    frame["main_bearings"] = data.draw(st.sampled_from(["ball", "tapered"]))
    drives = [{}, {"fixed": "carrier"}, {"input": "carrier"}, {"input": "ring", "fixed": "carrier"}]
    drive = data.draw(st.sampled_from(drives)) if family == "ring" else {}
    teeth, thin = scaled(CASE_II if family == "ring" else TB1, scale), {"allowances": [0, -0.005]}
    variant = pinned(teeth, frame=frame, duty={"input_speed": speed}, manufacturing=thin, **drive)
    assert variant.layout or not variant.carrier or not variant.carrier.complete
    solid = [(own.start, own.body) for own in (variant.layout.pieces if variant.layout else ()) if own.body]
    for _, body in solid:
        assert all(own.outside > own.bore for own in body.slabs)
        assert all(
            min(a.outside, b.outside) > max(a.bore, b.bore) for a, b in zip(body.slabs, body.slabs[1:], strict=False)
        )
    for (start, one), (other_start, other) in combinations(solid, 2):
        for a, b in ((a, b) for a in one.slabs for b in other.slabs):
            along = min(start + a.end, other_start + b.end) - max(start + a.start, other_start + b.start)
            assert along < 1e-6 or min(a.outside, b.outside) <= max(a.bore, b.bore) + 1e-6

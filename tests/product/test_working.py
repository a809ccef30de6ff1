"""No gearbox without a torque is called sound, and a series that states no objective is made to work."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import catalog
from catalog.definition.expansion import expand
from catalog.definition.validation import validate
from catalog.product.solving import REDESIGNED, solve_all
from tests.support import CASE_II, P2, RING, TB1, bundled, found, said, series, solved

GEARS = ["z1", "z2", "module", "x2"]
TWO = P2 | {"ratios": [25, 50]}


def test_a_series_with_a_variant_without_torque_is_designed_for_the_gearbox_and_says_so():
    keys = TWO | {"center_distance": 150}
    stated, left_open = solved(keys, objective="shift"), solved(keys)
    assert [found(variant) for variant in stated.designs] == [{("no-torque", "warning")}, set()]
    assert left_open.variants[GEARS].equals(solved(keys, objective="gearbox").variants[GEARS])
    assert (left_open.variants.torque_continuous > 500).all() and left_open.as_dict()["objective"] == "gearbox"
    assert left_open.notices == [str(REDESIGNED)]
    assert all(REDESIGNED in variant.notes and not variant.findings for variant in left_open.designs)


def test_a_scaled_copy_follows_its_redesigned_base_whether_solved_alone_or_with_it():
    many = expand(validate({"name": "S", **TWO, "center_distance": 150, "scales": [1, 0.5]}, str), None)
    base, half = solve_all(many)
    assert half.variants.z1.equals(base.variants.z1) and REDESIGNED in half.designs[0].notes
    assert catalog.solve(many[1]).as_dict() == half.as_dict()


def test_gears_stay_where_no_others_would_work():
    keys = TWO | {"lubrication": {"fzg_stage": 4}}
    result = solved(keys)
    assert result.variants[GEARS].equals(solved(keys, objective="shift").variants[GEARS])
    assert [found(variant) for variant in result.designs] == [{("no-torque", "warning")}] * 2


def test_a_range_of_distances_is_searched_anew():
    keys = TWO | {"center_distance": {"from": 148, "to": 150, "step": 2}}
    assert (
        solved(keys)
        .variants[[*GEARS, "center_distance"]]
        .equals(solved(keys, objective="gearbox").variants[[*GEARS, "center_distance"]])
    )


def test_a_variant_far_below_its_carrier_keeps_its_gears_and_gets_a_note():
    keys = P2 | {"center_distance": 125}
    result, best = catalog.solve(series(keys)), solved(keys, objective="gearbox").variants.torque_continuous
    stated = catalog.solve(series(keys, objective="shift"))
    assert result.variants[GEARS].equals(stated.variants[GEARS])
    noted = [
        f'objective = "gearbox" gives it {most:.0f} N·m' in said(v)
        for v, most in zip(result.designs, best, strict=True)
    ]
    assert noted == list(result.variants.torque_continuous < best / 2) and any(noted) and not all(noted)
    assert not any("less than half" in said(variant) for variant in stated.designs)


def test_the_bundled_line_puts_its_stages_in_their_strongest_rows():
    units = {unit.name: unit.record for unit in bundled()["L"].units}
    assert [units[name]["stage_names"] for name in ("L-16", "L-25")] == [["L-4", "L-4"], ["L-5", "L-5"]]
    assert [units[name]["torque_continuous"] for name in ("L-16", "L-25")] == pytest.approx([4146, 5469], abs=1)


def test_a_line_without_an_objective_takes_the_rows_with_the_most_continuous_torque():
    keys = {"family": "ring", "satellites": 3, "shared": "ring", "stages": 2, "ratios": [16, 25], "modules": [3]}
    keys |= {"ring": {"teeth": 108, "shift": -0.25}, "face_width": 32}
    left_open, by_teeth = solved(keys).variants, solved(keys, objective="torque").variants
    assert (left_open.torque_continuous > 1.1 * by_teeth.torque_continuous).any()
    assert (left_open.torque_continuous >= by_teeth.torque_continuous).all()


def test_a_small_ring_is_widened_for_the_narrowest_bearing():
    keys = {"family": "ring", "satellites": 3, "shared": "ring", "ratios": [4, 5], "modules": [0.5]}
    keys |= {"ring": {"teeth": 108, "shift": 0}}
    assert set(solved(keys, objective="torque").variants.bearing_kind) == {"plain"}
    assert set(solved(keys, objective="gearbox").variants.bearing_kind) == {"cage"}


def assert_sound_means_working(result, wanted):
    for product in result.everything:
        torque = product.record["torque_continuous"]
        if not product.findings and torque is not None:
            assert torque > 0
            assert product not in result.products or torque >= (wanted or 0) * (1 - 1e-9)


@settings(max_examples=15)
@given(
    st.sampled_from([P2 | {"ratios": [25]}, P2 | {"ratios": [20], "satellites": 3}, RING | {"modules": "ISO 54-I"}]),
    st.integers(40, 260),
    st.sampled_from([300, 1000, 3000, 9000]),
    st.sampled_from([None, "shift", "torque"]),
)
def test_no_searched_variant_without_findings_has_a_torque_of_0(base, distance, speed, objective):
    keys = {"center_distance": distance, "duty": {"input_speed": speed}} | (
        {"objective": objective} if objective else {}
    )
    assert_sound_means_working(solved(base, **keys), None)


@given(
    st.sampled_from([TB1, CASE_II]),
    st.floats(1, 20_000),
    st.none() | st.floats(10, 20_000),
    st.sampled_from([0.3, 1, 3]),
    st.integers(5, 14),
)
def test_no_given_variant_or_unit_without_findings_fails_its_duty(teeth, speed, torque, scale, fzg_stage):
    family = {"satellites": 2} if "z4" in teeth else {"satellites": 3, "family": "ring"}
    variants = [teeth | {"name": "A"}, teeth | {"name": "B", "stage_only": True}, {"stage_names": ["A", "B"]}]
    keys = {"duty": {"input_speed": speed} | ({"output_torque": torque} if torque else {}), "scales": [scale]}
    result = solved(family, center_distance=135, variants=variants, lubrication={"fzg_stage": fzg_stage}, **keys)
    assert_sound_means_working(result, torque)

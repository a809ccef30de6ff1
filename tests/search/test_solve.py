import numpy as np
import pandas as pd
import pytest
import shapely

from catalog import CatalogError
from catalog.analysis.comparison import Comparison, comparisons
from catalog.analysis.explanation import alternatives
from catalog.analysis.region import region, split_chart
from catalog.analysis.verdict import verdict
from catalog.definition.expansion import expand
from catalog.definition.validation import validate
from catalog.product.solving import solve_all
from tests.support import CASE_II, P2, RING, TB1, bundled, bundled_variant, found, pinned, series, solved

PINNED_RING = {"family": "ring", "satellites": 3, "center_distance": 135, "variants": [CASE_II]}


def test_the_result_is_a_frame_with_the_interface_keys():
    frame = bundled()["P2"].variants
    assert isinstance(frame, pd.DataFrame)
    per_wheel = (
        "z",
        "x",
        "d",
        "d_b",
        "d_a",
        "d_f",
        "span_teeth",
        "span",
        "pin",
        "over_pins",
        "sigma_f0_",
        "safety_h",
        "safety_f",
    )
    keys = {f"{stem}{n}" for stem in per_wheel for n in "1234"} | {
        "span1_max",
        "over_pins4_min",
        "sigma_h0_34",
        "a_opt",
    }
    keys |= {
        "alpha_w_12",
        "eps_34_reverse",
        "torque_rated",
        "efficiency",
        "efficiency_back",
        "self_locking",
        "findings",
    }
    assert keys <= set(frame.columns)
    assert list(frame.name) == ["P2-20", "P2-25", "P2-31.5", "P2-40", "P2-50"]
    assert list(frame.x1) == pytest.approx(list(-frame.x4))


def test_a_negative_ratio_swaps_the_suns():
    record = solved(P2, ratios=[-20]).designs[0].record
    assert (record["name"], record["ratio"], record["z1"], record["z4"]) == ("S-20R", -20, 42, 40)


def test_a_derived_series_keeps_teeth_and_shifts():
    keys = {"name": "P3", **P2, "satellites": 3, "scales": [1, 0.5]}
    results = solve_all(expand(validate(keys, str), None))
    base, half = (result.variants for result in results)
    assert half.z2.equals(base.z2)
    assert list(half.x1) == pytest.approx(list(base.x1))
    assert list(half.d_a2) == pytest.approx(list(base.d_a2 / 2))
    assert found(results[1].designs[3]) == {("module", "warning")}  # 0.875
    assert not bundled_variant("P3x0.5-50").findings  # 0.75 is in DIN 780


def test_four_satellites_fail_for_the_shift_range_and_not_by_a_ban():
    result = solved(P2, satellites=4)
    assert not result.designs
    assert all("shift-range" in item["reason"] and "limits.shift" in item["reason"] for item in result.unsolved)
    assert len(solved(P2, satellites=4, ratios=[20, 25], limits={"shift": [-1.1, 1.1]}).designs) == 2


def test_an_unsolved_ratio_leaves_the_rest_and_names_a_limit_that_works():
    result = solved(P2, ratios=[20, 20.25], limits={"ratio_tolerance": 0.001})
    assert [variant.name for variant in result.designs] == ["S-20"]
    assert not result.ok
    assert "Under [limits], write `ratio_tolerance = 0.0124`" in result.unsolved[0]["reason"]
    assert solved(P2, ratios=[20.25], limits={"ratio_tolerance": 0.0124}).ok


@pytest.mark.parametrize("base", [P2, RING])
@pytest.mark.parametrize(("objective", "key"), [("torque", "torque_rated"), ("efficiency", "efficiency")])
def test_an_objective_beats_its_runners_up_and_the_default(base, objective, key):
    result = solved(base, objective=objective)
    for records, default in zip(
        (alternatives(result.series, own) for own in result.products), solved(base).designs, strict=True
    ):
        assert [record[key] for record in records] == sorted((record[key] for record in records), reverse=True)
        assert records[0][key] >= default.record[key]


def test_the_search_keeps_to_a_stated_torque():
    result = solved(P2, duty={"output_torque": 2600})
    assert all(variant.record["torque_rated"] >= 2600 for variant in result.designs)
    assert {finding.code for variant in result.designs for finding in variant.findings} == {"overload"}
    assert "carries at most" in result.unsolved[-1]["reason"]


@pytest.mark.parametrize("objective", ["strength", "shift", "ratio", "parts", "torque", "efficiency"])
def test_the_ring_family_has_every_objective_with_a_best_carrier_and_pinned_teeth(objective):
    teeth = {key: CASE_II[key] for key in ("module", "z1", "z2", "z3")}
    result = solved(
        RING,
        ratios=[4, 5],
        variants=[teeth],
        objective=objective,
        center_distance={"from": 141, "to": 143, "step": 0.5},
    )
    assert [variant.findings for variant in result.designs] == [[], [], []]
    assert set(result.variants.center_distance) == {result.center_distance}


@pytest.mark.parametrize("count", range(2, 9))
def test_a_ring_takes_two_to_eight_satellites(count):
    (variant,) = solved(RING, satellites=count, ratios=[2.8], modules=[2.5, 3]).designs
    assert (variant.record["z1"] + variant.record["z3"]) % count == 0


def test_a_search_past_the_limit_is_refused_with_its_size():
    with pytest.raises(CatalogError, match=r"about [\d,]+ candidates, over the limit of 500,000,000"):
        solved(RING, modules="ISO 54", center_distance={"from": 100, "to": 200, "step": 0.001})


def test_x1_pins_the_split_and_is_audited_beside_x2():
    assert pinned(TB1 | {"x1": 0.45}).record["x1"] == pytest.approx(0.45)
    assert found(pinned(TB1 | {"x1": 0.45, "x2": 0.031})) == {("stated-value", "warning")}


def test_the_default_comparisons_and_their_verdict():
    twin, ring, *with_the_line = comparisons(list(bundled().values()))
    by_title = {str(item.title): item for item in with_the_line}
    assert list(by_title) == ["T3 against L", "R3 against L", "L against W3"]
    assert str(verdict(by_title["T3 against L"])[0]).startswith("Choose L for more continuous torque")
    assert [[result.name for result in item.results] for item in (twin, ring)] == [
        ["P2", "P3", "T3", "G2", "G3"],
        ["R3", "A3"],
    ]
    assert twin.ratios == [16, 20, 25, 31.5, 40, 50]
    mean = bundled()["G3"].variants.torque_continuous[1:].mean()  # T3 has no ratio 16
    assert any(f"{mean:.0f} N·m" in str(line) for line in verdict(twin))
    assert "speeds: 1000 1/min (P2, P3, G2, G3), 500 1/min (T3)" in " ".join(map(str, verdict(twin)))
    assert "speeds" not in " ".join(map(str, verdict(ring)))
    assert "no verdict" in str(verdict(Comparison([bundled()["P2"], bundled()["R3"]]))[0])


@pytest.mark.parametrize("name", ["P2-25", "R3-5", "A3-5"])
def test_the_region_agrees_with_pinning_points_of_it(name):
    variant = bundled_variant(name)
    chart, record, series = region(variant.series, variant.train), variant.record, variant.series
    (ring,) = chart.areas[0].rings
    area, (left, right, low, high) = shapely.Polygon(ring), chart.window
    outcomes = set()
    scattered = np.random.default_rng(1).uniform((left, low), (right, high), (40, 2))
    for x, y in [*scattered, area.representative_point().coords[0]]:
        if area.exterior.distance(shapely.Point(x, y)) > 0.01:
            distance, x2 = (
                float(v[0])
                for v in series.train_family.region_axes(variant.train).distance_and_shift(np.array([x]), np.array([y]))
            )
            teeth = {key: record[key] for key in ("module", *(f"z{n}" for n in series.topology.parts))} | {"x2": x2}
            sound = not pinned(
                teeth,
                center_distance=distance,
                rack={"pressure_angle": series.rack.pressure_angle},
                limits=series.limits.model_dump(exclude_unset=True),
            ).findings
            assert sound == area.contains(shapely.Point(x, y))
            outcomes.add(sound)
    assert outcomes == {True, False}


def test_the_split_chart_marks_the_choice():
    variant = solved(RING).designs[0]
    assert split_chart(variant.series, variant.train).mark == pytest.approx(
        (variant.record["x2"], variant.record["lambda_least"])
    )
    twin_sun = bundled_variant("P2-20")
    assert split_chart(twin_sun.series, twin_sun.train) is None


def test_the_strength_objective_owns_up_to_choosing_a_fine_module():
    assert 'objective = "torque"' in solved(RING, modules=[1, 4], objective="strength").notices[0]
    assert not solved(RING).notices


def test_a_ring_series_on_a_wide_span_of_modules_is_chosen_for_torque_and_says_so():
    wide = solved(RING, modules="ISO 54")
    assert (wide.series.objective, 'the objective is "torque"' in wide.series.notices[0]) == ("torque", True)
    assert wide.designs[0].record["torque_rated"] == pytest.approx(15000, rel=0.05)
    assert "highest rated torque" in " ".join(wide.as_dict()["assumptions"])
    for kept in (series(RING, modules=[2, 4]), series(PINNED_RING, modules="ISO 54")):
        assert kept.objective == "strength"


def test_a_dozen_series_get_charts_of_six_lines_on_one_scale():
    dozen = [solved(P2, name=f"S{index}", ratios=[20, 25], center_distance=130 + index) for index in range(12)]
    first, second, *_ = Comparison(dozen).charts()
    assert (len(first.curves), len(second.curves), first.y_shown) == (6, 6, second.y_shown)

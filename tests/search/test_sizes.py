"""A range of sizes, the optimal face width, and the allowances that follow from the backlash at the output."""

import re
from functools import cache
from pathlib import Path

import pytest

import catalog
from catalog import CatalogError
from catalog.parallel.pool import searching_with
from catalog.settings.gears import ALLOWANCE_STEPS
from tests.support import (
    CASE_II,
    P2,
    RING,
    all_series,
    all_solved,
    found,
    nearly,
    pinned,
    said,
    series,
    solved,
    unframed,
)

RANGE = {"satellites": 3, "sizes": [42, 115], "ratios": [4, 5, 10, 20]}
SLOW = RING | {"objective": "torque", "duty": {"input_speed": 100}}


@cache
def a_range():
    return all_solved(RANGE, duty={"input_speed": [4000, 1500]}, manufacturing={"output_backlash": 15})


def test_each_size_is_a_line_of_its_own():
    small, large = a_range()
    assert [(own.name, own.series.duty.input_speed) for own in a_range()] == [("S42", 4000), ("S115", 1500)]
    for result, size in zip(a_range(), RANGE["sizes"], strict=True):
        stages, products = [stage.record for stage in result.designs], result.variants
        assert [len(product.stages) for product in result.products] == [1, 1, 1, 2]
        assert len({(own["module"], own["z3"], round(own["x3"], 6), own["d_a3"]) for own in stages}) == 1
        assert len({own["face_width"] for own in stages}) <= 2
        assert products.outside_diameter.between(0.9 * size, size).all()
        assert (products.torque_continuous > 0).all() and (products.mass_assembly > 0).all()
        assert (products.backlash_max <= 15).all() and not any(product.findings for product in result.everything)
        assert all(own["crowning"] > 0 and own["face_width"] <= 2.5 * own["d1"] for own in stages)
    assert small.designs[0].record["module"] < 0.5 < large.designs[0].record["module"]


def test_sizes_give_the_same_side_by_side_as_one_by_one():
    keys = {"satellites": 3, "sizes": [60, 80], "ratios": [5], "modules": [0.8]}
    with searching_with(2):
        together = all_solved(keys)
    assert [own.as_dict()["variants"] for own in together] == [own.as_dict()["variants"] for own in all_solved(keys)]


@pytest.mark.parametrize(("satellites", "stages"), [(2, [1, 1]), (4, [1, 2]), (5, [1, 2])])
def test_a_ratio_that_many_satellites_cannot_make_gets_a_second_stage(satellites, stages):
    result = solved(satellites=satellites, sizes=[100], ratios=[4, 10], modules=[0.8])
    assert [len(product.stages) for product in result.products] == stages


def test_the_defaults_of_a_range_yield_to_what_is_stated():
    best = series(RANGE)
    assert (best.family, best.shared, best.objective, best.face_width) == ("ring", "ring", "gearbox", "optimal")
    assert (best.flanks.crowning, best.flanks.tip_relief, best.bearing.kind) == ("optimal", "optimal", "any")
    assert (best.stages, best.notices, {0.3, 0.65, 2} <= set(best.modules)) == (2, (), True)
    assert [own.duty.input_speed for own in all_series(RANGE)] == [2000, 1000]
    stated = {
        "objective": "parts",
        "face_width": 9,
        "flanks": {"crowning": 0},
        "bearing": {"kind": "cage"},
        "stages": 1,
    }
    own = series(RANGE, **stated, modules=[0.5], duty={"input_speed": 700})
    assert (own.objective, own.face_width, own.flanks.crowning, own.bearing.kind) == ("parts", 9, 0, "cage")
    assert (own.stages, own.modules, own.duty.input_speed) == (1, (0.5,), 700)
    assert series(RING).flanks.crowning == 0


def test_a_list_has_a_value_for_each_scale():
    many = all_series(
        P2, scales=[0.5, 1, 2], duty={"input_speed": [2000, 2000, 400]}, lubrication={"flange_conductance": [1, 2, 4]}
    )
    assert {own.name: (own.duty.input_speed, own.lubrication.flange_conductance) for own in many} == {
        "S": (2000, 2), "Sx0.5": (2000, 1), "Sx2": (400, 4),
    }  # fmt: skip
    (alone,) = all_solved(P2, ratios=[20], scales=[2], duty={"input_speed": [400]})
    assert alone.designs[0].record["input_speed"] == 400


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"duty": {"input_speed": [1000, 2000, 3000]}}, "the list has 3 entries; write one number, or 2 for the sizes"),
        ({"duty": {"input_speed": [1000, "fast"]}}, "'fast' is not a number"),
        ({"family": "twin-sun"}, "remove this key, or use scales"),
        ({"shared": "carrier"}, "remove this key, or use scales"),
        ({"scales": [1, 2]}, "list them all in sizes"),
        ({"center_distance": 30}, "each stage has its own; remove it"),
        ({"ring": {"outside_diameter": 80}}, "remove one of the two"),
        ({"lubrication": {"housing_area": 0.1}}, "one area cannot serve several sizes"),
        ({"sizes": [0]}, "out of range"),
        ({"face_width": "best"}, 'or "optimal"'),
        ({"flanks": {"crowning": -1}}, 'from 0 to 1000, or "optimal"'),
        ({"by_size": []}, "unknown key"),
        ({"face_width": "optimal", "material": {"treatment": "unrated"}}, "no torque to choose for"),
    ],
)
def test_mistakes_are_named(keys, words):
    with pytest.raises(CatalogError, match=re.escape(words)):
        series(RANGE | keys)


def test_check_says_what_sizes_set(gearcat):
    Path("s.toml").write_text("satellites = 3\nsizes = [80]\nratios = [5, 25]\n")
    shown = " ".join(gearcat("check", "s.toml").stdout.split())
    for words in ("Stated, or set by sizes", "sizes 80 mm stages 2", "crowning optimal flanks", "face_width optimal"):
        assert words in shown


def test_the_workbook_of_a_range_reads_back_to_the_same_gearboxes(tmp_path):
    catalog.build(a_range(), tmp_path, formats="xlsx")
    for then, now in zip(a_range(), map(catalog.solve, catalog.load(tmp_path / "catalog.xlsx")), strict=True):
        again = {product.name: product for product in now.everything}
        for product in then.everything:
            skipped = dict.fromkeys(("nominal_ratio", "ratio_error"))
            assert again[product.name].record | skipped == nearly(product.record | skipped, rel=1e-6, abs=1e-9)
            assert not again[product.name].findings


def per_length(keys, width):
    gearbox = unframed(solved(keys, face_width=width).products[0])
    return gearbox.continuous_torque[0] / gearbox.housing.length[0]


def test_the_face_grows_while_it_pays(quiet):
    keys = {"family": "ring", "satellites": 3, "variants": [CASE_II], "duty": {"input_speed": 100}}
    usual, optimal = solved(keys).designs[0].record, solved(keys, face_width="optimal").designs[0].record
    assert optimal["face_width"] > 1.5 * usual["face_width"] and optimal["mass_assembly"] > usual["mass_assembly"]
    best = per_length(keys, optimal["face_width"])
    assert all(per_length(keys, width) <= best * 1.002 for width in (45, 56, 71, 90, 112, 140, 160))


def test_the_face_does_not_grow_where_heat_binds():
    keys = RING | {"objective": "torque", "duty": {"input_speed": 1600}}
    assert solved(keys, face_width="optimal").variants.face_width[0] == solved(keys).variants.face_width[0]


def test_a_series_has_one_optimal_width_at_each_scale_and_keeps_its_carrier():
    base, half = all_solved(SLOW, ratios=[3.15, 5, 10], modules=[2, 3], face_width="optimal", scales=[1, 0.5])
    (width,) = set(base.variants.face_width)
    assert width > 41 and set(half.variants.face_width) == {width / 2}
    assert [carrier["complete"] for carrier in base.carriers] == [True]
    assert any("face width is chosen" in line for line in base.as_dict()["assumptions"])


def test_the_face_grows_until_it_carries_a_stated_torque():
    free = solved(SLOW, face_width="optimal").designs[0].record
    wanted = round(1.05 * free["torque_gearbox"])
    loaded = solved(SLOW, face_width="optimal", duty={"input_speed": 100, "output_torque": wanted}).designs[0]
    assert loaded.record["face_width"] > free["face_width"] and not loaded.findings


@pytest.mark.parametrize("most", [3, 5, 8, 40])
def test_the_allowances_are_the_loosest_that_keep_the_backlash(most):
    keys = RING | {"center_distance": 60, "modules": [2], "ratios": [4, 16], "stages": 2, "objective": "ratio"}
    result = solved(keys, manufacturing={"output_backlash": most})
    code = result.series.manufacturing.allowances
    assert (result.variants.backlash_max <= most).all() and not any(product.findings for product in result.products)
    assert f"DIN 3967 {code}" in " ".join(result.as_dict()["assumptions"])
    if place := ALLOWANCE_STEPS.index(code):
        assert solved(keys, manufacturing={"allowances": ALLOWANCE_STEPS[place - 1]}).variants.backlash_max.max() > most
    else:
        assert most == 40


def test_a_backlash_that_cannot_be_kept_is_a_finding():
    for making in ({"output_backlash": 0.2}, {"output_backlash": 3, "allowances": "cd25"}):
        assert found(pinned(CASE_II, manufacturing=making)) == {("backlash", "warning")}
    assert "runout may take" in said(pinned(CASE_II, manufacturing={"output_backlash": 2}))

"""Frozen files give the same gearboxes with no search, also after our ratings have changed."""

import json
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import catalog
from catalog.analysis.editions import difference
from catalog.definition import load_all, toml_file
from catalog.definition.table.reader import Reader
from catalog.gearbox.frame import design
from catalog.gearbox.frame.supports import Support
from catalog.product.result import as_document
from catalog.product.solving import solve_all
from catalog.publish.frozen import freeze, prove
from catalog.search import choice, optimizer, pinned
from tests.support import P2, RING, STARTER, TB1, all_solved, bundled, nearly


def thawed(text):
    path = Path("frozen.toml")
    return solve_all(load_all([path], reader=Reader(unsaved={path: text.encode()})))


def assert_same_gearboxes(results, again):
    assert [result.name for result in again] == [result.name for result in results]
    for before, after in zip(results, again, strict=True):
        assert [own.record for own in after.everything] == [nearly(own.record, rel=1e-7) for own in before.everything]
        assert [own.findings for own in after.everything] == [own.findings for own in before.everything]
        old, new = before.as_dict(), after.as_dict()
        for key in ("wheels", "frames", "frame_parts"):
            assert new[key] == old[key]
        assert [part["code"] for part in new["parts"]] == [part["code"] for part in old["parts"]]


def test_the_bundled_series_come_back_with_no_search_and_no_notice(monkeypatch):
    results = list(bundled().values())
    text = freeze(results)
    for module, name in ((choice, "rank"), (choice, "choose_line"), (choice, "sweep"), (pinned, "_best_split")):
        monkeypatch.setattr(module, name, None)
    for module, name in ((optimizer, "optimize"), (design._Choice, "_thinnest"), (design._Choice, "_on_one_kind")):
        monkeypatch.setattr(module, name, None)
    design._housing.cache_clear()
    design._drum.cache_clear()
    again = thawed(text)
    assert_same_gearboxes(results, again)
    assert [notice for result in again for notice in (*result.series.notices, *result.notices)] == []
    assert tomllib.loads(freeze(again)) == tomllib.loads(text)


@settings(max_examples=12)
@given(
    base=st.sampled_from([P2 | {"ratios": [25, 40], "objective": "shift"}, RING | {"objective": "torque"}]),
    more=st.fixed_dictionaries(
        {},
        optional={
            "scales": st.just([0.63, 1]),
            "tips": st.sampled_from(["optimal", "clearance"]),
            "face_width": st.just("optimal"),
            "flanks": st.just({"crowning": "optimal", "tip_relief": "optimal"}),
            "rack": st.sampled_from([{"helix_angle": -12}, {"pressure_angle": [20, 25]}]),
            "bearing": st.sampled_from([{"kind": "any"}, {"kind": "roller"}]),
            "manufacturing": st.just({"output_backlash": 12}),
            "frame": st.sampled_from([{"output": "flange"}, {"main_bearings": "tapered", "radial_force": 2000}]),
            "center_distance": st.just({"from": 130, "to": 136, "step": 3}),
        },
    ),
)
def test_whatever_was_left_open_is_given(base, more):
    results = [result for result in all_solved(base, **more) if result.products]
    if results:
        text = freeze(results)
        assert "optimal" not in text and '"any"' not in text
        assert_same_gearboxes(results, thawed(text))


def test_no_part_changes_when_the_ratings_do(monkeypatch):
    keys = RING | {"ratios": [4, 8], "objective": "torque", "flanks": {"tip_relief": "optimal"}}
    keys |= {"frame": {"radial_force": 25_000}}
    before = all_solved(keys)
    text, bearing_limit = freeze(before), Support.bearing_limit

    def weaker(support, speed, hours, *more):
        return bearing_limit(support, speed, 6 * hours, *more)

    monkeypatch.setattr(Support, "bearing_limit", weaker)
    harder = {"duty": {"safety_flank": 1.4, "life_hours": 50_000}}
    design._housing.cache_clear()
    try:
        searched = difference(as_document(before), as_document(all_solved(keys | harder)))
        frozen = difference(
            as_document(before), as_document(thawed(text + "[duty]\nsafety_flank = 1.4\nlife_hours = 50000\n"))
        )
    finally:
        design._housing.cache_clear()
    assert any("bearing Ø" in change.part for change in searched.parts)
    assert frozen.parts == [] and frozen.fallen


def test_a_frozen_file_gives_every_choice_in_plain_keys():
    keys = tomllib.loads(freeze(all_solved(RING, objective="torque", frame={"input": "motor"})))
    (variant,) = keys["variants"]
    assert {"module", "z1", "z2", "z3", "x1", "x2", "x3", "d_a1", "d_a2", "d_a3", "face_width"} <= set(variant)
    assert {"bearing_bore", "cheek", "frame_peak", "output_shaft", "other_bearing_bore"} <= set(keys["parts"])
    assert keys["frame"]["motor_flange"] and keys["material"]["steel"] and keys["flanks"]["crowning"] == 0
    assert not {"ratios", "objective", "modules"} & set(keys)


def test_a_unit_with_stages_of_two_series_is_kept_beside_each(tmp_path):
    (tmp_path / "u.csv").write_text(
        "gearbox,stage,Sun,Planet,Ring,Planets,Module\nU,1,21,36,93,3,2\nU,2,28,26,80,4,3\n"
    )
    results = solve_all(catalog.load(tmp_path / "u.csv"))
    catalog.build(results, tmp_path / "out", formats="json")
    files = sorted((tmp_path / "out").glob("*/frozen.toml"))
    assert len(files) == 2
    for file in files:
        assert_same_gearboxes(results, solve_all(catalog.load(file)))
    (alone,) = catalog.build(results[0], tmp_path / "one", formats="json").frozen
    assert_same_gearboxes(results[:1], solve_all(catalog.load(alone))[:1])


def test_every_series_of_a_build_has_its_frozen_file(built):
    for result in bundled().values():
        (series,) = catalog.load(built / result.name / "frozen.toml")
        assert (series.name, series.searches) == (result.name, False)


def test_what_is_left_out_or_doubtful_stands_in_the_comments(gearcat):
    wrong = "[[variants]]\n" + "".join(
        f"{key} = {json.dumps(own)}\n" for key, own in (TB1 | {"x2": 0, "x1": 0}).items()
    )
    Path("s.toml").write_text(STARTER.replace("31.5", "1900") + wrong)
    answer = gearcat("freeze", "s.toml", "-o", "f.toml")
    comments = " ".join(line for line in Path("f.toml").read_text("utf-8").splitlines() if line.startswith("#"))
    assert answer.exit_code == 1 and "ratio 1900 is unsolved" in answer.stderr
    assert "S-1900 has no design" in comments and "x1 is given as 0" in comments


def test_a_variant_that_cannot_exist_is_frozen_with_its_errors():
    results = all_solved(
        satellites=2, center_distance=60, variants=[TB1 | {"x1": 0.3}, TB1 | {"name": "B", "center_distance": 400}]
    )
    assert [product.failed for product in thawed(freeze(results))[0].products] == [True, True]


def test_freeze_loses_no_file(gearcat):
    Path("s.toml").write_text(STARTER)
    Path("t.toml").write_text(STARTER.replace("135", "140"))
    assert (
        gearcat("freeze", "s.toml", "-o", "f.toml").exit_code
        == gearcat("freeze", "s.toml", "-o", "f.toml").exit_code
        == 0
    )
    first = Path("f.toml").read_text("utf-8")
    assert gearcat("freeze", "s.toml").stdout == first
    for words, remedy in ((["f.toml"], "--force"), (["t.toml", "--force"], "not overwritten"), (["f.csv"], ".toml")):
        refusal = gearcat("freeze", "t.toml", "-o", *words)
        assert refusal.exit_code == 2 and remedy in refusal.stderr
    assert Path("f.toml").read_text("utf-8") == first and "140" in Path("t.toml").read_text()
    assert gearcat("freeze", "t.toml", "-o", "f.toml", "--force").exit_code == 0
    assert gearcat("diff", "t.toml", "f.toml").exit_code == 0


def test_a_text_that_gives_other_gearboxes_is_refused():
    results = all_solved(RING, objective="torque")
    text = freeze(results)
    prove(text, results)
    with pytest.raises(catalog.CatalogError, match="S-5 would come out otherwise"):
        prove(text.replace("face_width = 40", "face_width = 41"), results)


def test_a_frozen_file_may_be_as_large_as_a_table(monkeypatch):
    text = freeze(all_solved(RING, objective="torque"))
    monkeypatch.setattr(toml_file, "MOST_TOML_BYTES", 500)
    assert thawed(text)
    with pytest.raises(catalog.CatalogError, match="over the limit"):
        thawed(text.partition("\n")[2])


def test_users_text_stays_text():
    name = 'A "b" \\ # [c] ż'
    results = all_solved(RING, objective="torque", name=name, description="one\ntwo = 3")
    (again,) = thawed(freeze(results))
    assert (again.name, again.series.description) == (name, "one two = 3")

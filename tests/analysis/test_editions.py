"""`diff` between editions, and `select` from a built one."""

import copy
import json
import shutil
from pathlib import Path

import pytest

import catalog
from catalog import resources
from catalog.analysis.editions import difference
from catalog.product import solving
from catalog.product.result import as_document
from catalog.search import choice
from tests.support import RING, STARTER, all_solved, bundled

RELEASED = Path(__file__).parent.parent / "released"
PINNED = {"satellites": 3, "family": "ring", "center_distance": 142.5}
PINNED |= {"variants": [{"name": "V", "module": 4, "z1": 24, "z2": 46, "z3": 117, "x2": 0.2}]}


def between(old, new):
    return difference(as_document(all_solved(old)), as_document(all_solved(new)))


def changed_keys(found):
    return {(own.part, change.key) for own in found.parts for change in own.changes}


@pytest.mark.parametrize(
    ("old", "new", "part", "key"),
    [
        ({}, {"face_width": 44}, "wheel 1", "width1"),
        ({}, {"material": {"z3": {"steel": "31CrMoV9"}}}, "wheel 3", "material.treatment"),
        ({}, {"manufacturing": {"quality": 7}}, "train", "quality"),
        ({}, {"manufacturing": {"allowances": "e25"}}, "wheel 2", "allowance2_max"),
        ({}, {"flanks": {"tip_relief": 12}}, "wheel 1", "tip_relief1"),
        ({}, {"flanks": {"crowning": 6}}, "train", "crowning"),
        ({}, {"cutter": {"teeth": 30}}, "wheel 3", "cutter_teeth3"),
        ({}, {"bearing": {"kind": "roller"}}, "satellite bearing", "bearing_kind"),
        ({"rack": {"helix_angle": 8}}, {"rack": {"helix_angle": -8}}, "train", "helix_angle"),
        ({}, {"rack": {"root_radius": 0.3}}, "train", "root_radius"),
    ],
)
def test_whatever_the_shop_would_make_otherwise_is_a_changed_part(old, new, part, key):
    found = between(PINNED | old, PINNED | new)
    assert (part, key) in changed_keys(found) and found.drifts


def test_a_new_frame_changes_no_wheel():
    found = between(PINNED, PINNED | {"frame": {"output": "spline"}})
    assert any(own.part.startswith("output shaft") for own in found.parts)
    assert not any(own.part.startswith(("wheel", "train", "carrier")) for own in found.parts)


def test_a_rating_that_rises_is_no_drift_and_one_that_falls_is():
    cold, warm = (PINNED | {"lubrication": {"ambient": air}} for air in (10, 40))
    better, worse = between(warm, cold), between(cold, warm)
    assert better.parts == better.fallen == [] and not better.drifts
    assert "power_thermal" in {own.key for own in better.risen} & {own.key for own in worse.fallen} and worse.drifts


def test_a_torque_that_falls_at_another_speed_alone_is_found():
    old = as_document(all_solved(PINNED))
    new = copy.deepcopy(old)
    new["series"][0]["speed_table"]["variants"][0]["torque_continuous"][0] *= 0.99
    assert [(own.key, own.speed) for own in difference(old, new).fallen] == [("torque_continuous", 250)]


def test_products_come_go_and_are_renamed():
    keys = RING | {"objective": "torque"}
    found = between(keys | {"ratios": [4, 5]}, keys | {"ratios": [5, 6], "name": "T"})
    assert (found.gone, found.added, found.renamed) == (["S-4"], ["T-6"], {"S-5": "T-5"})
    assert not between(keys, keys | {"name": "T"}).drifts


def test_a_unit_with_another_stage_has_changed():
    stages = [
        {"name": name, "module": 2, "z1": z, "z2": (108 - z) // 2, "z3": 108} for name, z in (("A", 36), ("B", 18))
    ]
    old, new = (
        {"family": "ring", "satellites": 3, "variants": [*stages, {"name": "U", "stage_names": names}]}
        for names in (["A", "B"], ["B", "A"])
    )
    assert ("stages", "stage_names") in changed_keys(between(old, new))


def test_the_report_has_the_changed_parts_first(gearcat):
    Path("a.toml").write_text(STARTER)
    Path("b.toml").write_text(STARTER.replace("[20, 31.5]", "[20, 25]") + "face_width = 30\n")
    same, other = gearcat("diff", "a.toml", "a.toml"), gearcat("diff", "a.toml", "b.toml")
    assert same.exit_code == 0 and "No part changed, and no rating fell." in same.stdout
    places = [
        other.stdout.index(words) for words in ("Parts changed", "Products gone", "Products added", "Ratings fallen")
    ]
    assert other.exit_code == 1 and places == sorted(places) and places[0] == 0 and "width1 40 → 30" in other.stdout
    printed = json.loads(gearcat("diff", "a.toml", "b.toml", "--json").stdout)
    assert (printed["gone"], printed["added"], printed["parts"][0]["product"]) == (["S-31.5"], ["S-25"], "S-20")


def test_a_folder_is_compared_as_it_was_published(gearcat):
    Path("s.toml").write_text(STARTER)
    for folder, formats in (("old", "json"), ("bare", "dxf")):
        gearcat("build", "s.toml", "-o", folder, "--formats", formats)
    assert gearcat("diff", "old", "s.toml").exit_code == gearcat("diff", "old/catalog.json", "old").exit_code == 0
    bare = gearcat("diff", "bare", "old")
    assert bare.exit_code == 0 and "built without JSON" in bare.stderr
    document = json.loads(Path("old/catalog.json").read_text("utf-8"))
    document["series"][0]["variants"][0]["torque_peak"] *= 1.1  # as another version might have rated it
    Path("old/catalog.json").write_text(json.dumps(document))
    fallen = json.loads(gearcat("diff", "old", "s.toml", "--json").stdout)["fallen"]
    assert [(own["product"], own["key"]) for own in fallen] == [("S-20", "torque_peak")]


def test_what_an_early_version_did_not_publish_is_named_and_no_change():
    new = as_document(all_solved(PINNED))
    old = copy.deepcopy(new)
    (series,) = old["series"]
    for key in ("wheels", "carriers", "frames", "frame_parts", "speed_table", "stages"):
        del series[key]
    later = ("bearing_", "torque_continuous", "finished_bore", "input_speed")
    series["variants"] = [{k: v for k, v in row.items() if not k.startswith(later)} for row in series["variants"]]
    found = difference(old, new)
    assert not found.drifts and "bearings, carriers, frames, rack and materials" in found.notes[0]


@pytest.mark.parametrize(
    "content", ["", "[]", '{"format": 1}', '{"format": 1, "series": [{"name": 3}]}', '{"format": 9}']
)
def test_a_json_that_is_none_of_ours_is_refused(gearcat, content):
    Path("a.json").write_text(content)
    refusal = gearcat("diff", "a.json", "a.json")
    assert refusal.exit_code == 2 and refusal.stderr.startswith("error: a.json: ")


def without_notes(printed):
    document = json.loads(printed) if isinstance(printed, str) else printed
    rows = (row for key in ("fits", "near_misses") for row in document[key])
    return sorted(
        (row["name"], round(row["utilization"] or -1, 6), row["limited_by"], row["mass_total"]) for row in rows
    )


@pytest.mark.parametrize(("ratio", "torque"), [(20, 500), (5.1, 100), (45, 10), (250, 1e6), (1.5, 10)])
def test_a_built_catalog_selects_as_its_series_do_with_no_search(gearcat, built, monkeypatch, ratio, torque):
    expected = catalog.select(bundled().values(), ratio, torque).as_dict()
    monkeypatch.setattr(choice, "rank", None)
    answer = gearcat("select", built, "--ratio", ratio, "--torque", torque, "--json")
    assert without_notes(answer.stdout) == [pytest.approx(row) for row in without_notes(expected)] != []


def test_a_catalog_of_a_release_selects_by_its_workbook(gearcat):
    Path("old").mkdir()
    refusal = gearcat("select", "old", "--ratio", 16, "--torque", 10)
    assert refusal.exit_code == 2 and "holds no built catalog" in refusal.stderr
    shutil.copy(RELEASED / "ccde54b" / "catalog.xlsx", "old")
    assert "K-16" in gearcat("select", "old", "--ratio", 16, "--torque", 10).stdout


def test_a_frozen_file_that_was_changed_does_not_stand_for_the_catalog(gearcat):
    Path("s.toml").write_text(STARTER)
    gearcat("build", "s.toml", "--formats", "json")
    frozen = Path("build/S/frozen.toml")
    frozen.write_text(frozen.read_text("utf-8").replace("face_width = 40", "face_width = 60"), "utf-8")
    refusal = gearcat("select", "build", "--ratio", 20, "--torque", 10)
    assert refusal.exit_code == 2 and "frozen.toml: it was changed" in refusal.stderr


def test_the_bundled_series_are_solved_once_and_again_when_they_change(gearcat, tmp_path, monkeypatch):
    (tmp_path / "series").mkdir()
    (tmp_path / "series" / "s.toml").write_text(STARTER)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(resources, "bundled", lambda folder: tmp_path / folder)
    searches, choose = [], solving.choose
    monkeypatch.setattr(solving, "choose", lambda *given: searches.append(1) or choose(*given))

    def asked():
        return gearcat("select", "--ratio", 20, "--torque", 100, "--json").stdout

    first = asked()
    assert (asked(), len(searches)) == (first, 1) and "S-20" in first
    (cache,) = (tmp_path / "cache").rglob("*.pickle")
    cache.write_bytes(cache.read_bytes()[:-10])
    assert (asked(), len(searches)) == (first, 2)
    (tmp_path / "series" / "s.toml").write_text(STARTER.replace('"S"', '"T"'))
    assert "T-20" in asked()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "series" / "s.toml"))  # no folder can be made there
    assert "T-20" in asked()

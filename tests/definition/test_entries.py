"""Several series in one file, common parts, a variant in place of a ratio, and the way back to text."""

import tomllib
from pathlib import Path

import pytest

from catalog.definition import load, load_all
from catalog.definition.schema import series_keys
from catalog.definition.table.reader import Reader
from catalog.definition.writing import series_text, stated_keys
from catalog.errors import CatalogError
from catalog.resources import bundled_series
from tests.support import CASE_II, P2, STARTER, TB1, series, solved


def read(text):
    path = Path("f.toml")
    return load_all([path], reader=Reader(unsaved={path: text.encode()}))


def test_a_file_may_hold_several_series_and_names_the_line_of_a_mistake():
    text = f"[[series]]\n{STARTER}[[series]]\nsatellites = 3\n[series.duty]\nk_a = 1.5\n"
    text += (
        "[[series.variants]]\nratio = 20\ncenter_distance = 99\n[[series.variants]]\nratio = 25\ncenter_distance = 99\n"
    )
    assert [(own.name, own.satellites, own.duty.k_a) for own in read(text)] == [("S", 2, 1), ("f-2", 3, 1.5)]
    with pytest.raises(CatalogError) as refusal:
        read(text.replace("1.5\n", "0\n").replace("ratio = 25", "ratio = 0"))
    places = [problem.split(": ")[:2] for problem in refusal.value.problems]
    assert places == [["f.toml, line 11", "series[2].duty.k_a"], ["f.toml, line 16", "series[2].variants[2].ratio"]]
    with pytest.raises(CatalogError, match=r"line 1: tips: beside \[\[series"):
        read('tips = "full"\n' + text)


def test_common_parts_serve_each_variant_with_teeth_that_gives_none():
    variants = [TB1, TB1 | {"name": "B", "parts": {"cheek": 30}}, {"ratio": 25}]
    own = series(satellites=2, center_distance=135, parts={"cheek": 20}, variants=variants)
    assert [spec.parts.cheek for spec in own.variants] == [20, 30, None]
    for keys, words in (({"cheek": 20}, "for variants with given teeth"), ({"cheeks": 20}, "cheek"), (3, "table")):
        with pytest.raises(CatalogError, match=words):
            series(P2, parts=keys)


def test_a_variant_in_place_of_a_ratio_keeps_its_place_and_its_name():
    taken = {"in_place_of": 20, "module": 4.5, "z1": 39, "z2": 20, "z4": 41}
    plain, result = solved(P2), solved(P2, variants=[taken])
    assert [own.name for own in result.products] == [own.name for own in plain.products]
    assert [own.record["z1"] for own in result.products] == [39, *(own.record["z1"] for own in plain.products[1:])]
    for variants, words in (([taken | {"in_place_of": 21}], "ratios has no 21"), ([taken, taken], "another variant")):
        with pytest.raises(CatalogError, match=words):
            series(P2, variants=variants)


def test_given_ends_make_the_frame_or_get_a_warning():
    ends = {"output_shaft": 120, "output_bearing_bore": 140, "output_bearing_kind": "tapered", "other_bearing_bore": 80}
    (stage,) = solved(family="ring", satellites=3, variants=[CASE_II | {"parts": ends}]).designs
    frame = stage.layout.frame
    assert (frame.output.diameter, frame.output.bearing.bore, frame.other.bearing.bore) == (120, 140, 80)
    assert frame.output.bearing.tapered and not stage.findings
    (stage,) = solved(
        family="ring", satellites=3, variants=[CASE_II | {"parts": ends | {"other_bearing_bore": 77}}]
    ).designs
    assert "other_bearing_bore is given as 77, but the frame has 80" in str(stage.findings[0].text)


def test_a_second_module_that_is_not_standard_is_checked_with_no_notice():
    variant = {"module": 3, "module2": 3.1, "z1": 20, "z2": 40, "z3": 20, "z4": 78}
    assert series(family="ring", satellites=2, modules="ISO 54", variants=[variant]).notices == ()


@pytest.mark.parametrize("path", bundled_series(), ids=lambda path: path.name)
def test_a_definition_that_is_written_again_means_the_same(path):
    before = load(path)
    text = series_text([stated_keys(before[0].definition)], ["a\nb = 1"])
    assert [own.fingerprint for own in read(text)] == [own.fingerprint for own in before]
    assert "b" not in tomllib.loads(text)


def test_every_key_that_a_user_sets_has_a_label_and_help():
    bare = {name for name, key in series_keys().items() if not (key.label and key.meaning.endswith("."))}
    assert bare == {"format", "by_size"}

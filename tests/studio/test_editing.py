"""From the form to the text of a file."""

import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.definition.schema import series_keys
from catalog.errors import CatalogError
from catalog.resources import bundled
from catalog.studio import form
from catalog.studio.editing import Edit, edited
from catalog.studio.source import Source, read

ODD = """# first
name = "A # no comment"  # of the name
planets = 2    # few
centre_distance = 135
duty.k_a = 1.25  # dotted
limits = { sliding = 3 }  # inline
ratios = [
    20,  # slow
    25,  # slower
]
modules = 'ISO 54'

[material]  # steels
steel = "16MnCr5"

[[variants]]  # extra
ratio = 28

[material.z2]  # apart
rz_flank = 3  # ground
# last"""
STARTER = (bundled("templates") / "starter.toml").read_text("utf-8")
KEYS = ["name", "satellites", "center_distance", "ratios", "tips", "duty.k_a", "duty.life_hours", "limits.sliding"]
KEYS += ["limits.shift", "material.steel", "material.z2.rz_flank", "material.z1.steel", "rack.helix_angle"]
VALUES = st.sampled_from([None, 3.0, 'x # "y"', True, [1.5, 2.0], {"from": 1.0, "to": 2.0}])


def comments(text):
    return [line.rpartition("#")[2] for line in text.splitlines() if "#" in line and not line.endswith('"')]


@settings(max_examples=150)
@given(st.sampled_from([ODD, STARTER, ""]), st.lists(st.tuples(st.sampled_from(KEYS), VALUES), min_size=1, max_size=4))
def test_an_edit_changes_its_key_and_keeps_every_comment(text, changes):
    after = edited(text, [Edit(tuple(key.split(".")), value) for key, value in changes])
    old, new = tomllib.loads(text), tomllib.loads(after)
    assert {key: form._stated(new, key) for key in KEYS} == {key: form._stated(old, key) for key in KEYS} | dict(
        changes
    )
    assert all(f"#{comment}" in after for comment in comments(text))
    assert new.get("variants") == old.get("variants")


def test_an_edit_leaves_the_other_lines_as_they_are():
    assert edited(ODD, [Edit(("satellites",), 3.0)]) == ODD.replace("planets = 2 ", "planets = 3 ")


@pytest.mark.parametrize("text", [ODD, STARTER, "variants = [{ ratio = 20 }]\n"])
def test_a_variant_is_added_after_the_others(text):
    before = tomllib.loads(text).get("variants", [])
    after = edited(text, [Edit(("variants", len(before)), {"z1": 20, "x2": 0.5})])
    assert tomllib.loads(after)["variants"] == [*before, {"z1": 20, "x2": 0.5}]


def test_one_of_several_series_is_edited():
    text = "[[series]]\nname = 'A'\n[[series.variants]]\nratio = 3\n[[series]]\nname = 'B'\n"
    after = edited(text, [Edit(("series", 0, "duty", "k_a"), 2.0), Edit(("series", 1, "variants", 0), {"ratio": 4})])
    assert tomllib.loads(after)["series"] == [
        {"name": "A", "variants": [{"ratio": 3}], "duty": {"k_a": 2}},
        {"name": "B", "variants": [{"ratio": 4}]},
    ]


@pytest.mark.parametrize("text", ["duty = 3", "name = ", "duty = [1]"])
def test_a_text_that_has_no_place_for_the_key_is_left_alone(text):
    with pytest.raises(CatalogError, match="change it in the text"):
        edited(text, [Edit(("duty", "k_a"), 2.0)])


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("name", "135", "135"),
        ("center_distance", "130 to 140 step 0.5", {"from": 130, "to": 140, "step": 0.5}),
        ("ratios", "−20; 31.5,", [-20, 31.5]),
        ("ratios", "r20 from 3.15 to 10", {"series": "r20", "from": 3.15, "to": 10}),
        ("modules", "ISO 54", "ISO 54"),
        ("face_width", "40 mm", "40 mm"),
        ("duty.floating", "false", False),
        ("manufacturing.allowances", "-0.05, -.1", [-0.05, -0.1]),
    ],
)
def test_a_field_is_read_as_typed_and_shown_so_that_it_reads_the_same(key, text, value):
    assert form.value_of(series_keys()[key], text) == value == form.value_of(series_keys()[key], form.text_of(value))


@pytest.mark.parametrize("text", ["31,5", "20, 31,5", "1,000", "20 000"])
def test_a_number_that_could_be_two_is_not_guessed(text):
    with pytest.raises(ValueError, match="two ways"):
        form.value_of(series_keys()["ratios"], text)


def test_the_form_has_every_key_once():
    first, folds = form.layout()
    names = [key.name for fold in folds for own in (fold, *fold.folds) for key in own.keys] + [
        key.name for key in first
    ]
    assert sorted(names) == sorted(set(series_keys()) - {"format", "by_size"})


def test_the_defaults_are_those_that_the_series_takes():
    reading = read(Source("s.toml", b"satellites = 3\nsizes = [80]\nratios = [4, 16]"))
    fields = form.filled(reading, (), reading.series[0])
    usual = [fields[key]["usual"] for key in ("family", "objective", "stages", "duty.input_speed", "flanks.crowning")]
    assert usual == ["ring", "gearbox", "2", "1500", "optimal"] and "equal-height" in fields["tips"]["options"]


def test_a_mistake_is_placed_at_its_field_and_its_line():
    text = b"planets = 12\ncenter_distance = 135\nratios = [20]\nmodules = [3]\ncolour = 1\n[rack]\ndedendum = 0.5"
    placed = [form.placed(problem, "s.toml", ()) for problem in read(Source("s.toml", text)).problems]
    assert {(own["key"], own["line"]) for own in placed} == {("satellites", 1), (None, 5), ("rack.dedendum", 6)}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.toml", 'satellites = 2\ncenter_distance = 135\nratios = [20]\nmodules = [4.5]\nbearing.table = "b.csv"'),
        ("s.csv", "s,a,m,z1,z2,z4,bearing.table\n2,135,4.5,40,19,42,b.csv"),
    ],
)
def test_a_table_of_bearings_is_read_as_it_is_now(tmp_path, monkeypatch, name, text):
    monkeypatch.chdir(tmp_path)
    for bore in (30, 35):
        (tmp_path / "b.csv").write_text(f"bore,outside,width,c,c0\n{bore},45,20,30000,40000")
        assert read(Source(name, text.encode())).series[0].bearing_table[0].bore == bore

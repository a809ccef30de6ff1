import pytest

import catalog
from catalog import CatalogError
from catalog.definition import load_all
from tests.support import P2, RING, STARTER, TB1, series


@pytest.fixture
def file(tmp_path):
    def write(content, name="s.toml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def problems(path):
    with pytest.raises(CatalogError) as caught:
        catalog.load(path)
    return caught.value.problems


def test_scales_are_series_of_their_own(file):
    loaded = catalog.load(file(STARTER + "scales = [0.5, 1, 2]"))
    assert [(item.name, item.center_distance) for item in loaded] == [("S", 135), ("Sx0.5", 67.5), ("Sx2", 270)]
    assert list(catalog.solve(loaded[2]).variants.module) == [9, 6]


def test_other_spellings_mean_the_same(file):
    other = STARTER.replace("center_", "centre_").replace("satellites", "planets")
    assert (
        catalog.load(file(other, "a.toml"))[0].fingerprint == catalog.load(file(STARTER + "# a comment"))[0].fingerprint
    )
    assert series(P2).fingerprint != series(P2, duty={"k_a": 1.25}).fingerprint
    line = {key: value for key, value in RING.items() if key != "objective"} | {"stages": 2}
    assert series(line).fingerprint != series(line, objective="torque").fingerprint  # their rows differ


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250"])
def test_files_as_notepad_saves_them(file, encoding):
    text = STARTER.replace('"S"', '"Przekładnia żółta"').replace("\n", "\r\n")
    assert catalog.load(file(text.encode(encoding)))[0].name == "Przekładnia żółta"


def test_all_mistakes_are_reported_at_once_with_their_lines(file):
    text = (
        STARTER.replace("= 135", "= -1").replace('objective = "shift"\n', "")
        + 'tps = "safe"\nobjective = "strength"\n[rack]\nk_a = 2\n[[variants]]\nz1 = 40\nz2 = 19\nz4 = 40\nmodule = 4\n'
    )
    found = "\n".join(problems(file(text)))
    for part in (
        "s.toml, line 3: center_distance",
        'line 6: tps: unknown key; did you mean "tips"?',
        "line 7: objective",
        "move it under [duty]",
        "line 13: variants[1].z4",
    ):
        assert part in found


@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [
        ("135", "135,5", "decimal point"),
        ("31.5", "31,5", "decimal comma"),
        ('"S"', "“S”", "straight quotes"),
        ('"S"', "S", "in quotes"),
        ("135", "135 mm", "without its unit"),
        ("135", '"135"', "without quotes"),
        ("135", "nan", "out of range"),
        ("135", "inf", "out of range"),
        ("135", "9" * 5000, "not valid TOML"),
        ("135", "true", "not a number"),
        ("135", "{ from = 140, to = 130, step = 1 }", "runs backwards"),
        ("135", "{ from = 100, to = 200, step = 0.00001 }", "10,000,001 distances"),
        ("= 2\n", "= 2.5\n", "not a whole number"),
        ("satellites = 2\n", "", "add a line such as satellites = 2"),
        ("[20, 31.5]", "[0]", "no ratio"),
        ("[20, 31.5]", '{ series = "R11", from = 20, to = 50 }', "did you mean"),
        ("[20, 31.5]", '{ series = "R5", from = 17, to = 24 }', "has no step"),
        ('"ISO 54"', '"ISO 53"', "did you mean"),
        ('modules = "ISO 54"', "", "modules: it is missing"),
        ('name = "S"', "format = 2", "update gear-catalog"),
        ('name = "S"', 'name = "a\\u0007"', "control character"),
        ('name = "S"', "rack = 3", "not a table"),
        ('name = "S"', "variants = 3", "[[variants]]"),
        ('name = "S"', "planets = 3", "remove one of them"),
    ],
)
def test_a_mistake_gets_its_remedy(file, old, new, hint):
    assert hint in problems(file(STARTER.replace(old, new)))[0]


@pytest.mark.parametrize(
    ("base", "keys", "hint"),
    [
        (P2, {"tips": "equal-height"}, "has no"),
        (RING, {"tips": "per-mesh"}, "has no"),
        (P2, {"input": "sun"}, "the carrier drives"),
        (RING, {"input": "sun", "fixed": "sun"}, "both input and fixed"),
        (RING, {"ratios": [-5]}, "positive ratios"),
        (P2, {"cutter": {"teeth": 30}}, "no internal wheel"),
        (P2, {"rack": {"pressure_angle": [20, 30], "root_radius": 0.38}}, "at most 0.308"),
        (P2, {"rack": {"pressure_angle": 35}}, "comes to a point"),
        (P2, {"manufacturing": {"allowances": [-0.2, -0.1]}}, "upper allowance comes first"),
        (P2, {"material": {"steel": "18CrNiMo7"}}, "did you mean"),
        (P2, {"variants": [TB1, TB1]}, "2 variants are named"),
        (P2, {"stepped": False, "variants": [TB1 | {"z3": 20}]}, "stepped"),
        (P2, {"variants": [{"z1": 24, "z2": 45, "z3": 114, "module": 4}]}, 'family = "ring"'),
        (P2, {"variants": [{"ratio": 20, "x2": 0.1}]}, "needs the teeth"),
    ],
)
def test_keys_that_contradict_each_other(base, keys, hint):
    with pytest.raises(CatalogError) as caught:
        series(base, **keys)
    assert hint in str(caught.value)


def test_a_missing_file_a_folder_and_an_oversized_file(file, tmp_path):
    assert "no such file" in problems(tmp_path / "none.toml")[0]
    assert "not a file" in problems(tmp_path)[0]
    assert "limit of 5 MB" in problems(file("#" * 6_000_000))[0]


def test_two_series_of_one_name_are_kept_apart(file):
    first, second = load_all([file(STARTER, "a.toml"), file(STARTER, "b.toml")])
    assert (first.name, second.name) == ("S", "S (2)")
    assert "another series" in second.notices[0]

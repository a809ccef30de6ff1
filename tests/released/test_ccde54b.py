"""Files saved with commit ccde54b give the same gears, keys, file names and exit codes.

Its workbook, which is German and was built from the other files, also gives the same parts.
"""

import json
import shutil
from pathlib import Path

import pytest

import catalog
from tests.released.comparing import assert_same_gears
from tests.released.observing import line_build, parts, run, selecting, solving
from tests.support import nearly

FIXTURES = Path(__file__).parent / "ccde54b"
EXPECTED = json.loads((FIXTURES / "expected.json").read_text(encoding="utf-8"))
BY_A_CORRECTED_RATING = {"gearbox.toml", "twin-gearbox.toml"}  # the needles' edge load, and the pumping loss


@pytest.mark.parametrize("name", [name for name in EXPECTED if "." in name])
def test_a_saved_file_gives_the_same_gears_keys_and_status(name):
    then, now = EXPECTED[name], solving(FIXTURES / name)
    assert now["exit"] == then["exit"]
    assert set(then["keys"].split()) <= set(now["keys"].split())
    assert_same_gears(now, then, name in BY_A_CORRECTED_RATING)


def test_the_workbook_gives_the_parts_that_it_was_saved_with_and_hands_them_on(tmp_path):
    then = {
        series: {name: nearly(part, abs=1e-9) for name, part in own.items()}
        for series, own in EXPECTED["parts"].items()
    }
    assert parts(FIXTURES / "catalog.xlsx") == then
    assert run("build", FIXTURES / "catalog.xlsx", "-o", tmp_path, "--formats", "xlsx").exit_code == 0
    assert parts(tmp_path / "catalog.xlsx") == then
    assert parts(FIXTURES / "twin-sun.toml")["Tx0.5"] != then["Tx0.5"]  # today's ratings would choose others


def test_the_build_of_a_line_has_every_file_that_it_had(tmp_path):
    then, now = EXPECTED["build"], line_build(FIXTURES, tmp_path)
    assert now["exit"] == then["exit"]
    assert set(then["files"]) <= set(now["files"])


def test_a_folder_that_the_release_built_is_still_ours(tmp_path):
    shutil.copy(FIXTURES / "catalog.xlsx", tmp_path)
    shutil.copy(FIXTURES / "gearcat-manifest.json", tmp_path / ".gearcat-manifest")
    assert run("build", FIXTURES / "stages.csv", "-o", tmp_path, "--formats", "xlsx").exit_code == 0


def test_a_saved_cycle_selects_the_same_gearbox():
    then, now = EXPECTED["select"], selecting(FIXTURES)
    assert (now["exit"], now["fits"]) == (then["exit"], then["fits"])
    assert set(then["keys"].split()) <= set(now["keys"].split())


def test_select_keeps_its_flags_and_arguments():
    duty = {"torque": 100, "speed": 900, "hours": 5000, "load": "moderate", "daily_hours": 16, "tolerance": 0.1}
    flags = [word for key, value in duty.items() for word in (f"--{key.replace('_', '-')}", value)]
    printed = json.loads(run("select", FIXTURES / "stages.csv", "--ratio", 20, *flags, "--json").stdout)
    results = map(catalog.solve, catalog.load(FIXTURES / "stages.csv"))
    found = catalog.select(results=results, ratio=20, cycle=None, **duty)
    assert (found.fits, found.near_misses) == (printed["fits"], [])
    assert [row["name"] for row in found.fits] == ["G20"]

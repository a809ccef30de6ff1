"""What the guard sees of a command, through the released interface alone.

`python tests/released/observing.py FOLDER` prints the expectations for a folder of fixtures. Run it with the release
that made them, once; they are never recorded again.
"""

import json
import re
import sys
import tempfile
from pathlib import Path

from typer.testing import CliRunner

from catalog.cli import app

GEARS = re.compile(r"name|nominal_ratio|ratio|module|center_distance|face_width|(z|x|d_a|d_f|span|over_pins)\d")
PARTS = re.compile(r"bearing_(bore|outside|width|count)|(finished_bore|neck)\d|washer_thickness|length")
CARRIER = (
    "pin_circle", "pin_diameter", "room", "cheek", "cavity", "outside_diameter", "front_bore", "rear_bore",
    "post_circle", "post_diameter", "sun_shaft", "second_shaft", "carrier_shaft", "split",
)  # fmt: skip


def run(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def solving(path):
    """Return the exit code, the gears by series, and the keys of the document, its series and their variants."""
    outcome = run("solve", path, "--json")
    document = json.loads(outcome.stdout or '{"series": []}')
    gears, keys = {}, set(document)
    for series in document["series"]:
        rows = [{key: value for key, value in row.items() if GEARS.fullmatch(key)} for row in series["variants"]]
        gears[series["name"]] = rows + [{"name": row["name"]} for row in series["unsolved"]]
        keys |= {f"series.{key}" for key in series}
        keys |= {f"{kind}.{key}" for kind in ("unsolved", "parts") for row in series[kind] for key in row}
        keys |= {key for row in series["variants"] for key in row}
    return {"exit": outcome.exit_code, "gears": gears, "keys": " ".join(sorted(keys))}


def parts(*paths):
    """Return by series what the shop makes and buys beside the teeth: each stage's bores and bearings, and carriers."""
    found = {}
    for series in json.loads(run("solve", *paths, "--json").stdout)["series"]:
        stages = (row for row in (*series["variants"], *series["stages"]) if not row.get("stage_names"))
        found[series["name"]] = {
            **{row["name"]: {key: value for key, value in row.items() if PARTS.fullmatch(key)} for row in stages},
            **{row["code"]: {key: row[key] for key in CARRIER} for row in series["carriers"]},
        }
    return found


def selecting(fixtures):
    """Return the exit code, the names that fit a cycle, and the keys of the answer."""
    outcome = run("select", fixtures / "line.toml", "--ratio", 16, "--cycle", fixtures / "cycles/duty.csv", "--json")
    answer = json.loads(outcome.stdout)
    first = answer["fits"][0]
    keys = {*answer, *first, *(f"utilizations.{name}" for name in first["utilizations"])}
    return {"exit": outcome.exit_code, "fits": [row["name"] for row in answer["fits"]], "keys": " ".join(sorted(keys))}


def building(inputs, folder, *options):
    """Return the exit code and the files of a catalog."""
    outcome = run("build", *inputs, *options, "-o", folder, "--workers", 1)
    files = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return {"exit": outcome.exit_code, "files": files}


def first_build(fixtures, folder):
    inputs = (fixtures / name for name in ("ring.toml", "table.csv", "faulty.toml"))
    return building(inputs, folder, "--style", fixtures / "house.toml")


def line_build(fixtures, folder):
    return building([fixtures / "line.toml", fixtures / "stages.csv"], folder)


if __name__ == "__main__":
    fixtures = Path(sys.argv[1])
    inputs = sorted(path for path in fixtures.iterdir() if path.suffix in (".toml", ".csv", ".xlsx"))
    seen = {path.name: solving(path) for path in inputs if path.stem != "house"}
    with tempfile.TemporaryDirectory() as scratch:
        if (fixtures / "line.toml").exists():
            seen["build"], seen["select"] = line_build(fixtures, Path(scratch)), selecting(fixtures)
            seen["parts"] = parts(*(path for path in inputs if path.suffix != ".xlsx"))  # what the workbook was made of
        else:
            seen["build"] = first_build(fixtures, Path(scratch))
    print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(facts)}" for name, facts in seen.items()) + "\n}")

"""What many tests share."""

import json
import math
import os
import pickle
import time
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from filelock import FileLock, Timeout

from catalog.definition import load_all
from catalog.definition.expansion import expand
from catalog.definition.validation import validate
from catalog.geometry.arrays import column
from catalog.geometry.mesh import Mesh
from catalog.geometry.rack import Rack
from catalog.geometry.ring import CutterChoice, shaper_cut
from catalog.geometry.wheel import rack_cut
from catalog.product.solving import solve_all
from catalog.resources import bundled_series
from catalog.search.objectives import objective_of
from catalog.search.pipeline import Request, candidates
from catalog.trains.gearing import Gearing

DATA = Path(__file__).parent / "validation" / "data"
SHARED = []  # the folder that the processes of one test run share; conftest.py puts it here
P2 = {"satellites": 2, "center_distance": 135, "ratios": [20, 25, 31.5, 40, 50], "modules": "ISO 54"}
RING = {"family": "ring", "satellites": 3, "center_distance": 135, "ratios": [5], "modules": [3, 4]}
TB1 = {"name": "Tb1", "module": 4.5, "z1": 40, "z2": 19, "z4": 42}
CASE_II = {"module": 4, "z1": 24, "z2": 46, "z3": 117, "x2": 0.2, "center_distance": 142.5}
STARTER = 'name = "S"\nsatellites = 2\ncenter_distance = 135\nratios = [20, 31.5]\nmodules = "ISO 54"\n'
STARTER += 'objective = "shift"\n'


def reference(name):
    """Return a publication's inputs, and its expected values as the printed strings."""
    data = json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))
    return data["inputs"], data["expected"]


def printed(texts, digits=0.5):
    """Match printed values to within `digits` units of their last place."""
    texts = [texts] if isinstance(texts, str) else texts
    return [pytest.approx(float(t), abs=digits * 10.0 ** -len(t.partition(".")[2]) + 1e-12) for t in texts]


def within(texts, **tolerance):
    return pytest.approx([float(text) for text in texts], **tolerance)


def flat(*values):
    return [float(number) for value in values for number in np.ravel(value)]


def all_series(base=None, **keys):
    """Return the series for each drive and scale."""
    return expand(validate({"name": "S", **(base or {}), **keys}, str), None)


def series(base=None, **keys):
    return all_series(base, **keys)[0]


def all_solved(base=None, **keys):
    return solve_all(all_series(base, **keys), compared=False)


def solved(base=None, **keys):
    """Without the second search for variants far below their carrier, which has its own tests."""
    return solve_all([series(base, **keys)], compared=False)[0]


def pinned(variant, **keys):
    """Return the one variant of a series that pins it."""
    family = {"satellites": 2} if "z4" in variant else {"satellites": 3, "family": "ring"}
    return solved({"center_distance": 135, **family, "variants": [variant]}, **keys).designs[0]


def in_one_frame(variant):
    """Return a variant whose shafts and frame stay the same under any duty."""
    shafts = {"sun_shaft": 65} | (
        {"second_shaft": 65, "carrier_shaft": 25} if "z4" in variant else {"carrier_shaft": 100}
    )
    return variant | {"parts": shafts | {"cheek": 30, "frame_torque": 2000, "frame_peak": 5000}}


def unframed(product):
    """Return a product as the search sees it, with the stand-in for its frame."""
    return replace(product.at(np.array([product.record["input_speed"]])), frames=None)


def appraised(setup, gearing, ratio):
    return objective_of(setup).appraise(setup.build(gearing), ratio)


def plain_gearing(z1, z2, z_last, module, distance, x2, **more):
    """Return trains with a plain satellite between two central wheels."""
    z1, z2, z_last, module, distance, x2 = np.broadcast_arrays(*map(column, (z1, z2, z_last, module, distance, x2)))
    return Gearing((z1, z2, z_last), (module,), (x2,), distance, **more)


def chunks(setup, ratio, distances, modules=None):
    """Yield a series' candidates for a ratio."""
    return candidates(setup, Request(ratio, modules or setup.modules).space(setup, distances))


def said(product):
    """Return its findings and notes as one text."""
    return " ".join(map(str, (*(finding.text for finding in product.findings), *product.notes)))


def found(variant):
    return {(finding.code, finding.level) for finding in variant.findings}


@cache
def bundled():
    """Return the bundled results by name. Test processes that run side by side solve each file only once."""
    paths = bundled_series()
    if not os.environ.get("PYTEST_XDIST_WORKER"):
        return {result.name: result for result in solve_all(load_all(paths))}
    saved = {path: SHARED[0] / f"{path.stem}.pickle" for path in paths}
    for waiting in (0, -1):  # first the files that no other process is at
        for path in paths:
            with suppress(Timeout), FileLock(f"{saved[path]}.lock", timeout=waiting):
                if not saved[path].exists():
                    saved[path].write_bytes(pickle.dumps(solve_all(load_all([path]))))
    return {result.name: result for path in paths for result in pickle.loads(saved[path].read_bytes())}


def bundled_designs():
    """Return every stage with its result. Call it within a test, so that collecting the tests solves nothing."""
    return [(result, variant) for result in bundled().values() for variant in result.designs]


def bundled_variant(name):
    return next(variant for _, variant in bundled_designs() if variant.name == name)


def rack(alpha=20, beta=0, dedendum=1.25, radius=0.38):
    return Rack(tuple(np.radians(np.atleast_1d(alpha))), math.radians(beta), 1.0, dedendum, radius)


def wheel(profile, z, module, x, cutter=None):
    if z < 0:
        return shaper_cut(profile, column(z), column(module), column(x), cutter or CutterChoice())
    return rack_cut(profile, column(z), column(module), column(x))


def pair(profile, teeth, module, shifts, distance=None, shortened=False, tips=None):
    """Return a mesh at its distance without backlash, or at `distance` with the second shift following from it."""
    total = column(sum(teeth))
    if distance is None:
        distance = np.abs(profile.center_distance(total, column(module), column(sum(shifts))))
    tan_w = profile.working_tangent(total, column(module), column(distance))
    shifts = shifts[0], float(profile.shift_sum(total, tan_w)[0]) - shifts[0]
    mesh = Mesh(*(wheel(profile, z, module, x) for z, x in zip(teeth, shifts, strict=True)), column(distance), tan_w)
    if shortened or tips:
        radii = mesh.tips_at_clearance() if shortened else [column(tip / 2) for tip in tips]
        mesh = Mesh(mesh.first.with_tip(radii[0]), mesh.second.with_tip(radii[1]), mesh.distance, tan_w)
    return mesh


def diameters(mesh, name):
    return flat(*(2 * np.abs(getattr(part, name)) for part in mesh.wheels))


def nearly(record, **tolerance):
    """Match a record: its numbers within a tolerance, and all else exactly."""

    def near(value):
        if isinstance(value, list):
            return [near(item) for item in value]
        return pytest.approx(value, **tolerance) if isinstance(value, float) else value

    return {key: near(value) for key, value in record.items()}


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def group_is_gone(process):
    """A killed process may stay as a zombie where nothing reaps it."""
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, group = stat.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        if int(group) == process.pid and state != "Z":
            return False
    return True

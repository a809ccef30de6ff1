"""The work that is timed. Each job runs in a process of its own, and prints its count, seconds and peak memory."""

import json
import math
import os
import random
import resource
import sys
import tempfile
import time
from pathlib import Path

CORES = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
RING_RATIOS = {"series": "R10", "from": 3.15, "to": 10}


def peer(rated):
    from gearbox.standards.iso import Bending, Pitting
    from gearbox.transmition.gears import Gear, Lubricant, Material, Tool, Transmition

    tool, steel, oil = Tool(1, 1.25, 0.38, 0, 0, 0, 10), Material(1500, 430, 286.0, "Eh"), Lubricant(220)
    module, alpha, beta, count = 3.0, 20.0, 0.0, 4000 if rated else 20000
    shaft = {"rz": 3.0, "shaft_diameter": 35.0, "schema": 3, "l": 60.0, "s": 15.0, "backlash": 0.01}
    yield
    for index in range(count):
        gears = [Gear(tool, steel, z, beta, 40.0, 40.0, alpha, module, 0.1, **shaft) for z in (20 + index % 20, 60)]
        pair = Transmition(oil, 1000.0, 400.0, 2, 10.0, 10000.0, gears, 1.0, 1.0, 1.0)
        if rated:
            assert Pitting(pair).calculate() and Bending(pair).calculate
    yield count


def _swept(family, distances):
    from tests.support import P2, RING, series

    base = {
        "twin-sun": P2 | {"ratios": {"series": "R20", "from": 20, "to": 50}, "objective": "shift"},
        "ring": RING | {"ratios": [4, 6.3], "modules": [2, 2.5, 3, 4], "objective": "strength"},
    }[family]
    return series(base, center_distance={"from": 100, "to": 200, "step": 100 / distances})


def _on_cores(count):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, CORES[:count])


def _solved_on(cores, definition):
    from catalog.parallel.pool import searching_with
    from catalog.product.solving import solve

    _on_cores(cores)
    with searching_with(cores):
        return solve(definition)


def search(family, distances, cores):
    """A best-carrier search from start to result. Only candidates that went through all checks count."""
    import catalog.product.solving  # noqa: F401 (not to be timed)

    definition = _swept(family, distances)
    yield
    yield 2 * _solved_on(cores, definition).sweep.examined


def _long_range():
    from tests.support import RING, series

    span = {"from": 100, "to": 200, "step": 0.5}
    return series(RING, center_distance=span, ratios=RING_RATIOS, modules="ISO 54", objective="torque")


def long_range(cores):
    """The strongest ring series on any of 201 carriers, from start to result."""
    definition = _long_range()
    yield
    yield len(_solved_on(cores, definition).sweep.distances)


def long_range_unpruned():
    """Every twentieth of those distances, with every candidate checked and rated."""
    import numpy as np

    from catalog.parallel.pool import searching_with
    from catalog.progress import silent
    from catalog.search.distance_scores import Wanted
    from catalog.search.objectives import objective_of
    from catalog.search.pipeline import Request
    from catalog.search.sweep import sweep

    definition, distances = _long_range(), np.arange(105.0, 200, 10)
    requests = [Request(ratio, definition.modules) for ratio in definition.ratios]
    np.empty(30 * 2**20, np.uint8)  # as `solve` does
    yield
    with np.errstate(all="ignore"), searching_with(1):
        sweep(objective_of(definition), Wanted(requests, []), distances, silent, pruned=False)
    yield len(distances)


def whole_gearbox(family):
    from tests.support import P2, RING, series

    base = {"twin-sun": P2 | {"satellites": 3, "ratios": [16, *P2["ratios"]]}, "ring": RING | {"ratios": RING_RATIOS}}
    definition = series(base[family], modules="ISO 54", objective="gearbox", tips="optimal")
    yield
    yield len(_solved_on(2, definition).designs)


SIX_RATIOS = {
    "twin-sun": (16, 50), "ring": (3.15, 10), "twin-ring": (20, 63), "wolfrom": (80, 250),
    "stepped twin-sun": (16, 50), "stepped ring": (10, 31.5), "stepped twin-ring": (20, 63),
    "stepped wolfrom": (80, 250),
}  # fmt: skip


def six_ratios(kind):
    """No objective is stated, so this holds the second search with "gearbox" too."""
    from tests.support import RING, series

    ratios = dict(zip(("from", "to"), SIX_RATIOS[kind], strict=True), series="R10")
    definition = series(
        RING, family=kind.split()[-1], stepped=" " in kind, ratios=ratios, modules="ISO 54", duty={"input_speed": 500}
    )
    yield
    yield len(_solved_on(2, definition).designs)


def _sound_designs(family):
    import numpy as np

    from catalog.geometry.arrays import take
    from catalog.trains.gearing import Gearing
    from tests.support import appraised, chunks

    definition, batches = _swept(family, 1), []
    distances = np.linspace(100, 200, 40 if family == "ring" else 9000)
    with np.errstate(all="ignore"):
        for gearing in chunks(definition, definition.ratios[1], distances):
            batches.append(take(gearing, appraised(definition, gearing, definition.ratios[1]).rows))
    return definition, Gearing.join(batches)


def rating(family):
    """Geometry, all checks, the rated torque for flank and root, and the stresses at it, for designs that pass."""
    import numpy as np

    from catalog.geometry.arrays import take
    from catalog.trains.checks import passing
    from catalog.trains.gearing import CHUNK
    from catalog.trains.running import Running

    definition, sound = _sound_designs(family)
    with np.errstate(all="ignore"):
        yield
        rated = 0
        for start in list(range(0, len(sound), CHUNK)) * 3:
            train = definition.build(take(sound, slice(start, start + CHUNK)))
            running = Running(train)
            rated += int((passing(definition.train_family.checks(train)) & (running.stresses[1].safety_f[1] > 0)).sum())
    yield 2 * rated


def gearbox_rating(family):
    """From the gearing to the continuous torque, on a given bearing: teeth, tilt, scuffing, bearing, pin and heat."""
    import numpy as np

    from catalog.gearbox.bearing_choice import offer
    from catalog.geometry.arrays import take
    from catalog.search.common_bearings import continuous_torque, on_bearings
    from catalog.settings.bearings import BearingSize
    from catalog.trains.gearing import CHUNK
    from catalog.trains.running import Running

    definition, sound = _sound_designs(family)
    bearing = offer((BearingSize(30, 38, 20),), 2).bearings
    with np.errstate(all="ignore"):
        yield
        rated = 0
        for start in list(range(0, len(sound), CHUNK)) * 2:
            train = definition.build(take(sound, slice(start, start + CHUNK)))
            bearings = take(bearing, np.zeros(len(train.gearing), int))
            gearbox = on_bearings(Running(train), bearings, train.satellite_length, train.size)
            rated += int(np.isfinite(continuous_torque(gearbox)).sum())
    yield 2 * rated


def step_files():
    """Return the slowest bundled variant's time, from its result to the bytes of its STEP file."""
    import numpy as np

    from catalog.definition.style import Style
    from catalog.publish.build import chosen_formats
    from catalog.publish.cad.stage import product_step
    from catalog.publish.drawings.gears import is_drawable
    from catalog.publish.edition import Edition
    from tests.support import bundled

    edition, times = Edition(list(bundled().values()), Style(), chosen_formats("step")), []
    yield
    with np.errstate(all="ignore"):
        for result in (result for result in edition.results if not result.series.base):
            for variant in result.singles:
                began = time.process_time()
                if is_drawable(variant):
                    product_step(edition, result, variant)
                    times.append(time.process_time() - began)
    yield len(times), max(times)


def outlines():
    from catalog.geometry.outline import outline
    from tests.support import rack, wheel

    profile = rack()
    yield
    yield sum(outline(wheel(profile, 8 + index % 393, 2, 0)) is not None for index in range(1000))


def _write_table(path, rows):
    pick = random.Random(1).randint
    teeth = ((pick(40, 150), pick(20, 40)) for _ in range(rows))
    lines = (f"V{index};2;{z1 + z2 + 1};2;{z1};{z2};{z1 + 2};0,5" for index, (z1, z2) in enumerate(teeth))
    path.write_text("name;s;a;m;z1;z2;z4;x1\n" + "\n".join(lines))


def table(rows):
    import catalog
    from catalog.publish.terminal import series_report

    with tempfile.TemporaryDirectory() as folder:
        _write_table(Path(folder) / "warm.csv", 1)
        _write_table(Path(folder) / "t.csv", rows)
        catalog.solve(catalog.load(Path(folder) / "warm.csv")[0])
        yield
        result = catalog.solve(catalog.load(Path(folder) / "t.csv")[0])
        series_report(result)
    yield len(result.designs)


def log(rows):
    """A noisy log in which no speed comes twice."""
    import catalog

    noise = random.Random(1).gauss
    lines = (
        f"{n / 20:.2f},{350 + 200 * math.sin(n / 140) + noise(0, 25):.3f},{abs(1100 * math.sin(n / 620)):.4f}"
        for n in range(rows)
    )
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "t.csv").write_text("s,a,m,z1,z2,z4\n2,135,4.5,40,19,42")
        (Path(folder) / "log.csv").write_text("time [s],torque,speed\n" + "\n".join(lines))
        result = catalog.solve(catalog.load(Path(folder) / "t.csv")[0])
        yield
        assert catalog.select(result, 21, cycle=Path(folder) / "log.csv").fits
    yield rows


def table_files(rows):
    """The whole command for a table's workbook and JSON, imports and solving included, in CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        _write_table(Path(folder) / "t.csv", rows)
        yield
        from catalog.cli import app

        app(["build", f"{folder}/t.csv", "-o", f"{folder}/out", "--formats", "xlsx,json"], standalone_mode=False)
        yield rows, time.process_time()


def plain_workbook():
    """A yardstick: openpyxl alone writes a million numbers without styles, in CPU time."""
    os.environ["OPENPYXL_LXML"] = "False"  # the same writer, whether or not lxml is installed
    from openpyxl import Workbook

    book, number = Workbook(write_only=True), random.Random(1).random
    page = book.create_sheet()
    yield
    began = time.process_time()
    for _ in range(10_000):
        page.append([number() for _ in range(100)])
    with tempfile.TemporaryFile() as file:
        book.save(file)
    yield 1_000_000, time.process_time() - began


def build(copies):
    """The whole command, imports included, with the bundled series `copies` times."""
    _on_cores(2)
    yield
    from catalog.cli import app
    from catalog.resources import bundled_series

    with tempfile.TemporaryDirectory() as folder:
        app(["build", *map(str, bundled_series() * copies), "-o", folder, "--workers", "2"], standalone_mode=False)
        yield len(list(Path(folder).glob("*/*-dimensions.pdf")))


if __name__ == "__main__":
    name, *arguments = json.loads(sys.argv[1])
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command does
    _on_cores(1)
    job = globals()[name](*arguments)
    next(job)
    began = time.perf_counter()
    count = next(job)
    seconds = time.perf_counter() - began
    count, seconds = count if isinstance(count, tuple) else (count, seconds)
    own, worker = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    # Pages that the workers share with their parent count three times here, so this is an upper bound.
    print(json.dumps([count, seconds, (own + 2 * worker) / (2**20 if sys.platform == "darwin" else 1024)]))

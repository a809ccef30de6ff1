"""`make bench`: prints the table of docs/performance.md. A missed target is shown, and fails nothing.

Name some of its parts to run only those: `python -m tests.benchmarks table-files line`.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from catalog.definition import load
from catalog.resources import bundled, bundled_series
from tests.benchmarks.jobs import SIX_RATIOS
from tests.studio.running import started

FORMER_YARDSTICKS = 18  # what commit 7ebc3a8 takes for `table_files(10000)`, in runs of `plain_workbook`
LINE = next(path for path in bundled_series() if path.name == "7-l.toml")


class Run(NamedTuple):
    count: int
    seconds: float
    megabytes: float

    @property
    def rate(self):
        return self.count / self.seconds


def run(*job, repeats=1):
    command = [sys.executable, "-m", "tests.benchmarks.jobs", json.dumps(job)]
    outputs = (subprocess.run(command, check=True, capture_output=True, text=True).stdout for _ in range(repeats))
    return min((Run(*json.loads(output.splitlines()[-1])) for output in outputs), key=lambda result: result.seconds)


def wall_time(*words):
    times = []
    for _ in range(3):
        began = time.perf_counter()
        subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return min(times)


def row(what, measured, target="", met=None):
    print(f"| {what} | {measured} | {target} | {'' if met is None else 'met' if met else 'missed'} |", flush=True)


def against(what, ours, theirs, factor=100):
    row(
        what,
        f"{ours.rate:,.0f} meshes/s, {ours.rate / theirs.rate:.0f} × the peer",
        f"{factor} ×",
        ours.rate >= factor * theirs.rate,
    )


def growth(what, small, large):
    factor = 10 * small.rate / large.rate
    row(what, f"{factor:.1f} × the time", "12 ×", factor <= 12)


def search():
    geometry, rated = run("peer", False, repeats=3), run("peer", True, repeats=3)
    row("Peer: pair geometry", f"{geometry.rate:,.0f} meshes/s")
    row("Peer: pitting and bending", f"{rated.rate:,.0f} meshes/s")
    for family, distances in (("twin-sun", 5000), ("ring", 110)):
        small, large, shared = (
            run("search", family, count, cores, repeats=2)
            for count, cores in ((distances, 1), (10 * distances, 1), (10 * distances, 2))
        )
        against(f"Search, {family}, two cores", shared, geometry, 200)
        against(f"Search, {family}, one core", large, geometry)
        growth(f"Ten times the candidates, {family}", small, large)
        memory = f"{shared.megabytes:.0f} MB on two cores, {large.megabytes:.0f} MB on one"
        row(
            f"Memory for {large.count / 2e6:.1f} million candidates, {family}", memory, "500 MB", shared.megabytes < 500
        )
        against(f"Rating, {family}", run("rating", family, repeats=3), rated)
        against(f"Rating of the whole gearbox, {family}", run("gearbox_rating", family, repeats=2), rated, 50)
        seconds = run("whole_gearbox", family).seconds
        row(f'Six ratios with "gearbox" and "optimal", {family}', f"{seconds:.1f} s", "5 s", seconds <= 5)


def families():
    for kind in SIX_RATIOS:
        six = run("six_ratios", kind, repeats=2)
        met = six.count == 6 and six.seconds <= 5 and six.megabytes <= 500
        row(f"Six ratios, {kind}", f"{six.seconds:.1f} s, {six.megabytes:.0f} MB", "5 s, 500 MB", met)


def pruning():
    unpruned = run("long_range_unpruned")
    for cores, words in ((1, "one core"), (2, "two cores")):
        pruned = run("long_range", cores)
        factor = pruned.rate / unpruned.rate
        measured = f"{pruned.seconds:.1f} s, {factor:.0f} × as fast as unpruned on one"
        row(f"Strongest ring series on {pruned.count} distances, {words}", measured, "10 ×", factor >= 10)


def solve():
    imports = wall_time("-c", "import pandas, scipy.optimize")
    products = [path for path in bundled_series() if path.parent.name != "published" and path != LINE]
    for words, whole in (('without "gearbox"', False), ('with "gearbox"', True)):
        paths = [path for path in products if (load(path)[0].objective == "gearbox") == whole]
        slowest = max(wall_time("-m", "catalog", "solve", path) for path in paths)
        measured = f"{slowest:.2f} s, {slowest / imports:.2f} × importing pandas and SciPy"
        row(f"`gearcat solve`, slowest bundled series {words}", measured, "1.5 ×", slowest <= 1.5 * imports)


def select():
    """With the modules compiled, as pip leaves them."""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, XDG_CACHE_HOME=folder):
        os.environ |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
        imports = wall_time("-c", "import pandas, scipy.optimize")
        seconds = wall_time("-m", "catalog", "select", "--ratio", 20, "--torque", 500)
    measured = f"{seconds:.2f} s, {seconds / imports:.2f} × importing pandas and SciPy"
    row("`gearcat select` from the cache", measured, "1.5 ×", seconds <= 1.5 * imports)


def studio():
    """Each edit gives another center distance, so that no answer is one that the studio has kept."""
    text, answers, drawings = (bundled("templates") / "starter.toml").read_text("utf-8"), [], []
    with tempfile.TemporaryDirectory() as folder, started(folder) as running:
        for distance in range(128, 143):
            time.sleep(3 if distance == 128 else 0.3)
            document, began = {"name": "series.toml", "text": text, "variant": "P2-20"}, time.perf_counter()
            document["text"] = running.ask("edit", documents=[document], fields={"center_distance": str(distance)})[
                "text"
            ]
            assert running.ask("read", documents=[document])["is_valid"]
            assert running.ask("solve", documents=[document])["slots"]["chart"]
            answers.append(time.perf_counter() - began)
            running.ask("figure", documents=[document])
            drawings.append(time.perf_counter() - began)
    answer, drawn = map(statistics.median, (answers, drawings))
    row("Studio, an edit of the starter", f"{answer:.2f} s; {drawn:.2f} s with the drawing", "0.3 s", answer <= 0.3)
    row('The slowest of these edits, where "gearbox" takes over', f"{max(answers):.1f} s")


def line():
    seconds = wall_time("-m", "catalog", "solve", LINE)
    row("`gearcat solve`, the bundled line L", f"{seconds:.1f} s", "10 s", seconds <= 10)


def sizes():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "range.toml"
        path.write_text("satellites = 3\nsizes = [60, 80, 115]\nratios = [3, 4, 5, 7, 10, 12, 16, 20, 25, 40, 64, 100]")
        seconds = wall_time("-m", "catalog", "solve", path)
    row("`gearcat solve`, three sizes of twelve ratios", f"{seconds:.1f} s", "15 s, as a guide", seconds <= 15)


def shapes():
    row("STEP file of the slowest bundled variant", f"{run('step_files').seconds:.2f} s")
    drawn = run("outlines")
    row(f"{drawn.count:,} outlines, z 8 to 400", f"{drawn.seconds:.1f} s", "a few seconds", drawn.seconds < 5)


def table():
    growth("Table of 10,000 variants against 1,000", run("table", 1000, repeats=3), run("table", 10000, repeats=3))


def log():
    small, large = run("log", 10_000, repeats=2), run("log", 100_000, repeats=2)
    row("A log of 100,000 rows, read and rated for one variant", f"{large.seconds:.1f} s", "10 s", large.seconds < 10)
    growth("That log against one of 10,000 rows", small, large)


def table_files():
    yardstick, files = run("plain_workbook", repeats=2), run("table_files", 10000)
    factor, most = files.seconds / yardstick.seconds, FORMER_YARDSTICKS / 2
    measured = f"{files.seconds:.0f} s, {factor:.1f} × a plain workbook"
    row("Workbook and JSON of 10,000 variants", measured, f"{most:g} ×", factor <= most)
    row("Memory for that workbook and JSON", f"{files.megabytes:.0f} MB", "700 MB", files.megabytes < 700)


def build():
    whole = run("build", 1, repeats=2)
    row("Whole default build, two cores", f"{whole.seconds:.0f} s", "60 s", whole.seconds < 60)
    each = 1 / whole.rate
    row(f"Default build, {whole.count} variants, two cores", f"{each:.3f} s a variant", "0.15 s", each <= 0.15)


def large_build():
    small, large = run("build", 1, repeats=2), run("build", 10)
    growth("Build of ten times the variants", small, large)
    row("Memory of that build, all processes", f"{large.megabytes:.0f} MB", "1 GB", large.megabytes < 1000)


def main(names):
    every = (
        search,
        families,
        pruning,
        solve,
        select,
        studio,
        line,
        sizes,
        shapes,
        table,
        log,
        table_files,
        build,
        large_build,
    )
    parts = {part.__name__.replace("_", "-"): part for part in every}
    if unknown := [name for name in names if name not in parts]:
        sys.exit(f"there is no benchmark {unknown[0]!r}; choose from {', '.join(parts)}")
    print("| What | Measured | Target | |\n|---|---|---|---|")
    for name in names or parts:
        parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])

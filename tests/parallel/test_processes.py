"""Nothing hangs, and no result depends on how the workers start. Each case runs the command in a process of its own."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import CatalogError
from catalog.parallel import cores
from catalog.parallel.processes import in_processes, may_fork
from catalog.product.cautions import MAY_JAM
from catalog.search import fewest_stages, integer_program
from catalog.search.choice import NOT_PROVEN
from catalog.search.line.ratio_products import nearest_ratio, reaches, reaching, row_count
from catalog.trains import rules
from tests.publish.reading import pdf_pages, snapshot
from tests.support import P2, group_is_gone, solved, wait_for

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it looks at /proc, or forks")
JAM = """name = "J"
satellites = 3
center_distance = 135
ratios = { series = "R10", from = 16, to = 50 }
modules = "ISO 54"
objective = "shift"
[manufacturing]
allowances = "h25"
"""
LINE = {"family": "ring", "satellites": 3, "shared": "ring", "stages": 2, "modules": [2], "objective": "parts"}
LINE |= {"ratios": [4, 16, 20, 28, 40], "ring": {"teeth": 108, "shift": 0}}


def python(script, *words, **options):
    environment = os.environ | {"SOURCE_DATE_EPOCH": "1700000000", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen([sys.executable, "-c", script, *map(str, words)], env=environment, text=True, **options)


def gearcat(*words, method=None, **options):
    """Without lines of progress, which show or not by the speed of the machine."""
    start = f"import multiprocessing; multiprocessing.set_start_method({method!r})\n" if method else ""
    return python(
        f"{start}from catalog import cli; cli.console._PATIENCE = float('inf'); cli.main()", *words, **options
    )


@pytest.fixture
def jam(tmp_path):
    (tmp_path / "jam.toml").write_text(JAM)
    return tmp_path / "jam.toml"


@on_linux
def test_spawned_and_forked_builds_have_the_same_bytes(tmp_path, jam):
    for method in ("fork", "spawn"):
        assert gearcat("build", jam, "-o", tmp_path / method, "--workers", 2, method=method).wait(120) == 0
    assert snapshot(tmp_path / "spawn") == snapshot(tmp_path / "fork")
    assert "the teeth can jam" in " ".join(pdf_pages(tmp_path / "spawn" / "J" / "J-16-dimensions.pdf"))


def test_a_copy_of_a_text_or_a_rule_is_the_same():
    for constant in (MAY_JAM, rules.UNDERCUT):
        assert pickle.loads(pickle.dumps(constant)) in {constant}


def test_workers_that_start_afresh_need_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import multiprocessing; from catalog.parallel.processes import in_processes\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print(list(in_processes(abs, [-1, -2, -3], 2, lost=str)))"
    )
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("[1, 2, 3]\n", "")


def test_a_killed_workers_part_is_lost_and_a_failed_one_raises_here():
    assert list(in_processes(os._exit, [3], 1, lost=str)) == ["3"]
    with pytest.raises(ValueError, match="invalid literal"):
        list(in_processes(int, ["1", "x"], 1))
    assert multiprocessing.active_children() == []


@on_linux
def test_no_fork_beside_a_thread_that_python_does_not_know():
    script = (
        "import ctypes; from catalog.parallel.processes import may_fork\n"
        "libc, thread, alone = ctypes.CDLL(None), ctypes.c_ulong(), may_fork()\n"
        "libc.pthread_create(ctypes.byref(thread), None, libc.pause, None)\n"
        "print(alone, may_fork())"
    )
    assert python(script, stdout=subprocess.PIPE).communicate(timeout=60)[0] == "True False\n"
    held = threading.Event()
    threading.Thread(target=held.wait).start()
    forking = may_fork()
    held.set()
    assert not forking


HARD_PROGRAM = """
import numpy as np
from scipy.sparse import coo_array
from catalog.search import fewest_stages, integer_program
random = np.random.default_rng(0)
weights = random.integers(1, 1000, (8, 90))  # a market split problem, which takes hours
halves = np.column_stack([weights, -(weights.sum(axis=1) // 2)])
needs = coo_array(np.vstack([halves, -halves]))
program = integer_program.BinaryProgram(np.zeros(91), coo_array(np.eye(91)[90:]), needs)
"""


def test_a_hard_program_ends_at_its_node_limit():
    names = {}
    exec(HARD_PROGRAM, names)
    assert names["program"].solve() == (None, False)


@on_linux
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_hard_program_can_be_interrupted_and_leaves_no_worker(stop):
    script = HARD_PROGRAM + (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "integer_program.MOST_NODES, integer_program.MOST_SECONDS, integer_program._DEAF_SECONDS = 10**9, 1e4, 0.05\n"
        "program.solve()"
    )
    process = python(script, start_new_session=True, stderr=subprocess.DEVNULL)
    wait_for(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text)
    time.sleep(0.3)
    process.send_signal(stop)
    assert process.wait(60) == -stop
    wait_for(lambda: group_is_gone(process))


@pytest.mark.parametrize("keys", [LINE, P2 | {"objective": "parts"}])
def test_a_program_that_finds_nothing_still_gives_a_series_that_says_so(keys, monkeypatch):
    monkeypatch.setattr(integer_program.BinaryProgram, "solve", lambda _: integer_program.Solution(None, False))
    result = solved(keys)
    assert len(result.products) == 5 and all(NOT_PROVEN in product.notes for product in result.products)


def test_a_line_with_too_many_rows_is_thinned_and_not_called_proven(monkeypatch):
    exact = solved(LINE)
    monkeypatch.setattr(fewest_stages, "MOST_UNITS", 12)
    thinned = solved(LINE)
    assert (exact.notices, thinned.notices) == ([], [str(NOT_PROVEN)])
    assert len(thinned.products) == 5 and len(thinned.designs) >= len(exact.designs)


@given(
    st.lists(st.floats(-12, 12).filter(lambda x: abs(x) > 0.1), min_size=1, max_size=7),
    st.floats(1, 300),
    st.integers(1, 3),
)
def test_the_rows_that_reach_a_ratio_are_those_of_all_products(ratios, wanted, count):
    ratios = np.array(ratios)
    misses = {row: abs(ratios[list(row)].prod() / wanted - 1) for row in product(range(len(ratios)), repeat=count)}
    rows = [list(row) for row, miss in misses.items() if miss <= 0.3 + 1e-9]
    assert reaching(ratios, wanted, count, 0.3).T.tolist() == rows
    assert reaches(ratios, wanted, count, 0.3) == bool(rows) and row_count(ratios, wanted, count, 0.3) >= len(rows)
    assert abs(nearest_ratio(ratios, wanted, count) / wanted - 1) == pytest.approx(min(misses.values()))


def test_three_stages_on_a_large_ring_need_little_memory():
    tracemalloc.start()
    rows = reaching(1 + 720 / np.arange(56.0, 701), 500, 3, 0.03)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rows.size and peak < 100e6  # all products would take 2 GB


def test_a_line_counts_toward_the_limit_on_a_search():
    huge = {"stages": 3, "spacing": "any", "ring": {"teeth": 2000}, "ratios": {"series": "R40", "from": 200, "to": 400}}
    with pytest.raises(CatalogError, match="times the limit on a search; allow fewer"):
        solved(LINE | huge)


@on_linux
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_ctrl_c_twice_ends_a_build_and_leaves_nothing(tmp_path, jam, method):
    options = {"start_new_session": True, "stderr": subprocess.PIPE, "preexec_fn": heed_ctrl_c}
    process = gearcat("build", jam, "-o", tmp_path / "out", "--workers", 2, method=method, **options)
    wait_for(lambda: list(tmp_path.glob("out/.gearcat-staging-*/new/*")))
    for _ in range(2):
        os.killpg(process.pid, signal.SIGINT)
        time.sleep(0.02)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [jam])
    wait_for(lambda: group_is_gone(process))


def heed_ctrl_c():
    """Tests that a shell runs in the background inherit that it is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize(
    ("files", "quota"),
    [
        ({"a/b/cpu.max": "max 100000", "a/cpu.max": "150000 100000", "cpu.max": "400000 100000"}, 1.5),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 0.5),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000", "cpu.max": "junk"}, float("inf")),
    ],
)
def test_the_cpu_quota_is_the_least_of_the_control_groups(tmp_path, files, quota):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": "0::/a/b\n"}
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores.cpu_quota(tmp_path) == quota


def test_the_workers_keep_to_the_quota(monkeypatch):
    monkeypatch.setattr(cores, "cpu_quota", lambda: 0.5)
    assert cores.cores() == 1


@on_linux
@pytest.mark.parametrize("words", [["--version"], ["--help"], ["solve", "jam.toml"], ["solve", "jam.toml", "--json"]])
def test_a_full_disk_on_standard_output_is_a_clear_error(jam, words):
    with Path("/dev/full").open("w") as full:
        process = gearcat(*words, cwd=jam.parent, stdout=full, stderr=subprocess.PIPE)
        (message,) = process.communicate(timeout=60)[1].splitlines()
    assert process.returncode == 2 and message.startswith("error: standard output cannot be written")

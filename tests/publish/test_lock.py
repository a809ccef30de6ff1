"""Builds into one folder take turns."""

import errno
import json
import os
import signal
import stat
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import catalog
from catalog.publish.folder import output
from tests.publish.reading import snapshot
from tests.support import P2, solved

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, flock and file modes")


def build(folder, ratio=20, **keys):
    return catalog.build(solved(P2, ratios=[ratio]), folder, formats="dxf", **keys)


def never_waits(task, done):
    assert "waiting" not in task


def holds_just(folder, built):
    listed = json.loads((folder / output.MANIFEST).read_text())["files"]
    written = {path.relative_to(folder).as_posix() for path in (*built.files, *built.frozen)}
    return {Path(name).as_posix() for name in snapshot(folder)} - {output.MANIFEST} == set(listed) == written


def overlapping(folder, monkeypatch, fault=None):
    """Hold one build after it has read the manifest, until a second has finished or says that it waits."""
    held, go_on, replace = threading.Event(), threading.Event(), Path.replace

    def pausing(path, target):
        if not held.is_set():
            held.set()
            assert go_on.wait(60)
            if fault:
                raise fault
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", pausing)
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(build, folder, 20)
        assert held.wait(60)
        second = pool.submit(build, folder, 25, progress=lambda task, done: "waiting" in task and go_on.set())
        second.add_done_callback(lambda _: go_on.set())
    return first, second.result()


def test_two_builds_at_once_leave_no_orphans(tmp_path, monkeypatch):
    first, second = overlapping(tmp_path, monkeypatch)
    assert holds_just(tmp_path, second)
    assert first.result().notices == []
    assert len(second.notices) == 1 and "waited for another build" in second.notices[0]


def test_a_waiting_build_outlives_the_new_folder_of_one_that_fails(tmp_path, monkeypatch):
    first, second = overlapping(tmp_path / "a" / "b", monkeypatch, OSError(errno.ENOSPC, "No space left on device"))
    assert isinstance(first.exception(), catalog.CatalogError)
    assert holds_just(tmp_path / "a" / "b", second)


def test_a_failed_build_into_a_new_folder_leaves_nothing(tmp_path):
    def interrupt(task, done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build(tmp_path / "a" / "b", progress=interrupt)
    assert list(tmp_path.iterdir()) == []


def test_a_build_that_gives_up_waiting_leaves_the_other_alone(tmp_path):
    def interrupt(task, done):
        raise KeyboardInterrupt

    with output.staging_folder(tmp_path, never_waits):
        before = sorted(tmp_path.iterdir())
        with pytest.raises(KeyboardInterrupt):
            build(tmp_path, progress=interrupt)
        assert sorted(tmp_path.iterdir()) == before


@posix
def test_a_lock_on_a_file_that_was_removed_meanwhile_does_not_count(tmp_path, monkeypatch):
    import fcntl

    flock, calls = fcntl.flock, []

    def late(descriptor, operation):
        if not calls:
            (tmp_path / ".gearcat-lock").unlink()  # as the build before does when it ends
        calls.append(operation)
        flock(descriptor, operation)

    monkeypatch.setattr(fcntl, "flock", late)
    with (
        output.staging_folder(tmp_path, lambda *_: None),
        (tmp_path / ".gearcat-lock").open() as file,
        pytest.raises(BlockingIOError),
    ):
        flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@posix
def test_a_killed_build_frees_the_folder_though_its_forked_worker_lives(tmp_path):
    script = (
        "import os, pathlib, sys; from catalog.publish.folder.output import staging_folder\n"
        "with staging_folder(pathlib.Path(sys.argv[1]), print):\n"
        "    if os.fork() == 0: print('forked', flush=True)\n"
        "    sys.stdin.read(); os._exit(0)"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], **pipes) as killed:
        assert killed.stdout.readline() == b"forked\n"
        killed.kill()
        assert killed.wait() == -signal.SIGKILL
        assert len(list(tmp_path.iterdir())) == 2  # its lock and its staging folder
        build(tmp_path, progress=never_waits)
    assert sorted(path.name for path in tmp_path.iterdir()) == [output.MANIFEST, "S"]


@posix
@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_builds_with_a_notice(tmp_path, monkeypatch, code):
    def refuse(descriptor, operation):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", refuse)
    old, recent = tmp_path / ".gearcat-staging-old", tmp_path / ".gearcat-staging-recent"
    old.mkdir()
    recent.mkdir()
    os.utime(old, (0, 0))
    assert "cannot be locked" in build(tmp_path).notices[0]
    assert sorted(path.name for path in tmp_path.iterdir()) == [output.MANIFEST, recent.name, "S"]


@posix
@pytest.mark.parametrize("umask", [0o022, 0o002])
def test_all_that_a_build_makes_has_the_usual_modes(tmp_path, umask):
    """On Windows a file keeps the rights of the folder that it was made in, so the staging folder counts too."""
    modes = set()

    def look(*_):
        modes.update((path.is_dir(), stat.S_IMODE(path.stat().st_mode) & 0o777) for path in tmp_path.rglob("*"))

    before = os.umask(umask)
    try:
        build(tmp_path / "out", progress=look)
    finally:
        os.umask(before)
    look()
    assert modes == {(True, 0o777 & ~umask), (False, 0o666 & ~umask)}

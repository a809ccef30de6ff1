import gc
import math
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright
from typer.testing import CliRunner

import catalog
from catalog import cli
from catalog.parallel.pool import searching_with
from catalog.product import solving
from tests.support import SHARED, bundled

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give the tests that share a costly fixture to one process, so that it is made once."""
    for item in items:
        if shared := next((name for name in ("built", "book", "browser", "studio") if name in item.fixturenames), None):
            item.add_marker(pytest.mark.xdist_group(shared))


@pytest.fixture(scope="session", autouse=True)
def _quick_session(tmp_path_factory):
    """Many tests solve the same files through the command, and the second search on each is made only once.

    The tests keep the cores busy, so a search takes no workers unless its test asks for them. Lines of
    progress are off likewise, or what a command prints would depend on the speed of the machine.
    """
    attainable, known = solving._attainable_torques, {}

    def remembered(result):
        key = result.fingerprint, result.center_distance
        return known[key] if key in known else known.setdefault(key, attainable(result))

    SHARED.append(tmp_path_factory.getbasetemp().parent)
    gc.freeze()  # else every collection walks through all the imported libraries
    gc.set_threshold(50_000)
    with pytest.MonkeyPatch.context() as patch, searching_with(1):
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setattr(solving, "_attainable_torques", remembered)
        patch.setattr(cli.console, "_PATIENCE", math.inf)
        yield


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The default catalog in all formats."""
    folder = tmp_path_factory.mktemp("catalog")
    catalog.build(bundled().values(), folder)
    return folder


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        installed = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
        path = next(installed, playwright.chromium.executable_path)
        if not Path(path).exists():
            message = "Chromium is not installed, so the web pages are not tested in a browser"
            pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
        offline = ["--disable-background-networking", "--disable-component-update"]
        software = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=path, args=offline + software)


@pytest.fixture
def gearcat(tmp_path, monkeypatch):
    """Runs the command in an empty folder; an exception that escapes it fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(cli.app, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def quiet():
    """For tests that call the geometry directly on impossible wheels, which gives NaN."""
    with np.errstate(all="ignore"):
        yield

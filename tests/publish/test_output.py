"""Output is never damaged, and users' text stays text."""

import errno
import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

import catalog
from catalog import CatalogError
from catalog.product.result import as_document
from catalog.publish.folder.names import Names, file_name, sheet_name
from catalog.publish.folder.output import MANIFEST
from tests.publish.reading import pdf_pages, snapshot
from tests.support import P2, STARTER, TB1, bundled, solved

NAMES = [
    "=1+1",
    "<b>&",
    "{{7*7}}",
    "../x",
    "CON",
    "Przekładnia żółta",
    "Tb1",
    "TB1",
    "Tb1-dimensions",
    "index",
    "#N/A",
    "a~b~{c}",
]


@pytest.fixture
def folder(tmp_path):
    catalog.build(solved(P2, ratios=[20, 25]), tmp_path / "out")
    return tmp_path / "out"


def test_names_stay_text_and_get_files_of_their_own(tmp_path):
    keys = {"satellites": 2, "center_distance": 135}
    results = [solved(keys, name="../..", variants=[TB1 | {"name": name} for name in NAMES])]
    results += [
        solved(keys, name=name, variants=[TB1]) for name in ("=1+1", "catalog.pdf", "variants", "a[b]:c", "VARIANTS")
    ]
    out = tmp_path / "a" / "out"
    files = catalog.build(results, out).files
    assert len({str(path).casefold() for path in files}) == len(files) == 11 + 6 * 4 + 7 * (len(NAMES) + 5)
    assert all(out in path.parents for path in tmp_path.rglob("*") if path.is_file())

    book = load_workbook(out / "catalog.xlsx")
    cells = [row[1] for row in book["Variants"].iter_rows(min_row=3)][: len(NAMES)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    assert not any(
        cell.data_type == "f" for sheet in book if "Calculation" not in sheet.title for row in sheet for cell in row
    )
    assert [pin.name for pin in catalog.load(out / "catalog.xlsx")[0].variants] == NAMES
    text = " ".join(pdf_pages(out / "catalog.pdf"))
    assert all(name in text for name in NAMES)
    notes = {ezdxf.readfile(path).modelspace().query("TEXT")[0].dxf.text for path in out.glob("_/*-z2.dxf")}
    assert notes == set(NAMES)
    page = (out / "index.html").read_text("utf-8")
    assert ">&lt;b&gt;&amp;<" in page and ">{{7*7}}<" in page and "<b>&<" not in page


@given(st.lists(st.text(min_size=1, max_size=130), max_size=6))
def test_any_name_gives_a_safe_file_and_sheet_name(wishes):
    for clean, forbidden in ((file_name, '<>:"/\\|?*\0\n'), (sheet_name, "[]:*?/\\")):
        names = Names(clean)
        given_out = [names.claim(wish) for wish in wishes * 2]
        assert len({name.casefold() for name in given_out}) == len(given_out)
        assert not any(set(name) & set(forbidden) for name in given_out)
        assert all(
            0 < len(name) <= 31 if clean is sheet_name else len(name.encode()) < 200 and name[0] != "."
            for name in given_out
        )


def test_a_rebuild_removes_its_own_stale_files_and_no_others(folder):
    (folder / "S" / "mine.pdf").write_text("mine")
    (folder / "S" / "S-25-z1.dxf").write_text("reworked")
    built = catalog.build(solved(P2, ratios=[20]), folder)
    assert sorted(path.name for path in (folder / "S").iterdir() if "S-20" not in path.name) == [
        "S-25-z1.dxf",
        "carrier.dxf",
        "carrier.pdf",
        "frame.pdf",
        "frozen.toml",
        "index.html",
        "mine.pdf",
    ]
    assert "do not cut from it" in built.notices[0]


def test_other_formats_stay_only_while_they_are_current(folder):
    catalog.build(solved(P2, ratios=[20, 25]), folder, formats="json")
    assert (folder / "S" / "S-20.pdf").exists()
    catalog.build(solved(P2, ratios=[20, 25], center_distance=136), folder, formats="json")
    assert sorted(path.name for path in folder.rglob("*")) == [MANIFEST, "S", "catalog.json", "frozen.toml"]


@pytest.mark.parametrize(
    ("method", "fault", "at"),
    [
        ("write_bytes", OSError(errno.ENOSPC, "No space left on device"), "S-20.pdf"),
        ("write_bytes", KeyboardInterrupt(), "catalog.pdf"),
        ("replace", PermissionError(errno.EACCES, "Permission denied"), "catalog.xlsx"),
        ("replace", KeyboardInterrupt(), "catalog.pdf"),
    ],
)
def test_a_failed_build_leaves_the_previous_catalog(folder, monkeypatch, method, fault, at):
    before, original = snapshot(folder), getattr(Path, method)

    def failing(path, argument):
        if path.name == at:
            raise fault
        return original(path, argument)

    monkeypatch.setattr(Path, method, failing)
    with pytest.raises(CatalogError if isinstance(fault, OSError) else KeyboardInterrupt):
        catalog.build([solved(P2, ratios=[20], center_distance=136), solved(P2, name="New", ratios=[40])], folder)
    assert snapshot(folder) == before
    assert not (folder / "New").exists()


@pytest.mark.parametrize(("formats", "step"), [("json", "json_file._series"), ("xlsx", "workbook.sheet._fill")])
def test_a_disk_that_fills_within_a_streamed_file_leaves_the_previous_catalog(folder, monkeypatch, formats, step):
    def failing(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = snapshot(folder)
    monkeypatch.setattr(f"catalog.publish.{step}", failing)
    with pytest.raises(CatalogError, match="No space left"):
        catalog.build(solved(P2, ratios=[20]), folder, formats=formats)
    assert snapshot(folder) == before


def test_the_streamed_json_is_the_whole_document(tmp_path):
    results = [bundled()["L"], solved(P2, name='Żółta "1"', ratios=[20]), solved(P2, ratios=[2000])]
    assert results[0].units and not results[2].products
    catalog.build(results, tmp_path, formats="json,xlsx")
    whole = json.dumps(as_document(results), indent=1, ensure_ascii=False).encode()
    assert (tmp_path / "catalog.json").read_bytes() == whole
    assert json.loads((tmp_path / MANIFEST).read_text())["files"] == {
        path.relative_to(tmp_path).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in (*tmp_path.glob("catalog.*"), *tmp_path.glob("*/frozen.toml"))
    }


def test_the_input_and_foreign_files_are_never_overwritten(folder, tmp_path):
    before = snapshot(folder)
    with pytest.raises(CatalogError, match="its own input"):
        catalog.build(map(catalog.solve, catalog.load(folder / "catalog.xlsx")), folder)
    assert snapshot(folder) == before
    (tmp_path / "index.html").write_text("my site")
    with pytest.raises(CatalogError, match="no earlier build wrote this"):
        catalog.build(solved(P2, ratios=[20]), tmp_path)
    assert (tmp_path / "index.html").read_text() == "my site"


def test_a_manifest_owns_nothing_outside_its_folder(folder, tmp_path):
    manifest = json.loads((folder / MANIFEST).read_text())
    (tmp_path / "kept.json").write_bytes((folder / "catalog.json").read_bytes())
    manifest["files"] |= dict.fromkeys(("../kept.json", str(tmp_path / "kept.json")), manifest["files"]["catalog.json"])
    (folder / MANIFEST).write_text(json.dumps(manifest))
    catalog.build(solved(P2, ratios=[20]), folder, formats="json")
    assert (tmp_path / "kept.json").exists()


def test_the_same_input_gives_the_same_bytes(tmp_path):
    (tmp_path / "s.toml").write_text(STARTER + "scales = [1, 2, 0.5]")
    for run, zone in (("1", "UTC"), ("2", "Asia/Tokyo")):
        environment = os.environ | {"SOURCE_DATE_EPOCH": "1700000000", "PYTHONHASHSEED": run, "TZ": zone}
        command = [
            sys.executable,
            "-m",
            "catalog",
            "build",
            tmp_path / "s.toml",
            "-o",
            tmp_path / run,
            "--workers",
            run,
        ]
        subprocess.run(command, check=True, env=environment, capture_output=True)
    first, second = snapshot(tmp_path / "1"), snapshot(tmp_path / "2")
    assert len(first) > 50
    assert [name for name in first if first[name] != second[name]] == []
    assert "2023-11-14" in pdf_pages(tmp_path / "1" / "catalog.pdf")[0]

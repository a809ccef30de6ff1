import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import catalog
from catalog import cli
from catalog.resources import bundled_series
from tests.support import STARTER


@pytest.mark.parametrize("name", ["series.toml", "x.xlsx", "x.csv", "x.tsv"])
def test_a_starter_solves_and_is_never_overwritten(gearcat, name):
    assert gearcat("init", name).exit_code == 0
    solved = gearcat("solve", name)
    assert solved.exit_code == 0
    assert "P2-31.5" in solved.stdout and "134.856" in solved.stdout
    assert gearcat("init", name).exit_code == 2
    assert [path.name for path in Path().iterdir()] == [name]


def test_json_is_the_same_from_solve_and_build(gearcat):
    Path("s.toml").write_text(STARTER)
    printed = json.loads(gearcat("solve", "s.toml", "--json").stdout)
    assert gearcat("build", "s.toml", "--formats", "json").exit_code == 0
    assert json.loads(Path("build/catalog.json").read_text("utf-8")) == printed
    assert (printed["format"], printed["series"][0]["variants"][1]["ratio"]) == (1, 31.5)
    assert sorted(path.name for path in Path("build").rglob("[!.]*")) == ["S", "catalog.json", "frozen.toml"]


def test_an_unsolved_ratio_gives_status_1_and_the_rest(gearcat):
    Path("s.toml").write_text(STARTER.replace("31.5", "400"))
    outcome = gearcat("build", "s.toml", "-o", "out")
    assert outcome.exit_code == 1
    assert "ratio 400 is unsolved" in outcome.stderr
    assert Path("out/S/S-20.pdf").exists()
    explained = gearcat("explain", "s.toml", "--ratio", "400")
    assert (explained.exit_code, 'Write `family = "wolfrom"`' in explained.stdout) == (1, True)


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        (("build", "s.toml", "bad.toml"), "bad.toml, line 2"),
        (("build", "s.toml", "--formats", "pfd"), 'did you mean "pdf"'),
        (("build", "s.toml", "--language", "fr"), "--language"),
        (("build", "s.toml", "-o", "s.toml"), "not a folder"),
        (("build", "s.toml", "-o", "s.toml/x"), "cannot be written"),
        (("solve", "none.toml"), "no such file"),
        (("solve", "s.toml", "--encoding", "nope"), "not known"),
        (("explain", "s.toml", "--ratio", "22"), "20, 31.5"),
        (("explain", "s.toml", "--ratio", "x"), "no ratio"),
        (("compare", "s.toml"), "needs two"),
        (("init", "s.doc"), ".toml"),
    ],
)
def test_bad_input_gives_status_2_and_writes_nothing(gearcat, words, hint):
    Path("s.toml").write_text(STARTER)
    Path("bad.toml").write_text(STARTER.replace("= 2\n", "= 1\n"))
    outcome = gearcat(*words)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert hint in outcome.stderr
    assert len(list(Path().iterdir())) == 2


def test_explain_shows_the_winner_the_runners_up_and_the_tally(gearcat):
    text = gearcat("explain", bundled_series()[1], "--ratio", "1:31,5").stdout
    assert all(part in text for part in ("P3-31.5", "winner", "runner-up 1", "shift-range", "pass every check"))


def test_compare_ends_with_a_verdict(gearcat):
    text = gearcat("compare", *bundled_series()[:2]).stdout
    assert (
        text.index("Nominal ratio 20")
        < text.index("Verdict")
        < text.index("Choose P")
        < text.index("Continuous torque: P")
    )


def test_long_work_shows_progress_on_standard_error(gearcat, monkeypatch):
    monkeypatch.setattr(cli.console, "_PATIENCE", 0)
    outcome = gearcat("solve", bundled_series()[0], "--json")
    assert "P2: 0%" in outcome.stderr
    ticks = iter(range(0, 10**6, 30))
    monkeypatch.setattr(cli.console, "time", SimpleNamespace(monotonic=lambda: next(ticks)))
    assert "P2: 20%, about 2 min left\nP2: 40%, about 90 s left" in gearcat("solve", bundled_series()[0]).stderr
    assert json.loads(outcome.stdout)["version"] == catalog.__version__


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [(["--help"], "numpy pandas scipy"), (["solve", str(bundled_series()[0])], "pandas scipy reportlab")],
)
def test_heavy_libraries_load_only_where_needed(words, unwanted):
    run = subprocess.run([sys.executable, "-X", "importtime", "-m", "catalog", *words], capture_output=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.decode().splitlines()}
    assert "typer" in imported
    assert not imported & set(unwanted.split())

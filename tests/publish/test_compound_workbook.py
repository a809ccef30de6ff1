"""The workbook of trains with two rings or stepped satellites, among those that have neither."""

import math

import pytest
from openpyxl import load_workbook

import catalog
from catalog.publish import workbook
from tests.compound import TYPED
from tests.publish.test_workbook import compared_formulas, needs_libreoffice, recalculated
from tests.support import CASE_II, TB1, nearly, solved


def _varied(kind, name, variant=(), **keys):
    return TYPED[kind] | {"name": name, "variants": [TYPED[kind]["variants"][0] | dict(variant)]} | keys


MATSUKI = {"z1": 12, "z2": 39, "z3": 90, "z4": 32, "z5": 81, "module": 0.8, "module2": 0.8467}
PLAIN = [
    {"name": "Suns", "satellites": 2, "center_distance": 135, "variants": [TB1]},
    {"name": "Ring", "satellites": 2, "family": "ring", "center_distance": 142, "variants": [CASE_II]},
]
SERIES = [
    *PLAIN,
    *(raw | {"name": kind} for kind, raw in TYPED.items()),
    _varied("stepped wolfrom", "Matsuki", MATSUKI | {"x1": 0.476, "x2": 0.762, "x4": 0.536}),
    _varied("stepped wolfrom", "Helical", {"face_width2": 30}, rack={"helix_angle": 12, "pressure_angle": [25, 20]}),
    _varied(
        "wolfrom",
        "Steels",
        {"face_width2": 25},
        material={"z5": {"steel": "34CrNiMo6"}},
        flanks={"crowning": 5, "tip_relief": 8},
    ),
    _varied("twin-ring", "Cutter", tips="per-mesh", cutter={"teeth": 38}, limits={"ring_shift": 2.8}),
    _varied("stepped ring", "Held", {"x2": 0.2, "x3": 0.1}, tips="clearance", fixed="carrier", input="sun"),
    _varied("stepped twin-ring", "Alike", {"z3": 27, "z4": 78, "center_distance": 75}, stepped=True, tips="full"),
    _varied("stepped twin-sun", "Unrated", material={"treatment": "unrated"}),
    PLAIN[0] | {"name": "Wide", "variants": [TB1 | {"face_width": 30, "face_width2": 36}]},
]


@pytest.fixture(scope="module")
def results():
    return {raw["name"]: solved(raw) for raw in SERIES}


@pytest.fixture(scope="module")
def path(results, tmp_path_factory):
    return catalog.build(results.values(), tmp_path_factory.mktemp("book"), formats="xlsx").files[0]


@pytest.fixture(scope="module")
def book(path):
    return load_workbook(path, read_only=True)


def rows_of(sheet, series):
    """Return a listing's rows of one series, each by its labels."""
    labels, _, *rows = sheet.values
    return [dict(zip(labels, row, strict=True)) for row in rows if row[0] == series]


def test_it_reads_back_to_the_same_gearboxes(results, path):
    for result, series in zip(results.values(), catalog.load(path), strict=True):
        (ours,), (read,) = result.designs, catalog.solve(series).designs
        assert (series.name, series.train_family) == (result.name, result.series.train_family)
        assert series.most_ring_shift == result.series.most_ring_shift
        assert [own.code for own in read.findings] == [own.code for own in ours.findings], series.name
        figures = {key: value for key, value in ours.record.items() if not isinstance(value, list)}
        assert {key: read.record[key] for key in figures} == nearly(figures, rel=1e-6, abs=1e-9), series.name


@needs_libreoffice
def test_the_live_formulas_agree_with_the_solver(results, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_LISTINGS", workbook._LISTINGS[:1])  # they hold no formula, and load slowly
    path = catalog.build(results.values(), tmp_path / "b", formats="xlsx").files[0]
    compared = compared_formulas(recalculated(path, tmp_path))
    assert len(compared) == 9 and min(compared.values()) > 30


def test_each_toothing_has_its_own_module_and_each_ring_its_own_cutter(results, book):
    rows = rows_of(book["Manufacturing"], "Matsuki")
    assert [(row["Wheel"], row["Normal module"]) for row in rows] == [
        (1, 0.8),
        (2, 0.8),
        (3, 0.8),
        (4, 0.8467),
        (5, 0.8467),
    ]
    record = results["Matsuki"].designs[0].record
    cutters = [None, None, record["cutter_tip_diameter3"], None, record["cutter_tip_diameter5"]]
    assert [row["Cutter tip diameter"] for row in rows] == pytest.approx(cutters)
    assert rows[1]["Part"] == rows[3]["Part"] and len({row["Part"] for row in rows}) == 4


def test_a_stepped_satellite_is_one_part_with_one_mass(book):
    _, first, second, _ = rows_of(book["Parts"], "stepped ring")
    assert [(row["Number of teeth"], row["Normal module"], row["Face width"]) for row in (first, second)] == [
        (69, 2, 27),
        (21, 3, 36),
    ]
    assert first["Part"] == second["Part"] and first["Mass"] > 0 and second["Mass"] is None


@pytest.mark.parametrize("name", ["wolfrom", "twin-ring", "stepped wolfrom", "clocked"])
def test_the_angles_of_the_assembly_put_every_tooth_into_a_gap(results, book, name):
    stage, rows = results[name].designs[0], rows_of(book["Assembly"], name)
    assert len(rows) == 3
    for row, central in ((row, central) for row in rows for central in stage.topology.centrals):
        word = "the last wheel" if central == stage.topology.centrals[-1] else f"wheel {central.number}"
        tooth = row["Second step's tooth at, °" if central.step else "Tooth at, °"] - row["Pin at, °"]
        z, p = central.sign * stage.record[f"z{central.number}"], stage.record[f"z{central.mate}"]
        phase = z * (row[f"Tooth of {word} at, °"] - row["Pin at, °"]) + p * (tooth - (0 if central.internal else 180))
        assert math.cos(math.radians(phase)) == pytest.approx(-1)
    assert any(row["Clocking δ, °"] for row in rows) == (name == "clocked")


def test_plain_trains_gain_no_columns_of_the_others(results, book, tmp_path):
    plain = load_workbook(catalog.build([results["Suns"], results["Ring"]], tmp_path, formats="xlsx").files[0])
    _, keys, *_ = plain["Variants"].values
    _, all_keys, *_ = book["Variants"].values
    added = {"module2 [mm]", "face_width2 [mm]", "z5", "eps_45", "stepped"}
    assert added <= set(all_keys) and added.isdisjoint(keys)
    assert all(None not in column[2:] for column in plain["Assembly"].iter_cols(values_only=True))

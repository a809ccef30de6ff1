"""Lines on one ring, and stages in a row: the choice against all combinations, and a unit against its stages."""

import math
from itertools import combinations, combinations_with_replacement, product

import numpy as np
import pytest

from catalog import CatalogError
from catalog.analysis.part_matrix import part_matrix
from catalog.gearbox.gearbox import Gearbox
from catalog.search.line.shared_ring import SharedRing, ring_pool
from catalog.search.objectives import objective_of
from tests.support import RING, bundled, pinned, series, solved

LINE = {"family": "ring", "satellites": 3, "shared": "ring", "modules": [1], "ring": {"teeth": 108}}
RATIOS = [3, 4, 5, 7, 10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80, 100]
SMALL = LINE | {"modules": [2], "ring": {"teeth": 72, "shift": 0}, "stages": 2, "ratios": [4, 12.5, 16, 25]}


def rings(result):
    return {tuple(round(v.record[key], 9) for key in ("z3", "module", "d_a3", "x3")) for v in result.designs}


def covers(suns, ratios, ring=108):
    """By plain arithmetic: every ratio has a sun, or two if no sun of the ring reaches it alone."""
    own = [1 + ring / z for z in suns]
    pairs = [first * second for first, second in combinations_with_replacement(own, 2)]
    return all(any(abs(i / wanted - 1) <= 0.03 for i in (own if wanted <= 10 else pairs)) for wanted in ratios)


def test_108_teeth_give_the_makers_ratios_exactly():
    result = solved(LINE, ratios=[3, 4, 5, 7, 10])
    assert [v.record["ratio"] for v in result.products] == pytest.approx([3, 4, 5, 7, 10], abs=1e-12)
    assert [v.record["z1"] for v in result.products] == [54, 36, 27, 18, 12]
    assert len(rings(result)) == 1
    assert [v.findings for v in result.products] == [[]] * 5
    assert len(result.carriers) == 5


def test_eight_suns_make_the_whole_line_and_no_seven_do():
    result = bundled()["L"]
    suns = {v.record["z1"] for v in result.designs}
    assert len(result.designs) == len(suns) == 8
    assert [len(p.stages) for p in result.products] == [1] * 5 + [2] * 10
    assert max(abs(p.record["ratio_error"]) for p in result.products) <= 0.03
    assert covers(suns, RATIOS)
    assert not any(covers({54, 36, 27, 18, 12, *more}, RATIOS) for more in combinations(range(6, 100, 3), 2))


@pytest.mark.parametrize("name", ["Lx0.5", "L", "Lx1.5"])
def test_each_bundled_size_has_one_ring_and_no_finding(name):
    result = bundled()[name]
    assert len(rings(result)) == 1
    assert len({v.record["rim_diameter3_free"] for v in result.designs}) == 1
    assert [p.name for p in result.everything if p.findings] == []
    assert all(p.record["torque_continuous"] > 0 for p in result.products)


@pytest.mark.parametrize(("objective", "key"), [("torque", "torque_rated"), ("efficiency", "efficiency")])
def test_each_unit_is_the_best_of_all_pairs_of_stages(objective, key, quiet):
    result = solved(SMALL, objective=objective, face_width=14)
    pool = result.units[0].ranking.pool
    stages = [
        {
            "name": str(row),
            "module": 2,
            "z1": pool.teeth[0][row],
            "z2": pool.teeth[1][row],
            "z3": 72,
            "x2": pool.x2[row],
        }
        | {"center_distance": pool.distance[row], "d_a3": pool.tips[3, row]}
        for row in range(len(pool))
    ]
    units = [{"name": f"{a}+{b}", "stage_names": [str(a), str(b)]} for a, b in product(range(len(pool)), repeat=2)]
    every = solved({"family": "ring", "satellites": 3, "face_width": 14}, variants=stages + units).units
    assert len(result.units) == 3
    for unit in result.units:
        near = [u.record[key] for u in every if abs(u.record["ratio"] / unit.record["nominal_ratio"] - 1) <= 0.03]
        assert unit.record[key] == pytest.approx(max(near), rel=1e-9)


def test_the_fewest_stages_are_those_of_all_subsets():
    result = solved(SMALL, objective="parts")
    suns = result.units[0].ranking.pool.teeth[0]
    fewest = next(n for n in range(1, 9) if any(covers(some, SMALL["ratios"], 72) for some in combinations(suns, n)))
    assert len(result.designs) == fewest


@pytest.mark.parametrize("objective", ["shift", "ratio", "strength", "gearbox"])
def test_every_objective_keeps_one_ring(objective):
    result = solved(SMALL, objective=objective, tips="optimal" if objective == "gearbox" else "safe")
    assert result.ok
    assert len(rings(result)) == 1
    assert not any(p.findings for p in result.everything)


def test_the_ring_is_chosen_within_its_outside_diameter():
    result = solved(LINE, ring={"outside_diameter": 150}, modules=[1, 1.25, 1.5, 2], ratios=[4, 5, 7])
    assert result.ok
    assert len(rings(result)) == 1
    assert 120 < result.designs[0].record["rim_diameter3"] <= 150


def test_three_stages_only_where_two_do_not_reach():
    result = solved(SMALL, stages=3, ratios=[4, 16, 160])
    assert [len(p.stages) for p in result.products] == [1, 2, 3]


def test_a_narrow_first_stage_costs_no_torque():
    narrowed, full = (solved(LINE, ratios=[100], stages=2, **more).units[0] for more in ({}, {"face_width": 11}))
    assert [stage.record["face_width"] for stage in narrowed.stages] == [6, 11]
    assert narrowed.record["torque_rated"] == pytest.approx(full.record["torque_rated"])
    assert narrowed.record["mass"] < full.record["mass"]


def test_stages_on_one_carrier():
    result = solved(RING, ratios=[5, 25], stages=2)
    assert result.ok
    assert {v.record["center_distance"] for v in result.designs} == {135}
    assert len(result.products[1].stages) == 2


def test_a_unit_is_its_stages_each_at_its_own_speed():
    unit = next(p for p in bundled()["L"].products if p.name == "L-50")
    keys = ("module", "z1", "z2", "z3", "x2", "center_distance", "face_width", "d_a3")
    first, second = (
        pinned(
            {key: stage.record[key] for key in keys},
            duty={"input_speed": speed},
            material={"z3": {"steel": "31CrMoV9"}},
        ).record
        for stage, speed in zip(unit.stages, (1000, 1000 / unit.stages[0].record["ratio"]), strict=True)
    )
    record, i1, i2 = unit.record, first["ratio"], second["ratio"]
    assert record["stage_speeds"] == pytest.approx([1000, 1000 / i1])
    assert record["torque_rated"] == pytest.approx(
        min(first["torque_rated"] * i2 * second["efficiency"], second["torque_rated"])
    )
    assert record["efficiency"] == pytest.approx(first["efficiency"] * second["efficiency"])
    assert record["backlash_max"] == pytest.approx(first["backlash_max"] / i2 + second["backlash_max"])
    assert record["mass"] == pytest.approx(first["mass"] + second["mass"])
    near, far = (stage.record for stage in unit.stages)
    assert record["inertia"] == pytest.approx(near["inertia"] + far["inertia"] / i1**2)
    assert 1 / record["stiffness"] == pytest.approx(1 / (near["stiffness"] * i2**2) + 1 / far["stiffness"])
    assert record["stage_limits"][record["limiting_stage"] - 1] == record["torque_gearbox"]
    assert near["length"] + far["length"] < record["length"] == unit.offsets[1] + far["length"]


def test_a_units_heat_is_that_of_all_its_stages(quiet):
    unit = next(p for p in bundled()["L"].products if p.name == "L-50")
    chain, torque = unit.at(np.array([1000.0])), np.array([unit.record["torque_thermal"]])
    assert chain.losses(torque).total == pytest.approx(1000 * unit.record["heat_shed"], rel=1e-6)
    alone = [
        Gearbox((stage,)).losses(torque / lever).meshes
        for stage, lever in zip(chain.stages, chain.teeth.leverage, strict=True)
    ]
    assert chain.losses(torque).meshes == pytest.approx(sum(alone), rel=0.02)
    assert unit.record["power_thermal"] * 1000 == pytest.approx(
        torque[0] * 20 * math.pi / 30 + 1000 * unit.record["heat_shed"], rel=1e-6
    )


def test_the_matrix_counts_every_part_of_every_product():
    result = bundled()["L"]
    usages = part_matrix(result)
    for each in result.products:
        assert sum(usage.counts[each.name] for usage in usages if usage.stage) == 6 * len(each.stages)
        of_the_frame = sum(usage.counts[each.name] for usage in usages if not usage.stage)
        assert of_the_frame == sum(piece.number for piece in each.layout.pieces)
    assert usages[0].counts == {each.name: len(each.stages) for each in result.products}


def test_a_pool_keeps_the_rings_shift(quiet):
    pool = ring_pool(objective_of(series(LINE, ratios=[5])), SharedRing(1, 108, 0.25))
    assert len(pool.train) > 10
    assert pool.train.gears[2].x == pytest.approx(0.25, abs=1e-9)


@pytest.mark.parametrize(
    ("keys", "count"), [(RING | {"ratios": [40]}, 2), (LINE | {"ratios": [40]}, 2), (SMALL | {"ratios": [160]}, 3)]
)
def test_a_ratio_beyond_reach_points_to_stages(keys, count):
    (missing,) = solved(keys).missing
    assert missing.remedy == {"stages": count}
    assert solved(keys, **missing.remedy).ok


def test_an_overload_names_what_the_line_carries():
    (missing,) = solved(SMALL, ratios=[16], duty={"output_torque": 1e6}).missing
    assert solved(SMALL, ratios=[16], duty={"output_torque": missing.remedy["duty.output_torque"]}).ok


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"family": "twin-sun"}, "has no ring"),
        ({"ring": {}}, "size is missing"),
        ({"center_distance": 50}, "each stage has its own"),
        ({"modules": [1, 2]}, "list one"),
        ({"shared": "carrier", "center_distance": 50}, 'add shared = "ring"'),
        ({"stages": 2, "input": "carrier"}, "sun input"),
        ({"stages": 4}, "from 1 to 3"),
        ({"variants": [{"ratio": 4, "module": 2}]}, "chosen as a whole"),
    ],
)
def test_what_makes_no_line_is_refused(keys, words):
    with pytest.raises(CatalogError, match=words):
        series(LINE | {"ratios": [5]}, **keys)


def test_a_bundled_product_has_a_finding_only_where_a_scaled_copy_runs_too_fast():
    offered = [p for result in bundled().values() if not result.series.appendix for p in result.everything]
    stalled = [p for p in offered if p.record["torque_continuous"] == 0]
    assert {p.stages[0].series.name for p in stalled} == {"P2x2", "P3x2"}
    assert {p.name: [f.code for f in p.findings] for p in offered if p.findings} == {
        p.name: ["no-torque"] for p in stalled
    }


def test_standard_modules_changes_only_the_size_that_needs_it():
    base, half = ([v.record for v in bundled()[name].designs] for name in ("P3", "P3x0.5"))
    assert [small["name"] for big, small in zip(base, half, strict=True) if big["module"] != 2 * small["module"]] == [
        "P3x0.5-40"
    ]

"""objective = "gearbox", and the Pareto front."""

from itertools import product

import numpy as np
import pytest

from catalog.analysis.pareto import pareto_front
from catalog.errors import CatalogError
from catalog.geometry.arrays import take
from catalog.publish.terminal import explanation_report
from catalog.search.common_bearings import (
    continuous_torque,
    mean_torque,
    offered_bearings,
    on_bearings,
    on_common_bearings,
)
from catalog.search.one_carrier import turns
from catalog.trains.gearing import Gearing
from catalog.trains.running import Running
from tests.support import P2, RING, TB1, appraised, bundled, chunks, series, solved, unframed

pytestmark = pytest.mark.usefixtures("quiet")
SMALL_RING = RING | {"ratios": [3.15, 8], "modules": [3, 5]}


def mean(result):
    """Return what the search aims at: the continuous torque before any frame is designed."""
    return len(result.designs) / sum(1 / unframed(own).continuous_torque[0] for own in result.products)


def sound_designs(setup, ratio):
    every = Gearing.join(list(chunks(setup, ratio, 135)))
    return take(every, appraised(setup, every, ratio).rows)


@pytest.mark.parametrize(
    "keys",
    [
        {"ratios": [20, 50], "modules": [2, 4.5]},
        {"ratios": [16, 25, 40], "modules": [1.75, 2.75, 4], "satellites": 3, "limits": {"ratio_tolerance": 0.006}},
        {"ratios": [20, 31.5], "modules": [3, 4], "duty": {"input_speed": 1800}},
        {"ratios": [20, 50], "bearing": {"bore": 30, "outside": 40, "width": 30}},
    ],
)
def test_no_combination_of_designs_and_bearing_is_better(keys):
    setup = series(P2 | keys, objective="gearbox")
    options, offered = [sound_designs(setup, ratio) for ratio in setup.ratios], offered_bearings(setup)
    running = Running(setup.build(Gearing.join(options)))
    firsts = np.cumsum([0, *map(len, options)])
    combinations = np.array(list(product(*map(range, firsts, firsts[1:]))))
    rows, best = combinations.ravel(), 0
    sizes = np.repeat(running.train.size[combinations].max(axis=1), len(options))
    anywhere = on_bearings(running, take(offered.bearings, np.zeros(firsts[-1], int)), 0, 0).mounting.satellite
    fits = offered.fits(anywhere.widest_bore(offered.rim), anywhere.length)[combinations].all(axis=1)
    for chosen in np.array_split(np.argwhere(fits), fits.sum() // 10000 + 1):
        each = (chosen[:, :1] * len(options) + np.arange(len(options))).ravel()
        bearings = take(offered.bearings, np.repeat(chosen[:, 1], len(options)))
        torques = on_bearings(take(running, rows[each]), bearings, anywhere.length[rows[each]], sizes[each])
        torques = continuous_torque(torques).reshape(len(chosen), -1)
        best = max(best, (len(options) / (1 / torques).sum(axis=1)).max())
    assert mean(solved(P2 | keys, objective="gearbox")) == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("base", [{}, {"satellites": 3, "center_distance": 160, "duty": {"input_speed": 1500}}])
def test_the_turns_find_what_trying_every_bearing_finds(base, monkeypatch):
    keys = P2 | base | {"objective": "gearbox", "ratios": [16, 31.5] if base else [20, 31.5, 50]}
    by_turns = mean(solved(keys))
    monkeypatch.setattr(turns, "FEW_BEARINGS", 10**6)
    assert by_turns == pytest.approx(mean(solved(keys)), rel=1e-3)


@pytest.mark.parametrize(
    "keys",
    [
        P2,
        P2 | {"satellites": 3, "rack": {"helix_angle": 12}, "duty": {"input_speed": 100}},
        P2 | {"ratios": [20, 40], "duty": {"output_torque": 1500}},
        P2 | {"ratios": [31.5], "variants": [TB1]},
        SMALL_RING,
        SMALL_RING | {"rack": {"pressure_angle": [20, 30]}, "duty": {"input_speed": 30}},
        SMALL_RING | {"input": "sun", "fixed": "carrier", "ratios": [3], "bearing": {"count": 2}},
    ],
)
def test_no_other_objective_gives_more_and_optimal_tips_give_no_less(keys):
    safe, optimal = (solved(keys, objective="gearbox", tips=tips) for tips in ("safe", "optimal"))
    others = set(safe.series.train_family.objectives) - {"gearbox"}
    rivals = [result for result in (solved(keys, objective=other) for other in sorted(others)) if result.ok]
    assert mean(optimal) >= mean(safe) >= max(map(mean, rivals))
    assert {f.code for variant in (*safe.designs, *optimal.designs) for f in variant.findings} <= {"overload"}
    assert optimal.variants.bearing_outside.nunique() == 1


def test_the_papers_limits_bind_only_if_stated():
    keys = P2 | {"ratios": [50], "modules": [1.75], "objective": "gearbox"}
    assert solved(keys).designs[0].record["z2"] > 40
    assert list(solved(keys, limits={"satellite_teeth": [17, 40]}).missing[0].remedy) == ["limits.satellite_teeth"]


def test_the_best_carrier_is_the_best_of_solving_each_distance():
    keys = P2 | {"ratios": [20, 40], "objective": "gearbox"}
    result = solved(keys, center_distance={"from": 133, "to": 135, "step": 0.5})
    means = [mean(solved(keys, center_distance=distance)) for distance in result.sweep.distances]
    assert list(-result.sweep.worst) == pytest.approx(means)
    assert mean(result) == pytest.approx(max(means))


def test_variants_at_another_distance_have_a_bearing_of_their_own():
    result = solved(P2, ratios=[25], variants=[{"ratio": 25, "center_distance": 60}], objective="gearbox")
    assert result.designs[0].record["torque_continuous"] == pytest.approx(
        mean(solved(P2, ratios=[25], objective="gearbox"))
    )
    assert result.variants.bearing_outside.nunique() == 2


def test_a_table_of_bearings_is_chosen_from(tmp_path):
    (tmp_path / "b.csv").write_text("bore,outside,width,c,c0\n20,26,20,15000,25000\n40,48,30,45000,90000\n")
    result = solved(P2, objective="gearbox", tips="optimal", bearing={"table": str(tmp_path / "b.csv")})
    assert set(result.variants.bearing_c) == {45000}


@pytest.mark.parametrize(
    "keys", [{"bearing": {"bore": 400, "outside": 440, "width": 30}}, {"duty": {"input_speed": 100_000}}]
)
def test_without_any_continuous_torque_there_are_still_gears(keys):
    result = solved(P2 | keys, ratios=[20, 25], objective="gearbox", tips="optimal")
    assert (result.ok, [variant.record["torque_continuous"] or 0 for variant in result.designs]) == (True, [0, 0])
    assert "winner" in explanation_report([result], 20)[0]


def test_an_unrated_material_is_refused():
    with pytest.raises(CatalogError, match="unrated material has no torque"):
        series(P2, objective="gearbox", material={"treatment": "unrated"})


def test_the_published_bearing_is_the_best_for_pinned_teeth():
    usual, best = (
        solved(satellites=2, center_distance=135, variants=[TB1], **k) for k in ({}, {"objective": "gearbox"})
    )
    assert mean(best) >= mean(usual)
    assert not best.series.notices
    running = Running(best.designs[0].train)
    assert continuous_torque(on_common_bearings(best.series, running, np.ones(1, bool))) == pytest.approx(mean(best))


@pytest.mark.parametrize("ratio", [25, 50])
def test_the_pareto_front_is_what_no_design_beats(ratio):
    result = solved(P2, ratios=[ratio])
    running = Running(result.series.build(sound_designs(result.series, ratio)))
    merits = list(zip(running.rated_torque, running.efficiencies[0], -running.train.size, strict=True))
    front = [a for a in merits if not any(a != b and all(np.greater_equal(b, a)) for b in merits)]
    found = pareto_front(result.series, result.products[0])
    ours = [(record["torque_rated"], record["efficiency"], -record["size"]) for record in found.records]
    assert np.array(ours) == pytest.approx(np.array(sorted(front, reverse=True)))
    assert sum(len(curve.x) for curve in found.chart.curves) == len(front) > 1
    assert f"{found.records[-1]['size']:.1f}" in explanation_report([result], ratio)[0]


def test_the_pareto_front_of_a_gearbox_marks_the_published_torque():
    result = solved(P2, ratios=[20, 40], objective="gearbox", variants=[TB1])
    variant = result.products[0]
    assert pareto_front(result.series, variant).chart.mark[1] == pytest.approx(variant.record["torque_continuous"])
    assert pareto_front(result.series, result.products[-1]) is None


@pytest.mark.parametrize(("ours", "papers", "gain", "in_frames"), [("G2", "P2", 1.12, 1.12), ("G3", "P3", 1.47, 1.45)])
def test_the_bundled_series_beat_the_papers_method_on_the_mean(ours, papers, gain, in_frames):
    ours, papers = bundled()[ours], bundled()[papers]
    published = [mean_torque(own.variants.torque_continuous.to_numpy()) for own in (ours, papers)]
    assert mean(ours) >= gain * mean(papers) and published[0] >= in_frames * published[1]
    assert not any(variant.findings for variant in ours.designs)

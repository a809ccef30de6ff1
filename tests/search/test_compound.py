"""The search for twin-ring, Wolfrom and stepped trains: against brute force, and as a user meets it."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from catalog.errors import CatalogError
from catalog.geometry.arrays import take
from catalog.trains.checks import passing
from catalog.trains.families.one_step import GRID
from catalog.trains.gearing import Gearing
from catalog.trains.spacing import seats
from catalog.trains.train import mesh_shifts
from tests.compound import TYPED
from tests.support import chunks, series, solved

pytestmark = pytest.mark.usefixtures("quiet")
BASE = {"satellites": 3, "center_distance": 60, "modules": [2, 2.5, 3], "duty": {"input_speed": 500}}
KINDS = {
    "twin-ring": {"family": "twin-ring", "ratios": [25]},
    "wolfrom": {"family": "wolfrom", "ratios": [100]},
    "stepped ring": {"family": "ring", "stepped": True, "ratios": [10]},
    "stepped twin-sun": {"family": "twin-sun", "stepped": True, "ratios": [16], "modules": [1.5, 2]},
    "stepped twin-ring": {"family": "twin-ring", "stepped": True, "ratios": [20]},
    "stepped wolfrom": {"family": "wolfrom", "stepped": True, "ratios": [80]},
}


def sets_that_pass(setup, gearing):
    return set(map(tuple, gearing.tooth_sets[:, passing(setup.train_family.checks(setup.build(gearing)))].T))


def every_train(setup, ratio):
    """All teeth within the limits whose sums lie up to 10 from the unshifted one, with no other pruning."""
    family, topology, bounds = setup.train_family, setup.topology, setup.train_family.satellite_limits(setup)
    steps = []
    for step, number in enumerate(topology.steps):
        centrals, rows = [own for own in topology.centrals if own.step == step], []
        for module, p in product(setup.modules, range(bounds.teeth[0], min(bounds.teeth[1], 50) + 1)):
            for offsets in product(range(-10, 11), repeat=len(centrals)):
                rows.append(
                    [module, p, *(120 // module + k - own.sign * p for own, k in zip(centrals, offsets, strict=True))]
                )
        names = [f"m{step}", number, *(own.number for own in centrals)]
        rows = np.array(rows, float)
        alone = Gearing((rows[:, 2], rows[:, 1], *rows[:, 3:].T), (rows[:, 0],), (), np.full(len(rows), 60.0))
        sums = np.array([own for _, own in mesh_shifts(topology.steps_alone[step], setup.rack.profile, alone)])
        steps.append(
            dict(zip(names, rows[(rows[:, 2:] >= 5).all(axis=1) & np.isfinite(sums).all(axis=0)].T, strict=True))
        )
    found = []
    for row in range(len(steps[1]["m1"])) if topology.stepped else [None]:
        of = steps[0] | (
            {key: own[row] + 0 * steps[0]["m0"] for key, own in steps[1].items()} if row is not None else {}
        )
        teeth = tuple(of[number] for number in topology.gears)
        share = of[topology.steps[-1]] / of[topology.parts[-1]]
        kept = np.abs(family.ratio(family.drives[0], *teeth) / ratio - 1) <= 0.03 + 1e-12
        kept &= (share >= bounds.share[0]) & (share <= bounds.share[1])
        modules = tuple(of[f"m{step}"] for step in range(len(steps)))
        found.append(take(Gearing(teeth, modules, (), 60 + 0 * share), np.flatnonzero(kept)))
    gearing = Gearing.join(found)
    gearing = take(gearing, np.flatnonzero(seats(topology, gearing.teeth) % 3 == 0))
    return replace(gearing, shifts=family.balanced_shifts(setup, gearing))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", KINDS)
def test_joining_the_steps_finds_every_train_that_passes(kind, sign):
    keys = {"modules": [2.5, 3]} | KINDS[kind] | {"limits": {"satellite_teeth": [17, 32], "wrong_tooth": 0}}
    setup = series(BASE, **keys)
    ratio = setup.ratios[0] * (setup.train_family.ratio_sign(setup) or sign)
    expected = sets_that_pass(setup, every_train(setup, ratio))
    if kind == "twin-ring":  # as in the twin-sun family, the two wheels differ by the number of satellites
        expected = {own for own in expected if abs(own[2] - own[0]) == 3}
    assert sets_that_pass(setup, Gearing.join(list(chunks(setup, ratio, 60)))) == expected != set()


@pytest.mark.parametrize("kind", ["wolfrom", "stepped ring", "stepped wolfrom"])
def test_each_step_has_the_shift_that_passes_with_the_least_sliding(kind):
    setup = series(BASE, **KINDS[kind], limits={"wrong_tooth": 0})
    designs = Gearing.join(list(chunks(setup, setup.ratios[0], 60)))
    designs = take(designs, np.flatnonzero(passing(setup.train_family.checks(setup.build(designs))))[::7][:30])
    for step, shift in enumerate(designs.shifts):
        slidings = []
        for other in (shift, *np.round(np.arange(-1, 1.01, GRID), 2)):
            shifts = tuple(other + 0 * own if k == step else own for k, own in enumerate(designs.shifts))
            train = setup.build(replace(designs, shifts=shifts))
            own = (
                mesh
                for mesh, central in zip(train.meshes, setup.topology.centrals, strict=True)
                if central.step == step
            )
            sliding = np.max([-root[0] for mesh in own for root in mesh.root_sliding], axis=0)
            slidings.append(np.where(passing(setup.train_family.checks(train)), sliding, np.inf))
        assert len(shift) and slidings[0] == pytest.approx(np.min(slidings[1:], axis=0))


@pytest.mark.parametrize("kind", KINDS)
def test_a_series_of_each_kind_is_a_whole_gearbox_without_a_finding(kind):
    result = solved(BASE, **KINDS[kind])
    (product_,), (carrier,) = result.products, result.carriers
    assert not product_.findings and carrier["complete"] and product_.record["torque_continuous"] > 0
    assert product_.record["mass_total"] > product_.record["mass_assembly"] > 0
    assert product_.record["ratio"] == pytest.approx(KINDS[kind]["ratios"][0], rel=0.03)


def test_twin_rings_have_a_balanced_split_and_need_no_satellite_shift_at_their_optimal_distance():
    record = solved(BASE, **KINDS["twin-ring"]).products[0].record
    assert record["x1"] == pytest.approx(-record["x4"]) and record["ratio"] == record["z4"] / 3
    teeth = {key: record[key] for key in ("module", "z1", "z2", "z4")}
    at_optimum = solved(satellites=3, family="twin-ring", center_distance=record["a_opt"], variants=[teeth])
    assert at_optimum.products[0].record["x2"] == pytest.approx(0, abs=1e-9)


def test_a_searched_variant_keeps_the_second_step_that_it_states():
    variant = {"ratio": 10, "module": 2, "module2": 2.5, "face_width": 12, "face_width2": 25}
    record = solved(satellites=3, family="ring", center_distance=60, variants=[variant]).products[0].record
    assert [record[key] for key in ("module", "module2", "width2", "width3", "width4")] == [2, 2.5, 12, 25, 25]


@pytest.mark.parametrize("objective", ["efficiency", "gearbox"])
@pytest.mark.parametrize(
    ("kind", "tuned"), [("stepped twin-ring", False), ("stepped wolfrom", False), ("wolfrom", True)]
)
def test_steps_between_two_rings_are_never_tuned_for_their_losses(kind, tuned, objective):
    """Their tips are then those for strength, as under an objective that knows no losses."""
    raw = TYPED[kind]
    variant = {key: value for key, value in raw["variants"][0].items() if key != "x2"}
    variant.setdefault("center_distance", 72.3)
    ours, plain = (
        solved(raw, variants=[variant], tips="optimal", objective=own).products[0].record
        for own in (objective, "ratio")
    )
    keys = [key for key in ours if key[:-1] in ("x", "d_a")]
    assert ([ours[key] for key in keys] != [plain[key] for key in keys]) == tuned
    assert tuned or ours["torque_rated"] >= solved(raw, variants=[variant]).products[0].record["torque_rated"]


def test_their_center_distance_is_not_chosen_for_the_losses_either():
    swept = BASE | KINDS["stepped twin-ring"] | {"center_distance": {"from": 60, "to": 62, "step": 1}}
    assert series(swept).objective == "torque"
    with pytest.raises(CatalogError, match="do not choose those for efficiency or heat"):
        series(swept, objective="efficiency")


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"family": "twin-sun", "ratios": [160]}, {"family": "wolfrom"}),
        ({"family": "twin-ring", "ratios": [5]}, {"family": "ring"}),
        ({"family": "ring", "stepped": True, "ratios": [100]}, {"family": "wolfrom", "stepped": False}),
        ({"family": "ring", "fixed": "carrier", "ratios": [16]}, {"stepped": True}),
    ],
)
def test_the_advice_names_the_family_that_reaches_a_ratio(keys, remedy):
    (missing,) = solved(BASE, **keys).missing
    assert missing.remedy == remedy and solved(BASE, **keys | remedy).products


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"family": "wolfrom", "shared": "ring"}, "shared ring is not supported for the wolfrom family"),
        ({"family": "ring", "stepped": True, "shared": "ring"}, "not supported for the stepped ring family"),
        ({"family": "twin-ring", "sizes": [100]}, "in the ring family with plain satellites"),
        ({"family": "ring", "stepped": True, "stages": 2}, "stages stand in a row only with"),
        ({"family": "ring", "stepped": True, "input": "satellite"}, "a stepped satellite cannot be the input"),
        ({"family": "wolfrom", "fixed": "carrier"}, "other drives are not covered"),
        ({"family": "twin-ring", "duty": {"k_v": [1.1, 1.2, 1.3]}}, "write one number, or 2 for the meshes"),
        ({"family": "wolfrom", "ratios": [90, -90], "rack": {"pressure_angle": [25, 20]}}, "each sense of rotation"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(keys, words):
    with pytest.raises(CatalogError, match=words):
        series(BASE | {"ratios": [20]}, **keys)


def test_less_backlash_is_advised_for_its_true_cause_where_a_wrong_tooth_would_go_in():
    keys = {"family": "wolfrom", "stepped": True, "center_distance": 24, "modules": [0.5, 0.8, 1], "ratios": [2000]}
    (missing,) = solved(satellites=3, **keys).missing
    assert "manufacturing.allowances" in missing.remedy
    assert "wrong tooth" in str(missing.reason) and "to a point" not in str(missing.reason)

"""How the satellites share the load if no wheel floats, against springs whose errors are drawn at random."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.product.assumptions import assumptions
from catalog.trains.sharing import SUPPORT_STIFFNESS, WORST_SATELLITE
from tests.support import CASE_II, TB1, bundled_designs, pinned

UNSHIFTED = {"module": 4, "z1": 24, "z2": 45, "z3": 114, "x2": 0, "center_distance": 138}


@pytest.mark.parametrize("count", WORST_SATELLITE)
def test_the_worst_of_some_satellites_in_19_gearboxes_of_20(count):
    errors = np.random.default_rng(count).normal(size=(400_000, count))
    worst = np.quantile((errors - errors.mean(axis=1, keepdims=True)).max(axis=1), 0.95)
    assert WORST_SATELLITE[count] == pytest.approx(worst, abs=0.01)


def test_a_rigid_ring_train_shares_its_load_as_springs_along_the_orbit_do():
    variant = pinned(UNSHIFTED, duty={"floating": False, "output_torque": 9000})
    record, width = variant.record, variant.record["face_width"]
    meshes = sum(1 / (rating.response.c_gamma_alpha[0] * width) for rating in variant.batch.mounted.running.ratings)
    stiffness = 1 / (meshes / (4 * math.cos(math.radians(20)) ** 2) + 1 / (SUPPORT_STIFFNESS * width))  # N/µm
    pins = np.random.default_rng(1).normal(scale=1000 * record["center_tolerance"] / 3, size=(1_000_000, 3))
    mean = 9000 / 3 / 0.138
    forces = mean + stiffness * (pins - pins.mean(axis=1, keepdims=True))
    assert record["k_gamma"] == pytest.approx(np.quantile(forces.max(axis=1), 0.95) / mean, rel=0.005)
    assert 1.1 < record["k_gamma"] < 3  # so that neither bound hides the model


def test_no_bundled_needles_are_stiffer_than_the_model_takes_them():
    for _, variant in bundled_designs():
        if variant.record["bearing_bore"] and not variant.series.appendix:
            mounting, row = variant.batch.mounted.mounting, variant.row
            cage, span = mounting.bearings.single, mounting.span[row]
            needles = mounting.bearings.count[row] * cage.tangent.stiffness[row]
            pin = 0.886 * 79_200 * math.pi * cage.bore[row] ** 2 / span  # in shear alone, so too stiff
            assert 1 / (1 / needles + 1 / pin) < 1000 * SUPPORT_STIFFNESS * mounting.satellite.length[row], variant.name


@given(st.sampled_from([TB1, CASE_II]), st.floats(0.002, 0.1), st.floats(1, 2))
def test_a_rigid_gearbox_carries_what_a_floating_one_does_with_its_factor(teeth, tolerance, k_a):
    keys = {"manufacturing": {"center_tolerance": tolerance}, "bearing": {"bore": 45, "outside": 55, "width": 20}}
    rigid = pinned(teeth, duty={"floating": False, "k_a": k_a}, **keys).record
    factor = rigid["k_gamma"]  # at the teeth's rated torque
    assert 1.1 <= factor <= len(rigid["satellite_angles"])
    given_factor = pinned(teeth, duty={"k_gamma": factor, "k_a": k_a}, **keys).record
    for key in ("torque_rated", "safety_f1", "bearing_equivalent_load", "pin_load"):
        assert rigid[key] == pytest.approx(given_factor[key], rel=1e-6)
    assert rigid["k_gamma_continuous"] >= factor * (1 - 1e-9) and rigid["float_needed"] is None


def test_the_float_evens_out_the_worst_pins_and_thicknesses():
    variant = pinned(CASE_II)
    record = variant.record
    gap = 2 * record["center_tolerance"] + (record["allowance2_max"] - record["allowance2_min"]) / 2
    gap += record["runout2"] / 1000
    angles = np.radians(record["satellite_angles"])
    x, y, _ = np.linalg.solve(np.column_stack([np.cos(angles), np.sin(angles), np.ones(3)]), [gap, -gap, -gap])
    needed = math.hypot(x, y) + (record["runout1"] + record["runout3"]) / 2000
    assert needed < record["float_needed"] < 1.15 * needed
    assert any("free to float" in str(line) for line in assumptions(variant.series))

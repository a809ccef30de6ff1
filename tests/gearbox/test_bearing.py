import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from catalog.gearbox import bearing
from catalog.gearbox.bearing import Bearing, life, permissible_load, static_safety
from catalog.gearbox.bearing_kinds import CAGE, KINDS, usual_sizes
from catalog.geometry.arrays import column


def cage(bore, outside, width):
    return Bearing.of(CAGE, column(bore), column(outside), column(width))


CAGES = [cage(8, 11, 10), cage(50, 58, 25), cage(200, 216, 50)]


def test_the_cage_that_the_fit_is_quoted_for():
    assert CAGES[1].rollers == 25
    assert CAGES[1].c == pytest.approx(41_500, abs=50)


@pytest.mark.parametrize("one", CAGES)
def test_the_static_rating_presses_the_pin_with_4000_mpa(one):
    """That pressure defines C0. Here it comes from Hertz, under the most loaded roller."""
    line_load = 5 * one.c0 / one.rollers / one.roller_length
    curvature = 2 / one.roller_diameter + 2 / one.bore
    assert np.sqrt(line_load * curvature * 207_000 / (2 * math.pi * (1 - 0.3**2))) == pytest.approx(4000, rel=0.01)


@pytest.mark.parametrize("one", CAGES)
@pytest.mark.parametrize("share", [0.1, 0.3])
@pytest.mark.parametrize("clearance", [None, 0])
def test_the_deflection_against_a_balance_of_all_rollers(one, share, clearance):
    load, play = share * one.c.item(), one.clearance.item() / 2 if clearance is None else 0
    count = one.rollers.item()

    def excess(deflection, turned):
        cosines = np.cos(2 * math.pi * (np.arange(count) + turned) / count)
        squeeze = np.maximum((deflection + play) * cosines - play, 0)
        return ((squeeze * one.roller_length**0.8 / 7.68e-5) ** (1 / 0.9)) @ cosines - load

    exact = np.mean([brentq(excess, 0, 1, args=(turned,)) for turned in np.arange(12) / 12])  # as the cage turns
    assert one.deflection(load, clearance) == pytest.approx(exact, rel=0.03)


def test_the_stiffness_is_the_slope_of_the_deflection():
    one = CAGES[1]
    assert one.stiffness(5000) == pytest.approx(2 / (one.deflection(5001) - one.deflection(4999)), rel=1e-4)
    assert one.stiffness(0) == one.deflection(0) == 0


@given(st.floats(100, 20_000), st.floats(1, 10_000))
def test_the_permissible_load_inverts_the_life(load, speed):
    assert permissible_load(41_500, life(41_500, load, speed), -speed) == pytest.approx(load)


def test_no_load_and_no_speed():
    assert life(41_500, 0, 100) == life(41_500, 100, 0) == static_safety(80_000, 0) == math.inf
    assert permissible_load(41_500, 20_000, 0) == 41_500 / 2
    assert static_safety(80_000, -20_000) == 4


def test_impossible_cages_rate_as_nan():
    cages = cage([20, 20, 0, 20], [20, 18, 4, 26], [10, 10, 10, 2])
    assert np.isnan([cages.c, cages.c0, cages.deflection(100)]).all()


def test_usual_sizes():
    cages = Bearing.of(CAGE, *usual_sizes(CAGE))
    sizes = list(zip(cages.bore, cages.outside, cages.width, strict=True))
    assert sizes == sorted(set(sizes))
    assert {(3, 5, 8), (20, 26, 17), (25, 30, 20), (50, 58, 25), (100, 108, 30)} <= set(sizes)
    bores = np.unique(cages.bore)
    assert (bores[0], bores[-1]) == (3, 400)
    assert (bores[1:] / bores[:-1]).max() < 1.34
    low, high = bearing.DIAMETER_RATIO_RANGE
    assert ((cages.diameter_ratio >= low) & (cages.diameter_ratio <= high)).all()
    assert (cages.c > 0).all()
    assert (cages.speed_limit() * cages.mean_diameter <= CAGE.speed_factor * (1 + 1e-12)).all()
    assert cages.speed_limit().max() == bearing.HIGHEST_SPEED


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_every_generic_size_has_a_rating_and_a_stiffness(kind):
    sizes = Bearing.of(kind, *usual_sizes(kind))
    assert (sizes.c > 0).all() and (sizes.c0 > 0).all() and np.isfinite(sizes.tangent).all()
    if kind.rolls:  # the rollers do not overlap
        assert (sizes.mean_diameter * np.sin(math.pi / sizes.rollers) >= sizes.roller_diameter - 1e-9).all()

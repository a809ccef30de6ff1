import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.gearbox.bearing_kinds import CAGE
from catalog.gearbox.drag import BALL_BEARING, BearingFactors, bearing_idle_loss, bearing_load_loss, churning_loss

NEEDLES = BearingFactors(CAGE.f0, CAGE.f1)


def test_the_idle_loss_against_palmgrens_formula_in_si_units():
    """The constant is that of github.com/steffenschroe/Thermca, thermca/lib/bearing.py."""
    omega = 3000 * math.pi / 30
    torque = 36008 * 12 * 0.027**3 * (30e-6 * omega) ** (2 / 3)
    assert bearing_idle_loss(54, -3000, 30, NEEDLES) == pytest.approx(torque * omega, rel=0.001)


def test_a_slow_bearing_has_timkens_constant_torque():
    assert bearing_idle_loss(50, 10, 30, BALL_BEARING) == pytest.approx(160e-10 * 2 * 50**3 * math.pi / 3, rel=0.01)


def test_the_load_loss_is_a_friction_of_twice_f1_on_the_pitch_circle():
    assert bearing_load_loss(54, -3000, 5000, NEEDLES) == pytest.approx(2 * 0.00055 * 5000 * math.pi * 0.054 * 50)


def mauz(diameter, width, immersion, speed):
    """Return the splash loss of one wheel of a fixed-axis stage, in a square housing 1.5 diameters wide.

    Modeled on ISO/TR 14179-2, and not checked against it.
    """
    height, omega = diameter / 2, speed * math.pi / 30
    c_sp = (4 * immersion / (3 * height)) ** 1.5 * 2 * height / (1.5 * diameter)
    c_1, c_2 = 0.063 * immersion / 10 + 0.0128 * (width / 10) ** 3, immersion / 800 + 0.2
    return c_sp * c_1 * math.exp(c_2 * omega * diameter / 2000 / 10) * omega


@pytest.mark.parametrize("wheel", [(110, 20, 30, 1500), (150, 30, 40, 3000), (200, 50, 40, 1500), (300, 60, 60, 700)])
def test_churning_is_of_the_size_of_mauzs_splash_loss(wheel):
    assert 0.6 < churning_loss(*wheel, 30, 0.85) / mauz(*wheel) < 2.1


def test_a_small_fast_wheel_has_the_drag_of_von_karmans_disc():
    """Both sides of a drowned disc take T = 0.616 π ρ r⁴ √(ν ω³), by Cochran's solution."""
    omega = 10_000 * math.pi / 30
    torque = 0.616 * math.pi * 850 * 0.005**4 * math.sqrt(30e-6 * omega**3)
    assert churning_loss(10, 0.1, 10, 10_000, 30, 0.85) == pytest.approx(torque * omega, rel=0.001)


@given(st.floats(10, 2000), st.floats(0.01, 0.9), st.floats(1, 10_000))
def test_churning_never_falls_as_anything_grows(diameter, depth, speed):
    inputs = np.array([diameter, diameter / 4, depth * diameter, speed, 30, 0.85])
    assert (churning_loss(*(inputs * (1 + 0.05 * np.eye(6))).T) / churning_loss(*inputs) > 1 - 1e-12).all()


def test_a_dry_or_still_wheel_churns_nothing():
    assert churning_loss(100, 20, np.array([0, -5, 30]), np.array([100, 100, 0]), 30, 0.85).tolist() == [0, 0, 0]
    assert churning_loss(100, 20, 500, -100, 30, 0.85) == churning_loss(100, 20, 100, 100, 30, 0.85)

"""The frame's shafts against a textbook's example, and its bearings and keys against makers' figures."""

import numpy as np
import pytest

from catalog.gearbox.frame import standards
from catalog.gearbox.frame.joints import Key
from catalog.gearbox.frame.main_bearings import TAPERED_Y, ball_bearing, tapered_bearing
from catalog.gearbox.frame.shaft_strength import Notch, endurance_limit, fatigue_use
from tests.support import reference

_, BALLS = reference("ntn_timken_ball_bearings")
_, TAPERED = reference("ntn_tapered_bearings")


def test_the_shaft_of_shigleys_example_7_1():
    """The book rounds its factors to three digits, which moves its results by up to 0.6 %."""
    given, book = reference("shigley_example_7_1")
    d, strength, notch = given["d"], given["R_m"], Notch(book["K_f"], book["K_fs"])
    moment, torque = 1000 * given["M_alternating"], 1000 * given["T_mean"]
    limit = endurance_limit(d, strength)
    assert limit == pytest.approx(book["S_e"], rel=0.006)
    assert limit * fatigue_use(d, notch, moment, 0, tensile_strength=strength) == pytest.approx(
        book["sigma_a"], rel=0.002
    )
    assert strength * fatigue_use(d, notch, 0, torque, tensile_strength=strength) == pytest.approx(
        book["sigma_m"], rel=0.002
    )
    assert 1 / fatigue_use(d, notch, moment, torque, tensile_strength=strength) == pytest.approx(
        book["n_goodman"], rel=0.006
    )


@pytest.mark.parametrize("row", BALLS["rows"], ids=lambda row: row[0])
def test_a_ball_bearing_is_near_ntns_and_timkens(row):
    _, d, outside, width, c, c0, _, timken_c, timken_c0 = row
    ours = ball_bearing(d, outside, width)
    assert 0.80 <= ours.c / 1000 / c <= 1.06 and 0.87 <= ours.c0 / 1000 / c0 <= 1.15
    if timken_c:
        assert 0.94 <= ours.c / 1000 / timken_c <= 1.17 and 0.94 <= ours.c0 / 1000 / timken_c0 <= 1.04


@pytest.mark.parametrize("row", TAPERED["rows"], ids=lambda row: row[0])
def test_a_tapered_bearing_is_near_ntns(row):
    ours = tapered_bearing(*row[1:4])
    assert 0.86 <= ours.c / 1000 / row[4] <= 1.04 and 0.95 <= ours.c0 / 1000 / row[5] <= 1.14


@pytest.mark.parametrize(("relative_load", "y"), [(row[0], row[2]) for row in BALLS["xy"]])
def test_an_axial_load_counts_as_in_ntns_table(relative_load, y):
    ours = ball_bearing(35, 62, 14)
    axial = relative_load * ours.c0 / ours.f0
    assert ours.axial_load_for(np.array(y * axial)) == pytest.approx(axial, rel=0.04)


@pytest.mark.parametrize("row", TAPERED["factors"], ids=lambda row: row[0])
def test_a_tapered_bearing_has_ntns_load_center(row):
    """NTN's contact angles differ from bearing to bearing, and we take one for all."""
    name, center, _, y, _ = row
    ours = tapered_bearing(*next(own[1:4] for own in TAPERED["rows"] if own[0] == name))
    assert ours.width / 2 + ours.load_offset == pytest.approx(center, abs=1.8)
    assert pytest.approx(y, rel=0.16) == TAPERED_Y


def test_our_tables_have_the_makers_sizes():
    for rows, series, tapered in ((BALLS["rows"], "60", False), (TAPERED["rows"], "320", True)):
        sizes = [tuple(row[1:4]) for row in rows if row[0].startswith(series) and row[1] != 105]
        assert len(sizes) >= 4 and sizes == [next(standards.bearing_sizes(size[0], tapered)) for size in sizes]


def test_the_key_of_a_real_gearbox_passes_and_has_little_to_spare():
    given, expected = reference("neugart_ple")
    emergency = next(row[2] for row in expected["complete"] if row[0] == "PLE120")
    key = Key.of(given["PLE120"]["shaft"], room=45)
    assert [key.width, key.height, key.length] == given["PLE120"]["key"]
    assert key.pressure(emergency) == pytest.approx(417, abs=0.5)
    assert emergency < key.capacity.peak < 1.1 * emergency

"""Makers' catalogs. They give no housing sizes and no worked example, so they show plausibility and no more."""

import numpy as np
import pytest

from catalog.gearbox import drag
from catalog.gearbox.bearing import Bearing
from catalog.gearbox.bearing_kinds import CAGE, FULL, ROLLER
from catalog.gearbox.cooling import heat_transfer
from catalog.geometry.arrays import column
from tests.support import reference

_, TIMKEN = reference("timken_bearing_friction")
_, NSK = reference("nsk_full_complement")
VARMEC_GIVEN, VARMEC = reference("varmec_thermal_power")


def test_bearing_factors_against_timken():
    assert ["02", drag.BALL_BEARING.f0, drag.BALL_BEARING.f1] in TIMKEN["deep_groove_ball"]
    assert ["23", ROLLER.f0, ROLLER.f1] in TIMKEN["cylindrical_with_cage"]
    assert max(f1 for table in TIMKEN.values() for _, _, f1 in table) == CAGE.f1


@pytest.mark.parametrize("row", NSK["rows"], ids=str)
def test_needles_against_nsk(row):
    """Theirs are drawn cups, whose wall takes some of the room. So only the step between the two kinds compares."""
    *size, c_caged, c_full, speed_caged, speed_full = row
    cage, full = (Bearing.of(kind, *map(column, size)) for kind in (CAGE, FULL))
    assert 0.9 < cage.speed_limit()[0] / speed_caged <= 1
    assert 0.75 < full.speed_limit()[0] / speed_full <= 1
    assert full.speed_limit(grease=True) / full.speed_limit() == pytest.approx(min(NSK["grease_speed_share"]))
    assert 1 < (full.c / cage.c)[0] / (c_full / c_caged) < 1.2
    assert 2 * FULL.f1 == NSK["friction_at_pitch_radius"]["full"]


@pytest.mark.parametrize("size", VARMEC["thermal_power"])
def test_thermal_power_falls_with_the_ambient_as_varmec_has_it(size):
    """Its housings' sizes are not given, so only the trend can be compared."""
    air, theirs = np.array(VARMEC_GIVEN["ambient"]), np.array(VARMEC["thermal_power"][size])
    shed = heat_transfer(300, 95, air) * (95 - air)
    assert shed / shed[1] == pytest.approx(theirs / theirs[1], rel=0.1)

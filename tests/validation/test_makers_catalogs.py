"""Makers' catalogs. They give no housing sizes and no worked example, so they show plausibility and no more."""

import numpy as np
import pytest

from catalog.gearbox import drag
from catalog.gearbox.cooling import heat_transfer
from tests.support import reference

_, TIMKEN = reference("timken_bearing_friction")
VARMEC_GIVEN, VARMEC = reference("varmec_thermal_power")


def test_bearing_factors_against_timken():
    for table, ours in (("cylindrical_with_cage", drag.CYLINDRICAL_BEARING), ("deep_groove_ball", drag.BALL_BEARING)):
        assert ["02", ours.f0, ours.f1] in TIMKEN[table]
    assert max(f1 for table in TIMKEN.values() for _, _, f1 in table) == drag.NEEDLE_BEARING.f1


@pytest.mark.parametrize("size", VARMEC["thermal_power"])
def test_thermal_power_falls_with_the_ambient_as_varmec_has_it(size):
    """Its housings' sizes are not given, so only the trend can be compared."""
    air, theirs = np.array(VARMEC_GIVEN["ambient"]), np.array(VARMEC["thermal_power"][size])
    shed = heat_transfer(300, 95, air) * (95 - air)
    assert shed / shed[1] == pytest.approx(theirs / theirs[1], rel=0.1)

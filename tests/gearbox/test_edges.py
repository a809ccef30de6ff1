"""The needles' edge load against a model of slices, and what a thin oil film makes of their life."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from catalog.gearbox.bearing_choice import mounted, offer
from catalog.gearbox.modified_life import life_factor
from catalog.geometry.arrays import column, take
from tests.gearbox.slices import sliced_needles
from tests.support import CASE_II, TB1, pinned, said

pytestmark = pytest.mark.usefixtures("quiet")
P3_16 = {"module": 4, "z1": 45, "z2": 21, "z4": 48}
TRAINS = {
    "twin-sun": (TB1, {}),
    "small twin-sun": (TB1 | {"module": 1.5, "center_distance": 45}, {}),
    "slow twin-sun": (P3_16, {"satellites": 3, "duty": {"input_speed": 100}}),
    "ring": (CASE_II, {"face_width": 80}),
    "helical ring": (CASE_II | {"center_distance": 147}, {"rack": {"helix_angle": 15}}),
}
# Our equivalent load over that of the slices, by the number of bearings; within what docs/validation.md states
AGREEMENT = {1: (0.98, 2.01), 2: (0.91, 1.29), 3: (0.94, 1.63), 4: (0.94, 1.63)}


def by_slices(mounting, force):
    """Return the slices' factors on the load, for the life and for the static safety, if the teeth right nothing."""
    forces, sliced = mounting.satellite.forces, sliced_needles(mounting)
    total, load = force * forces.total + 1j * mounting.centrifugal, np.maximum(*mounting.loads(force))
    life, safety = sliced.against_aligned(total[0], (force * forces.moment)[0], load[0])
    return max(life**-0.3, 1), max(1 / safety, 1)


@pytest.mark.parametrize("name", TRAINS)
def test_the_edge_load_follows_a_model_of_slices(name):
    teeth, keys = TRAINS[name]
    satellite, random = pinned(teeth, **keys).batch.mounted.mounting.satellite, np.random.default_rng(22)
    tried = 0
    for count in (1, 2, 2, 2, 2, 3, 4) * 2:
        offered, bore = offer((), count), satellite.widest_bore(1.2)
        fitting = np.flatnonzero(offered.fits(bore, satellite.length)[0] & (offered.bearings.single.outside > bore / 2))
        if not fitting.size:
            continue
        mounting = mounted(satellite, take(offered.bearings, [random.choice(fitting)]), satellite.length)
        force = mounting.bearing_limit(10 ** random.uniform(2.5, 4.5))
        if force[0] > 0:
            ours, load = mounting.edge_loads(force, left=1.0), np.maximum(*mounting.loads(force))
            dynamic, static = by_slices(mounting, force)
            assert AGREEMENT[count][0] < ours.dynamic[0] / load[0] / dynamic < AGREEMENT[count][1]
            assert 0.99 < ours.static[0] / load[0] / static < 2.6
            tried += 1
    assert tried >= 6


def test_p3_16_on_a_pin_of_25_mm_lasts_a_third_of_its_plain_life_if_the_teeth_right_nothing():
    """An independent recomputation gave 5,700 to 17,200 h."""
    bearing = {"bore": 25, "outside": 33, "width": 40, "count": 2}
    stage = pinned(P3_16, satellites=3, bearing=bearing, duty={"output_torque": 628.8}).batch.mounted
    mounting, force = stage.mounting, stage.running.applied_force(stage.running.torque)
    plain, on_edge = np.maximum(*mounting.loads(force)), mounting.edge_loads(force, left=1.0).dynamic
    assert mounting.life(plain) == pytest.approx(20_000, rel=0.001)
    assert 5700 < mounting.life(on_edge) < 17_200
    # The bound for thin pins holds here, and lies on the safe side of the slices.
    assert on_edge / plain == pytest.approx(1.07 * by_slices(mounting, force)[0], rel=0.01)


@pytest.mark.parametrize("bearing", [(25, 32, 40), (22, 28, 35), (35, 40, 30)])
def test_long_needles_do_not_hold_a_thin_pin_straight(bearing):
    sizes = dict(zip(("bore", "outside", "width"), bearing, strict=True), count=2)
    mounting, force = pinned(TB1, face_width=70, bearing=sizes).batch.mounted.mounting, column(500)
    ours = mounting.edge_loads(force, left=1.0).dynamic / np.maximum(*mounting.loads(force))
    assert AGREEMENT[2][0] < ours[0] / by_slices(mounting, force)[0] < AGREEMENT[2][1]


@given(st.sampled_from([TB1, CASE_II]), st.floats(5, 1200), st.floats(100, 1e5), st.booleans())
def test_the_bearing_lasts_just_its_life_at_its_limit(teeth, speed, hours, modified):
    keys = {"duty": {"input_speed": speed, "life_hours": hours}, "bearing": {"modified_life": modified}}
    mounting = pinned(teeth, **keys).batch.mounted.mounting
    force = mounting.bearing_limit(hours)
    assume(force[0] > 0)
    edges, bearings = mounting.edge_loads(force), mounting.bearings
    margins = mounting.life(edges.dynamic) / hours, bearings.c0 / 1.5 / edges.static, bearings.c / 2 / edges.dynamic
    margins += (0.08 * bearings.c * mounting.speed_limit / (edges.dynamic * mounting.satellite.speed),)
    assert min(margins) == pytest.approx(1, rel=1e-6)


def test_the_life_factor_of_a_roller_bearing():
    """At e_C C_u/P = 0.2, as a separate calculation has it."""
    factors = life_factor(column([0.15, 0.4, 1, 4]), 0.2, column(8.2), column(1))
    assert factors == pytest.approx([0.12, 0.18, 0.65, 1.34], abs=0.005)
    assert life_factor(column(4), 1, column(1e6), column(1)) == 50


def test_a_slow_bearing_gets_a_caution_or_the_modified_life():
    bearing = {"bore": 80, "outside": 92, "width": 40}
    fast, slow = (pinned(CASE_II, bearing=bearing, duty={"input_speed": speed}) for speed in (1000, 200))
    assert slow.record["viscosity_ratio"] < 0.4 < fast.record["viscosity_ratio"]
    assert "modified_life = true" in said(slow) and "viscosity ratio" not in said(fast)
    modified = pinned(CASE_II, bearing=bearing | {"modified_life": True}, duty={"input_speed": 200})
    assert "viscosity ratio" not in said(modified)
    assert modified.record["bearing_life"] == pytest.approx(
        modified.record["bearing_life_factor"] * slow.record["bearing_life"]
    )
    assert modified.record["torque_bearing"] < 0.65 * slow.record["torque_bearing"]

"""The general rules on trains with a third mesh or a second step, by routes of their own."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from catalog.geometry.arrays import column
from catalog.trains.assembly import placements
from catalog.trains.kinematics import Kinematics
from catalog.trains.spacing import seats
from tests.compound import STEPPED, WOLFROM, running, two_rings
from tests.support import flat

pytestmark = pytest.mark.usefixtures("quiet")
STEP, CENTRAL, EFFICIENCY = st.integers(12, 40), st.integers(45, 130), st.floats(0.9, 1)


@given(STEP, STEP, CENTRAL, CENTRAL, STEP, EFFICIENCY, EFFICIENCY, EFFICIENCY)
def test_a_wolfrom_follows_its_closed_forms(sun, near, first, second, far, a, b, c):
    big_i, q = first / sun, first * far / (second * near)
    assume(abs(1 - q) > 1e-3 and abs((1 + big_i) / (1 - q)) > 2)
    kinematics = Kinematics(*WOLFROM, tuple(map(column, (sun, near, first, second, far))))
    if q < 1:
        forward = (1 + a * b * big_i) * (1 - q) / ((1 + big_i) * (1 - b * c * q))
        backward = a * (1 + big_i) * (b * c - q) / (c * (a * b + big_i) * (1 - q))
    else:
        forward = c * (b + a * big_i) * (q - 1) / ((1 + big_i) * (q - b * c))
        backward = a * (1 + big_i) * (b * c * q - 1) / ((a + b * big_i) * (q - 1))
    found = flat(kinematics.ratio, *kinematics.efficiencies([1 - column(own) for own in (a, b, c)]))
    assert found == pytest.approx([(1 + big_i) / (1 - q), forward, backward], abs=1e-9)


@given(
    st.sampled_from([STEPPED, WOLFROM, two_rings(step=1)]),
    st.lists(st.integers(6, 40), min_size=5, max_size=5),
    st.integers(2, 5),
)
def test_satellites_fit_evenly_just_where_some_turn_suits_every_mesh(kind, teeth, count):
    topology = kind[0]
    of = {number: teeth[gear] for number, gear in topology.gear_of.items()}
    meshes = [(central.sign * of[central.number], of[central.mate]) for central in topology.centrals]
    # In whole numbers: ψ = 2π n / (N p_1) must give p_k ψ ≡ z_k 2π / N in every mesh.
    turn = count * meshes[0][1]
    fits = any(all((p * n - z * meshes[0][1]) % turn == 0 for z, p in meshes) for n in range(turn))
    assert (seats(topology, list(map(column, teeth)))[0] % count == 0) == fits


def wolfrom(second_ring=72, far=24, **keys):
    return running(WOLFROM, (21, 27, 75, second_ring, far), (2, 2), 48, face_width=20, **keys)


def test_each_mesh_is_rated_under_its_own_force():
    """The input's torque loads the sun, the output's the second ring, and their difference the fixed ring."""
    run = wolfrom(duty={"output_torque": 300})
    ratio, efficiency = (1 + 75 / 21) / (1 - 75 * 24 / (72 * 27)), run.efficiencies[0][0]
    forces = (
        np.array([300 / ratio / efficiency / 21, 300 * (1 - 1 / ratio) / 75, 300 / 72]) * 1000 / 3
    )  # r = z mm, with m = 2
    for rating, stresses, force in zip(run.ratings, run.stresses, forces, strict=True):
        assert stresses.sigma_h0 == pytest.approx(rating.stresses(column(force)).sigma_h0)
    at_its_limit = wolfrom(duty={"output_torque": float(run.root_limit[0])})
    assert min(flat(*at_its_limit.root_safeties.values())) == pytest.approx(1.4, rel=1e-4)
    assert min(at_its_limit.root_safeties.items(), key=lambda item: item[1])[0] == run.limiting_wheel(run.ratings, True)


@pytest.mark.parametrize(("second_ring", "far", "y_m", "loads_a_turn"), [(72, 24, 0.7, 1), (78, 30, 1.0, 2)])
def test_the_first_step_is_bent_both_ways_only_if_the_output_turns_with_the_input(second_ring, far, y_m, loads_a_turn):
    run = wolfrom(second_ring, far)
    at_the_sun, _, second_step = run.services
    assert (run.train.ratio[0] > 0, at_the_sun.alternating[1], second_step.alternating[0]) == (y_m < 1, y_m, 1.0)
    assert at_the_sun.cycles[1] == pytest.approx(loads_a_turn * second_step.cycles[0])


def test_a_batch_of_both_senses_is_rated_as_each_alone_unless_its_flanks_differ():
    both = wolfrom([72, 78], [24, 30]).rated_torque
    assert both == pytest.approx(flat(wolfrom(72, 24).rated_torque, wolfrom(78, 30).rated_torque))
    with pytest.raises(ValueError, match="different flanks"):
        wolfrom([72, 78], [24, 30], rack={"pressure_angle": [25, 20]}).train.loaded_flanks()


@pytest.mark.parametrize(
    ("kind", "teeth", "distance"),
    [(WOLFROM, (24, 18, 60, 59, 17), 21), (STEPPED, (15, 60, 93, 18), 37.5), (two_rings(step=1), (75, 27, 72, 24), 24)],
)
def test_in_every_mesh_of_every_satellite_a_tooth_faces_a_gap(kind, teeth, distance):
    train = running(kind, teeth, (1, 1), distance).train
    placed = placements(train)
    for central in train.topology.centrals:
        (wheel,) = (own for own in placed if own.number == central.number)
        z, p = (float(train.wheels[number].z[0]) for number in (central.number, central.mate))
        satellites = [own for own in placed if own.number == central.mate]
        assert len(satellites) == 3
        for satellite in satellites:
            # How far each wheel's tooth has rolled past the pitch point, in pitches and in one direction.
            bearing = np.angle(satellite.center)
            pitch_point = bearing if central.internal else bearing + np.pi
            rolled = z * (wheel.angle - bearing), -p * (satellite.angle - pitch_point)
            assert np.cos(rolled[0] - rolled[1]) == pytest.approx(-1)

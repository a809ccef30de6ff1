"""The load across the faces, and the satellite's balance between teeth and bearings, against a model of slices."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.gearbox.bearing_choice import mounted, offer
from catalog.geometry.arrays import column, take
from catalog.rating.face import spread
from tests.gearbox.slices import ACROSS, Teeth, face_loads, sliced_needles
from tests.support import CASE_II, TB1, pinned

pytestmark = pytest.mark.usefixtures("quiet")
TRAINS = {
    "twin-sun": (TB1, {}),
    "wide twin-sun": (TB1, {"face_width": 70, "duty": {"input_speed": 300}}),
    "small twin-sun": (TB1 | {"module": 1.5, "center_distance": 45}, {}),
    "slow twin-sun": ({"module": 4, "z1": 45, "z2": 21, "z4": 48}, {"satellites": 3, "duty": {"input_speed": 100}}),
    "helical ring": (CASE_II | {"center_distance": 147}, {"rack": {"helix_angle": 15}}),
}


@given(st.floats(0, 12), st.floats(0, 8))
def test_the_closed_form_is_the_sum_of_the_slices(slope, crowning):
    ours, loads = spread(column(slope), column(crowning)), face_loads(slope, crowning, 1)
    assert ours.peak[0] == pytest.approx(loads.max(), rel=0.008)  # the outermost slice lies half a slice from the end
    assert ours.offset[0] == pytest.approx(-(loads * ACROSS).mean(), abs=2e-4)
    assert np.cbrt(12 * ours.inertia[0]) == pytest.approx((loads > 0).mean(), abs=0.011)


def compared(mounting, force):
    """Return ours over the slices': K_Hβ of each mesh, and the equivalent load of the worst bearing.

    The slices take every sign of the errors of manufacture, and the worst counts. Running-in is left out of both.
    """
    satellite, sliced, meshes, ours = mounting.satellite, sliced_needles(mounting), [], []
    of_each_mesh = satellite.faces, satellite.face_widths, satellite.line_loads, satellite.forces.meshes
    for face, width, per_force, push, tilt in zip(*of_each_mesh, mounting.balance.gaps, strict=True):
        load = force * per_force
        deflection, error = load / face.c_gamma_beta / np.minimum(load / 100, 1) ** 0.25, face.gap(load)
        ours.append(spread((error + tilt.at(load)) / deflection, face.crowning / deflection).peak[0])
        sizes = (size[0] / 1000 for size in (deflection, face.crowning, error))
        meshes.append(Teeth((force * push)[0], width[0], *sizes))
    total, moment = (
        (force * satellite.forces.total + 1j * mounting.centrifugal)[0],
        (force * satellite.forces.moment)[0],
    )
    load, peaks, damages = mounting.edge_loads(force).dynamic[0], [], []
    for signs in product((1, -1), repeat=2):
        signed = [mesh._replace(error=sign * mesh.error) for mesh, sign in zip(meshes, signs, strict=True)]
        damages.append(sliced.worst(sliced.needle_loads(total, moment, meshes=signed))[0])
        peaks.append([mesh.loads(sliced.tilt).max() for mesh in signed])
    aligned = sliced.worst(sliced.needle_loads(sliced.count * load + 0j, 0j, pin_bends=False))[0]
    return np.array(ours) / np.max(peaks, axis=0), (aligned / max(damages)) ** 0.3


def trials(name, seed, counts):
    """Yield the number of bearings and `compared`, for random bearings, crownings and loads."""
    (teeth, keys), random = TRAINS[name], np.random.default_rng(seed)
    for count in counts:
        flanks = {"crowning": int(random.choice([0, 0, 4, 10, 25]) * teeth["module"] / 4)}
        satellite = pinned(teeth, **keys, flanks=flanks).batch.mounted.mounting.satellite
        offered, bore = offer((), count, kind=random.choice(["cage", "full"])), satellite.widest_bore(1.2)
        single = offered.bearings.single
        fitting = offered.fits(bore, satellite.length)[0] & (single.outside > bore / 2)
        if (fitting := np.flatnonzero(fitting & (count * single.width > satellite.length / 3))).size:
            mounting = mounted(satellite, take(offered.bearings, [random.choice(fitting)]), satellite.length)
            if (force := mounting.bearing_limit(10 ** random.uniform(2.5, 4.5)))[0] > 0:
                yield count, *compared(mounting, force)


# Ours over the slices', by the number of bearings, as docs/validation.md states it: K_Hβ, and the bearing's load
AGREEMENT = {1: ((0.95, 1.35), (1.0, 2.05)), 2: ((0.95, 1.35), (0.9, 1.15)), 3: ((0.95, 1.35), (0.9, 1.15))}


@pytest.mark.parametrize("name", TRAINS)
def test_the_balance_follows_the_slices(name):
    found = list(trials(name, seed=25, counts=(1, 2, 2, 2, 3, 2, 2)))
    assert len(found) >= 3
    for count, peaks, bearing_load in found:
        (least_face, most_face), (least_load, most_load) = AGREEMENT[count]
        assert least_face < peaks.min() and peaks.max() < most_face
        assert least_load < bearing_load < most_load


def test_crowning_that_helps_the_teeth_costs_the_bearing_and_the_optimum_weighs_both():
    keys = {"bearing": {"bore": 40, "outside": 50, "width": 40, "count": 2}, "duty": {"input_speed": 100}}
    fixed = [pinned(TB1, **keys, flanks={"crowning": amount}).record for amount in (0, 8, 16, 30, 80)]
    teeth, bearing = ([record[key] for record in fixed] for key in ("torque_flank_tilted", "torque_bearing"))
    assert teeth[0] < teeth[1] < teeth[2] > teeth[4]
    assert bearing == sorted(bearing, reverse=True) and bearing[-1] < 0.95 * bearing[0]
    optimal = pinned(TB1, **keys, flanks={"crowning": "optimal"}).record
    assert optimal["torque_gearbox"] >= max(record["torque_gearbox"] for record in fixed)
    assert optimal["crowning"] > 0
    keys["bearing"] = {"bore": 25, "outside": 32, "width": 20, "count": 2}
    weak = pinned(TB1, **keys, flanks={"crowning": "optimal"}).record
    assert (weak["limited_by"], weak["crowning"]) == ("bearing", 0)


@given(st.sampled_from([TB1, CASE_II, CASE_II | {"module": 0.4, "center_distance": 14.25}]))
def test_a_trace_of_crowning_rates_as_none(teeth):
    none, trace = (pinned(teeth, flanks={"crowning": amount}).record for amount in (0, 1e-4))
    assert trace["torque_gearbox"] == pytest.approx(none["torque_gearbox"], rel=1e-4)


def test_crowning_at_a_light_load_is_rated_at_that_load():
    """Method C would take 100 N/mm, which presses far more of the crown flat."""
    small = CASE_II | {"module": 0.4, "center_distance": 14.25}
    stage = pinned(small, face_width=8, flanks={"crowning": 12}, duty={"output_torque": 3})
    record, face = stage.record, stage.batch.mounted.running.ratings[0].response.face
    load = 1.1 * record["force_tangential"] / 8
    deflection = load * record["k_v_12"] / face.c_gamma_beta[0] / (load / 100) ** 0.25
    at_100 = face_loads(face.gap(column(100))[0], 12, 100 / face.c_gamma_beta[0]).max()
    at_its_load = face_loads(face.gap(load * record["k_v_12"])[0], 12, deflection).max()
    assert load < 20 and at_100 < record["k_hbeta_12"] <= at_its_load * 1.001


def test_a_wide_suns_twist_against_a_shaft_of_slices():
    """Three satellites twist the sun from its driven end; the load and the twist settle together."""
    stage = pinned(CASE_II, face_width=96, manufacturing={"quality": 1}, duty={"output_torque": 20_000})
    face, width, radius = stage.batch.mounted.running.faces[0], 96, 48
    loads, step = np.ones(len(ACROSS)), width / len(ACROSS)
    for _ in range(200):  # per N/mm of mean load, in µm
        torque = 3 * radius * np.cumsum(loads[::-1])[::-1] * step
        gap = 1000 * radius * np.cumsum(torque) * step / (79_230 * np.pi * radius**4 / 2)
        loads = (loads + 1 + face.c_gamma_beta[0] * (gap.mean() - gap)) / 2
    ours = 1 + face.deflection[0] * face.c_gamma_beta[0] / 2
    assert loads.max() < ours < 1.05 * loads.max()
    assert stage.record["torque_flank_tilted"] < 0.9 * stage.record["torque_flank"]

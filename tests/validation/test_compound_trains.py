"""The one rule for speeds, torques, efficiency and assembly, against published compound trains."""

import json

import numpy as np
import pytest

from catalog.geometry.arrays import column
from catalog.trains.kinematics import Kinematics
from catalog.trains.spacing import satellite_turn, seats
from catalog.trains.topology import CARRIER, SATELLITE
from tests.compound import SIMPLE, STEPPED, WOLFROM, running, two_rings
from tests.support import DATA, flat, printed, reference, solved, within

pytestmark = pytest.mark.usefixtures("quiet")
FLOWS, FLOWS_GIVE = reference("gearcalc_compound_flows")


def of_wolfrom(z):
    """The references list sun, step 1, ring 1, step 2 and ring 2."""
    return np.abs(np.array(z, float).T)[[0, 1, 2, 4, 3]]


def flow(kind, teeth, mesh_efficiencies):
    kinematics = Kinematics(*kind, tuple(map(column, teeth)))
    return kinematics, *(float(own[0]) for own in kinematics.efficiencies([1 - column(e) for e in mesh_efficiencies]))


def test_gearcalcs_wolfrom():
    case, expected = FLOWS["wolfrom_stepped"], FLOWS_GIVE["wolfrom_stepped"]
    kinematics, forward, backward = flow(WOLFROM, of_wolfrom(case["z"]), case["mesh_efficiency"])
    ratio, speeds = float(kinematics.ratio[0]), [FLOWS["n_in"] * speed for speed in kinematics.speeds]
    assert flat(ratio, speeds[CARRIER], speeds[SATELLITE]) == printed(
        [expected[k] for k in ("ratio", "n_carrier", "n_satellite")]
    )
    assert [forward] == within([expected["forward"]], abs=2e-7)
    assert [FLOWS["T_in"] * ratio * forward] == within([expected["T_out"]], abs=3e-5)
    assert [FLOWS["T_out_backward"] * backward / ratio] == printed(expected["T_in_backward"])


def test_gearcalcs_two_rings_on_a_plain_satellite_must_be_driven_to_lower_their_load():
    case, expected = FLOWS["two_rings_common"], FLOWS_GIVE["two_rings_common"]
    satellite, first, second = np.abs(case["z"])
    kinematics, forward, backward = flow(two_rings(step=0), (first, satellite, second), case["mesh_efficiency"])
    ratio = float(kinematics.ratio[0])
    assert flat(ratio, FLOWS["n_in"] * kinematics.speeds[SATELLITE]) == printed(
        [expected["ratio"], expected["n_satellite"]]
    )
    assert [forward] == within([expected["forward"]], abs=2e-7)
    assert [-FLOWS["T_out_backward"] * backward / ratio] == printed(expected["T_in_to_lower_the_load"])
    assert seats(kinematics.topology, kinematics.teeth)[0] % 3


def test_gearcalcs_two_rings_on_a_stepped_satellite_lock():
    case, expected = FLOWS["two_rings_stepped"], FLOWS_GIVE["two_rings_stepped"]
    near, first, far, second = np.abs(case["z"])
    kinematics, forward, backward = flow(
        two_rings(step=1), (first, near, second, far), [case["both_meshes_efficiency"], 1]
    )
    assert flat(np.abs(kinematics.ratio)) == printed(expected["ratio"])
    assert [forward] == within([expected["forward"]], abs=0.0003)  # its input has four digits
    assert (backward <= 0) == expected["self_locking"]


def test_gearcalcs_simple_train():
    case, expected = FLOWS["simple"], FLOWS_GIVE["simple"]
    kinematics, *efficiencies = flow(SIMPLE, np.abs(case["z"]), case["mesh_efficiency"])
    assert flat(kinematics.ratio) == printed(expected["ratio"])
    assert efficiencies == within([expected["forward"], expected["backward"]], abs=1e-7)


@pytest.mark.parametrize(
    ("name", "kind", "allowed"), [("compact_stepped", STEPPED, 0.0006), ("compact_wolfrom", WOLFROM, 0.0009)]
)
def test_compacts_tables_from_their_teeth(name, kind, allowed):
    """The tool takes H_V from the tips' circles alone, so the closed form is written out here."""
    inputs, expected = reference(name)
    teeth = of_wolfrom(inputs["z"]) if kind is WOLFROM else np.abs(np.array(inputs["z"], float).T)[[0, 1, 3, 2]]
    module = np.array(inputs["m"])
    train = running(kind, teeth, (module, module), module * (teeth[0] + teeth[1]) / 2, tips="full").train
    losses = []
    for mesh in train.meshes:
        first, second = ((own.tip_roll - own.r_b * mesh.tan_w)[0] / own.base_pitch[0] for own in mesh.wheels)
        h_v = np.pi * (1 / mesh.first.z + 1 / mesh.second.z) * (1 - first - second + first**2 + second**2)
        losses.append(inputs["mu"] * h_v)
    assert flat(train.ratio) == printed(expected["ratio"])
    assert flat(train.kinematics.efficiencies(losses)[0]) == within(expected["forward"], abs=allowed)
    assert not (seats(train.topology, train.gearing.teeth) % inputs["satellites"]).any()


def matsuki(**keys):
    inputs, _ = reference("matsuki2019_3k")
    return running(WOLFROM, of_wolfrom(inputs["z"]), inputs["m"], 21.2679, inputs["x"][1::2], **keys)


SECOND_ROUTE = json.loads((DATA / "matsuki2019_3k.json").read_text(encoding="utf-8"))["ours_not_published"]


def test_matsukis_two_modules_give_his_shifts_at_one_center_distance():
    train, (inputs, _) = matsuki().train, reference("matsuki2019_3k")
    assert flat(*(wheel.x for wheel in train.wheels.values())) == pytest.approx(inputs["x"], abs=0.002)
    assert flat(train.ratio) == pytest.approx([SECOND_ROUTE["ratio"]], abs=5e-5)
    places = seats(train.topology, train.gearing.teeth)[0]
    assert {f"N{count}": places % count == 0 for count in (2, 3, 4)} == SECOND_ROUTE["equal_spacing"]


def test_the_meshes_alone_lie_above_matsukis_measured_efficiencies():
    (_, measured), kinematics = reference("matsuki2019_3k"), matsuki().train.kinematics
    forward, backward = flat(*kinematics.efficiencies([column(0.1 * h_v) for h_v in SECOND_ROUTE["H_V"]]))
    assert [forward, backward] == pytest.approx(SECOND_ROUTE["mu_0_10"], abs=2e-4)
    assert forward > float(measured["measured_forward"][0]) and backward > float(measured["measured_backward"][0])


@pytest.mark.parametrize("span", [10, 20])
def test_the_loads_on_matsukis_satellite(span):
    """The carrier has no torque, and yet the rings' forces make a couple that loads both bearings heavily."""
    loads, run = SECOND_ROUTE["loads_loss_free"], matsuki(face_width=9, manufacturing={"sun_gap": 1})
    force, forces = loads["T_out"] / run.torque_per_force, run.satellite_forces
    assert flat(*(force * mesh.real for mesh in forces.meshes)) == pytest.approx(loads["Ft"], abs=0.1)
    assert flat(*(force * mesh.imag for mesh in forces.meshes)) == pytest.approx(loads["Fr"], abs=0.15)
    front, rear = flat(*(np.abs(force * unit) for unit in forces.on_supports(2, column(span))))
    assert [rear, front] == pytest.approx(loads[f"bearings_span_{span}"], abs=0.15)


def test_the_satellites_of_gearcalcs_wolfrom_go_in_at_three_different_turns():
    train = running(WOLFROM, of_wolfrom(FLOWS["wolfrom_stepped"]["z"]), (1, 1), 21).train
    turns = [np.degrees(satellite_turn(train, np.radians(angle))) % 360 for angle in (0, 120, 240)]
    assert turns == pytest.approx([0, 240, 120])


@pytest.fixture(scope="module")
def matsuki_as_typed():
    inputs, _ = reference("matsuki2019_3k")
    variant = {f"z{n}": abs(z) for n, z in enumerate(inputs["z"], 1)} | {"module": 0.8, "module2": 0.8467}
    variant |= {f"x{n}": inputs["x"][n - 1] for n in (1, 2, 3, 4)}
    return solved(family="wolfrom", satellites=3, duty={"friction": 0.1}, variants=[variant]).products[0]


def test_matsukis_gearbox_as_a_user_types_it(matsuki_as_typed):
    record, meshes = matsuki_as_typed.record, ("12", "23", "45")
    assert record["center_distance"] == pytest.approx(SECOND_ROUTE["a"][0], abs=1e-4)
    assert [record[f"alpha_w_{mesh}"] for mesh in meshes] == pytest.approx(SECOND_ROUTE["alpha_w"], abs=0.005)
    # The second route has the torques with their losses, over the input.
    rolling = [record[f"rolling_power_{mesh}"] * own for mesh, own in zip(meshes, (1, 0.9198, 0.9198), strict=True)]
    assert rolling == pytest.approx(SECOND_ROUTE["rolling_over_input_power_mu_0_10"], abs=0.012)
    assert [own.code for own in matsuki_as_typed.findings] == ["wrong-tooth"]
    assert record["wrong_tooth_offset"] == pytest.approx(0.068, abs=5e-4)


def test_our_efficiency_of_matsukis_gearbox_lies_above_the_measured_one_as_its_sheets_say(matsuki_as_typed):
    (_, measured), record = reference("matsuki2019_3k"), matsuki_as_typed.record
    assert float(measured["measured_forward"][0]) < record["efficiency"] < SECOND_ROUTE["mu_0_10"][0] + 0.005
    assert float(measured["measured_backward"][0]) < record["efficiency_back"] and record["back_driving"] == "turns"

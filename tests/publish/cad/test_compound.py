"""Trains with stepped satellites or two rings, in their frames, read back with OpenCascade."""

import math

import numpy as np
import pytest
import shapely

from catalog import Style
from catalog.geometry.outline import outline
from catalog.publish.cad.stage import product_step
from catalog.publish.edition import Edition
from catalog.rating.materials import DENSITY
from tests.publish.cad.opencascade import clashes, read, weighed
from tests.publish.cad.topology import faults
from tests.publish.cad.trains import compound

GEARBOXES = {
    "twin-ring": {"frame": {"input": "motor", "output": "flange"}},
    "wolfrom": {"teeth": "helical", "variant": {"face_width2": 12}},
    "stepped ring": {"scale": 0.2},
    "stepped twin-sun": {"teeth": "helical", "satellites": 2},
    "stepped twin-ring": {"scale": 8, "satellites": 4, "duty": {"input_speed": 50}},
    "stepped wolfrom": {"teeth": "asymmetric left-hand", "variant": {"face_width2": 35}},
}


def written(kind, **keys):
    result = compound(kind, **keys)
    data = product_step(Edition([], Style(), frozenset()), result, result.products[0])
    assert not faults(data)
    return result.designs[0], read(data)


def polygon(points):
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


@pytest.mark.parametrize("kind", GEARBOXES)
def test_a_gearbox_is_valid_solids_that_do_not_clash_and_weigh_what_its_keys_say(kind):
    variant, model = written(kind, **GEARBOXES[kind])
    record, topology = variant.record, variant.topology
    assert all(product.is_valid_solid for product in model.products.values())
    assert not clashes(model.instances, shares=(0.2,))
    assert weighed(model) == pytest.approx(record["mass_total"], rel=0.01)
    volumes = {name.removeprefix(f"{variant.name} "): product.volume for name, product in model.products.items()}
    assert [name for name in volumes if "Satellite" in name] == ["Satellite 2"]
    assert DENSITY * volumes["Carrier"] == pytest.approx(variant.carrier.record["mass_carrier"], rel=1e-6)

    steel = sum(polygon(outline(variant.train.as_drawn(n), 1e-4)).area * record[f"width{n}"] for n in topology.steps)
    groove = record["groove_diameter"] ** 2 * record["plane_gap"] if topology.stepped else 0
    turned = groove - record["finished_bore2"] ** 2 * record["satellite_width"]
    assert volumes["Satellite 2"] == pytest.approx(steel + math.pi / 4 * turned, rel=0.001)
    for n in topology.rings:
        faces = model.products[f"{variant.name} Ring {n}"].surfaces("Cylinder")
        seat = variant.layout.frame.seat_of(topology.member_of[n])
        assert 2 * max(face.Cylinder().Radius() for face in faces) == pytest.approx(seat)


def test_each_clocked_satellite_is_a_part_whose_steps_stand_as_its_sheet_says():
    variant, model = written("clocked", teeth="helical")
    record = variant.record
    satellites = [one for one in model.instances if "Satellite" in one.name]
    assert [one.name for one in satellites] == [f"{variant.name} Satellite 2, for place S{k}:1" for k in (1, 2, 3)]
    angles = np.radians([record[f"satellite_{key}"] for key in ("angles", "turns", "clocking")]).T
    for satellite, (theta, psi, delta) in zip(satellites, angles, strict=True):
        (rear, front), center = satellite.heights, record["center_distance"] * np.exp(1j * theta)
        for n, z, mark in ((2, front - record["width2"] / 2, 0), (3, rear + record["width3"] / 2, delta)):
            true = polygon(center + outline(variant.train.as_drawn(n), 1e-4) * np.exp(1j * (theta + psi + mark)))
            cut = shapely.Polygon(satellite.section(z).exterior)
            assert cut.symmetric_difference(true).area < 0.002 * true.length


def test_steps_without_a_groove_are_two_parts_that_abut():
    variant, model = written("stepped twin-sun", teeth="helical", manufacturing={"sun_gap": 0})
    wheels = [one for one in model.instances if "Satellite" in one.name or "Sun" in one.name]
    front, rear = (next(one for one in wheels if f"Satellite {n}" in one.name) for n in variant.topology.steps)
    assert front.heights[0] == pytest.approx(rear.heights[1], abs=1e-3)
    assert not clashes(wheels, shares=(0.2,))

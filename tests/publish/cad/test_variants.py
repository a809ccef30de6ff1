"""The STEP files of a build, read back with OpenCascade."""

import math
import re
from itertools import pairwise

import numpy as np
import pytest
import shapely

import catalog
from catalog.geometry.outline import outline
from catalog.rating.materials import DENSITY
from tests.publish.cad.opencascade import clashes, read
from tests.publish.cad.topology import faults
from tests.support import RING, bundled, bundled_variant, solved

NAMES = {"R3-3.15": "R3", "R3-10": "R3", "Tb2": "Table-1"}  # the ends of a series, and a stepped tip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solids")
    catalog.build([bundled()["R3"], bundled()["Table-1"]], folder, formats="step")
    return folder


def second_moment(section):
    """Return ∫ r² dA of a polygon about the origin."""
    total = 0.0
    for part in shapely.get_parts(section):
        part = shapely.geometry.polygon.orient(part)
        for ring in (part.exterior, *part.interiors):
            points = shapely.get_coordinates(ring) @ [1, 1j]
            a, b = points[:-1], points[1:]
            total += ((a.conj() * b).imag * (abs(a) ** 2 + (a.conj() * b).real + abs(b) ** 2)).sum() / 12
    return total


@pytest.mark.parametrize("name", NAMES)
def test_a_variant_is_valid_solids_that_do_not_intersect_and_weigh_what_its_keys_say(folder, name):
    data, variant = (folder / NAMES[name] / f"{name}.step").read_bytes(), bundled_variant(name)
    model, record, carrier = read(data), variant.record, variant.carrier and variant.carrier.record
    assert len(data) < 10e6
    assert not faults(data)
    assert all(product.is_valid_solid for product in model.products.values())
    assert not clashes(model.instances, shares=(0.4,))
    volumes = {key.removeprefix(f"{name} "): product.volume for key, product in model.products.items()}
    assert ("Sun 1, neck of its shaft" in volumes) == (name == "R3-10")
    assert ("Satellite 3" in volumes) == (name == "Tb2")
    assert DENSITY * volumes["Carrier"] == pytest.approx(carrier["mass_carrier"], rel=1e-6)
    assert DENSITY * volumes["Pin"] == pytest.approx(carrier["mass_pin"], rel=1e-6)
    teeth = outline(variant.train.as_drawn(1), 1e-4)
    area = shapely.Polygon(np.column_stack([teeth.real, teeth.imag])).area
    area -= math.pi * (record["finished_bore1"] or 0) ** 2 / 4
    assert volumes["Sun 1"] == pytest.approx(area * record["face_width"], rel=0.001)

    of_the_stage = re.compile(rf"{name} (Sun \d|Satellite \d|Ring \d|Pin|Thrust washer|Carrier):")
    counted = [one for one in model.instances if of_the_stage.match(one.name)]
    seat = variant.layout.frame.ring_seat or record["size"]  # a ring is made to its seat
    rim = math.pi / 4 * (seat**2 - record["size"] ** 2) * record["face_width"]
    assert DENSITY * (sum(one.product.volume for one in counted) - rim) == pytest.approx(
        record["mass_assembly"], rel=0.01
    )
    sun, satellite, last, arm = (float(speed[0]) for speed in variant.train.speeds)
    speeds, inertia = {"Sun 1": sun, "Sat": satellite, "Sun 4": last, "Ring": last}, 0.0
    for one in counted:
        spin = next((speed for word, speed in speeds.items() if word in one.name), arm)
        low, high = one.product.heights
        cuts = [low, *([low + carrier["cheek"], high - carrier["cheek"]] if "Carrier" in one.name else []), high]
        for start, end in pairwise(cuts):
            section = one.product.section((start + end) / 2)
            orbiting = section.area * (math.hypot(*one.matrix[:2, 3]) * arm) ** 2
            inertia += DENSITY * (end - start) * (second_moment(section) * spin**2 + orbiting) / 100
    assert inertia == pytest.approx(record["inertia_assembly"], rel=0.01)


@pytest.mark.parametrize(
    "keys",
    [
        RING | {"ratios": [3.5], "modules": [4], "face_width": 200},
        RING | {"ratios": [5], "modules": [4], "bearing": {"kind": "roller"}},
        RING | {"ratios": [5], "center_distance": 12, "modules": [0.4]},
    ],
    ids=["webs", "rollers", "bushes"],
)
def test_webs_and_other_bearings_are_valid_solids_that_do_not_intersect(keys, tmp_path):
    result = solved(keys)
    catalog.build(result, tmp_path, formats="step")
    variant, model = result.designs[0], read((tmp_path / "S" / f"{result.designs[0].name}.step").read_bytes())
    assert variant.carrier.record["post_span"] or variant.record["bearing_kind"] != "cage"
    assert all(product.is_valid_solid for product in model.products.values())
    assert not clashes(model.instances, shares=(0.4,))
    carrier = model.products[f"{variant.name} Carrier"]
    assert DENSITY * carrier.volume == pytest.approx(variant.carrier.record["mass_carrier"], rel=1e-6)

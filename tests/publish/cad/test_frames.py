"""Whole gearboxes in their frames, read back with OpenCascade."""

import numpy as np
import pytest

import catalog
from tests.publish.cad.opencascade import clashes, read, weighed
from tests.publish.cad.topology import faults
from tests.support import RING, TB1, solved

SMALL = RING | {"center_distance": 30, "modules": [1.5], "ratios": [4]}
TWIN_SUN = {"satellites": 2, "center_distance": 135, "variants": [TB1]}
GEARBOXES = {
    "unit": SMALL | {"ratios": [35], "stages": 2, "modules": [1], "frame": {"input": "motor", "output": "flange"}},
    "fixed carrier": SMALL | {"fixed": "carrier", "ratios": [-3], "frame": {"main_bearings": "tapered"}},
    "step-up": SMALL | {"input": "carrier", "ratios": [0.25], "frame": {"input": "motor", "output": "spline"}},
    "twin-sun": TWIN_SUN,
    "pulley": TWIN_SUN | {"frame": {"input": "pulley", "output": "flange"}},
}


@pytest.mark.parametrize("name", GEARBOXES)
def test_no_two_parts_clash_and_the_outside_is_one_solid_of_the_published_sizes(name, tmp_path):
    result = solved(GEARBOXES[name])
    catalog.build(result, tmp_path, formats="step")
    record = result.products[0].record
    whole, light = ((tmp_path / "S" / f"{record['name']}{ending}.step").read_bytes() for ending in ("", "-outside"))
    assert not faults(whole) and not faults(light) and len(light) < 200_000
    model, (outside,) = read(whole), read(light).instances
    assert all(own.is_valid_solid for own in (*model.products.values(), outside.product))
    assert not clashes(model.instances, shares=(0.4,))

    assert weighed(model) == pytest.approx(record["mass_total"], rel=0.01)
    ends = np.array([one.heights for one in model.instances])
    assert outside.heights == pytest.approx((ends.min(), ends.max()), abs=1e-3)
    assert np.ptp(ends) == pytest.approx(record["overall_length"], abs=1e-3)
    diameters = [round(2 * face.Cylinder().Radius(), 6) for face in outside.product.surfaces("Cylinder")]
    assert max(diameters) == record["housing_diameter"] and {record["pilot_diameter"]} < set(diameters)
    assert diameters.count(record["bolt_hole"]) >= 2 * record["bolt_count"]

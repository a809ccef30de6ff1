"""GEARpie's reports C14 and H501: Schlenk's coefficient of friction; and the oils of its library."""

import math

import pytest

from catalog.rating.friction import mesh_friction
from catalog.rating.oil import Oil
from tests.support import flat, pair, rack, reference, within

GIVEN, EXPECTED = reference("gearpie_schlenk_friction")


@pytest.mark.parametrize(("index", "name"), [(0, "C14"), (1, "H501")])
def test_coefficient_of_friction(index, name):
    gears = GIVEN[name]
    mesh = pair(rack(beta=gears["beta"]), gears["z"], gears["m"], gears["x"])
    line_load = 1000 * gears["T1"] / mesh.first.r / gears["b"]
    friction = mesh_friction(mesh, 0, gears["n1"], gears["eta"], sum(gears["Ra"]) / 2, GIVEN["X_L"])
    assert flat(friction.at(line_load, least=0)) == within([EXPECTED["mu"][index]], rel=0.006)
    # H501 carries 128 N/mm. GEARpie takes that as it is, and we hold it at 150.
    assert 0.999 < friction.at(line_load).item() / float(EXPECTED["mu"][index]) < 1.03


@pytest.mark.parametrize("name", [name for name in EXPECTED["loglog_m_n"] if name != "form"])
def test_typical_oils(name):
    m, n = EXPECTED["loglog_m_n"][name]
    at_40, at_90 = (10**10 ** (m - n * math.log10(celsius + 273.15)) - 0.7 for celsius in (40, 90))
    kind = name[:-3]
    oil = Oil(kind.lower(), at_40)
    assert oil.kinematic_viscosity(90) == pytest.approx(at_90, rel=0.1)
    assert oil.density(15) == pytest.approx(EXPECTED["rho15"][kind], rel=0.015)
    assert 1.18 < oil.x_l / EXPECTED["X_L"][kind] < 1.24

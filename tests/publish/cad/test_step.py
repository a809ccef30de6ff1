"""STEP files, read back with OpenCascade."""

import math
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np
import pytest
import shapely

from catalog.geometry.arrays import column
from catalog.geometry.outline import outline
from catalog.geometry.rack import largest_root_radius
from catalog.publish.cad.solids import (
    Assembly,
    Carrier,
    Cheek,
    Drum,
    Part,
    Placed,
    Posts,
    Toothed,
    cylinder,
    helix_twist,
)
from catalog.publish.cad.step import step_file
from tests.publish.cad.opencascade import clashes, read, surface_points
from tests.publish.cad.topology import faults
from tests.publish.cad.trains import assembled, small_train
from tests.support import rack, wheel

MOMENT = datetime(2026, 3, 4, 5, 6, 7)
FULL_ROUND = largest_root_radius((math.radians(20),), 1.25)
WHEELS = {
    "spur": wheel(rack(), 17, 3, 0.2),
    "right hand": wheel(rack(beta=20), 13, 2, 0.3),
    "left hand, more than a turn": wheel(rack(beta=-45), 6, 1.5, 0),
    "asymmetric": wheel(rack((20, 30), radius=0.25), 15, 4, 0.1),
    "undercut": wheel(rack(), 8, 5, -0.1),
    "at the undercut limit": wheel(rack(), 17, 0.2, 0.0057),
    "no root land": wheel(rack(beta=12, radius=FULL_ROUND), 14, 2, 0.2),
    "no fillet": wheel(rack(dedendum=1.0, radius=0), 24, 2, 1.0).with_tip(column(27.0)),
    "ring": wheel(rack(), -40, 25, -0.3),
    "asymmetric right-hand ring": wheel(rack((28, 18), 25, radius=0.25), -33, 2, -0.4),
    "ring with tips inside its base circle": wheel(rack(beta=-8), -26, 2, 0),
}
WIDTH = 45


def written(*placed, name="assembly"):
    return step_file(Assembly(name, placed), [], MOMENT)


def alone(body):
    data = written(Placed(Part("part", body)))
    assert not faults(data)
    product = read(data).products["part"]
    assert product.is_valid_solid
    assert product.tolerance < 2e-5
    return product


@cache
def toothed(name):
    gear = WHEELS[name]
    root, twist = abs(float(gear.r_f[0])), helix_twist(gear, int(np.sign(gear.rack.helix_angle)))
    size = {"outside": 2.2 * root} if gear.internal else {"bore": 0 if name == "undercut" else root}
    body = Toothed(wheel=gear, width=WIDTH, twist=twist, **size)
    return body, alone(body)


def polygon(points):
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def disc(diameter):
    return math.pi * diameter**2 / 4


def farthest(points, line):
    """Return the greatest distance of complex points from a closed polygon's edge."""
    corners = shapely.get_coordinates(line)
    chords = shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
    return chords.query_nearest(shapely.points(points.real, points.imag), return_distance=True)[1].max()


def test_the_awkward_wheels_are_what_their_names_say():
    inside = WHEELS["ring with tips inside its base circle"]
    assert abs(inside.r_a[0]) < abs(inside.r_b[0, 0]) - 0.1
    assert abs(toothed("left hand, more than a turn")[0].twist) * WIDTH > 2 * math.pi
    assert len(toothed("no root land")[1].surfaces("Cylinder")) == 14 + 2
    assert len(toothed("no fillet")[1].surfaces("BSplineSurface")) == 2 * 24


@pytest.mark.parametrize("name", WHEELS)
def test_a_wheel_is_a_valid_solid_with_the_volume_of_its_outline(name):
    body, product = toothed(name)
    inside = polygon(outline(body.wheel, 1e-4)).area
    area = disc(body.outside) - inside if body.wheel.internal else inside - disc(body.bore)
    assert product.volume == pytest.approx(area * WIDTH, rel=0.001)
    assert product.heights == pytest.approx((-WIDTH, 0), abs=1e-4)


@pytest.mark.parametrize("name", WHEELS)
def test_flanks_follow_the_generated_curve_across_the_face(name):
    body, product = toothed(name)
    gear, true = body.wheel, outline(body.wheel, 2e-5)
    x, y, z = np.concatenate([surface_points(face) for face in product.surfaces("BSplineSurface")[:12]]).T
    lead = math.pi * gear.z[0] * gear.module[0] * gear.sign  # times 1 / sin β
    unwound = (x + 1j * y) * np.exp(-2j * math.pi * z * math.sin(gear.rack.helix_angle) / lead)
    assert farthest(unwound, polygon(true).exterior) < 0.002 * gear.module[0]
    # The other way round, so that nothing of the outline is missing from the solid.
    section = product.section(-WIDTH / 2)
    teeth = section.interiors[0] if gear.internal else section.exterior
    wound = true[::7] * np.exp(-1j * math.pi * WIDTH * math.sin(gear.rack.helix_angle) / lead)
    assert farthest(wound, teeth) < 0.002 * gear.module[0]


def test_flanks_are_few_small_splines_and_tips_and_roots_are_cylinders():
    product = toothed("spur")[1]
    flanks = product.surfaces("BSplineSurface")
    assert len(flanks) == 4 * 17
    assert max(face.NbUPoles() * face.NbVPoles() for face in flanks) <= 20
    radii = sorted(face.Cylinder().Radius() for face in product.surfaces("Cylinder"))
    assert radii == pytest.approx([22.35 / 2] * 2 + [22.35] * 17 + [29.1] * 17)


@pytest.mark.parametrize(
    ("name", "hand"), [("right hand", 1), ("asymmetric right-hand ring", 1), ("left hand, more than a turn", -1)]
)
def test_a_right_hand_helix_has_positive_torsion(name, hand):
    """As a right-hand screw has, from whichever end it is seen."""
    flank = toothed(name)[1].surfaces("BSplineSurface")[1]
    steps = np.diff(surface_points(flank, across=1, along=(0.2, 0.3, 0.4, 0.5)), axis=0)
    assert np.sign(np.linalg.det(steps)) == hand


def test_flank_0_is_counterclockwise_seen_from_the_front():
    """The solid lies at z ≤ 0, so its front is seen from +Z. There the 20° flank of the tooth on +X has y > 0."""
    section = toothed("asymmetric")[1].section(-1)

    def pressure_angle(side):
        angles = []
        for radius in (29.9, 30.1):
            arc = radius * np.exp(1j * side * np.linspace(0, math.pi / 15, 200))
            steel = section.intersection(shapely.LineString(np.column_stack([arc.real, arc.imag])))
            angles.append(steel.length / radius)
        return math.degrees(math.atan(30 * (angles[0] - angles[1]) / 0.2))

    assert [pressure_angle(1), pressure_angle(-1)] == pytest.approx([20, 30], abs=0.3)


@pytest.mark.parametrize("bore", [0, 12])
def test_cylinders(bore):
    assert alone(cylinder(20, 35, bore)).volume == pytest.approx((disc(20) - disc(bore)) * 35)


@pytest.mark.parametrize("bores", [(30, 40), (0, 40), (30, 0)])
@pytest.mark.parametrize(
    ("joint", "area"), [(Drum(180), disc(200) - disc(180)), (Posts((70j, -70j, 50 + 50j), 25), 3 * disc(25))]
)
def test_a_carrier_is_one_solid(bores, joint, area):
    front, rear = Cheek(10, bores[0]), Cheek(14, bores[1])
    product = alone(
        Carrier(diameter=200, front=front, room=50, rear=rear, pin_centers=(60, -60), pin_bore=16, joint=joint)
    )
    cheeks = [disc(200) - disc(bore) - 2 * disc(16) for bore in bores]
    assert product.volume == pytest.approx(10 * cheeks[0] + 50 * area + 14 * cheeks[1])
    areas = [product.section(z).area for z in (-9.9, -10.1, -59.9, -60.1)]
    assert areas == pytest.approx([cheeks[0], area, area, cheeks[1]], rel=1e-4)


@pytest.mark.parametrize(
    "name", ["Koło słoneczne Ż", "O'Neil's \"A\\B\" \\X2\\ \\", "a');#1=('x' , /* b'", "gear 🙂 ⚙"]
)
def test_names_come_back_as_typed(name):
    data = step_file(Assembly(name, (Placed(Part(f"1 {name}", cylinder(1, 1))),)), [name, name * 40], MOMENT)
    model = read(data)
    assert (model.name, *model.products) == (name, f"1 {name}")


def test_parts_are_written_once_and_placed_often():
    pin, twin = Part("pin", cylinder(5, 9)), Part("twin", cylinder(5, 9))
    data = written(Placed(pin), Placed(twin, 20), Placed(pin, 3 + 40j, math.pi / 2, 7), Placed(pin))
    model = read(data)
    assert data.count(b"MANIFOLD_SOLID_BREP") == len(model.products) == 2
    assert [one.name for one in model.instances] == ["pin:1", "twin:1", "pin:2", "pin:3"]
    assert model.instances[2].matrix == pytest.approx(np.array([[0, -1, 0, 3], [1, 0, 0, 40], [0, 0, 1, -7]]))
    assert clashes(model.instances) == {("pin:1", "pin:3")}


@pytest.mark.parametrize("family", ["ring", "twin-sun"])
@pytest.mark.parametrize(
    "profile",
    [{}, {"helix_angle": 20}, {"pressure_angle": [20, 28]}, {"pressure_angle": [28, 20], "helix_angle": -15}],
    ids=["spur", "helical", "asymmetric", "asymmetric left-hand"],
)
def test_no_two_parts_of_a_train_intersect(family, profile):
    model = read(written(*assembled(small_train(family, **profile), offset=17, angle=0.4).placed))
    assert {"Sun 1", "Satellite 2", "Pin", "Bearing", "Thrust washer", "Carrier"} < set(model.products)
    assert all(product.is_valid_solid for product in model.products.values())
    assert not clashes(model.instances)


@pytest.mark.parametrize("fault", ["out of phase", "wrong hand", "helix not carried on"])
def test_a_wheel_that_is_wrong_is_found_to_intersect(fault):
    placed = assembled(small_train("twin-sun", helix_angle=20)).placed
    sun, satellite = (next(one for one in placed if one.part.name == name) for name in ("Sun 4", "Satellite 2"))
    body = sun.part.body
    wrong = {
        "out of phase": replace(sun, angle=sun.angle + 0.05 * 2 * math.pi / body.wheel.z[0]),
        "wrong hand": replace(sun, part=Part("Sun 4", replace(body, twist=-body.twist))),
        "helix not carried on": replace(sun, angle=sun.angle + body.twist * (sun.offset - satellite.offset)),
    }[fault]
    assert clashes(read(written(wrong, satellite)).instances) == {("Sun 4:1", "Satellite 2:1")}

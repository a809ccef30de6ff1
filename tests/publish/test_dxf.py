import math

import ezdxf
import numpy as np
import pytest
import shapely

import catalog
from tests.publish.cad.trains import COMPOUND, compound
from tests.publish.reading import dxf_contours
from tests.support import bundled_variant


@pytest.mark.parametrize(
    ("folder", "name", "n"), [("P2", "P2-20", 1), ("Table-1", "Tb2", 3), ("R3", "R3-5", 3), ("A3", "A3-5", 2)]
)
def test_a_wheel_is_one_closed_contour_with_a_tooth_on_x_at_mid_tolerance(built, folder, name, n):
    (points,) = dxf_contours(built / folder / f"{name}-z{n}.dxf")
    record, radii = bundled_variant(name).record, np.hypot(*points.T)
    contour, internal = shapely.LinearRing(points), f"rim_diameter{n}" in record
    assert contour.is_simple
    assert 2 * (radii.min() if internal else radii.max()) == pytest.approx(record[f"d_a{n}"], abs=1e-5)
    r = record[f"d{n}"] / 2
    crossings = shapely.get_coordinates(contour.intersection(shapely.Point(0, 0).buffer(r, quad_segs=2000).exterior))
    assert len(crossings) == 2 * record[f"z{n}"]
    half = (record[f"s{n}"] + (record[f"allowance{n}_max"] + record[f"allowance{n}_min"]) / 2) / 2
    nearest = sorted(sorted((math.atan2(y, x) * r for x, y in crossings), key=abs)[:2])
    assert nearest == pytest.approx([-half, half], abs=0.002 * record["module"])
    assert shapely.Polygon(points).contains(shapely.Point(r, 0)) != internal


@pytest.mark.parametrize(("folder", "name"), [("P3", "P3-20"), ("A3", "A3-5")])
def test_the_assembly_is_phased_to_mesh(built, folder, name):
    sun, last, *satellites = map(shapely.LinearRing, dxf_contours(built / folder / f"{name}-assembly.dxf"))
    assert len(satellites) == 3
    assert all(0.03 < satellite.distance(wheel) < 0.2 for satellite in satellites for wheel in (sun, last))


def drawn(kind, folder, **keys):
    """Return a compound variant, and the model space of each of its files by the name's ending."""
    result = compound(kind, **keys)
    catalog.build(result, folder, formats="dxf")
    paths = (folder / "S").glob("S-*.dxf")
    return result.designs[0], {path.stem.rpartition("-")[2]: ezdxf.readfile(path).modelspace() for path in paths}


def on(space, layer):
    return space.query(f'*[layer=="{layer}"]')


def notes(space):
    return " ".join(text.dxf.text for text in on(space, "NOTES"))


def marks(space, layer):
    return np.array([complex(*circle.dxf.center.vec2) for circle in on(space, layer)])


@pytest.mark.parametrize("kind", COMPOUND)
def test_a_compound_train_has_a_file_for_each_toothing_and_a_layer_for_each_plane(kind, tmp_path):
    variant, files = drawn(kind, tmp_path)
    record, topology = variant.record, variant.topology
    assert set(files) == {"assembly", *(f"z{n}" for n in topology.gears)}
    for n in topology.gears:
        space, module = files[f"z{n}"], record["module2" if topology.step_of[n] else "module"]
        radii = np.hypot(*np.array(on(space, "OUTLINE")[0].get_points("xy")).T)
        assert 2 * (radii.min() if n in topology.rings else radii.max()) == pytest.approx(record[f"d_a{n}"], abs=1e-5)
        assert f"z = {record[f'z{n}']}, m = {module:g} mm" in notes(space)
        assert n not in topology.rings or f"cutter with {record[f'cutter_teeth{n}']} teeth" in notes(space)
        assert np.angle(marks(space, "MARKS")).tolist() == [0] * topology.stepped
    for plane, layer in enumerate(("OUTLINE", "OUTLINE_REAR")):
        contours = [shapely.LinearRing(line.get_points("xy")) for line in on(files["assembly"], layer)]
        count = sum(central.plane == plane for central in topology.centrals)
        assert len(contours) == count + 3
        assert all(0.005 < one.distance(wheel) < 0.2 for one in contours[count:] for wheel in contours[:count])


def test_the_marks_of_clocked_satellites_lie_on_teeth_at_the_stated_angles(tmp_path):
    variant, files = drawn("clocked", tmp_path, teeth="helical")
    record, assembly = variant.record, files["assembly"]
    theta, psi, delta = np.radians([record[f"satellite_{key}"] for key in ("angles", "turns", "clocking")])
    for ending, angles in (("", theta + psi), ("_REAR", theta + psi + delta)):
        points = marks(assembly, f"MARKS{ending}")
        arms = points[1:] - record["center_distance"] * np.exp(1j * theta)
        assert arms / np.abs(arms) == pytest.approx(np.exp(1j * angles), abs=1e-6)
        contours = [shapely.Polygon(line.get_points("xy")) for line in on(assembly, f"OUTLINE{ending}")]
        inside = shapely.contains_xy(contours, points.real, points.imag)
        assert inside.tolist() == [not ending, True, True, True]  # a ring's steel is outside its contour
    for space in (assembly, files["z3"]):
        assert "by 0.0000°, 1.0000°, 2.0000°, counterclockwise" in notes(space) and "middle of each" in notes(space)
    assert "in line, within ±" in notes(drawn("stepped ring", tmp_path / "identical")[1]["z3"])

"""The independent proof: the outlines, with all satellites in place, rolled through a mesh cycle."""

import cmath
import math

import numpy as np
import pytest
import shapely

from catalog.geometry.outline import outline
from catalog.resources import bundled_series
from catalog.trains.assembly import Placement, placements
from tests.publish.cad.trains import COMPOUND, RACKS, compound
from tests.support import CASE_II, RING, TB1, bundled_designs, bundled_variant, found, pinned, solved

pytestmark = pytest.mark.usefixtures("quiet")
TB2 = {"module": 3.5, "z1": 57, "z2": 19, "z4": 60}


class Rig:
    """A train with its carrier held. Only the outlines and their starting angles come from the product.

    A stepped satellite is put in as its sheets say: its first mark at θ + ψ, and its second δ further on.
    """

    def __init__(self, variant, tolerance=1e-4):
        self.record, train = variant.record, variant.train
        self.topology, self.places = train.topology, placements(train)
        self.outlines = {n: outline(train.as_drawn(n), tolerance) for n in train.wheels}
        self.modules = [variant.module_of(central.number) for central in self.topology.centrals]
        if self.topology.stepped:
            self.put_in(self.record["satellite_turns"], self.record["satellite_clocking"])

    def put_in(self, turns, clockings):
        """Place the stepped satellites, each as one body, by their angles ψ and δ in degrees."""
        self.places = [place for place in self.places if not place.center]
        for theta, psi, delta in np.radians([self.record["satellite_angles"], turns, clockings]).T:
            center = cmath.rect(self.record["center_distance"], theta)
            for step, number in enumerate(self.topology.steps):
                self.places.append(Placement(number, center, theta + psi + step * delta, mesh=0))

    def meshes(self, index):
        central = self.topology.centrals[index]
        wheel = next(place for place in self.places if place.number == central.number)
        pairs = [(wheel, place) for place in self.places if place.number == central.mate]
        assert len(pairs) == len(self.record["satellite_angles"])
        return pairs

    def teeth(self, wheel, satellite, pitches, nudge=0.0):
        """Return the steel of both wheels around their mesh after the train has turned by some pitches."""
        ring = wheel.number in self.topology.rings
        shapes = []
        for place, sense, extra in ((wheel, -1 if ring else 1, 0), (satellite, -1, nudge)):
            angle = place.angle + sense * 2 * math.pi * pitches / self.record[f"z{place.number}"] + extra
            facing = satellite.center * (-1 if place is satellite and not ring else 1)
            points = self.outlines[place.number] * np.exp(1j * angle)
            bearing = np.angle(points / facing)
            points = np.roll(points, -int(np.argmax(np.abs(bearing))))
            near = np.flatnonzero(
                np.abs(np.angle(points / facing)) < min(2.0, 4 * math.sqrt(4 / self.record[f"z{place.number}"]) + ring)
            )
            arc = points[near[0] : near[-1] + 1]
            back = arc[::-40] * 1.5 if ring and place is wheel else np.zeros(1)
            closed = place.center + np.concatenate([arc, back, arc[:1] * (1.5 if len(back) > 1 else 1)])
            shapes.append(shapely.Polygon(np.column_stack([closed.real, closed.imag])))
        return shapes

    def penetration(self, index, steps=8):
        deepest = 0.0
        for wheel, satellite in self.meshes(index):
            for step in range(steps):
                first, second = self.teeth(wheel, satellite, step / steps)
                if not first.intersects(second):
                    continue
                corners = shapely.points(shapely.get_coordinates(first.intersection(second)))
                deepest = max(
                    deepest, *(shapely.distance(shape.exterior, corners).max(initial=0) for shape in (first, second))
                )
        return deepest

    def backlash(self, index, name):
        """Rock a satellite until it touches on either side; return the arc on its working circle."""
        wheel, satellite = self.meshes(index)[-1]
        radius, swing = self.record[f"d_w_{name}_{satellite.number}"] / 2, 0.0
        for side in (1, -1):
            low, high = 0.0, 0.4 * self.modules[index] / radius
            for _ in range(13):
                middle = (low + high) / 2
                low, high = (
                    (low, middle)
                    if shapely.intersects(*self.teeth(wheel, satellite, 0.3, side * middle))
                    else (middle, high)
                )
            swing += low
        return swing * radius


def assert_runs(variant, rolling=True):
    rig, record = Rig(variant), variant.record
    for index, name in enumerate(variant.topology.mesh_names):
        assert not rolling or rig.penetration(index) == 0
        on_sheet = (record[f"backlash_{name}_min"] + record[f"backlash_{name}_max"]) / 2
        assert rig.backlash(index, name) == pytest.approx(on_sheet, abs=0.001 * rig.modules[index])


def shape_of(variant):
    """Return what a variant shares with its scaled copies."""
    record, wheels = variant.record, variant.train.wheels
    lengths = (record["center_distance"], *(record[f"d_a{n}"] for n in wheels), *map(variant.module_of, wheels))
    sizes = (round(length / record["module"], 6) for length in lengths)
    return *sizes, *(record[f"{key}{n}"] for key in "zx" for n in wheels), tuple(record["satellite_angles"])


@pytest.mark.parametrize("path", bundled_series(), ids=lambda path: path.stem)
def test_every_bundled_variant_runs_with_the_backlash_on_its_sheet(path):
    """Of the copies of one shape, the one with the least backlash for its size is rolled: the others are thinner."""
    variants = [variant for result, variant in bundled_designs() if result.series.origin == path]
    variants.sort(key=lambda variant: variant.record["backlash_min"])
    rolled = set()
    for variant in variants:
        assert_runs(variant, rolling=shape_of(variant) not in rolled)
        rolled.add(shape_of(variant))
    assert rolled


@pytest.mark.parametrize(
    "keys",
    [
        {"satellites": 3, "center_distance": 135, "ratios": [-25], "modules": "ISO 54"},
        {
            "satellites": 2,
            "center_distance": 135,
            "ratios": [25],
            "modules": "ISO 54",
            "rack": {"pressure_angle": [28, 20], "helix_angle": 18},
        },
        RING | {"satellites": 5, "ratios": [3.55], "rack": {"pressure_angle": [25, 18], "helix_angle": -12}},
        RING | {"manufacturing": {"backlash": 0.1}},
        {
            "family": "ring",
            "satellites": 4,
            "spacing": "any",
            "variants": [CASE_II | {"z2": 36, "z3": 97, "center_distance": 121}],
        },
        {"satellites": 2, "spacing": "any", "variants": [{"module": 2, "z1": 60, "z2": 25, "z4": 63}]},
        {
            "family": "ring",
            "satellites": 3,
            "center_distance": 45,
            "variants": [{"module": 1, "z1": 30, "z2": 60, "z3": 150, "x2": 0}],
        },
    ],
)
def test_other_trains_run(keys):
    (variant,) = solved(keys).designs
    assert not variant.findings
    assert_runs(variant)


@pytest.mark.parametrize("teeth", RACKS)
@pytest.mark.parametrize("kind", COMPOUND)
def test_compound_trains_run(kind, teeth):
    assert_runs(compound(kind, teeth).designs[0])


@pytest.mark.parametrize(
    ("kind", "keys", "is_clocked"),
    [
        ("stepped wolfrom", {"satellites": 2}, False),
        ("stepped wolfrom", {"satellites": 4, "variant": {"z5": 73, "center_distance": 73}}, True),
        ("stepped twin-ring", {"satellites": 4, "variant": {"z3": 25, "z4": 73}}, False),
        ("stepped twin-sun", {"satellites": 5}, True),
        ("clocked", {"spacing": "any"}, False),
    ],
)
def test_compound_trains_run_with_other_satellites(kind, keys, is_clocked):
    (variant,) = compound(kind, **keys).designs
    assert not variant.failed and variant.is_clocked == is_clocked
    assert_runs(variant)


@pytest.mark.parametrize("name", ["P2-20", "P3-20", "P3-50", "R3-10", "A3-3.15"])
def test_solved_variants_do_not_overlap_even_without_backlash(name):
    solved_one = bundled_variant(name)
    series, record = solved_one.series, solved_one.record
    teeth = {key: record[key] for key in ("module", "x2", *(f"z{n}" for n in series.topology.parts))}
    tight = pinned(
        teeth,
        satellites=series.satellites,
        rack={"pressure_angle": series.rack.pressure_angle},
        manufacturing={"allowances": [0, 0]},
    )
    rig = Rig(tight, 2e-5)
    assert max(rig.penetration(0), rig.penetration(1, steps=24)) < 1e-4 * record["module"]  # the chords' own error


def test_the_rig_finds_the_penetration_of_tb2():
    keys = {"satellites": 3, "manufacturing": {"allowances": [0, 0]}}
    published, mended = (Rig(pinned(TB2, tips=tips, **keys), 2e-5) for tips in ("per-mesh", "safe"))
    assert published.penetration(1, steps=60) == pytest.approx(0.020, abs=0.002)
    assert mended.penetration(1, steps=60) < 0.0005


@pytest.mark.parametrize(("variant", "satellites"), [(TB1, 3), (CASE_II, 2)])
def test_the_rig_finds_the_clash_of_a_train_that_does_not_assemble(variant, satellites):
    broken = pinned(variant, satellites=satellites)
    assert ("assembly", "error") in found(broken)
    assert Rig(broken).penetration(1) > 0.2 * variant["module"]


def with_a_wrong_tooth(kind, **keys):
    """Return a variant, and its rig with the last satellite put in by the tooth that is nearest to a right one."""
    (variant,) = compound(kind, **keys).designs
    rig, record = Rig(variant), variant.record
    first, second = (int(record[f"z{n}"]) for n in variant.topology.steps)
    teeth = min((k for k in range(first) if k * second % first), key=lambda k: k * second % first)
    *others, last = record["satellite_turns"]
    rig.put_in([*others, last + 360 * teeth / first], record["satellite_clocking"])
    return variant, rig


@pytest.mark.parametrize("kind", ["stepped ring", "stepped twin-sun", "stepped twin-ring", "stepped wolfrom"])
def test_a_wrong_tooth_collides_by_its_offset_less_the_backlash(kind):
    variant, rig = with_a_wrong_tooth(kind)
    record, (*firsts, last), step = variant.record, variant.topology.mesh_names, variant.topology.steps[-1]
    assert record["wrong_tooth_offset"] > record["timing_play"]
    assert not any(map(rig.penetration, range(len(firsts))))
    play = (record[f"backlash_{last}_min"] + record[f"backlash_{last}_max"]) / 4  # to either side
    turn = record["wrong_tooth_offset"] / record[f"d{step}"] - play / record[f"d_w_{last}_{step}"]
    assert rig.penetration(len(firsts)) == pytest.approx(turn * record[f"d_b{step}"], rel=0.02)


def test_a_wrong_tooth_goes_in_where_the_sheet_warns_of_it():
    variant, rig = with_a_wrong_tooth("matsuki")
    assert ("wrong-tooth", "warning") in found(variant)
    rocked = np.linspace(-1, 1, 21) * 2 * variant.record["wrong_tooth_offset"] / variant.record["d4"]
    pairs = [rig.meshes(index)[-1] for index in range(3)]
    assert any(not any(shapely.intersects(*rig.teeth(*pair, 0, nudge)) for pair in pairs) for nudge in rocked)


def test_satellites_that_must_be_clocked_collide_if_they_are_not():
    (variant,) = compound("clocked").designs
    rig = Rig(variant)
    assert ("clocking", "warning") in found(variant) and rig.penetration(1) == 0
    rig.put_in(variant.record["satellite_turns"], [0, 0, 0])
    assert rig.penetration(0) == 0 and rig.penetration(1) > 0.1 * variant.record["module"]

"""The common carrier: its fit is proved again here, with Shapely and from the published records alone."""

import json
import math

import numpy as np
import pytest
import shapely
import shapely.affinity
from hypothesis import given
from hypothesis import strategies as st

from catalog.geometry.tolerances import fit_deviations
from catalog.product.products import Product
from catalog.publish.cad.stage import carrier_solid
from tests.compound import TYPED
from tests.gearbox.test_running import NECK
from tests.support import P2, RING, TB1, bundled, bundled_designs, solved

UNEVEN = {"family": "ring", "satellites": 3, "center_distance": 34, "spacing": "any", "face_width": 15}
CROWDED = {"satellites": 3, "ratios": [2.7, 12], "modules": [1.5], "face_width": 260}


def disc(diameter, radius=0.0, degrees=0.0):
    angle = math.radians(degrees)
    return shapely.Point(radius * math.cos(angle), radius * math.sin(angle)).buffer(diameter / 2, quad_segs=256)


def assert_fits(variant):
    record, carrier, topology = variant.record, variant.carrier.record, variant.topology
    gap, distance = carrier["running_gap"] * 0.99, record["center_distance"]
    tip = max(record[f"d_a{central.mate}"] for central in topology.centrals)
    satellites = [disc(tip, distance, angle) for angle in record["satellite_angles"]]
    assert (carrier["pin_circle"], carrier["pin_angles"]) == (pytest.approx(2 * distance), record["satellite_angles"])
    assert carrier["room"] > record["satellite_width"] >= carrier["bearing_count"] * carrier["bearing_width"]
    carrier_solid(variant.carrier)  # raises if bores, posts and edge run into each other
    if carrier["housing"]:
        assert all(disc(carrier["cavity"] - 2 * gap).contains(satellite) for satellite in satellites)
        assert carrier["front_bore"] > carrier["sun_shaft"] and carrier["rear_bore"] > carrier["second_shaft"]
        return
    ring, suns = min(record[f"d_a{n}"] for n in topology.rings), [record[f"d_a{n}"] for n in topology.suns]
    assert carrier["outside_diameter"] + 2 * gap < ring
    assert all(carrier["front_bore"] - 2 * gap > sun for sun in suns)
    posts = shapely.union_all(
        [disc(carrier["post_diameter"], carrier["post_circle"] / 2, a) for a in carrier["post_angles"]]
    )
    assert disc(ring - 2 * gap).contains(posts)
    ways = [
        (at | disc(tip, 4 * distance, a)).convex_hull for at, a in zip(satellites, carrier["pin_angles"], strict=True)
    ]
    assert all(posts.distance(wheel) > gap for wheel in (*map(disc, suns), *(satellites if carrier["split"] else ways)))


@pytest.mark.parametrize("kind", TYPED)
def test_a_compound_train_fits_its_carrier(kind):
    assert_fits(solved(TYPED[kind]).designs[0])


def test_posts_keep_apart_in_the_middle_of_a_carrier_without_a_sun():
    teeth = {"z1": 101, "z2": 32, "z3": 24, "z4": 77, "module": 0.7, "module2": 0.9, "x2": 0.9, "x3": 0.85}
    (variant,) = solved(family="twin-ring", satellites=5, center_distance=25, variants=[teeth]).designs
    carrier = variant.carrier.record
    assert carrier["complete"] and carrier["post_circle"] * math.sin(math.pi / 5) > carrier["post_diameter"]
    assert_fits(variant)


def test_every_bundled_variant_fits_its_carrier():
    for _, variant in bundled_designs():
        assert variant.failed or variant.carrier.complete
        if not variant.failed:
            assert_fits(variant)


@given(
    satellites=st.integers(2, 7),
    distance=st.sampled_from([12, 40, 135, 900]),
    shares=st.lists(st.floats(0.1, 0.98), min_size=1, max_size=3),
    spacing=st.sampled_from(["equal", "any"]),
    width=st.sampled_from([0.3, 1.0]),
)
def test_any_ring_series_fits_or_says_why_not(satellites, distance, shares, spacing, width):
    most = min(2 / (1.06 - math.sin(math.pi / satellites)), 10)
    ratios = sorted({round(2.4 + share * (most - 2.4), 1) for share in shares})
    keys = {"satellites": satellites, "center_distance": distance, "spacing": spacing, "face_width": width * distance}
    for variant in solved(RING | keys, ratios=ratios, modules=[distance / 50]).designs:
        if variant.carrier and variant.carrier.complete:
            assert_fits(variant)
        else:
            assert variant.carrier.obstacles if variant.carrier else variant.record["bearing_bore"] is None
            assert variant.record["mass_assembly"] is None


def test_a_series_has_one_carrier_and_names_who_sets_its_sizes():
    result = bundled()["R3"]
    (carrier,), records = result.carriers, {variant.name: variant.record for variant in result.designs}
    assert carrier["variants"] == list(records)
    assert carrier["set_by"]["front_bore"] == max(records, key=lambda name: records[name]["d_a1"]) == "R3-3.15"
    assert carrier["set_by"]["outside_diameter"] == min(records, key=lambda name: records[name]["d_a3"])
    assert json.loads(json.dumps(result.as_dict(), allow_nan=False))["carriers"] == [carrier]
    twin = bundled()["P2"]
    assert twin.carriers[0]["set_by"]["cavity"] == max(twin.designs, key=lambda v: v.record["size"]).name == "P2-25"


@pytest.mark.parametrize("name", ["P2", "P3x2", "R3", "A3"])
def test_shafts_carry_every_torque_that_the_catalog_shows(name):
    for variant in bundled()[name].designs:
        record, carrier = variant.record, variant.carrier.record
        with np.errstate(all="ignore"):
            torque = max(
                record["torque_peak"], *Product.of(variant, None).at(np.array([50.0, 200, 2000])).mechanical_torque
            )
        output, driving = ("second_shaft", "carrier_shaft") if carrier["housing"] else ("carrier_shaft", "sun_shaft")
        for shaft, own in ((output, torque), (driving, torque / abs(record["ratio"]) / record["efficiency"])):
            assert 16_000 * own / (math.pi * carrier[shaft] ** 3) <= 150


def test_a_sun_has_a_sound_rim_or_is_in_one_piece_with_its_shaft():
    designs = bundled()["R3"].designs
    assert [variant.record["neck1"] is None for variant in designs] == [True] * 3 + [False] * 3
    for record in (variant.record for variant in designs):
        if record["neck1"]:
            assert record["finished_bore1"] is None and record["neck_needed1"] < record["neck1"] < record["d_f1_min"]
        else:
            assert record["finished_bore1"] < record["spline_reach1"] <= record["d_f1_min"] - 2 * 1.2 * record["h1"]


def test_a_neck_that_is_too_thin_is_said_to_be():
    variant = solved(NECK).designs[0]
    assert variant.record["neck1"] < variant.record["neck_needed1"]
    assert any("has a neck of" in str(note) for note in variant.notes)


def test_where_no_post_fits_all_variants_none_is_given():
    result = solved(RING | CROWDED)
    (carrier,) = result.carriers
    assert not carrier["complete"] and carrier["post_diameter"] is None and carrier["mass_carrier"] is None
    assert all(any("no common post" in str(note) for note in variant.notes) for variant in result.designs)
    assert all(solved(RING | CROWDED, ratios=[ratio]).carriers[0]["complete"] for ratio in CROWDED["ratios"])


def test_each_distance_and_each_pattern_of_pins_has_its_own_carrier():
    assert [carrier["variants"] for carrier in bundled()["Cases-2012"].carriers] == [["Case-I"], ["Case-II"]]
    teeth = [(18, 16, 50), (17, 17, 51), (16, 18, 52), (19, 15, 49), (18, 16, 51)]
    result = solved(UNEVEN, variants=[{"module": 2, "z1": a, "z2": b, "z3": c} for a, b, c in teeth])
    sound = [variant for variant in result.designs if not variant.failed]
    assert len(sound) > len(result.carriers) == len({tuple(v.record["satellite_angles"]) for v in sound}) > 1
    for variant in sound:
        assert_fits(variant)


def test_a_variant_with_errors_has_no_carrier_and_bounds_none():
    alone, both = (
        solved(P2, satellites=3, ratios=[50], variants=extra)
        for extra in ([TB1 | {"z4": 43}], [TB1 | {"z4": 43}, TB1 | {"name": "X", "z2": 21}])
    )
    failed = next(variant for variant in both.designs if variant.name == "X")
    assert failed.failed and failed.carrier is None and failed.record["finished_bore1"] is None
    assert both.carriers == alone.carriers != []


def test_without_a_bearing_there_is_no_carrier():
    result = solved(RING, bearing={"bore": 300, "outside": 320, "width": 20})
    assert result.carriers == [] and result.designs[0].record["finished_bore2"] is None


@pytest.mark.parametrize("base", [RING, P2])
def test_an_unrated_train_gets_only_the_room_that_its_wheels_need(base):
    result = solved(base, material={"steel": "POM"})
    (carrier,) = result.carriers
    assert carrier["pin_circle"] == 270 and (carrier["cavity"] or carrier["post_diameter"])
    assert not carrier["complete"] and not carrier["fits"] and not carrier["notes"]
    assert {carrier[key] for key in ("pin_diameter", "cheek", "room", "sun_shaft", "mass_carrier")} == {None}
    assert {result.designs[0].record[key] for key in ("finished_bore1", "neck1", "case_depth1")} == {None}


@pytest.mark.parametrize(
    ("code", "size", "microns"),
    [("H7", 50, (25, 0)), ("G6", 72, (29, 10)), ("G6", 3, (8, 2)), ("P6", 3, (-6, -12)), ("P6", 25, (-18, -31)),
     ("P6", 130, (-36, -61)), ("h5", 45, (0, -11)), ("g5", 100, (-12, -27)), ("k6", 65, (21, 2))],
)  # fmt: skip
def test_fits_are_those_of_the_usual_tables(code, size, microns):
    assert fit_deviations(code, size) == pytest.approx(tuple(value / 1000 for value in microns))


@given(st.floats(1, 500))
def test_a_pin_is_always_tight_in_its_cheek(size):
    assert fit_deviations("P6", size)[0] < fit_deviations("h5" if size <= 80 else "g5", size)[1]


@pytest.mark.parametrize(("satellites", "width"), [(2, 300), (3, 200), (5, 160)])
def test_a_wide_stage_gets_webs_that_clear_the_satellites_and_carry_the_torque(satellites, width):
    stage = solved(RING, ratios=[3.5], modules=[4], satellites=satellites, face_width=width).designs[0]
    carrier, sizes = stage.carrier, stage.carrier.record
    assert sizes["complete"] and sizes["post_span"] and stage.record["mass_assembly"]
    web = shapely.Polygon([(point.real, point.imag) for point in carrier.webs[0].outline])
    for pin in carrier.pin_centers:
        assert web.distance(shapely.Point(pin.real, pin.imag)) >= stage.record["d_a2"] / 2 + sizes["running_gap"] - 0.01
    assert max(abs(carrier.webs[0].outline)) < sizes["outside_diameter"] / 2

    # The section modulus from the outline itself, turned so that the force acts along y
    upright = shapely.affinity.rotate(web, -carrier.post_angles[0], origin=(0, 0))
    x, y = np.meshgrid(*(np.linspace(*upright.bounds[axis::2], 400) for axis in (0, 1)))
    modulus = (y[shapely.contains_xy(upright, x, y)] ** 2).mean() * upright.area / upright.bounds[3]
    force = 1000 * sizes["carrier_shaft_torque"] / satellites / sizes["post_circle"]
    assert force * sizes["room"] / 2 / modulus <= 200

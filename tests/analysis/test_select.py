"""Selection: against series that are rated for the duty from the start, and against the books' sums."""

import json
import math

import pytest

import catalog
from catalog import CatalogError
from catalog.product.keys import LIMIT_KEYS
from tests.support import STARTER, TB1, bundled, solved

BEARING = {"bore": 20, "outside": 26, "width": 17, "c": 19000, "c0": 29000, "count": 2}
STAR = {"family": "ring", "satellites": 3, "fixed": "carrier", "bearing": BEARING, "face_width": 36}
STAR |= {"variants": [{"name": "V", "z1": 24, "z2": 24, "z3": 72, "module": 2, "x2": 0}]}


def shares(result, **duty):
    found = catalog.select(result, ratio=3, **duty)
    return (found.fits or found.near_misses)[0]["utilizations"]


@pytest.mark.parametrize("name", ["P2-25", "R3-5", "L-40"])
def test_the_catalogs_own_torque_uses_a_variant_fully(name):
    result = bundled()[name.partition("-")[0]]
    record = next(p.record for p in result.products if p.name == name)
    (fit,) = catalog.select(result, record["nominal_ratio"], record["torque_continuous"]).fits
    assert (fit["name"], fit["limited_by"]) == (name, record["limited_by"])
    assert fit["utilization"] == pytest.approx(1, abs=1e-7)
    assert not catalog.select(result, record["nominal_ratio"], 1.001 * record["torque_continuous"]).fits


@pytest.mark.parametrize(("speed", "hours"), [(50, 300), (700, 5000), (2900, 80_000)])
def test_it_rates_as_a_series_with_that_duty_does(speed, hours):
    def star(k_a, **duty):
        """K_A raises the torques that size a frame, so it is taken out to get the same one."""
        parts = {"sun_shaft": 20, "carrier_shaft": 35, "cheek": 8, "frame_torque": 300 / k_a, "frame_peak": 800 / k_a}
        return solved(STAR, variants=[STAR["variants"][0] | {"parts": parts}], duty=duty | {"k_a": k_a})

    record = star(1.75, input_speed=speed, life_hours=hours).designs[0].record
    found = shares(star(1), torque=100, speed=speed, hours=hours, load="heavy")
    assert found == pytest.approx({name: 100 / (record[LIMIT_KEYS[name]] or math.inf) for name in found}, rel=1e-6)


def test_a_series_own_shock_factor_is_not_counted_twice():
    plain, hardened = (shares(solved(STAR, duty={"k_a": k_a}), torque=100, load="heavy") for k_a in (1, 1.25))
    assert hardened == pytest.approx(plain, rel=1e-6)


def test_a_bearings_damage_sums_to_one_at_its_utilization(cycle_file):
    steps = [(200, 300, 2), (90, 1500, 5), (140, 800, 3)]
    path = cycle_file("torque,speed,time", *(",".join(map(str, step)) for step in steps))
    used, damage = shares(solved(STAR), cycle=path)["bearing"], 0
    for torque, speed, time in steps:
        record = solved(STAR, duty={"output_torque": torque / used, "input_speed": speed}).designs[0].record
        damage += time / 10 * 20_000 / record["bearing_life"]
    assert damage**0.3 == pytest.approx(1, rel=1e-6)


def test_pauses_cool_only_a_short_cycle(cycle_file):
    steady = shares(solved(STAR), torque=150, speed=2000)["heat"]
    short, long = (
        shares(solved(STAR), cycle=cycle_file(f"torque,speed,time [{unit}]", "150,2000,2", "0,0,6"))["heat"]
        for unit in "sh"
    )
    assert short < 0.5 * steady
    assert long == pytest.approx(steady, rel=1e-6)


def test_reversing_bends_every_root_both_ways(cycle_file):
    """As Y_M = 0.7 does, a steel with 0.7 of the root strength."""
    keys = {"satellites": 2, "center_distance": 135, "variants": [TB1 | {"x2": 0.03}]}
    both = catalog.select(
        solved(keys), 20, cycle=cycle_file("torque,speed,time", "50,500,1", "-50,-500,1"), tolerance=0.1
    )
    weaker = catalog.select(solved(keys, material={"sigma_flim": 0.7 * 430}), 20, 50, speed=500, tolerance=0.1)
    assert both.fits[0]["utilizations"]["root"] == pytest.approx(weaker.fits[0]["utilizations"]["root"], rel=1e-6)


def test_the_smallest_comes_first_and_published_designs_are_not_on_offer():
    found = catalog.select(bundled().values(), 25, 300)
    sizes = [fit["outside_diameter"] ** 2 * fit["length"] for fit in found.fits]
    assert len(sizes) > 3
    assert sizes == sorted(sizes)
    assert not any(each.product.stages[0].series.appendix for each in found.fitting)
    assert found.near_misses == []


@pytest.mark.parametrize(
    ("duty", "words"),
    [
        ({"torque": 5000}, "It carries"),
        ({"torque": 1, "speed": 20_000}, "speed alone"),
        ({"torque": 1, "ratio": 70}, "Its ratio is"),
    ],
)
def test_if_nothing_fits_the_nearest_says_why(duty, words):
    found = catalog.select(bundled()["P2"], **{"ratio": 25} | duty)
    assert found.fits == []
    assert words in found.near_misses[0]["reason"]
    json.dumps(found.as_dict(), allow_nan=False)


@pytest.mark.parametrize(
    "lines",
    [
        ("Drehmoment [Nm];Drehzahl [1/min];Zeit [s]", "120,5;1500;30", "60;750;90"),
        ("T (kNm)\tn\tt", "0.1205\t1500\t0.5 min", "0.06\t750\t90 s"),
        (
            "Duty of the hoist",
            "step,time,speed,torque",
            ",%,rpm,N·m",
            "lift,25,1500,120.5",
            "run,75,750,60",
            "Total,100,,",
        ),
    ],
)
def test_a_cycle_is_read_as_people_save_it(cycle_file, lines):
    plain = shares(solved(STAR), cycle=cycle_file("torque,speed,time", "120.5,1500,1", "60,750,3"))
    assert shares(solved(STAR), cycle=cycle_file(*lines)) == pytest.approx(plain)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (("torque,speed", "1,2"), "no column time"),
        (("torque,speed,time", "1,2,0"), "no duration"),
        (("torque,speed,time", "1,,3"), "it is empty"),
        (("torque,speed,time", "1.500,2,3"), "thousands"),
        (("torque,speed,time", "1,2,3 s", "1,2,3"), "one unit"),
        (("torque,speed,time [%]", "1,2,30", "1,2,30"), "add up to 60"),
        (("torque,speed,time", "0,2,3"), "no step has a torque"),
        (("torque,Umdr,time", "1,2,3"), "no column speed.*HEADER=input_speed.*HEADER=output_speed.*Umdr"),
    ],
)
def test_a_bad_cycle_is_refused_with_its_place(cycle_file, lines, words):
    with pytest.raises(CatalogError, match=f"cycle.csv.*{words}"):
        catalog.select([], 5, cycle=cycle_file(*lines))


def test_the_command(gearcat, tmp_path):
    (tmp_path / "s.toml").write_text(STARTER)
    answer = gearcat("select", "s.toml", "--ratio", 20, "--torque", 100, "--load", "moderate", "--json")
    document = json.loads(answer.stdout)
    assert (answer.exit_code, document["format"], [fit["name"] for fit in document["fits"]]) == (0, 1, ["S-20"])
    too_much = gearcat("select", "s.toml", "--ratio", 20, "--torque", 1e5)
    assert (too_much.exit_code, "S-20: It carries" in too_much.stdout) == (1, True)
    for words in (
        ("--torque", "nan"),
        ("--torque", -5),
        ("--torque", 5, "--load", "hevy"),
        (),
        ("--cycle", "none.csv"),
    ):
        refusal = gearcat("select", "s.toml", "--ratio", 20, *words)
        assert (refusal.exit_code, refusal.stderr[:6]) == (2, "error:")


@pytest.mark.parametrize("name", ["R3", "P2", "L"])
def test_the_permitted_forces_of_the_datasheet_just_fit_and_their_shares_add_up(name):
    result = bundled()[name]
    record = next(own.record for own in result.products[::-1] if own.record["limited_by"] != "heat")
    radial, axial, torque = record["radial_force_rated"], record["axial_force_rated"], record["torque_gearbox"]
    for forces in (
        {"radial_force": radial},
        {"axial_force": axial},
        {"radial_force": radial / 4, "axial_force": 0.75 * axial},
    ):
        (fit,) = catalog.select(result, record["nominal_ratio"], torque, **forces).fits
        assert fit["utilizations"]["forces"] == pytest.approx(1)
    (miss,) = catalog.select(result, record["nominal_ratio"], torque, radial_force=2 * radial).near_misses
    assert (miss["limited_by"], miss["reason"]) == ("forces", "It carries 50.0 % of the forces on the output.")


def test_a_buyers_forces_replace_those_of_the_series_and_need_a_frame():
    overloaded = solved(STAR, frame={"radial_force": 1e6})
    assert not catalog.select(overloaded, 3, 10).fits and catalog.select(overloaded, 3, 10, radial_force=100).fits
    bare = solved(STAR, input="ring", fixed="sun")
    assert catalog.select(bare, 4 / 3, 10).fits
    assert "no frame" in catalog.select(bare, 4 / 3, 10, axial_force=1).near_misses[0]["reason"]

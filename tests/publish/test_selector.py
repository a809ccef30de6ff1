"""The web selector in real Chromium, held against `gearcat select`."""

import math
from dataclasses import replace

import numpy as np
import pytest

import catalog
from catalog.analysis.shortlist import running
from catalog.definition import load_all
from catalog.product.solving import solve_all
from catalog.publish.web import selector_data
from catalog.quantities import LIMIT_NAMES
from tests.compound import TYPED
from tests.support import P2, RING, solved

ASK = """(fields) => {
    const form = document.getElementById("selector");
    form.reset();
    for (const [name, value] of Object.entries(fields)) form.elements[name].value = value;
    form.dispatchEvent(new Event("input"));
    return [...document.querySelectorAll("#offers tbody tr:not([hidden])")].map((row) => [
        row.querySelector("a").textContent,
        { utilization: +row.cells[1].dataset.value, printed: row.cells[1].innerText, limit: row.cells[2].innerText },
    ]);
}"""
CARRIED = """([series, index, speeds, hours]) => {
    const rate = dutyRater(RATINGS), own = RATINGS.series[series], duty = { torque: 1, hours, load: "uniform" };
    return speeds.map((speed) => 1 / rate(own, own.products[index], { ...duty, speed }).utilization);
}"""
RATED = """([series, index, duties, cooled]) => {
    const rate = dutyRater(RATINGS), own = RATINGS.series[series], product = { ...own.products[index] };
    if (cooled) product.sheds = "//w".repeat(own.speeds.length); // the highest finite figure
    return duties.map((duty) => rate(own, product, { load: "uniform", ...duty }).utilization);
}"""


@pytest.fixture(scope="module")
def results():
    """Twin suns, units of two stages, and asymmetric teeth with a duty of their own."""
    own = {"input_speed": 1234, "life_hours": 7777, "k_a": 1.25}
    return [
        solved(P2, name="P", ratios=[20, 25]),
        solved(RING, name="U", ratios=[5, 20, 25], stages=2),
        solved(RING, name="A", rack={"pressure_angle": [20, 30], "root_radius": 0.25}, duty=own),
    ]


def opened(browser, results, folder, **options):
    catalog.build(results, folder, formats=["html"], **options)
    page = browser.new_context(offline=True).new_page()
    page.goto((folder / "index.html").as_uri())
    return page


@pytest.fixture(scope="module")
def page(browser, results, tmp_path_factory):
    return opened(browser, results, tmp_path_factory.mktemp("selector"))


def ask(page, **fields):
    return dict(page.evaluate(ASK, fields))


def random_duty(random, with_cycle):
    """Return the keys of `select`, and the steps of a cycle."""

    def between(low, high):
        return round(math.exp(random.uniform(math.log(low), math.log(high))), 1)

    duty = {
        "ratio": float(random.choice([5, 20, 25, 24.2])),
        "hours": between(300, 100_000),
        "load": str(random.choice(["uniform", "moderate", "heavy"])),
        "daily_hours": int(random.choice([8, 10, 16])),
    }
    if not with_cycle or random.random() < 0.2:
        duty |= {"torque": between(50, 3000), "speed": between(20, 4000)}
    signs, longest = [1, 1, -1] if random.random() < 0.4 else [1], random.choice([60, 3000])
    steps = [
        (between(30, 3000) * random.choice(signs), between(20, 4000) * random.choice(signs), between(1, longest))
        for _ in range(random.integers(1, 5))
    ]
    return duty, (steps + [(random.choice([0, 100]), 0, 30)] * random.integers(2)) * with_cycle


def cautions(page, results, duty, steps, folder):
    """Check the page's answer, and return for each variant that fits by the command how much more it finds used."""
    lines = "\n".join(";".join(map(str, step)) for step in steps)
    (folder / "cycle.csv").write_text(f"torque;speed;duration [s]\n{lines}\n", encoding="utf-8")
    found = catalog.select(results, **duty, cycle=folder / "cycle.csv" if steps else None)
    exact, shown = {fit["name"]: fit["utilization"] for fit in found.fits}, ask(page, **duty, cycle=lines)
    assert list(shown) == [name for name in exact if name in shown], (duty, steps)
    for name, own in shown.items():
        assert exact[name] <= own["utilization"] <= float(own["printed"].rstrip(" %")) / 100 <= 1, (name, duty, steps)
    return [shown[name]["utilization"] / share if name in shown else 1 / share for name, share in exact.items()]


@pytest.mark.parametrize(("with_cycle", "usually"), [(False, 1.07), (True, 1.12)])
def test_random_duties_err_only_on_the_safe_side_and_not_by_much(page, results, tmp_path, with_cycle, usually):
    random = np.random.default_rng(19)
    found = [each for _ in range(30) for each in cautions(page, results, *random_duty(random, with_cycle), tmp_path)]
    assert len(found) > 20
    assert np.median(found) < usually and np.quantile(found, 0.9) < 1.25


@pytest.mark.parametrize("hours", [100, 20_000])
def test_no_speed_between_the_nodes_carries_less_than_the_page_says(page, results, quiet, hours):
    speeds = np.geomspace(selector_data.SLOWEST, selector_data.FASTEST, 1500).round(4)
    for place, result in enumerate(results):
        for index, product in enumerate(result.products):
            carried = np.array(page.evaluate(CARRIED, [place, index, speeds.tolist(), hours]))
            assert carried.any() and (carried <= product.at(speeds, hours).continuous_torque).all(), product.name


def utilizations(page, results, place, product, steps, hours, folder):
    """Return what the page and the command find used of a product, whether it fits or not."""
    lines = "\n".join(";".join(map(str, step)) for step in steps)
    (folder / "cycle.csv").write_text(f"torque;speed;duration [s]\n{lines}\n", encoding="utf-8")
    alone = replace(results[place], products=[product])
    found = catalog.select(alone, product.record["ratio"], hours=hours, cycle=folder / "cycle.csv")
    duty = {"hours": hours, "cycle": [dict(zip(("torque", "speed", "time"), step, strict=True)) for step in steps]}
    (shown,) = page.evaluate(RATED, [place, results[place].products.index(product), [duty], False])
    return shown, (found.fitting or found.nearest)[0].utilization


def test_a_short_step_just_below_the_highest_speed_is_rated_as_by_the_command(browser, tmp_path):
    """The speed from which the bearings carry nothing lies between two nodes of the common grid."""
    (tmp_path / "p2.toml").write_text(
        'name = "P2"\nsatellites = 2\ncenter_distance = 135\nratios = { series = "R10", from = 20, to = 50 }\n'
        'modules = "ISO 54"\nscales = [1, 2]\n'
    )
    result = solve_all(load_all([tmp_path / "p2.toml"]))[1]
    page, product = opened(browser, [result], tmp_path / "out"), result.products[1]
    assert product.name == "P2x2-25"
    with np.errstate(all="ignore"):
        highest = product.at(np.array([1000.0]), 20_000 * 3.14 / 927.84).highest_speed[0]
    for speed in (round(share * highest) for share in (0.99, 0.98, 0.96)):
        steps = [(5190, 145, 25.7), (1750, speed, 3.14), (0, 0, 899)]
        shown, exact = utilizations(page, [result], 0, product, steps, 20_000, tmp_path)
        assert exact <= shown < 1.25 * exact < math.inf


def test_short_steps_near_the_highest_speed_err_only_on_the_safe_side_and_not_by_much(page, results, tmp_path, quiet):
    random, found = np.random.default_rng(23), []
    for place, result in enumerate(results):
        for product in result.products * 12:
            hours, *times = np.exp(random.uniform(np.log([300, 5, 0.1, 30]), np.log([1e5, 100, 10, 2000]))).tolist()
            top = product.at(np.ones(1), hours * times[1] / sum(times)).highest_speed[0]
            share, torque = random.uniform(0.8, 1.02), product.at(np.array([top / 10]), hours).mechanical_torque[0]
            torques = torque * random.uniform([0.05, 0.02, 0], [0.6, 0.5, 0]) * [1, random.choice([1, 1, -1]), 1]
            speeds = np.minimum(top * np.array([random.uniform(0.02, 0.3), share, 0]), selector_data.FASTEST)
            steps = np.array([torques, speeds, times]).T.round(4).tolist()
            shown, exact = utilizations(page, results, place, product, steps, hours, tmp_path)
            assert exact <= shown, (product.name, hours, steps)
            if exact <= 1 and share < 0.99:
                found.append(shown / exact)
    assert len(found) > 40
    assert np.median(found) < 1.12 and np.quantile(found, 0.9) < 1.25 and max(found) < 2


@pytest.mark.parametrize("reverses", [False, True])
def test_near_the_highest_speed_no_life_carries_less_than_the_page_says(browser, results, tmp_path, quiet, reverses):
    """Without the heat, which would hide the forces. A modified life is the one curve that is not concave."""
    results = [*results, solved(P2, name="M", ratios=[20], bearing={"modified_life": True})]
    page, random = opened(browser, results, tmp_path), np.random.default_rng(29)
    for place, result in enumerate(results):
        for index, product in enumerate(result.products):
            hours = 10 ** random.uniform(-1, 8, 600)
            tops = np.minimum(product.at(np.ones(600), hours).highest_speed, selector_data.FASTEST)
            speeds = tops * (1 - 10 ** random.uniform(-5.5, -0.25, 600))
            duties = [
                {"hours": life, "cycle": [{"torque": -1e-3 if reverses else 1e-3, "speed": speed, "time": 1}]}
                for speed, life in zip(speeds.tolist(), hours.tolist(), strict=True)
            ]
            carried = 1e-3 / np.array(page.evaluate(RATED, [place, index, duties, True]))
            chains = [running(product, speeds, hours, reverse, reverses) for reverse in {False, reverses}]
            assert (carried <= np.min([chain.mechanical_torque for chain in chains], axis=0)).all(), product.name
            # A drum's weight alone uses up its main bearings at some life, which the page knows to the next node.
            hangs = product.at(np.minimum(1.6 * speeds, 1e4), 12 * hours).mechanical_limits["main bearing"] == 0
            assert carried[(speeds < 0.98 * tops) & ~hangs].all(), product.name


def test_the_margins_cover_interpolated_losses_and_cooling(results, quiet):
    speeds = np.geomspace(selector_data.SLOWEST, selector_data.FASTEST, 1500)
    for result in (*results, solved(P2, center_distance=270, ratios=[25])):
        nodes = selector_data.Grid.of(result, full=True).speeds

        def bulge(stored, true, nodes=nodes):
            return np.log(true) - np.interp(np.log(speeds), np.log(nodes), np.log(stored))

        for product in result.products:
            chains = product.at(nodes), product.at(speeds)
            assert -bulge(*(chain.housing.sheds for chain in chains)).min() < selector_data.MARGINS["heat"] / 1.5
            for torque in (0, 30, 300, 3000):
                losses = (chain.losses(np.full(len(chain.teeth.ratio), torque)).total for chain in chains)
                assert bulge(*losses).max() < selector_data.MARGINS["losses"] / 1.5


def test_the_margin_covers_the_notch_at_the_end_of_resonance(quiet):
    strong = {"bore": 30, "outside": 40, "width": 20, "c": 1e7, "c0": 1e7}  # so that the teeth set the limit
    result = solved(RING, ratios=[4, 6.3, 8], manufacturing={"quality": 4}, bearing=strong)
    nodes, speeds = selector_data.Grid.of(result, full=True).speeds, np.geomspace(2000, 9999, 2000)
    after, sags = np.searchsorted(nodes, speeds), []
    for product in result.products:
        stored, true = (replace(product.at(own, 1), frames=None).mechanical_torque for own in (nodes, speeds))
        sags.append(1 - np.nanmin(true / np.minimum(stored[after - 1], stored[after])))
    assert 0.01 < max(sags) < selector_data.MARGINS["forces"] / 1.5


@pytest.mark.parametrize("duty", [{}, {"speed": 1450, "hours": 10_000, "load": "heavy"}])
@pytest.mark.parametrize("ratio", [5, 20])
def test_on_a_node_the_page_agrees_with_the_command(page, results, ratio, duty):
    fits, shown = catalog.select(results, ratio, 100, **duty).fits, ask(page, ratio=ratio, torque=100, **duty)
    assert list(shown) == [fit["name"] for fit in fits] != []
    for fit in fits:
        assert 1 <= shown[fit["name"]]["utilization"] / fit["utilization"] < 1.002
        assert shown[fit["name"]]["limit"] == str(LIMIT_NAMES[fit["limited_by"]])


def test_compound_trains_are_selected_as_by_the_command(browser, tmp_path, quiet):
    results = [solved(keys, name=f"K{place}") for place, keys in enumerate(TYPED.values())]
    page, random = opened(browser, results, tmp_path / "out"), np.random.default_rng(27)
    speeds, found = np.geomspace(selector_data.SLOWEST, selector_data.FASTEST, 500).round(4), []
    for place, (product,) in enumerate(result.products for result in results):
        ratio = round(product.record["ratio"], 1)
        on_a_node = cautions(page, results, {"ratio": ratio, "torque": 100}, [], tmp_path)
        assert on_a_node and max(on_a_node) < 1.002
        carried = np.array(page.evaluate(CARRIED, [place, 0, speeds.tolist(), 20_000]))
        assert carried.any() and (carried <= product.at(speeds, 20_000).continuous_torque).all(), product.name
        steps = [(*random.uniform([50, 20], [500, 900]).round(1), 10) for _ in range(2)] + [(-100, -300, 5)]
        found += cautions(page, results, {"ratio": ratio, "radial_force": 100}, steps, tmp_path)
    assert len(found) >= len(results) and np.median(found) < 1.12


@pytest.mark.parametrize(("ratio", "torque"), [(20, 50_000), (11, 100), (-5, 100)])
def test_if_nothing_fits_the_nearest_are_named(page, results, ratio, torque):
    assert not ask(page, ratio=ratio, torque=torque)
    misses = catalog.select(results, ratio, torque).near_misses
    assert page.locator("#nearest a").all_inner_texts() == [miss["name"] for miss in misses] != []
    assert misses[0]["reason"][:11] in page.inner_text("#nearest li")


@pytest.mark.parametrize("duty", [{"torque": 1, "speed": 10_001}, {"torque": 1, "speed": 0.5}, {"cycle": "1 0.5 1"}])
def test_outside_its_grid_the_page_points_to_the_command(page, duty):
    assert not ask(page, **duty)
    assert page.is_visible("#beyond") and not page.is_visible("#nearest")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"speed": "1.500"}, "Input speed, 1/min: Write a plain number"),
        ({"hours": "20,000"}, "Life, h: Write a plain number"),
        ({"torque": "-5"}, "Write a number from"),
        ({"daily_hours": "25"}, "from 0.01 to 24"),
        ({"ratio": "0"}, "no ratio"),
        ({"cycle": "10 100 1\n\n10 1 500 1"}, "Line 3"),
        ({"cycle": "10;;1"}, "Line 1"),
        ({"cycle": "-2,500;100;1"}, "Line 1"),
        ({"cycle": "10;100;1 h"}, "Line 1"),
        ({"cycle": "10;100;0"}, "Line 1"),
        ({"cycle": "0;100;1"}, "with a torque"),
        ({"cycle": "10;100;1", "speed": "100"}, "own speeds"),
    ],
)
def test_what_is_unclear_is_refused(page, fields, words):
    assert not ask(page, **fields)
    assert words in page.inner_text("#unreadable")


def test_a_cycle_may_be_pasted_from_a_spreadsheet(page):
    assert ask(page, cycle="100,5\t1 450\t2\n−50\t700\t0,5\n") == ask(page, cycle="100.5 1450 2\n-50 700 .5") != {}


def test_a_large_catalog_knows_only_the_tables_speeds(browser, results, tmp_path, monkeypatch):
    monkeypatch.setattr(selector_data, "MOST_ON_FULL_GRID", 1)
    page = opened(browser, results[:1], tmp_path)
    assert "This catalog is large" in page.inner_text("main") and not page.is_visible("summary")
    duty = {"ratio": 20, "torque": 100, "speed": 500, "hours": 10_000}
    assert cautions(page, results[:1], duty, [], tmp_path) == [pytest.approx(1, abs=0.002)]
    for beyond in ({"speed": 600}, {"hours": 60_000}):
        assert not ask(page, **duty | beyond) and page.is_visible("#beyond")


def test_a_house_keeps_its_own_index_page_without_a_duty(browser, results, tmp_path):
    fields = "".join(f'<input name="{name}">' for name in ("ratio", "within", "torque", "size"))
    (tmp_path / "mine/web").mkdir(parents=True)
    (tmp_path / "mine/web/index.html").write_text(
        '{% extends "web/base.html" %}{% block content %}'
        f'<form id="selector">{fields}</form><p id="unreadable"></p><b id="count"></b>'
        '<table id="offers"><thead><tr><th>{% for c in columns %}<th data-key="{{ c.key }}">{% endfor %}<tbody>'
        '{% for o in offers %}<tr><td><input type="checkbox"><a>{{ o.code }}</a>'
        '{% for c in o.cells %}<td data-value="{{ c.value }}">{% endfor %}{% endfor %}</table>'
        '<section id="comparison"><table></table></section>{% endblock %}'
    )
    (tmp_path / "house.toml").write_text('templates = "mine"')
    page = opened(browser, results[:1], tmp_path / "out", style=catalog.load_style(tmp_path / "house.toml"))
    weaker, stronger = sorted(results[0].products, key=lambda product: product.record["torque_continuous"])
    page.fill("[name=torque]", f"{weaker.record['torque_continuous'] + 1:.0f}")
    assert page.locator("#offers tr:visible a").all_inner_texts() == [stronger.name]


@pytest.mark.parametrize("with_cycle", [False, True])
def test_forces_on_the_output_err_only_on_the_safe_side(page, results, tmp_path, with_cycle):
    random, found = np.random.default_rng(26), []
    for _ in range(25):
        duty, steps = random_duty(random, with_cycle)
        forces = {
            key: round(10 ** random.uniform(2, 4)) for key in ("radial_force", "axial_force") if random.random() < 0.8
        }
        found += cautions(page, results, duty | forces, steps, tmp_path)
    assert len(found) > 10 and np.median(found) < 1.12
    assert ask(page, ratio=5, torque=100) and not ask(page, ratio=5, torque=100, radial_force=1e6)
    assert "of the forces on the output" in page.inner_text("#nearest")
    assert not ask(page, ratio=5, axial_force=10) and "Give a torque" in page.inner_text("#unreadable")

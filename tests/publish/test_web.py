"""The web edition, from a folder, in real Chromium."""

import cmath
import math
import re
from urllib.parse import unquote

import pytest

import catalog
from tests.publish.cad.trains import compound
from tests.support import bundled, bundled_variant


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 375, "height": 700}, offline=True)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("requestfailed", lambda request: faults.append(request.url))
    yield page
    context.close()
    assert not faults


def listed(page):
    return page.locator("#offers tbody tr:visible a").all_inner_texts()


def turned(page, wheel):
    """Return how far a wheel of the flat drawing, or else the carrier, turns in a second."""
    script = """([time, wheel]) => { train.setCurrentTime(time);
        const m = document.querySelector(wheel ? `[data-wheel="${wheel}"]` : "#train > g").getCTM();
        return [m.a, m.b]; }"""
    start, end = (complex(*page.evaluate(script, [time, wheel])) for time in (0, 1))
    return cmath.phase(end / start)


def test_every_link_leads_to_a_file_of_the_folder(built):
    for path in built.rglob("*.html"):
        for target in re.findall(r'(?:href|src)="([^"#]+)"', path.read_text("utf-8")):
            assert target == "data:," or (path.parent / unquote(target)).is_file(), (path, target)


def test_the_selector_filters_sorts_and_compares(page, built):
    page.goto((built / "index.html").as_uri())
    products = [p.record for r in bundled().values() if not r.series.appendix for p in r.products]
    assert len(listed(page)) < len(products)
    page.get_by_role("button", name=f"Show all {len(products)}").click()
    assert len(listed(page)) == len(products) and not page.is_visible("#more")
    for name, value in (("ratio", "31,5"), ("torque", "200"), ("size", "420")):
        page.fill(f"[name={name}]", value)
    fitting = [
        r
        for r in products
        if abs(r["ratio"] / 31.5 - 1) <= 0.05 and r["torque_continuous"] >= 200 and r["housing_diameter"] <= 420
    ]
    fitting.sort(key=lambda record: record["outside_diameter"] ** 2 * record["length"])
    assert listed(page) == [record["name"] for record in fitting] != []
    for _ in range(2):
        page.click("[data-key=torque_continuous] button")
    assert listed(page) == [
        record["name"] for record in sorted(fitting, key=lambda record: -record["torque_continuous"])
    ]

    for name in ("P2-31.5", "P3-31.5"):
        page.get_by_label(f"Compare {name}").check()
    torques = page.locator("#comparison tr", has_text="Continuous torque").first.locator("td").all_inner_texts()[1:]
    assert torques == [f"{bundled_variant(name).record['torque_continuous']:.0f}" for name in ("P2-31.5", "P3-31.5")]
    page.fill("[name=torque]", "2,500")
    assert page.is_visible("#unreadable")
    assert not listed(page)


@pytest.mark.parametrize(("path", "driver", "fixed"), [("P3/P3-20", None, 1), ("R3/R3-5", 1, 3)])
def test_without_webgl_the_drawing_turns_at_its_true_ratio(page, built, path, driver, fixed):
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((built / f"{path}.html").as_uri())
    assert page.is_visible("#train") and not page.is_visible("#solids") and not page.is_visible("#explode")
    page.uncheck("#turning")

    assert turned(page, fixed) == pytest.approx(0, abs=1e-5)
    ratio = turned(page, driver) / turned(page, None if driver else 4)
    assert math.isclose(ratio, bundled_variant(path.split("/")[1]).record["ratio"], rel_tol=1e-3)


@pytest.mark.parametrize(
    ("kind", "driver", "fixed", "output"),
    [("twin-ring", None, 1, 4), ("stepped wolfrom", 1, 3, 5), ("clocked", 1, 4, None)],
)
def test_a_compound_train_has_its_page_with_a_file_for_each_toothing(page, tmp_path, kind, driver, fixed, output):
    result = compound(kind)
    catalog.build(result, tmp_path, formats="html,dxf")
    (variant,) = result.designs
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((tmp_path / "index.html").as_uri())
    assert page.locator("[data-key=module2]").count() == variant.topology.stepped
    page.locator("#offers a").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert all(page.is_visible(f"a[href='{variant.name}-z{n}.dxf']") for n in variant.topology.gears)
    page.uncheck("#turning")
    assert turned(page, fixed) == pytest.approx(0, abs=1e-5)
    assert turned(page, driver) / turned(page, output) == pytest.approx(variant.record["ratio"], rel=1e-3)


@pytest.mark.parametrize("path", ["R3/R3-5.html", "L/L-25.html"])
def test_a_product_is_shown_in_3d_and_can_be_exploded(page, built, path):
    page.emulate_media(reduced_motion="reduce")
    page.goto((built / path).as_uri())
    assert page.is_visible("#solids") and not page.is_visible("#train")
    whole = page.locator("#solids").screenshot()
    page.fill("#explode", "100")
    assert page.locator("#solids").screenshot() != whole


@pytest.mark.parametrize(
    "path", ["index.html", "A3/index.html", "A3/A3-5.html", "L/index.html", "L/L-25.html", "Table-1/Tb2.html"]
)
def test_a_page_fits_a_phone(page, built, path):
    page.goto((built / path).as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 375

"""The 3D view: its data, and what Chromium draws from it."""

import io
import json
import math
from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from PIL import Image

from catalog import Style
from catalog.geometry.outline import outline
from catalog.product.axial_layout import axial_layout
from catalog.product.products import Product
from catalog.publish.cad.scene import Motion, scene
from catalog.publish.cad.solids import Assembly, Part, Placed, Stepped, Toothed, cylinder
from catalog.publish.cad.stage import product_scene
from catalog.publish.edition import Edition
from catalog.resources import bundled
from tests.publish.cad.trains import COMPOUND, compound, small_train
from tests.support import bundled_variant, rack, wheel

SIZE = 300
PAGE = f"""<canvas id="view" style="width: {SIZE}px; height: {SIZE}px"></canvas>
<input type="range" id="explode" value="0"><input type="checkbox" id="turning" checked>"""
SET_UP = "scene => Boolean(setUpTrain3d(view, scene, { explode, turning }))"
FACE_ON = (90, -42)  # the drag, in pixels, from the first view to the one from the front


def scene_of(variant):
    return product_scene(Edition([], Style(), frozenset()), Product.of(variant, None))


def still(*placed):
    parts = [one.part for one in placed]
    return scene(Assembly("still", placed), dict.fromkeys(parts, Motion()), dict.fromkeys(parts, "#808080"))


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True, reduced_motion="reduce")
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.set_content(PAGE)
    page.add_script_tag(path=bundled("templates") / "web" / "train3d.js")
    yield page
    context.close()
    assert not faults


def picture(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    box = page.locator("#view").bounding_box()
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("RGB"), int)


def changed(before, after):
    """Return the share of pixels that differ."""
    return (np.abs(before - after).max(axis=-1) > 12).mean()


def drag(page, right, down):
    page.mouse.move(100, 150)
    page.mouse.down()
    page.mouse.move(100 + right, 150 + down)
    page.mouse.up()
    page.evaluate("view.blur()")


def test_a_scene_is_small_and_has_the_true_ratio():
    variant = bundled_variant("P3-50")
    data = scene_of(variant)
    assert len(json.dumps(data, separators=(",", ":"), allow_nan=False)) < 10_000
    sun, _, second_sun, *_, carrier = (part["orbit"] + part["spin"] for part in data["parts"][:7])
    assert sun == 0
    assert carrier / second_sun == pytest.approx(variant.record["ratio"], rel=1e-12)


@pytest.mark.parametrize("family", ["ring", "twin-sun"])
def test_exploded_parts_stand_clear_of_each_other(family):
    data = scene_of(bundled_variant({"ring": "R3-4", "twin-sun": "P2-20"}[family]))
    fronts = {one["part"]: one["at"][2] + one["shift"] for one in data["placed"]}
    spans = [(front - data["parts"][part]["length"], front) for part, front in fronts.items()]
    stage, frame = sorted(spans[:7]), spans[7:]
    assert all(behind[1] < ahead[0] for behind, ahead in pairwise(stage))
    assert len(frame) > 10 and all(front < stage[0][0] or stage[-1][1] < rear for rear, front in frame)


def teeth_at(data, z, time):
    """Return the toothed contours in a plane, moved as the page moves them, each with its distance from the axis."""
    found = []
    for placed in data["placed"]:
        part, (x, y, front) = data["parts"][placed["part"]], placed["at"]
        for slab in part["slabs"]:
            if (teeth := slab.get("teeth")) and slab["rear"] < z - front < slab["front"]:
                tooth = teeth["radius"] + teeth["unit"] * (np.array(teeth["x"]) + 1j * np.array(teeth["y"]))
                own = teeth["turn"] + teeth["twist"] * (z - front) + placed["angle"] + time * part["spin"]
                turns = np.exp(1j * (own + 2 * math.pi * np.arange(teeth["count"]) / teeth["count"]))
                points = (complex(x, y) + np.outer(turns, tooth).ravel()) * np.exp(1j * time * part["orbit"])
                found.append((math.hypot(x, y), shapely.LinearRing(np.column_stack([points.real, points.imag]))))
    return found


@pytest.mark.parametrize("kind", COMPOUND)
def test_a_compound_train_stays_in_mesh_and_turns_at_its_ratio(kind):
    (variant,) = compound(kind, "helical", manufacturing={"allowances": [-0.06, -0.06]}).designs
    data, topology, layout = scene_of(variant), variant.topology, axial_layout(variant)
    for central, time in product(topology.centrals, (0, 1.7, 1000)):
        span = layout.wheels[central.number]
        contours = teeth_at(data, -span.start - 0.3 * span.length, time)
        gaps = [one.distance(other) for (off, one), (on, other) in product(contours, contours) if off and not on]
        assert len(gaps) >= 3 and all(0.01 < gap < 0.1 for gap in gaps)
    wheels = (part for part in data["parts"] if "teeth" in part["slabs"][0])
    turns = {part["slabs"][0]["teeth"]["count"]: part["orbit"] + part["spin"] for part in wheels}
    speeds = [*(turns[variant.record[f"z{n}"]] for n in topology.parts), data["parts"][0]["orbit"]]
    drive = variant.train.drive
    assert speeds[drive.fixed] == pytest.approx(0, abs=1e-15)
    assert speeds[drive.input] / speeds[drive.output] == pytest.approx(variant.record["ratio"], rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "order"), [("twin-ring", [93, 34, 96]), ("stepped wolfrom", [21, 75, 27, 72]), ("clocked", [21, 40, 85])]
)
def test_exploded_wheels_leave_the_satellites_at_their_own_ends(kind, order):
    data = scene_of(compound(kind).designs[0])
    spans = {
        (-front, part["length"] - front, part["slabs"][0]["teeth"]["count"])
        for one in data["placed"]
        for part, front in [(data["parts"][one["part"]], one["at"][2] + one["shift"])]
        if "teeth" in part["slabs"][0]
    }
    assert [teeth for *_, teeth in sorted(spans)] == order
    assert all(ahead[1] < behind[0] for ahead, behind in pairwise(sorted(spans)))


def test_a_sun_keeps_the_shaft_that_is_in_one_piece_with_it():
    sun, shaft, *_ = scene_of(bundled_variant("R3-10"))["placed"]
    assert sun["shift"] == shaft["shift"] and sun["at"][2] < shaft["at"][2] == 0


def test_the_train_is_drawn_and_can_be_exploded_turned_and_run(page):
    assert page.evaluate(SET_UP, scene_of(small_train("twin-sun", helix_angle=20))) is True
    assert not page.is_checked("#turning")
    first = picture(page)
    assert changed(first, 255) > 0.2  # the shafts make it long, and so smaller
    assert (first[..., 0] > first[..., 2] + 25).mean() > 0.001  # the brown washers show through the blue drum
    assert changed(first, picture(page)) == 0
    page.fill("#explode", "100")
    assert changed(first, picture(page)) > 0.2
    page.fill("#explode", "0")
    for key in ("ArrowLeft", "+"):
        page.press("#view", key)
        page.evaluate("view.blur()")
        assert changed(first, picture(page)) > 0.05
        page.press("#view", "Home")
        page.evaluate("view.blur()")
        assert changed(first, picture(page)) == 0
    page.check("#turning")
    assert any(changed(first, picture(page)) > 0.02 for _ in range(50))


@pytest.mark.parametrize("stepped", [False, True])
def test_seen_from_the_front_a_wheel_has_its_outline_and_bore(page, stepped):
    """As the rear step of a satellite, it is turned against a front step that is too small to hide its teeth."""
    gear, small = (
        wheel(rack((15, 32), radius=0.2), 9, 2, 0),
        Toothed(wheel=wheel(rack(), 20, 0.5, 0), width=0.4, bore=6),
    )
    rear = Toothed(wheel=gear, width=0.5 if stepped else 1, bore=6)
    body = Stepped(front=small, groove_diameter=8, groove_width=0.1, rear=rear, turn=0.3) if stepped else rear
    page.evaluate(SET_UP, still(Placed(Part("wheel", body), angle=-0.1 if stepped else 0.2)))
    drag(page, *FACE_ON)
    drawn = picture(page).max(axis=-1) < 200
    x, y = (np.mgrid[:SIZE, :SIZE][::-1] + 0.5 - SIZE / 2) * math.hypot(11, 0.5) / (0.49 * SIZE)
    points = outline(gear) * np.exp(0.2j)
    steel = shapely.Polygon(np.column_stack([points.real, points.imag])) - shapely.Point(0, 0).buffer(3)
    assert drawn[shapely.contains_xy(steel.buffer(-0.12), x, -y)].all()
    assert not drawn[~shapely.contains_xy(steel.buffer(0.12), x, -y)].any()


def test_a_right_hand_helix_falls_to_the_right_on_a_level_axis(page):
    """As the thread of a common screw does that lies on the table."""
    page.evaluate(
        SET_UP, still(Placed(Part("wheel", Toothed(wheel=wheel(rack(beta=30), 20, 2, 0), width=40, twist=0.025))))
    )
    drag(page, FACE_ON[0] + 188, FACE_ON[1])
    down, right = np.gradient(picture(page)[110:190, 110:190, 0])
    assert (down * right).sum() < -0.3 * (down * down).sum()


def test_without_webgl_nothing_is_touched(page):
    page.evaluate("HTMLCanvasElement.prototype.getContext = () => null")
    before = page.content()
    assert page.evaluate(SET_UP, still(Placed(Part("pin", cylinder(1, 1))))) is False
    assert page.content() == before
    assert page.is_checked("#turning")

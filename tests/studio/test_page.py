"""The studio in real Chromium at laptop width, tried as a new user would."""

import json
import re

import pytest
from playwright.sync_api import expect

from catalog.publish.language import Language
from tests.studio.running import started
from tests.studio.test_server import LONG

TABLE = "Modèle;Soleil;Satellite;Couronne;Module;<b>Prix</b>\nA;24;45;114;4;100\n"
TABLE += "<img src=x onerror=alert(1)>;30;42;114;4;120\n"
expect.set_options(timeout=60_000)


def opened(browser, studio):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page, faults = context.new_page(), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: dialog.accept() if dialog.type == "beforeunload" else faults.append(dialog))
    context.on("request", lambda request: f":{studio.port}/" in request.url or faults.append(request.url))
    page.goto(studio.address)
    settle(page)
    yield page
    context.close()
    assert not faults


@pytest.fixture
def page(browser, studio):
    yield from opened(browser, studio)


def settle(page):
    page.wait_for_selector('#results[aria-busy="false"]:not(.outdated) #details[aria-busy="false"]', state="attached")


def rows(page):
    return [row.split() for row in page.locator("#overview tbody tr").all_inner_texts()]


def tab_to(page, selector, key="Tab"):
    for _ in range(60):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press(key)
    pytest.fail(f"the keyboard does not reach {selector}")


def test_from_an_empty_folder_to_a_catalog_by_keyboard_alone(browser, tmp_path, gearcat):
    with started(tmp_path) as studio:
        for page in opened(browser, studio):
            keys = page.keyboard
            for field, text in (("name", "Mine"), ("center_distance", "150"), ("ratios", "20, 40")):
                tab_to(page, f"#key-{field}")
                keys.type(text, delay=30)
            expect(page.locator("#overview tbody label")).to_have_text(["Mine-20", "Mine-40"])
            tab_to(page, "#overview input")
            keys.press("ArrowDown")
            expect(page.locator("#details h2")).to_have_text("Mine-40")
            tab_to(page, "[data-rank]")
            keys.press("Enter")
            expect(page.locator("#text")).to_have_value(re.compile("in_place_of = 40"))
            settle(page)
            tab_to(page, "#picker")
            for key in ("ArrowUp", "Enter"):
                keys.press(key)
            expect(page.locator("#text")).to_have_value(re.compile(r"x2 = -?0\.\d{1,3}\n"))
            settle(page)
            keys.press("Control+s")
            expect(page.locator("#status")).to_contain_text("Saved")

            (series,) = json.loads(gearcat("solve", "twin-sun.toml", "--json").stdout)["series"]
            say, shown = Language.for_print("en"), ("ratio", "module", "x2", "torque_continuous")
            assert [row[2:6] for row in rows(page)] == [
                [say.value(k, own[k]) for k in shown] for own in series["variants"]
            ]

            tab_to(page, "#build", "Shift+Tab")
            keys.press("Enter")
            expect(page.locator("#start-build")).to_be_focused()
            keys.press("Enter")
            expect(page.locator("#catalog")).to_be_focused(timeout=180_000)
            with page.context.expect_page() as catalog:
                keys.press("Enter")
            catalog.value.get_by_role("link", name="Mine-40").first.click()
            expect(catalog.value.locator("h1")).to_have_text("Mine-40")
    assert json.loads((tmp_path / "build" / "catalog.json").read_text("utf-8"))["series"] == [series]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["build", "twin-sun.toml"]


def test_the_first_screen_has_the_table_the_chart_and_the_turning_train(page):
    for selector in ("#overview table", "#chart svg", "#train", "#text", "#key-ratios", "#build"):
        expect(page.locator(selector).first).to_be_in_viewport(ratio=1)
    assert page.evaluate("[document.documentElement, results].every((own) => own.scrollWidth <= own.clientWidth)")
    assert not page.evaluate("train.animationsPaused()")
    page.check("#spatial")
    expect(page.locator("#solids")).to_be_visible()
    page.uncheck("#turning")
    first = page.locator("#solids").screenshot()
    page.get_by_label("P2-50").check()
    expect(page.locator("#drawn")).to_have_text("P2-50")
    assert page.locator("#solids").screenshot() != first


def test_form_and_text_follow_each_other_and_undo_goes_back(page):
    first = page.input_value("#text")
    page.fill("#text", first + "[duty]  # ours\nk_a = 1.5\n")
    expect(page.locator('[id="key-duty.k_a"]')).to_have_value("1.5")
    page.fill('[id="key-duty.input_speed"]', "700")
    expect(page.locator("#text")).to_have_value(first + "[duty]  # ours\nk_a = 1.5\ninput_speed = 700\n")
    expect(page.locator("#assumptions")).to_contain_text("Rated for 700 1/min")
    page.keyboard.press("Control+z")
    expect(page.locator('[id="key-duty.input_speed"]')).to_have_value("")
    page.click("#undo")
    expect(page.locator("#text")).to_have_value(first)
    page.click("#redo")
    expect(page.locator("#text")).to_have_value(re.compile("ours"))
    page.reload()
    expect(page.locator("#text")).to_have_value(re.compile("ours"))


def test_mistakes_stand_at_their_fields_and_dim_the_results(page):
    page.fill("#text", page.input_value("#text") + "[rack]\nhelix_angle = 80\n")
    expect(page.locator('[id="mistake-rack.helix_angle"]')).to_be_visible()
    expect(page.locator("#mistakes")).to_contain_text("line 8")
    page.fill('[id="key-rack.helix_angle"]', "1,5")
    expect(page.locator('[id="mistake-rack.helix_angle"]')).to_contain_text("write 1.5")
    expect(page.locator("#results")).to_have_class("outdated")
    page.fill('[id="key-rack.helix_angle"]', "")
    settle(page)
    assert "rack" not in page.input_value("#text") and page.locator('[aria-invalid="true"]').count() == 0


def test_advice_is_a_button(page):
    page.fill("#key-ratios", "5")
    page.get_by_role("button", name='Apply family = "ring"').click()
    expect(page.locator("#key-family")).to_have_value("ring")
    expect(page.locator("#overview tbody label")).to_have_text(["P2-5"])


def test_a_long_search_shows_its_progress_and_the_next_edit_ends_it(page):
    page.fill("#text", LONG)
    expect(page.locator("#progress[value]")).to_be_visible()
    page.fill("#key-center_distance", "120")
    expect(page.locator("#overview h2")).to_contain_text("a = 120 mm")
    expect(page.locator("#progress")).to_be_hidden()


def test_two_against_three_satellites_is_one_click(page):
    page.click("#other-satellites")
    expect(page.locator("#comparison .pair h2")).to_have_text([re.compile("2 satellites"), re.compile("3 satellites")])
    expect(page.locator("#comparison")).to_contain_text("Choose P2 for")
    left, right = (side.bounding_box() for side in page.locator("#comparison .listing").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] <= right["x"]
    page.get_by_role("button", name="P3.toml").click()
    expect(page.locator("#key-satellites")).to_have_value("3")
    page.fill("#key-satellites", "4")
    expect(page.locator("#comparison .pair h2").last).to_contain_text("4 satellites")


def test_a_dropped_table_is_read_by_menus_and_its_text_stays_text(page):
    transfer = page.evaluate_handle(
        "text => { const own = new DataTransfer(); own.items.add(new File([text], 'mes <i>roues.csv')); return own; }",
        TABLE,
    )
    page.dispatch_event("body", "drop", {"dataTransfer": transfer})
    expect(page.locator("#headers tbody tr:is(.warning, .error)")).to_have_count(4)
    for header, key in (("Soleil", "sun"), ("Couronne", "ring"), ("Modèle", "name"), ("<b>Prix</b>", "note")):
        page.get_by_label(f"Read {header} as").select_option(key)
        expect(page.get_by_label(f"Read {header} as").locator("[selected]")).to_have_attribute("value", key)
    page.locator('[data-option="satellites"]').select_option("3")
    expect(page.locator("#overview tbody label")).to_have_text(["A", "<img src=x onerror=alert(1)>"])
    before = rows(page)
    assert before[0][1] == "24/45/114" and page.locator("main img, #table b, #headers .warning").count() == 0
    page.click("#as-series-file")
    expect(page.locator("#text")).to_have_value(re.compile("z3 = 114"))
    settle(page)
    assert rows(page) == before


def test_a_file_that_changed_on_the_disk_is_saved_under_another_name(page, studio):
    page.fill("#file-name", "ours")
    page.click("#save")
    expect(page.locator("#save")).not_to_have_class("due")
    (studio.folder / "ours.toml").write_text("# theirs")
    page.fill("#key-name", "Q")
    page.click("#save")
    expect(page.locator("#problems")).to_contain_text("changed on the disk")
    page.fill("#file-name", "ours-2.toml")
    page.press("#file-name", "Enter")
    expect(page.locator("#save")).not_to_have_class("due")
    assert (studio.folder / "ours.toml").read_text() == "# theirs" and '"Q"' in (
        studio.folder / "ours-2.toml"
    ).read_text()

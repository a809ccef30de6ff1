"""One pin and bearing for a carrier: generic, the user's own, or from the user's table."""

import json
from pathlib import Path

import pytest
from openpyxl import Workbook

import catalog
from catalog.gearbox.bearing import Bearing
from catalog.gearbox.bearing_kinds import CAGE, usual_sizes
from tests.support import CASE_II, P2, STARTER, TB1, bundled, pinned, series, solved

SIZES = ("bearing_bore", "bearing_outside", "bearing_width", "bearing_count")
OVERSIZE = {"bore": 60, "outside": 70, "width": 30}
TABLE = [("K30", 30, 37, 25, 28, 48), ("K40", 40, 47, 30, 39.5, 75), ("K60", 60, 70, 30, 60, 120)]


def sizes(variant):
    return tuple(variant.record[key] for key in SIZES)


def notes(variant):
    return " ".join(map(str, variant.notes))


def test_the_variants_of_a_carrier_share_a_bearing_that_leaves_each_a_sound_rim():
    for result in bundled().values():
        for distance, variants in result.variants.dropna(subset="bearing_bore").groupby("center_distance"):
            assert len(variants.drop_duplicates(list(SIZES))) == 1, (result.name, distance)
            assert ((variants.d_f2_min - variants.bearing_outside) / 2 >= 1.2 * variants.h2).all()
            assert (variants.bearing_count * variants.bearing_width <= variants.width2).all()
            assert set(variants.y_b) == {1}


def test_no_usual_cage_serves_the_weakest_variant_better():
    keys = P2 | {"ratios": [20, 50]}

    def worst(result):
        records = [variant.record for variant in result.designs]
        shares = (min(r["torque_bearing"], r["torque_pin"]) / r["torque_rated"] for r in records)
        return min(shares) if all(record["y_b"] == 1 for record in records) else 0

    chosen, cages = solved(keys), Bearing.of(CAGE, *usual_sizes(CAGE))
    near = (abs(cages.outside - sizes(chosen.designs[0])[1]) < 8) & (cages.width >= 25)
    others = zip(cages.bore[near], cages.outside[near], cages.width[near], strict=True)
    rivals = [worst(solved(keys, bearing={"bore": d, "outside": big, "width": b})) for d, big, b in others]
    assert (len(rivals) > 15, max(rivals)) == (True, pytest.approx(worst(chosen)))


def test_variants_on_other_carriers_or_with_errors_do_not_bound_the_bearing():
    small = {"module": 2, "z1": 40, "z2": 19, "z4": 42, "center_distance": 60}
    broken = TB1 | {"name": "broken", "module": 2.5, "z1": 88, "z2": 18, "z4": 91}
    big, little, faulty = solved({"satellites": 2, "center_distance": 135, "variants": [TB1, small, broken]}).designs
    assert sizes(big) == sizes(pinned(TB1)) != sizes(little) == sizes(pinned(small))
    assert (faulty.failed, faulty.record["torque_continuous"], "bearing" in notes(faulty)) == (True, None, False)


def test_where_no_bearing_fits_there_is_no_made_up_figure():
    tiny = {"module": 0.3, "z1": 18, "z2": 18, "z3": 54, "center_distance": 5.4, "x2": 0}
    for variant, words in (
        (
            pinned(tiny | {"module": 0.1, "center_distance": 1.8}, manufacturing={"allowances": [0, 0]}),
            "No bearing fits",
        ),
        (pinned(tiny, bearing={"kind": "cage"}), 'Write kind = "any"'),
        (pinned(TB1, bearing=OVERSIZE), "that you give"),
    ):
        record = variant.record
        assert (record["torque_rated"] > 0, words in notes(variant)) == (True, True)
        lacking = ("torque_continuous", "torque_gearbox", "torque_thermal", "torque_peak", "limited_by", "speed_max")
        assert {record[key] for key in (*lacking, *SIZES, "bearing_life", "efficiency_total", "inertia")} == {None}


def test_the_users_own_bearing_is_kept_and_a_thin_rim_pays_for_it():
    own = {"bore": 50, "outside": 58, "width": 25, "count": 2}
    variant = pinned(TB1, bearing=own)
    record = variant.record
    assert (sizes(variant), record["bearing_c"]) == ((50, 58, 25, 2), pytest.approx(41500, rel=0.005))
    assert record["y_b"] > 1.5 and "thin rim" in notes(variant)
    sound = pinned(TB1, bearing=own | {"outside": 50, "bore": 42}).record
    assert record["torque_root_tilted"] < 0.8 * sound["torque_root_tilted"]
    assert sizes(pinned(CASE_II, bearing={"count": 3}))[3] == 3


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"bearing": {"bore": 30}}, "add outside, width"),
        ({"bearing": {"c": 30000}}, "needs bore, outside and width"),
        ({"bearing": OVERSIZE | {"outside": 50}}, "is not above bore"),
        ({"bearing": OVERSIZE | {"c": 60}}, "give them in N"),
        ({"bearing": OVERSIZE | {"table": "b.csv"}}, "remove one of them"),
        ({"bearing": {"count": 0}}, "from 1 to 4"),
        ({"bearing": {"table": "none.csv"}}, "no such file"),
        ({"lubrication": {"ambient": 95}}, "raise the oil_limit"),
        ({"lubrication": {"oil": "minerl"}}, 'did you mean "mineral"'),
        ({"lubrication": {"fzg_stage": 15}}, "from 1 to 14"),
        ({"lubrication": {"housing_area": 0}}, "out of range"),
        ({"duty": {"safety_scuffing": "high"}}, "not a number"),
        ({"material": {"ra_flank": -1}}, "out of range"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(keys, words):
    with pytest.raises(catalog.CatalogError, match=words):
        series(P2, **keys)


def with_table(folder, name, content):
    if name.endswith(".xlsx"):
        book = Workbook()
        for row in content:
            book.active.append(row)
        book.save(folder / name)
    else:
        (folder / name).write_text(content, encoding="utf-8")
    (folder / "s.toml").write_text(f'{STARTER}[bearing]\ntable = "{name}"\n')
    return catalog.load(folder / "s.toml")[0]


def lines(head, joint, scale=1.0, mark="."):
    rows = ([name, d, big, b, c * scale, c0 * scale] for name, d, big, b, c, c0 in TABLE)
    return "\n".join([head, *(joint.join(f"{cell}".replace(".", mark) for cell in row) for row in rows)])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("b.csv", lines("name,bore,outside,width,c,c0", ",", 1000)),
        ("b.csv", lines("Cages\nTyp;d;D;B;C [kN];C0 [kN]", ";", mark=",")),
        ("b.tsv", lines("No\tFw\tEw\tBc\tCr\tC0r\n\tmm\tmm\tmm\tkN\tkN", "\t")),
        ("b.xlsx", [("", "Bore d (mm)", "Outside diameter D (mm)", "Width B", "C (kN)", "C0 (kN)"), *TABLE]),
    ],
)
def test_the_best_bearing_of_a_table_that_fits_is_taken(tmp_path, name, content):
    for variant in catalog.solve(with_table(tmp_path, name, content)).designs:
        assert (sizes(variant), variant.record["bearing_c"]) == ((40, 47, 30, 2), 39500)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("bore,outside,width,c\n30,37,25,28000", "no column c0"),
        ("bore,outside,width,c,c0", "0 rows"),
        ("bore,outside,width,c,c0\n30,37,25,28,48", "cell A2: c or c0 is too small"),
        ("bore,outside,width,c,c0\n30,37,,28000,48000", "cell C2: width: it is empty"),
        ("bore,outside,width,c,c0\n30,37,25,x,48000", "cell D2: c: 'x' is not a number"),
        ("bore,outside,width,c,c0\n30,37,25,5,28000,48000", "more cells than headers"),
        ("bore,outside,width,c [kg],c0\n30,37,25,2800,48000", "cannot be read in 'kg'"),
        ("bore,outside,width,c,c0\n37,30,25,28000,48000", "is not above bore"),
        ("bore,d,outside,width,c,c0\n30,30,37,25,28000,48000", "two columns for bore"),
        ("", "no column bore"),
    ],
)
def test_a_faulty_table_of_bearings_names_its_place(tmp_path, content, words):
    with pytest.raises(catalog.CatalogError, match=f"b.csv.*{words}"):
        with_table(tmp_path, "b.csv", content)


def test_the_workbook_keeps_oil_and_bearing_without_their_table(gearcat):
    with_table(Path(), "b.csv", lines("name,bore,outside,width,c,c0", ",", 1000))
    Path("s.toml").write_text(Path("s.toml").read_text() + '[lubrication]\noil = "pao"\nhousing_area = 2\n')
    assert gearcat("build", "s.toml", "--formats", "xlsx").exit_code == 0
    before, after = (gearcat("solve", name, "--json") for name in ("s.toml", "build/catalog.xlsx"))
    old, new = (json.loads(outcome.stdout)["series"][0]["variants"] for outcome in (before, after))
    assert [row["torque_continuous"] for row in new] == pytest.approx([row["torque_continuous"] for row in old])
    assert "note" not in after.stderr


def test_a_scaled_series_scales_the_housing_and_sizes_its_own_bearing(tmp_path):
    own = "[bearing]\nbore = 30\noutside = 37\nwidth = 25\n[lubrication]\nhousing_area = 2"
    (tmp_path / "s.toml").write_text(f"{STARTER}scales = [1, 0.5]\n{own}")
    base, half = catalog.load(tmp_path / "s.toml")
    record = catalog.solve(half).designs[0].record
    assert "serves scale 1 alone" in base.notices[0]
    assert (record["housing_area"], record["bearing_outside"] < 37) == (0.5, True)

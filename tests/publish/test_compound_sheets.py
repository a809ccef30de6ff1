"""What is printed of trains with two rings or stepped satellites."""

from functools import cache

import pytest

import catalog
from catalog.analysis.comparison import Comparison
from catalog.analysis.part_matrix import part_matrix
from catalog.publish.content.blocks import Paragraph
from catalog.publish.content.comparison import comparison_blocks
from catalog.publish.content.series import dimension_blocks
from catalog.publish.drawings.scheme import scheme
from catalog.publish.edition import Edition
from catalog.publish.language import Language
from catalog.trains.families import FAMILIES, family_of
from tests.compound import TYPED
from tests.publish.reading import pdf_pages
from tests.publish.test_pdf import labels
from tests.support import RING, solved

say = Language()
MATSUKI = {"z1": 12, "z2": 39, "z3": 90, "z4": 32, "z5": 81, "module": 0.8, "module2": 0.8467}
MATSUKI |= {"x1": 0.476, "x2": 0.762, "x4": 0.536}
CASES = TYPED | {
    "matsuki": {"family": "wolfrom", "satellites": 3, "variants": [MATSUKI]},
    "one piece": TYPED["twin-ring"]
    | {"variants": [TYPED["twin-ring"]["variants"][0] | {"parts": {"carrier_shaft": 160}}]},
}


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Give a case's variant, and the pages of its datasheet, its manufacturing sheets and its carrier."""

    @cache
    def of(case):
        result, folder = solved(CASES[case]), tmp_path_factory.mktemp("sheets")
        catalog.build(result, folder, formats="pdf")
        name = result.designs[0].name
        return result.designs[0], *(
            pdf_pages(folder / "S" / f"{n}.pdf") for n in (name, f"{name}-dimensions", "carrier")
        )

    return of


def page_with(pages, words):
    (page,) = [page for page in pages if words in page]
    return page


@pytest.mark.parametrize("stepped", [False, True])
@pytest.mark.parametrize("name", FAMILIES)
def test_a_scheme_numbers_each_wheel_and_names_the_members_of_every_drive(name, stepped):
    family = family_of(name, stepped)
    for drive in family.drives:
        texts = [text for text, *_ in labels(scheme(family.topology, drive, say, "#1f5fa0", 240))]
        assert sorted(int(text) for text in texts if text.isdigit()) == list(family.topology.member_of)
        for role, member in vars(drive).items():
            assert texts[texts.index(role) - 1] == say(family.topology.member_name(member))


@pytest.mark.parametrize("case", TYPED)
def test_a_datasheet_has_every_wheel_and_mesh(printed, case):
    variant, pages, *_ = printed(case)
    text, record, meshes = " ".join(pages), variant.record, variant.topology.mesh_names
    assert "Tip diameter da mm " + " ".join(f"{record[f'd_a{n}']:.3f}" for n in variant.wheels) in text
    for key in ("eps", "force_tangential", "rolling_power", "k_hbeta"):
        assert " ".join(say.value(f"{key}_{mesh}", record[f"{key}_{mesh}"]) for mesh in meshes) in text
    assert "lies above the measured one" in text.partition("Mounting sizes")[0]
    assert "[U+" not in text


@pytest.mark.parametrize("case", [*TYPED, "matsuki"])
def test_each_toothing_has_a_sheet_with_its_own_module_cutter_seat_and_mates(printed, case):
    variant, _, sheets, _ = printed(case)
    topology, record = variant.topology, variant.record
    for n in variant.wheels:
        sheet = page_with((page for page in sheets if "Gear data" in page), f": {topology.wheel_name(n)}")
        module = record["module2" if topology.step_of[n] else "module"]
        assert f"Normal module m {module:g} mm" in sheet and f"Face width b {record[f'width{n}']:g} mm" in sheet
        own = [mesh for mesh in topology.meshes if n in map(topology.gear_number, mesh)]
        assert sheet.count("Teeth of wheel") == len(own)
        if n in topology.rings:
            assert f"Cutter teeth z0 {record[f'cutter_teeth{n}']} " in sheet
            assert f"for its frame: Ø{variant.layout.frame.seat_of(topology.member_of[n]):g} p6" in sheet
    assert sum("Blank and timing" in page for page in sheets) == topology.stepped


def test_clocked_satellites_have_their_angles_on_both_sheets(printed):
    _, _, sheets, _ = printed("clocked")
    # δ = θ (−85/24 − 21/40) mod 360° · 8/(40 · 24) is 1° at θ = 120°.
    blank, assembly = page_with(sheets, "Blank and timing"), page_with(sheets, "Satellite pins and phasing")
    assert "S1 0.000 0.0000 S2 120.000 1.0000 S3 240.000 2.0000" in blank and "has 8 evenly spread teeth" in blank
    assert "below the other's tips: Satellite 3." in blank
    # ψ = 99° meets 40 ψ ≡ 21 θ and 24 (ψ + δ) ≡ −85 θ, and the mark stands at θ + ψ.
    assert "S2 120.000 -30.500 52.828 219.000 99.000 1.0000" in assembly


def test_a_wrong_tooth_is_warned_of_only_where_it_would_go_in(printed):
    warning = "would go in with a wrong tooth"
    sheets = printed("matsuki")[2]
    assert warning in page_with(sheets, "Satellite pins and phasing")
    assert "nearest wrong tooth Δw mm 0.068" in page_with(sheets, "Blank and timing")
    assert warning not in " ".join(printed("stepped wolfrom")[2])


@pytest.mark.parametrize(
    ("case", "order"),
    [
        ("twin-ring", "Ring 4 goes on from the rear. Ring 1 goes on from the front."),
        ("wolfrom", "Ring 5 goes on from the rear. Ring 3 goes on from the front. Sun 1 goes in"),
        ("stepped ring", "Ring 4 goes on from the rear. Sun 1 goes in"),
    ],
)
def test_each_central_wheel_goes_on_from_its_own_side(printed, case, order):
    _, _, sheets, carrier = printed(case)
    assert order in page_with(sheets, "Satellite pins and phasing") and order in carrier[0]


def test_a_carrier_has_its_shaft_in_front_or_none(printed):
    for case in ("twin-ring", "one piece"):
        text = " ".join(printed(case)[3])
        assert "shaft is at the front" in text and "sun" not in text.lower()
    assert "Ø160 k6" in text and "Ø0 " not in text and "make both in one piece" in text
    free = printed("wolfrom")[3][0]
    assert "has no shaft" in free and "Shaft of the carrier" not in free


def test_a_stepped_satellite_is_one_part_with_two_toothings(printed):
    result = solved(TYPED["stepped ring"])
    (part,) = [part for part in result.as_dict()["parts"] if "second_step" in part]
    assert (part["z"], part["module"], part["second_step"]["z"], part["second_step"]["module"]) == (69, 2, 21, 3)
    (usage,) = [usage for usage in part_matrix(result) if usage.code == part["code"]]
    assert str(usage.size) == "z = 69, b = 27 mm; z = 21, b = 36 mm" and usage.counts.total() == 3
    size = "Ø{d_a2:.1f} × {satellite_width:g}".format_map(result.designs[0].record)
    assert f"Satellite 2 3 z = 69 / 21, {size}" in page_with(printed("stepped ring")[2], "Axial section")


def test_every_sheet_of_a_variant_with_errors_says_so(tmp_path):
    variant = TYPED["stepped wolfrom"]["variants"][0] | {"name": "A", "center_distance": 80}
    catalog.build(solved(TYPED["stepped wolfrom"], variants=[variant]), tmp_path, formats="pdf")
    sheets = pdf_pages(tmp_path / "S" / "A-dimensions.pdf")
    assert "Blank and timing" in " ".join(sheets) and all("Do not build" in page for page in sheets)


@pytest.mark.parametrize("case", TYPED)
def test_a_dimension_drawing_letters_every_size_of_its_table(case):
    edition = Edition([solved(TYPED[case])], catalog.Style(), frozenset())
    picture, table = dimension_blocks(edition, edition.series[0])
    letters = {item.text for item in picture.draw(500).items if hasattr(item, "text")}
    lengths = {head.removesuffix(", mm") for head in table.head[1] if head.endswith(", mm")}
    assert lengths - letters <= {say.symbol("rim_diameter3_free")}
    assert len(set(table.head[0])) == len(table.head[0])


def test_a_comparison_says_that_the_efficiency_is_an_upper_bound():
    results = [solved(TYPED["twin-ring"], name="A"), solved(RING, name="B", ratios=[4], objective="shift")]
    blocks = comparison_blocks(Edition(results, catalog.Style(), frozenset()), Comparison(results), "#0")
    assert any(
        block.text.startswith("A: The calculated efficiency") for block in blocks if isinstance(block, Paragraph)
    )

"""Tables in the words and layouts of the field: each gives the gearbox that was typed, or a refusal that says why."""

import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

import catalog
from catalog import CatalogError
from catalog.definition import load_all
from catalog.definition.variant_table import VARIANTS
from catalog.product.solving import solve_all

TABLES = Path(__file__).parent / "tables"


@pytest.fixture
def table(tmp_path):
    def write(text, name="t.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def only(path, **options):
    (result,) = solve_all(catalog.load(path, **options))
    (variant,) = result.designs
    return variant


def figures(variant, *keys):
    return [variant.record[key] for key in keys]


def misstated(variant):
    return [str(finding.text).split()[0] for finding in variant.findings if finding.code == "stated-value"]


def problems(path, **options):
    with pytest.raises(CatalogError) as caught:
        catalog.load(path, **options)
    return caught.value.problems


def pins(path, **options):
    return [
        (series.family, series.satellites, pin.z1, pin.z2, pin.z3, pin.module)
        for series in catalog.load(path, **options)
        for pin in series.variants
    ]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("teeth-in-words", {"z1": 18, "z2": 27, "z3": 72}),
        ("sun-planet-ring", {"z1": 18, "z2": 27, "z3": 72, "ratio": 5}),
        ("pressure-angle-abbreviated", {"alpha_w_12": 25, "face_width": 8}),
        ("diametral-pitch", {"module": 0.79375}),
        ("ring-shift-alone", {"x1": 0.4380, "x2": 0.0426, "x3": 0}),
        ("no-center-distance", {"center_distance": 33.75, "x1": 0, "x2": 0, "x3": 0}),
        ("column-per-wheel", {"z1": 20, "z2": 31, "z3": 82, "center_distance": 51, "face_width": 20}),
        ("negative-ring", {"z3": 89, "d_a3": 2645.786, "x3": -0.1591}),
        ("plastic", {"d1": 36, "torque_rated": None}),
    ],
)
def test_a_public_design_is_built_as_typed(name, expected):
    variant = only(TABLES / f"{name}.csv", satellites=3)
    assert {key: variant.record[key] for key in expected} == pytest.approx(expected, abs=2e-4)
    assert misstated(variant) == []


@pytest.mark.parametrize(
    ("key", "headers"),
    [
        (
            "z1",
            "Sun teeth; sunTeeth; Teeth (sun); No. of teeth on the sun gear; Zs; z_sun; N_sun; Sun (z1)",
        ),
        ("z1", "Zähnezahl Sonne; Sonnenrad; Zaehnezahl Sonnenrad; Liczba zębów koła słonecznego; Koło słoneczne"),
        ("z2", "Planet; Planet gear teeth; Number of planet teeth; Zp; Planet pinion; Satelita; Planetenrad; z_sat"),
        ("z3", "Annulus; Internal gear; Ring (internal); z_r; zH; Hohlrad; Wieniec; Liczba zębów wieńca; # ring teeth"),
        ("x1", "x_s; Sun profile shift coefficient; Profilverschiebungsfaktor Sonne; Addendum modification, sun"),
        ("x3", "xr; Shift of the ring; Korekcja wieńca; Współczynnik przesunięcia zarysu wieńca"),
        ("d_a3", "d_a,ring; Ring tip diameter [mm]; Kopfkreisdurchmesser Hohlrad; Ring minor diameter"),
        ("d_a1", "Sun OD; Sun outside diameter (in); Średnica wierzchołków koła słonecznego"),
        ("d_f2", "Planet root dia.; Fußkreisdurchmesser Planet; df_p"),
        ("d1", "Sun pitch diameter; Teilkreisdurchmesser Sonne; d_s"),
        ("width2", "b_p; b2; Planet face width; Zahnbreite Planet; Szerokość wieńca satelity"),
        ("satellites", "No. of planets; # planets; num_planets; Anzahl der Planetenräder; Ilość satelitów"),
        ("rack.pressure_angle", "PA; P.A.; Normal pressure angle (°); Pressure angle φ; Normaleingriffswinkel"),
        ("rack.helix_angle", "Helical angle (°); Helix; Kąt pochylenia linii zębów"),
        ("diametral_pitch", "DP; Diametral pitch (1/in); Normal diametral pitch"),
        ("module", "Module (normal); Module (m); Moduł normalny; Mod."),
        ("center_distance", "Centre dist.; Operating center distance; a_12; Rozstaw osi; Sun-planet center distance"),
        ("face_width", "Tooth width; Gear thickness (mm); Szerokość wieńca"),
        ("material.z3.steel", "Ring material; Werkstoff Hohlrad"),
        (None, "Ring OD; Sun diameter; Internal diameter; Bearing; Spring; Sun speed; Sun (fixed); Width; d_w; Δz1"),
        (None, "Transverse module; Working pressure angle; note: Sun teeth; Ring 2; zr1; x_s*; Sun/planet ratio"),
    ],
)
def test_headers_are_composed(key, headers):
    read = {
        text: header.keys[0] if (header := VARIANTS.header(text)) and header.doubt != "wheel" else None
        for text in headers.split("; ")
    }
    assert read == dict.fromkeys(read, key)


@pytest.mark.parametrize(
    "text",
    [
        "Ns,Np,Nr,N,m\n18,27,72,3,1.5",
        "Ns,Np,Nr,Planets,m\n18,27,72,3,1.5",
        "zs,zp,zr,Np,m\n18,27,72,3,1.5",
        "```csv\nName,zs,zp,zr,s,m\nV,18,27,72,3,1.5\n```",
        "S,P,R,N,m\n18,27,72,3,1.5",
        "Sun,Planet,Ring,Planets,m,n\n18,27,72,3,1.5,1500",
        "Sun,Planets,Ring,Number of planets,m\n18,27,72,3,1.5",
        "Sun,Planets,Ring,n,m\n18,27,72,3,1.5",
        "Sun,Pinion,Annulus,n,m\n18,27,72,3,1.5",
        "Pinion,Planet,Ring,n,m\n18T,27T,72 teeth,3,1.5",
        "Sun teeth,Satellite teeth,Ring teeth,Satellites,m\n18,27,72,3,1.5",
        "z1,zs,z3,s,m\n18,27,72,3,1.5",
        "z1,z2,z3,Planet,m,n_s,n_r,Ring\n18,27,-72,3,1.5,1500,0,fixed",
        "Nr,z1,z2,z3,s,m,Sun teeth\n1,18,27,72,3,1.5,18",
        "Sun/Planet/Ring,s,m\n18/27/72,3,1.5",
        "Sonne;Planet;Hohlrad;Planetenanzahl;Modul\n18;27;72;3;1,5",
        ",Teeth,,,Shift,,,,\nName,Sun,Planet,Ring,Sun,Planet,Ring,Planets,Module\nV,18,27,72,0,0,0,3,1.5",
        "Planets,Module,Sun,,Planet,,Ring,\n,,z,x,z,x,z,x\n3,1.5,18,0,27,0,72,0",
        "Parameter,Value,Unit,Remarks\nSun teeth,18,-,hard\nPlanet teeth,27,-,\n"
        "Ring teeth,72,-,\nPlanets,3,,\nModule,1.5,mm,",
        "Name,Symbol,Value\nSun teeth,Ns,18\nPlanet teeth,Np,27\nRing teeth,Nr,72\nNumber of planets,q,3\nModule,m,1.5",
        "Gear,Teeth,Qty,Module\nSun,18,1,1.5\nPlanet,27,3,1.5\nRing,72,1,1.5",
        "Gear,Teeth\nSun,18\nPlanet (3x),27\nRing,72\nModule,1.5\nRatio,5:1",
        ",Symbol,Unit,Sun,Ring,Planet,Carrier\nTeeth,z,-,18,-72,27,-\nModule,m,mm,1.5,1.5,1.5,\n"
        "Number,,,1,1,3,1\nMass,,kg,1,2,1,4",
        "Gear,Teeth\nPinion,18\nPlanet,27\nRing,72\n\nParameter,Value\nModule,1.5\nPlanets,3",
        "Teeth,Module,Gear\n18,1.5,Sun\n27,1.5,Planet x3\n72,1.5,Ring",
        "Sun,Ring,Parameter,Planet\n18,72,Teeth,27\n1.5,,Module,\n3,,Planets,",
        ",Sun,Planet,Ring\nN,18,27,72\nm,1.5\nPlanets,3\nName,S1,P1,R1\nPrice,1,2,3",
        ",Sun,Planet,Ring\nz,18,27,72\nm,1.5\nN,1,3,1\nn,1500,500,0",
        "Module,1.5\nPlanets,3\nSun,Planet,Ring\n18,27,72",
        "m = 1.5 mm; planets: 3\nSun\tPlanet\tRing\n18\t27\t72",
        "# Gears\n\n- Module: 1.5\n\n| **Sun** | $z_p$ | z<sub>r</sub> | n |\n"
        "|:-:|--:|---|---|\n| 18 | **27** | 72 | 3 |\n\n"
        "1. Buy these:\n\n| Part | Qty |\n|---|---|\n| Screw | 4 |",
    ],
)
def test_every_layout_gives_the_same_train(table, text):
    assert pins(table(text)) == [("ring", 3, 18, 27, 72, 1.5)]


def test_stages_side_by_side_are_variants(table):
    text = ",Sun,Planet,Ring,Sun,Planet,Ring\nTeeth,18,27,72,24,18,60\nModule,1,,,2,,"
    assert pins(table(text), satellites=3) == [("ring", 3, 18, 27, 72, 1), ("ring", 3, 24, 18, 60, 2)]


@pytest.mark.parametrize(
    "text",
    [
        "Gear,Teeth,m\nSun (fixed),18,2\nPlanet (x3),27,2\nRing (input),72,2",
        "s,m,Sonne,Planet,Hohlrad,Fixed,Input\n3,2,18,27,72,Sonne,Hohlrad",
    ],
)
def test_the_drive_is_read_in_the_fields_words(table, text):
    assert only(table(text)).record["ratio"] == pytest.approx(1 + 18 / 72)


def test_variants_named_like_symbols_stay_variants(table):
    text = "Name,Sun,Planet,Ring,m,s\nA,18,27,72,1,3\nB,24,24,72,1,3\nS,24,18,60,1,3"
    assert [row[2] for row in pins(table(text))] == [18, 24, 24]


def test_a_markdown_file_is_read(table):
    text = (TABLES / "pasted-table.csv").read_text() + "\nModule: 2\n"
    assert [row[2:] for row in pins(table(text, "README.md"))] == [(18, 18, 54, 2), (12, 18, 48, 2), (13, 17, 47, 2)]


def test_a_programs_listing_by_wheel_recomputes(table):
    """The figures of http://lecad.uni-lj.si/~leon/FS/PlanetryTransmissions/node8.html."""
    text = (
        ";Sun;Planet;Ring\nNumber of teeth;21;43;108\nNumber of the Planets;3\nNormal modul;1.75 mm\n"
        "Center distance (a);56.8 mm\nWidths (b);39.75 mm;38.00 mm;41.50 mm\nTransmission ratio;6.14286\n"
        "Addendum modification coefficients (x);0.4380;0.0426;0.0000\nReference diameter (d);36.75;75.25;-189.0"
    )
    variant = only(table(text))
    assert figures(variant, "x1", "x3", "face_width", "d3") == pytest.approx([0.438, 0, 38, 189], abs=2e-4)
    assert misstated(variant) == []
    assert misstated(only(table(text.replace("-189.0", "-190.0")))) == ["d3"]


def test_a_papers_table_by_wheel(table):
    """The figures of https://preview.hindawi.com/journals/sv/2017/4635204/tab1."""
    text = (
        "Parameter,Sun,Ring,Planet\nNumber of teeth,23,73,24\nModule (mm),1.47\nPressure angle (°),17.5\n"
        "Helical angle (°),15.5\nFace width (mm),18,20,19\nOutside diameter (mm),39.59,,40.79\n"
        "Minor diameter (mm),—,106.81,—\nTooth thickness (mm),2.58,2.67,2.48\nBacklash (μm),74"
    )
    (series,) = catalog.load(table(text), satellites=4)
    (pin,) = series.variants
    assert (pin.z2, pin.face_width, pin.d_a1, pin.d_a2, pin.d_a3) == (24, 18, 39.59, 40.79, 106.81)
    assert (series.rack.pressure_angle, series.rack.helix_angle, series.manufacturing.backlash) == (
        (17.5,),
        15.5,
        0.074,
    )
    assert any("differ in width" in notice and "18 mm" in notice for notice in series.notices)


def test_a_wheel_narrower_than_the_stated_mesh_is_reported(table):
    assert misstated(only(table("s,m,z1,z2,z3,b,b1,b2\n3,2,20,31,82,20,22,18"))) == ["width2"]


def test_a_ring_column_makes_the_solved_rows_ring_trains(table):
    assert [row[0] for row in pins(table("s,a,i,m,z1,z2,z3\n3,51,5,2,,,\n3,51,,2,20,31,82"))] == ["ring", "ring"]
    assert [row[0] for row in pins(table("s,a,m,z1,z2,z3,z4\n2,135,4,48,19,19,50\n2,135,4,24,43,110,"))] == [
        "twin-sun",
        "ring",
    ]


def test_a_limit_is_told_from_a_wheels_own_figure(table):
    (series,) = catalog.load(table(PINNED.format("Sun shift,Satellite shift,Ring shift", "0.2,-0.2,0.2")))
    assert (series.variants[0].x2, series.variants[0].x3, series.limits.ring_shift) == (-0.2, 0.2, 0.5)
    (series,) = catalog.load(table(PINNED.format("x1,ring_shift,Satellite teeth", "0.2,0.7,20/30")))
    assert (series.variants[0].x3, series.limits.ring_shift, series.limits.satellite_teeth) == (None, 0.7, (20, 30))


def test_the_internal_meshs_distance_may_be_negative(table):
    assert only(table("s,m,z1,z2,z3,a12,a23\n3,2,20,31,-82,51,-51")).record["center_distance"] == 51


SOLVED, PINNED = "s,a,i,{}\n2,135,20,{}", "s,m,z1,z2,z3,{}\n3,2,20,31,82,{}"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (SOLVED.format("Teeth", "40/19/42"), ("cell D1", "'Teeth'", "the teeth", "note:")),
        (SOLVED.format("Ring OD", "300"), ("'Ring OD'",)),
        (SOLVED.format("Np", "19"), ("'Np'",)),
        (SOLVED.format("Circular pitch", "12.566"), ("the module",)),
        (SOLVED.format("Soleil,Satellite.,Couronne", "18,27,72"), ("z1: it is missing",)),
        (SOLVED.format("Soleil,Mobile,Couronne", "18,27,72"), ("'Couronne'", "look like teeth")),
        (PINNED.format("Profile shift", "0.3"), ("a profile shift",)),
        (PINNED.format("xs", "0.3"), ("'xs'", "a profile shift")),
        (PINNED.format("Ring shift", "0.3"), ("'Ring shift'", "a profile shift")),
        (PINNED.format("Stationary thing", "carrier"), ("the drive", '--column "Stationary thing=fixed"')),
        ("Gear,Teeth,m\nSun,18,2\nPlanet,27,2\nRing,72,2\nType,herringbone", ("herringbone",)),
        (",Sun,Planet,Ring\nTeeth as cut,18,27,72\nModule,2\nFace width,9", ("cell A2", "the teeth")),
        (PINNED.format("Orbit radius", "52"), ("the center distance",)),
        (PINNED.format("Type", "helical"), ("helix_angle",)),
        (PINNED.format("Units", "inch"), ("[in]",)),
        ("Old inch series\n" + PINNED.format("b", "1"), ("cell F2", "cell A1", '--column "b=face_width [in]"')),
        ("s,DP,z1,z2,z3,b\n3,32,20,31,82,0.5", ("cell F2", "[in] or [mm]")),
        (PINNED.format("Sun teeth", "21"), ("cell F2", "contradicts", "cell C2")),
        (",Sun,Planet,Ring\nTeeth,20,31,82\nModule,2,2,2.5", ("cell D3", "contradicts")),
        (PINNED.format("Type", "Herringbone"), ("herringbone",)),
        (PINNED.format("Double helical", "yes"), ("herringbone",)),
        (PINNED.format("beta", "30 (Pfeilverzahnung)"), ("herringbone",)),
        (PINNED.format("family", "Wolfrom"), ("two rings",)),
        (PINNED.format("Ring 2 teeth", "85"), ("two rings",)),
        (",Sun,Planet,Ring,Ring\nTeeth,18,27,72,75\nModule,1", ("two rings",)),
    ],
)
def test_what_may_define_other_gears_is_refused(table, text, parts):
    message = "\n".join(problems(table(text), satellites=3))
    assert all(part in message for part in parts), message


@pytest.mark.parametrize(
    ("text", "header", "assumed"),
    [
        (PINNED.format("Angle", "25"), "Angle", "20°"),
        (PINNED.format("Druckwinkel", "25"), "Druckwinkel", "20°"),
        ("Gear,Teeth,m\nSun,18,2\nPlanet,27,2\nRing,72,2\nAngle,25", "Angle", "20°"),
        (PINNED.format("Mat.", "POM"), "Mat.", "18CrNiMo7-6"),
        (PINNED.format("Br.", "200"), "Br.", "15.0 mm"),
        (PINNED.format("Width", "12"), "Width", "15.0 mm"),
        (PINNED.format("HA", "1.1"), "HA", "1"),
        (PINNED.format("Bearing", "6204"), "Bearing", "a generic needle cage"),
        (PINNED.format("Oil", "ISO VG 320"), "Oil", "220 mm²/s"),
        (PINNED.format("Modification", "2024"), "Modification", "0.0000"),
        (PINNED.format("Yield pont", "900"), "Yield pont", "its default"),
        (SOLVED.format("Width", "12"), "Width", "40.0 mm"),
    ],
)
def test_an_unread_column_that_may_stand_for_a_default_is_a_warning(table, text, header, assumed):
    (finding,) = (each for each in only(table(text), satellites=3).findings if each.code == "unread-column")
    assert finding.level == "warning"
    assert f'"{header}"' in str(finding.text) and f"we took {assumed}." in str(finding.text)


@pytest.mark.parametrize("form", [SOLVED, PINNED])
@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Price,Stock,Weight [kg],Lp,Year", "18,27,72,1,2020"),
        ("Sun part no,Ring supplier,Housing width,Planet bearing", "4711,Acme 2,80,6204"),
        ("Reduction,Internal,Dr,Kat.,Seal material", "yes,yes,A,2,NBR"),
        ("Remarks", "replaces the herringbone unit of 1998"),
        ("note: Teeth,note: pressure angle", "40/19/42,25"),
        ("Herringbone,Type,n,Nr", "no,spur,1500,7"),
    ],
)
def test_notes_are_harmless(table, form, header, value):
    assert pins(table(form.format(header, value))) == pins(table(form.format("notes", "x"), "plain.csv"))


def test_all_that_is_missing_is_said_once(table):
    (only_one,) = problems(TABLES / "pasted-table.csv")
    assert "module: it is missing" in only_one
    found = problems(table("Sun,Ring,Ratio,tips\n18,72,,\n12,48,,\n,,5,\n,,6,"))
    assert len(found) == 4
    assert all(any(word in line for line in found) for word in ("--satellites", "z2:", "module:", "center_distance"))


@pytest.mark.parametrize("x1", [0, 1, 0.5])
def test_a_round_shift_means_itself(table, tmp_path, x1):
    rows = [["planets", "m", "a", "z1", "z2", "z3", "x1", "x2"], [3, 1.75, 56.8, 21, 43, 108, x1, 0]]
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    for path in (tmp_path / "t.xlsx", table("\n".join(",".join(map(str, row)) for row in rows))):
        assert misstated(only(path)) == ["x1"]


def test_typed_zeros_are_told_the_sum_that_the_distance_needs():
    assert any("0.48065" in str(finding.text) for finding in only(TABLES / "zero-shifts.csv").findings)


@pytest.mark.parametrize(
    "text",
    [
        "s,DP,z1,z2,z3,a [in],b (inch),d_f1 [in],output_torque [lbf·ft],x1\n3,16,20,31,82,1.59375,1/2,1.09,10,0",
        "s,DP,z1,z2,z3,a,b,d_f1,output_torque,x1\n,1/in,,,,in,in,in,lb-in\n3,16,20,31,82,1.59375,0.5,1.09,120,0",
        "s\tDP\tz1\tz2\tz3\ta\tb\td_f1\toutput_torque\tx1\n3\t16\t20\t31\t82\t1 19/32 in\t0.5″\t1.09 in\t10 ft·lbf\t0",
    ],
)
def test_inches_are_converted_with_their_rounding(table, text):
    variant = only(table(text))
    assert figures(variant, "module", "center_distance", "face_width") == [1.5875, 40.48125, 12.7]
    assert variant.record["torque_load"] == pytest.approx(13.558, abs=1e-3)
    assert misstated(variant) == []  # d_f1 is 17.5/16 = 1.09375 in
    assert misstated(only(table(text.replace("1.09", "1.10")))) == ["d_f1"]


@pytest.mark.parametrize(
    ("header", "value", "rated"),
    [
        ("Material", "POM", False),
        ("Material", "Unobtainium", False),
        ("Planet material", "C45", False),
        ("Material,treatment", "16MnCr5,unrated", False),
        ("Material", "16 MnCr 5 (1.7131)", True),
        ("Material,treatment,sigma_hlim,sigma_flim", "C45,through-hardened,600,220", True),
    ],
)
def test_only_a_steel_that_we_know_is_rated(table, header, value, rated):
    (result,) = solve_all(catalog.load(table(PINNED.format(header, value))))
    assert (result.designs[0].record["torque_rated"] is not None) == rated
    if header.count(",") == 0:
        assert any("rated" in notice for notice in (*result.series.notices, *result.notices)) != rated


def test_names_that_differ_in_normalization_are_one(table):
    composed, decomposed = (unicodedata.normalize(form, "Żółw") for form in ("NFC", "NFD"))
    (series,) = catalog.load(table(f"series,s,a,i\n{composed},2,135,20\n{decomposed},2,135,25\n"))
    assert (series.name, len(series.variants)) == (composed, 2)
    files = [table("s,a,i\n2,135,20", f"{composed}.csv"), table("s;a;i\n2;135;20", f"{decomposed}.txt")]
    assert [series.name for series in load_all(files)] == [composed, f"{composed} (2)"]


@pytest.mark.parametrize("name", ["N" * 120, "Total", "none", "Sun", "mm", "Herringbone"], ids=lambda name: name[:11])
def test_our_own_workbook_reads_back_under_any_name(table, tmp_path, name):
    text = f'name = "{name}"\nsatellites = 2\ncenter_distance = 135\nratios = [31.5]\nmodules = [3]\nscales = [1, 0.5]'
    results = solve_all(catalog.load(table(text, "s.toml")))
    catalog.build(results, tmp_path / "out", formats=["xlsx"])
    again = catalog.load(tmp_path / "out" / "catalog.xlsx")
    assert [(s.name, s.variants[0].name) for s in again] == [(r.name, r.designs[0].name) for r in results]


WORDS = {
    "z1": ["Sun", "zs", "Sonne", "Teeth (sun)", "z1"],
    "z2": ["Planet", "Zp", "Satelita", "planet_teeth"],
    "z3": ["Ring", "z_r", "Hohlrad", "Wieniec", "z3"],
    "count": ["Planets", "n", "Np", "Planetenzahl"],
    "module": ["m", "Module (mm)", "Moduł"],
}


@given(
    st.fixed_dictionaries({key: st.sampled_from(words) for key, words in WORDS.items()}),
    st.permutations(list(WORDS)),
    st.tuples(st.integers(5, 60), st.integers(5, 60), st.integers(2, 8), st.sampled_from([1, -1])),
    st.booleans(),
)
def test_words_order_and_direction_never_change_the_teeth(words, order, numbers, across):
    z1, z2, count, sign = numbers
    values = {"z1": z1, "z2": z2, "z3": sign * (z1 + 2 * z2), "count": count, "module": 2}
    lines = [[words[key] for key in order], [str(values[key]) for key in order]]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "t.csv"
        path.write_text("\n".join(map(";".join, zip(*lines, strict=True) if across else lines)), encoding="utf-8")
        assert pins(path) == [("ring", count, z1, z2, z1 + 2 * z2, 2)]

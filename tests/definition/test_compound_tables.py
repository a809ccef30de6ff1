"""Tables of trains with two rings or stepped satellites: each gives the train that was typed, or says what it lacks."""

import json

import pytest

import catalog
from catalog import CatalogError
from catalog.definition import load_all

WOLFROM = {"family": "wolfrom", "module": 3, "z1": 15, "z2": 28, "z3": 69, "z5": 72}
STEPPED_WOLFROM = {"family": "wolfrom", "stepped": True, "module": 3, "z1": 21, "z2": 27, "z3": 75, "z4": 24, "z5": 72}
STEPPED_RING = {"family": "ring", "stepped": True, "module": 1, "z1": 18, "z2": 40, "z3": 20, "z4": 78}
TWIN_RING = {"family": "twin-ring", "module": 3, "z1": 93, "z2": 34, "z4": 96}
STEPPED_TWIN_RING = {"family": "twin-ring", "stepped": True, "module": 3, "z1": 75, "z2": 27, "z3": 24, "z4": 72}
STEPPED_TWIN_SUN = {"family": "twin-sun", "stepped": True, "module": 1, "z1": 18, "z2": 40, "z3": 20, "z4": 38}
RING = {"family": "ring", "module": 1, "z1": 18, "z2": 27, "z3": 72}
TWIN_SUN = {"family": "twin-sun", "module": 1, "z1": 40, "z2": 19, "z3": 19, "z4": 42}
WIDTHS = {"face_width": 9, "face_width2": 12}
FIVE = "\n21,27,24,75,72,3"
NAMED = "Sun,Planet A,Planet B,Ring A,Ring B,m,{}\n21,27,24,75,72,3,{}"


def read(path, **options):
    """Return what each variant and its series state of the gears."""
    return [
        {"family": series.family}
        | ({"stepped": True} if series.stepped else {})
        | {
            key: value
            for key, value in spec
            if value is not None
            and (key[-1].isdigit() or key in ("module", "face_width"))
            and (key, value) != ("module2", spec.module)
        }
        for series in load_all([path], satellites=3, **options)
        for spec in series.variants
    ]


def refusal(path):
    with pytest.raises(CatalogError) as error:
        load_all([path], satellites=3)
    return "\n".join(error.value.problems)


@pytest.mark.parametrize(
    ("text", "train"),
    [
        ("z1,z2,z4,z3,z5,m" + FIVE, STEPPED_WOLFROM),
        ("Sun,Planet A,Planet B,Ring A,Ring B,Module" + FIVE, STEPPED_WOLFROM),
        ("Sun,Planet 1,Planet 2,Ring 1,Ring 2,Module" + FIVE, STEPPED_WOLFROM),
        ("Sun 1,Planet 2,Planet 4,Ring 3,Ring 5,Module" + FIVE, STEPPED_WOLFROM),
        ("Sun,Planet,Planet B,Ring,Ring B,Module" + FIVE, STEPPED_WOLFROM),
        ("Sun,Planet I,Planet II,Ring I,Ring II,Module" + FIVE, STEPPED_WOLFROM),
        (
            "Sun teeth,First planet teeth,Second planet teeth,First ring teeth,Second ring teeth,m" + FIVE,
            STEPPED_WOLFROM,
        ),
        ("Sun,Large planet,Small planet,Fixed ring,Output ring,Module" + FIVE, STEPPED_WOLFROM),
        ("Sun,Small planet,Large planet,Output ring,Fixed ring,m\n21,24,27,72,75,3", STEPPED_WOLFROM),
        ("Sun,Planet A,Planet B,Ring A (output),Ring B (fixed),m\n21,24,27,72,75,3", STEPPED_WOLFROM),
        ("Sun,Planet A,Planet B,Ring A,Ring B,m,Fixed\n21,24,27,72,75,3,Ring B", STEPPED_WOLFROM),
        ("Zs,Zp1,Zp2,Zr1,Zr2,m" + FIVE, STEPPED_WOLFROM),
        ("Ns,Np1,Np2,Nr1,Nr2,m,Np" + FIVE + ",3", STEPPED_WOLFROM),
        ("z_s,z_p1,z_p2,z_r1,z_r2,m\n21,27,24,-75,-72,3", STEPPED_WOLFROM),
        ("sunTeeth,planetATeeth,planetBTeeth,ringATeeth,ringBTeeth,module" + FIVE, STEPPED_WOLFROM),
        ("Sonne,Planet 1,Planet 2,Hohlrad 1,Hohlrad 2,Modul" + FIVE, STEPPED_WOLFROM),
        ("Sonne,Stufenplanet groß,Stufenplanet klein,festes Hohlrad,Abtriebshohlrad,Modul" + FIVE, STEPPED_WOLFROM),
        ("Słońce,Satelita duży,Satelita mały,Wieniec nieruchomy,Wieniec ruchomy,Moduł" + FIVE, STEPPED_WOLFROM),
        ("Солнце,Сателлит А,Сателлит Б,Неподвижная корона,Подвижная корона,Модуль" + FIVE, STEPPED_WOLFROM),
        ("太阳轮,大行星轮,小行星轮,固定齿圈,输出齿圈,模数" + FIVE, STEPPED_WOLFROM),
        ("太阳轮a,行星轮c,行星轮d,内齿圈b,内齿圈e,模数" + FIVE, STEPPED_WOLFROM),
        (",Sun,Planet A,Planet B,Ring A,Ring B\nTeeth,21,27,24,75,72\nModule,3", STEPPED_WOLFROM),
        ("Gear,Teeth,m\nSun,21,3\nPlanet 1,27,3\nRing 1,75,3\nPlanet 2,24,3\nRing 2,72,3", STEPPED_WOLFROM),
        ("Sun,21\nPlanet A,27\nPlanet B,24\nRing A,75\nRing B,72\nModule,3", STEPPED_WOLFROM),
        (",Planet,,Ring,,\nSun,A,B,A,B,Module" + FIVE, STEPPED_WOLFROM),
        ("Wolfrom gearboxes with stepped planets\nZs,Zp1,Zp2,Zr1,Zr2,m" + FIVE, STEPPED_WOLFROM),
        (NAMED.format("Type", "3K"), STEPPED_WOLFROM),
        (NAMED.format("Family", "Stepped Wolfrom"), STEPPED_WOLFROM),
        ("Ring A fixed\nSun,Planet A,Planet B,Ring A,Ring B,m" + FIVE, STEPPED_WOLFROM),
        ("Sun,Planet,Ring 1,Ring 2,m\n15,28,69,72,3", WOLFROM),
        ("Sun,Planet,Output ring,Fixed ring,m\n15,28,72,69,3", WOLFROM),
        ("Sun,Planet,Ring,Ring,m\ninput,,output,fixed,\n15,28,72,69,3", WOLFROM),
        ("Sun,Planet A,Planet B,Ring A,Ring B,m\n15,28,28,69,72,3", WOLFROM | {"z4": 28}),
        ("Gear,Teeth,Role\nSun,15,input\nPlanet,28,\nRing A,72,output\nRing B,69,fixed\nModule,3", WOLFROM),
        ("Gear,Teeth,m\nSun,15,3\nPlanet,28,3\nFixed ring,69,3\nOutput ring,72,3", WOLFROM),
        ("family,z1,z2,z3,z5,m,fixed,output\n3K,15,28,-69,-72,3,ring 3,ring 5", WOLFROM),
        ('Sun,Planet,Ring 1,Ring 2,m,Drive\n15,28,72,69,3,"Ring 2 fixed, ring 1 output"', WOLFROM),
        ("Sun,Planet step 1,Planet step 2,Ring,Module step 1,Module step 2\n18,40,20,78,1,1", STEPPED_RING),
        ("Sun 1,Planet 2,Planet 3,Sun 4,m,b2,b3\n18,40,20,38,1,9,12", STEPPED_TWIN_SUN | WIDTHS),
        ("Ns,Np_b,Np_s,Nr,m\n18,40,20,78,1", STEPPED_RING),
        ("Sun,Planet 1,Planet 2,Ring,m\n18,40,20,78,1", STEPPED_RING),
        ("Sun,Planet (small),Planet (large),Ring,m\n18,20,40,78,1", STEPPED_RING),
        ("Gear,Teeth,m,Qty\nSun,18,1,1\nLarge planet,40,1,3\nSmall planet,20,1,3\nRing,78,1,1", STEPPED_RING),
        ("z1,z2,z3,z4,m\n18,40,20,78,1", STEPPED_RING),
        ("z1,z2,z3,z4,m,family\n18,40,20,-78,1,compound planet", STEPPED_RING),
        ("Sun,Planet 1,Planet 2,Ring,m\n18,27,27,72,1", RING),
        ("Ring A,Planet,Ring B,m\n93,34,96,3", TWIN_RING),
        ("Nr1,Np,Nr2,m\n93,34,96,3", TWIN_RING),
        ("z1,z2,z4,m\n-93,34,-96,3", TWIN_RING),
        ("z1,z2,z4,m,family\n93,34,96,3,Twin ring", TWIN_RING),
        (",Ring A,Planet,Ring B\nTeeth,93,34,96\nModule,3", TWIN_RING),
        ("Zr1,Zp1,Zp2,Zr2,m\n75,27,24,72,3", STEPPED_TWIN_RING),
        ("Output ring,Large planet,Small planet,Fixed ring,m\n72,27,24,75,3", STEPPED_TWIN_RING),
        ("z1,z2,z3,z4,m\n-75,27,24,-72,3", STEPPED_TWIN_RING),
        ("Sun 1,Planet 1,Planet 2,Sun 2,m\n18,40,20,38,1", STEPPED_TWIN_SUN),
        ("Fixed sun,Small planet,Large planet,Output sun,m\n18,20,40,38,1", STEPPED_TWIN_SUN),
        ("z1,z2,z3,z4,m\n18,40,20,38,1", STEPPED_TWIN_SUN),
    ],
)
def test_the_wheels_get_their_numbers_and_their_family(saved, text, train):
    assert read(saved(text)) == [train]


@pytest.mark.parametrize(
    ("headers", "values", "keys"),
    [
        ("Module B", "2.5", {"module2": 2.5}),
        ("m2", "2.5", {"module2": 2.5}),
        ("module2", "2.5", {"module2": 2.5}),
        ("Module ring B", "2.5", {"module2": 2.5}),
        ("Width A,Width B", "10,20", {"face_width": 10, "face_width2": 20}),
        ("Face width A,Face width B [cm]", "10,2", {"face_width": 10, "face_width2": 20}),
        ("Face width 1,Face width 2", "10,20", {"face_width": 10, "face_width2": 20}),
        ("b1,b2", "10,20", {"face_width": 10, "face_width2": 20}),
        ("Planet A width,Planet B width", "10,20", {"face_width": 10, "face_width2": 20}),
        ("Sun shift,Planet A shift,Planet B shift", "0.1,0.2,0.3", {"x1": 0.1, "x2": 0.2, "x4": 0.3}),
        ("Ring A shift,Ring B shift", "-0.1,-0.2", {"x3": -0.1, "x5": -0.2}),
        ("xp1,xp2,xr1,xr2", "0.1,0.2,-0.1,-0.2", {"x2": 0.1, "x4": 0.2, "x3": -0.1, "x5": -0.2}),
        ("Ring B tip diameter,d_a planet B", "-211,77.5", {"d_a5": 211, "d_a4": 77.5}),
    ],
)
def test_each_step_and_each_ring_has_its_own_sizes(saved, headers, values, keys):
    assert read(saved(NAMED.format(headers, values))) == [STEPPED_WOLFROM | keys]


def test_sizes_and_steels_follow_their_wheels_when_the_second_ring_is_fixed(saved):
    path = saved(
        "Gear,Teeth,Module,Shift,Face width,Material,Role\nSun,21,3,0.1,10,16MnCr5,input\n"
        "Planet A,24,2.5,0.2,20,16MnCr5,\n"
        "Planet B,27,3,-0.1,10,16MnCr5,\nRing A,72,2.5,-0.3,20,34CrNiMo6,output\nRing B,75,3,0.1,10,16MnCr5,fixed"
    )
    sizes = {
        "module2": 2.5,
        "face_width": 10,
        "face_width2": 20,
        "x1": 0.1,
        "x2": -0.1,
        "x3": 0.1,
        "x4": 0.2,
        "x5": -0.3,
    }
    assert read(path) == [STEPPED_WOLFROM | sizes]
    material = load_all([path], satellites=3)[0].material
    assert [material.of(n).name for n in (1, 2, 3, 5)] == ["16MnCr5"] * 3 + ["34CrNiMo6"]


def test_rows_of_several_kinds_get_a_series_each(saved):
    path = saved(
        "Sun,Planet A,Planet B,Ring A,Ring B,m\n18,27,-,72,-,1\n18,40,20,78,,1\n15,28,,69,72,3\n21,27,24,75,72,3\n"
        ",34,,93,96,3\n,27,24,75,72,3"
    )
    assert read(path) == [RING, STEPPED_RING, WOLFROM, STEPPED_WOLFROM, TWIN_RING, STEPPED_TWIN_RING]
    assert [series.name for series in load_all([path], satellites=3)][:2] == ["t-ring-s3", "t-stepped-ring-s3"]


def test_a_stage_may_be_a_compound_train(saved):
    path = saved("Stage,Sun,Planet,Ring A,Ring B,m\n1,18,27,72,,1\n2,15,28,69,72,3")
    (unit,) = (unit for series in load_all([path], satellites=3) for unit in catalog.solve(series).units)
    assert unit.record["ratio"] == pytest.approx(5 * 134.4)


def test_a_row_with_a_ratio_is_of_the_kind_of_the_others(saved):
    (series,) = load_all([saved("Zs,Zp1,Zp2,Zr1,Zr2,m,i,a" + FIVE + ",,72\n,,,,,,100,72")], satellites=3)
    assert (series.family, series.stepped, len(series.variants)) == ("wolfrom", True, 2)


@pytest.mark.parametrize(
    ("text", "train"),
    [
        ("z1,z2,z3,m,Face width 1,Face width 2,Face width 3\n18,27,72,1,12,10,11", RING | {"face_width": 10}),
        ("z1,z2,z3,m,face_width2\n18,27,72,1,10", RING | {"face_width": 10}),
        ("z1,z2,z3,m,Module 2,M2,B5\n18,27,72,1,2,80,140", RING),
        ("z1,z2,z3,m,module2\n18,27,72,1,2", RING),
        ("Sun,Planet,Ring,m,Sun B,Planet B,Ring B\n18,27,72,1,12,10,11", RING | {"face_width": 10}),
        ("Sun,Planet,Ring,m,Planet B,Ring B\n18,27,72,1,10,11", RING | {"face_width": 10}),
        ("z1,z2,z3,z4,m,Face width B\n40,19,19,42,1,10", TWIN_SUN | {"face_width": 10}),
        ("Sun 1,Planet 2,Planet 3,Sun 4,m,b1,b2\n40,19,19,42,1,10,24", TWIN_SUN | {"face_width": 10}),
        ("Sun 1,Planet 2,Planet 3,Sun 4,m,Sun shift\n40,19,19,42,1,0.1", TWIN_SUN | {"x1": 0.1}),
        ("Sun 1,Planet 2,Planet 3,Sun 4,m,Planet B\n40,19,19,42,1,10", TWIN_SUN),
        ("z1,z2,z3,z4,m,Planet d,Planet B\n40,19,19,42,1,19,10", TWIN_SUN),
        ("Sun 1,Planet 2,Ring 3,m,Planet d,Planet B\n18,27,72,1,27,10", RING | {"face_width": 10}),
        ("Sun 1,Planet 2,Ring 3,m,Sun teeth (input)\n18,27,72,1,18", RING),
        ("Sun (input),Planet,Ring (fixed),m,Ring teeth\n18,27,72,1,72", RING),
        ("Sun,Planet,Ring,m,Ring b\n18,27,72,1,11", RING | {"face_width": 11}),
        ("Sun 1,Planet 2,Ring 3,Np,m,x1\n18,27,72,3,1,0.1", RING | {"x1": 0.1}),
        ("Sun,Planet,Ring,Ring 2,m,x1\n18,27,72,,1,0.1", RING | {"x1": 0.1}),
    ],
)
def test_a_plain_train_keeps_the_meaning_of_its_headers(saved, text, train):
    assert read(saved(text)) == [train]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("z1,z2,z3,z4,m\n75,27,24,72,3", ("cell C2", "add a column family")),
        ("z1,z2,z3,z4,m\n15,28,69,72,3", ("cell C2", "add a column family")),
        ("Sun,Planet,Ring,z4,m\n15,28,69,72,3", ("cell C2", "Output ring")),
        ("Sun,Planet,Ring,Ring,m\n15,28,69,72,3", ("cell D2", "Output ring")),
        ("Sun,Planet,Large ring,Small ring,m\n15,28,72,69,3", ("which ring is fixed",)),
        ("Sun,Planet,Ring,m\n18,40/20,78,1", ("cell B2", "Planet A")),
        ("Sun 1,Planet 1,Sun 2,Planet 2,Ring,m\n18,27,24,24,72,1", ("each stage a row of its own",)),
        ("Sun,Planet A,Planet B,Ring A,Ring B,m\n21,24,27,72,75,3", ("cell A1", "step in the output ring")),
        ("Sun,Planet A,Planet B,Ring A (output),Ring B (fixed),m" + FIVE, ("cell A1", "step in the output ring")),
        ("Ring B fixed\nSun,Planet,Ring A,Ring B,m\n15,28,69,72,3", ("cell A1", "other way round")),
        ("Ring B is held by the housing\nSun,Planet,Ring A,Ring B,m\n15,28,69,72,3", ("cell A1", "other way round")),
        ("Sonne,Planet Stufe 1,Planet Stufe 2,Hohlrad,m\n18,40,20,78,1", ("cell C1", "Planet A")),
        ("z1,z2,z3,z4,z5,m,x5,Ring shift\n21,27,75,24,72,3,0.1,0.2", ("cell H1", "profile shift")),
        ("Ring 1 output\nSun,Planet,Ring 1,Ring 2,m\n15,28,69,72,3", ("cell A1", "other way round")),
        ("z1,z2,z3,z5,m,fixed\n15,28,69,72,3,second ring", ("cell F2", "second ring")),
        ("family,z1,z2,z4,m,fixed\ntwin-ring,93,34,96,3,ring 4", ("cell F2", "it is ring 1")),
        (NAMED.format("x1,x2", "0.1,0.2"), ("cell G1", "which wheel has this number")),
        (NAMED.format("Ring shift", "0.1"), ("cell G1", "which ring")),
        (NAMED.format("Planet shift", "0.1"), ("cell G1", "which planet")),
        (NAMED.format("Modul hinten", "2.5"), ("cell G1", "module2")),
        (NAMED.format("family", "ring"), ("cell G2", "contradicts")),
        (NAMED.format("stepped", "no"), ("cell G2", "contradicts")),
        ("z1,z2,z3,z4,m,Ring material\n18,40,20,78,1,34CrNiMo6", ("cell F2", "which wheel")),
        ("z1,z2,z3,z4,m,b1,b2\n18,40,20,78,1,10,20", ("cell G2", "face_width2")),
        ("family,z1,z2,z3,m\nWolfrom,18,27,72,1", ("z5: it is missing",)),
        ("family,z2,z4,m\ntwin-ring,34,96,3", ("z1: it is missing", "ring 1")),
        ("Wolfrom gearboxes\nSun,Planet 1,Planet 2,Ring,m\n18,40,20,78,1", ("cell A1", "no two rings")),
        ("Sun,Planet,Ring,m,Type\n18,27,72,1,compound planet", ("cell E", "no stepped planets")),
    ],
)
def test_what_cannot_be_told_is_refused_with_its_place(saved, text, parts):
    message = refusal(saved(text))
    assert all(part in message for part in parts), message


def test_matsukis_gearbox_is_audited_and_a_ring_shift_of_the_other_sign_is_found(saved):
    text = "Zs,Zp1,Zp2,Zr1,Zr2,m1,m2,xs,xp1,xp2,xr1,Ratio\n12,39,32,90,81,0.8,0.8467,0.476,0.762,0.536,{},96.2"
    for shift, subjects in ((-2.0, []), (2.0, ["x3"])):
        (stage,) = catalog.solve(catalog.load(saved(text.format(shift)), satellites=3)[0]).designs
        assert stage.record["ratio"] == pytest.approx(96.2, abs=0.05)
        assert [own.subject for own in stage.findings if own.code == "stated-value"] == subjects


def test_a_notice_says_which_wheel_was_taken_for_which(saved):
    path = saved("Gear,Teeth,m\nSun,18,1\nSmall planet,20,1\nLarge planet,40,1\nRing,78,1")
    (notice,) = load_all([path], satellites=3)[0].notices
    assert "stepped ring train: 'Sun' meshes with 'Large planet', 'Ring' meshes with 'Small planet'" in notice


def test_the_third_mesh_is_audited(saved):
    path = saved("z1,z2,z3,z5,m,x2,a,eps_45\n15,28,69,72,3,0.25,66,2.5")
    (stage,) = catalog.solve(catalog.load(path, satellites=3)[0]).designs
    assert [own.subject for own in stage.findings if own.code == "stated-value"] == ["eps_45"]


def test_check_shows_each_headers_key_and_the_defaults_of_the_second_step(gearcat, saved):
    path = saved("Sun,Planet A,Planet B,Ring A,Ring B,m,Planets,Planet A shift" + FIVE + ",3,0")
    account = json.loads(gearcat("check", path, "--json").stdout)
    keys = {item["header"]: item["key"] for item in account["tables"][0]["items"] if not item["remark"]}
    assert [keys[header] for header in ("Planet A", "Planet B", "Ring A", "Ring B")] == ["z2", "z4", "z3", "z5"]
    (series,) = account["series"]
    assert series["stated"] | {"family": "wolfrom", "stepped": "True"} == series["stated"]
    assert {"module2", "face_width2", "x4"} <= series["defaults"].keys() and "x2" not in series["defaults"]
    assert series["defaults"]["limits.ring_shift"] == "2.5"

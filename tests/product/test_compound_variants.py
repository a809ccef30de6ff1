"""Typed twin-ring, Wolfrom and stepped variants: what is read from them, and their figures by routes of their own."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from catalog.errors import CatalogError
from catalog.product.assumptions import assumptions
from catalog.trains.assembly import stations
from catalog.trains.timing import wrong_tooth
from tests.compound import STEPPED, TYPED, WOLFROM, running, two_rings
from tests.support import series, solved

pytestmark = pytest.mark.usefixtures("quiet")


def product_of(kind, variant=(), **keys):
    raw = TYPED[kind]
    return solved(raw, variants=[raw["variants"][0] | dict(variant)], **keys).products[0]


def test_given_teeth_imply_the_steps():
    assert {kind for kind, raw in TYPED.items() if not series(raw).stepped} == {"twin-ring", "wolfrom"}
    with pytest.raises(CatalogError, match="make z4 equal to z2 = 27, or write stepped = true"):
        series(TYPED["stepped wolfrom"], stepped=False)


def test_a_plain_variant_in_a_stepped_series_keeps_its_one_shift():
    plain = TYPED["wolfrom"]["variants"][0]
    result = solved(TYPED["stepped wolfrom"], variants=[plain, *TYPED["stepped wolfrom"]["variants"]])
    record, alone = result.products[0].record, product_of("wolfrom").record
    assert [record[key] for key in ("z4", "x4", "x5")] == pytest.approx([28, 0.25, alone["x5"]])


def test_the_formula_sheets_wolfrom_has_its_large_ring_shift_without_a_finding():
    product = product_of("wolfrom")
    assert [product.record[f"x{n}"] for n in (1, 3, 5)] == pytest.approx([0.291, -2.088, -0.25], abs=5e-4)
    assert product.record["ratio"] == pytest.approx(134.4) and not product.findings
    assert "shift-range" in [own.code for own in product_of("wolfrom", limits={"ring_shift": 0.5}).findings]


def test_each_ring_has_its_own_cutter_and_checks():
    record = product_of("wolfrom").record
    assert (record["cutter_teeth3"], record["cutter_teeth5"]) == (37, 39) and "cutter_teeth" not in record
    trimmed = product_of("wolfrom", cutter={"teeth": 66}).findings
    assert any("Wheel 5" in str(own.text) for own in trimmed)


@pytest.mark.parametrize(
    ("kind", "variant", "words"),
    [
        ("twin-ring", {"z4": 93}, "the output stands still"),
        ("stepped twin-ring", {"z1": 81, "z2": 27, "z3": 24, "z4": 72}, "z1 / z2 = z4 / z3 the output stands still"),
        ("stepped wolfrom", {"z5": 20}, "a ring of z5 = 20 cannot hold a satellite of z4 = 24"),
        ("wolfrom", {"parts": {"carrier_shaft": 30}}, "carrier turns freely"),
        ("twin-ring", {"parts": {"sun_shaft": 30}}, "has no sun"),
        ("twin-ring", {"z5": 99}, 'set family = "wolfrom"'),
    ],
)
def test_a_variant_that_is_no_train_is_refused(kind, variant, words):
    with pytest.raises(CatalogError, match=words):
        product_of(kind, variant)


def test_a_wolfroms_bearings_and_posts_carry_the_couple_of_its_rings():
    """The carrier has no torque. The rings' forces F = T / (N r) stand one plane's pitch apart."""
    result = solved(TYPED["stepped wolfrom"], duty={"output_torque": 1000, "k_gamma": 1, "input_speed": 100})
    record, (carrier,) = result.products[0].record, result.carriers
    force, pitch = 1e6 / (3 * 108), record["face_width"] + record["plane_gap"]
    assert record["force_tangential_45"] == pytest.approx(force)
    assert record["tilting_moment"] == pytest.approx(force * pitch / 1000, rel=0.04)
    assert record["bearing_load"] > 0.5 * force and carrier["carrier_shaft"] is None
    span = carrier["room"] + carrier["pin_diameter"] / 2
    on_a_post = force * record["torque_highest"] / 1000 * pitch / span * 72 / (carrier["post_circle"] / 2)
    assert carrier["post_needed"] == pytest.approx(
        (32 / math.pi * on_a_post * carrier["room"] / 2 / 200) ** (1 / 3), rel=0.03
    )


def test_the_sun_of_a_wolfrom_is_rated_with_the_true_input_torque():
    record = product_of("stepped wolfrom", duty={"output_torque": 1000}).record
    assert 3 * record["force_tangential_12"] * record["d1"] / 2000 == pytest.approx(
        1000 / record["ratio"] / record["efficiency"]
    )


@pytest.mark.parametrize("kind", TYPED)
def test_the_rolling_powers_lose_what_the_efficiency_says(kind):
    """To the first order, each mesh loses μ H_V of the power that rolls through it."""
    product = product_of(kind, duty={"friction": 1e-5})
    record, names = product.record, product.stages[0].topology.mesh_names
    lost = sum(1e-5 * record[f"loss_factor_{name}"] * record[f"rolling_power_{name}"] for name in names)
    assert 1 - record["efficiency"] == pytest.approx(lost, rel=1e-3)


def test_a_high_ratio_locks_and_says_that_its_efficiency_is_too_high():
    teeth = {"z1": 75, "z2": 25, "z3": 26, "z4": 77, "center_distance": 76.5}
    product = product_of("stepped twin-ring", teeth, duty={"friction": 0.1})
    assert product.record["self_locking"] and product.record["back_driving"] != "turns"
    assert any("lies above the measured one" in str(line) for line in assumptions(product.stages[0].series))


def test_each_plane_is_rated_with_its_own_width():
    load = {"duty": {"output_torque": 500}}
    narrow, wide = (product_of("stepped ring", {"face_width2": width}, **load).record for width in (20, 40))
    assert narrow["sigma_h0_12"] == wide["sigma_h0_12"]
    assert narrow["sigma_h0_34"] / wide["sigma_h0_34"] == pytest.approx(math.sqrt(2))
    assert wide["satellite_width"] == wide["width2"] + wide["plane_gap"] + 40


def test_a_stepped_satellite_weighs_its_two_steps_and_its_groove():
    record = product_of("stepped ring").record
    slices = [((record[f"d_a{n}"] + record[f"d_f{n}"]) / 2, record[f"width{n}"]) for n in (2, 3)]
    volume = sum(math.pi / 4 * d**2 * b for d, b in [*slices, (record["groove_diameter"], record["plane_gap"])])
    assert record["mass2"] == record["mass3"] == pytest.approx(7.83e-6 * volume, rel=0.005)
    assert record["groove_diameter"] < min(record["d_f2_min"], record["d_f3_min"])


def test_helical_steps_press_on_their_washer():
    product = product_of(
        "stepped ring", {"center_distance": 93.2}, rack={"helix_angle": 15}, duty={"output_torque": 500}
    )
    record, k_gamma = product.record, product.record["k_gamma"]
    uneven = record["force_tangential_34"] - record["force_tangential_12"]
    assert record["force_axial_satellite"] == pytest.approx(k_gamma * uneven * math.tan(math.radians(15)))
    assert any("thrust bearing" in str(note) for note in product.notes)


def test_teeth_that_do_not_take_identical_satellites_say_how_to_clock_them():
    product = product_of("clocked")
    assert [own.code for own in product.findings] == ["clocking"] and product.offered
    # δ = θ (z₂/p₂ − z₁/p₁) mod 360° g / (p₁ p₂), with g = 8
    expected = [(angle * (-85 / 24 - 21 / 40)) % (360 * 8 / 960) for angle in (0, 120, 240)]
    assert product.record["satellite_clocking"] == pytest.approx(expected)
    assert any("by 0.0000, 1.0000, 2.0000 degrees" in str(note) for note in product.notes)
    # No clocking helps where sun and ring of one step do not take the satellites.
    assert product_of("stepped wolfrom", {"z1": 22, "center_distance": 73}).failed


@settings(max_examples=40)
@given(
    st.sampled_from([STEPPED, WOLFROM, two_rings(step=1)]),
    st.lists(st.integers(12, 40), min_size=2, max_size=2),
    st.lists(st.integers(45, 130), min_size=3, max_size=3),
    st.integers(2, 5),
)
def test_at_each_station_both_steps_are_in_mesh(kind, steps, centrals, count):
    topology, (near, far) = kind[0], steps
    others = centrals[1 : len(topology.centrals)]
    assume(len(others) == 1 or (centrals[0] + others[0]) % count == 0)
    train = running(kind, (centrals[0], near, *others, far), (1, 1), 40, satellites=count).train
    for angle, turn, clocking in stations(train):
        for central, z, p in zip(topology.centrals, *topology.mesh_teeth(train.gearing.teeth), strict=True):
            assert math.cos(p[0] * (turn + central.step * clocking) - z[0] * angle) == pytest.approx(1)
    # Put in k teeth further, the second step misses its own nearest tooth by so many pitches.
    misses = [abs(k * far / near - round(k * far / near)) for k in range(1, near)]
    assert wrong_tooth(train)[0] == pytest.approx(
        math.pi * min((own for own in misses if own > 1e-9), default=math.inf)
    )

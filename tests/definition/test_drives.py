"""The drive belongs to the variant, and each drive makes a series."""

from itertools import combinations

import pytest

from catalog import CatalogError
from catalog.definition.drives import resolved_drive
from catalog.definition.expansion import with_partners
from catalog.product.solving import solve_all
from catalog.settings.drive import ROLES
from catalog.trains.topology import CARRIER, FIRST, SECOND, Drive
from tests.support import P2, RING, TB1, all_series, all_solved, found, series, solved

TYPED = {"family": "ring", "satellites": 3}
GEARS = {"z1": 24, "z2": 18, "z3": 60, "module": 2}
# Willis: n_sun + k n_ring = (1 + k) n_carrier, with k = 60 / 24.
RATIOS = {
    ("sun", "ring", "carrier"): 3.5,
    ("ring", "sun", "carrier"): 3.5 / 2.5,
    ("sun", "carrier", "ring"): -2.5,
    ("carrier", "ring", "sun"): 1 / 3.5,
    ("carrier", "sun", "ring"): 2.5 / 3.5,
    ("ring", "carrier", "sun"): -1 / 2.5,
}
STAR = GEARS | {"name": "B", "fixed": "carrier"}
MIXED = [GEARS | {"name": "A"}, STAR, {"name": "U", "stage_names": ["A", "B"], "ratio": 8.75}]


def members(record):
    return tuple(record[role] for role in ROLES)


@pytest.mark.parametrize("roles", [*combinations(ROLES, 2), ROLES])
def test_any_two_members_give_the_ratio_by_willis(roles):
    variants = [GEARS | {role: own[ROLES.index(role)] for role in roles} for own in RATIOS]
    results = all_solved(TYPED, variants=variants)
    assert {members(r.designs[0].record): r.designs[0].record["ratio"] for r in results} == pytest.approx(RATIOS)
    assert [result.name for result in results[:3]] == ["S", "S-ring-to-carrier", "S-sun-to-ring"]


@pytest.mark.parametrize(
    ("of_series", "of_variant", "expected"),
    [
        ({"output": "sun"}, {}, ("carrier", "ring", "sun")),
        ({"output": "ring"}, {}, ("sun", "carrier", "ring")),
        ({"fixed": "sun"}, {}, ("ring", "sun", "carrier")),
        ({"input": "planet"}, {}, ("satellite", "ring", "sun")),
        ({"input": "carrier"}, {"fixed": "sun"}, ("carrier", "sun", "ring")),
        ({"input": "ring", "fixed": "sun"}, {"fixed": "carrier"}, ("ring", "carrier", "sun")),
        ({"input": "sun", "fixed": "carrier"}, {"input": "carrier"}, ("carrier", "ring", "sun")),
        ({"fixed": "ring", "output": "carrier"}, {"input": "satellite"}, ("satellite", "ring", "sun")),
        ({"input": "satellite"}, {"fixed": "sun", "output": "ring"}, ("carrier", "sun", "ring")),
    ],
)
def test_a_single_key_takes_what_does_not_clash(of_series, of_variant, expected):
    assert members(solved(TYPED | of_series, variants=[GEARS | of_variant]).designs[0].record) == expected


@pytest.mark.parametrize("word", ["second sun", "sun", "Sun 4"])
def test_the_twin_sun_train_has_one_drive(word):
    result = solved(satellites=2, variants=[TB1 | {"input": "carrier", "fixed": "sun", "output": word}])
    assert members(result.variants.iloc[0]) == ("carrier", "sun", "second sun")


@pytest.mark.parametrize("keys", [{"fixed": "carrier"}, {"input": "sun", "output": "carrier"}])
@pytest.mark.parametrize("base", [TYPED | {"scales": [1, 2]}, TYPED | {"shared": "ring"}])
def test_keys_that_all_variants_state_are_the_series_own(base, keys):
    plain = [GEARS | {"name": "A"}, GEARS | {"name": "B"}]
    unit = {"stage_names": ["A", "B"]}
    moved = all_series(base, variants=[*(own | keys for own in plain), unit])
    stated = all_series(base | keys, variants=[*plain, unit])
    as_typed = {"definition": True, "base": {"definition"}}
    assert [(own.model_dump(exclude=as_typed), own.model_fields_set) for own in moved] == [
        (own.model_dump(exclude=as_typed), own.model_fields_set) for own in stated
    ]
    assert [own.fingerprint for own in moved] == [own.fingerprint for own in stated]


def test_a_line_takes_one_drive_from_its_variants():
    line = TYPED | {"shared": "ring", "ring": {"teeth": 72}, "modules": [2]}
    assert series(line, variants=[{"ratio": 3, "fixed": "carrier"}]).fixed == "carrier"
    with pytest.raises(CatalogError, match="the whole line has one drive"):
        series(line, ratios=[4], variants=[{"ratio": 3, "fixed": "carrier"}])
    with pytest.raises(CatalogError, match="sun input and fixed ring"):
        series(line, stages=2, variants=[{"ratio": 3, "fixed": "carrier"}])


def test_the_series_own_drive_keeps_the_name_and_the_ratios():
    own, other = all_series(RING, title="Mine", variants=[STAR])
    assert (own.name, own.title, own.ratios, own.variants) == ("S", "Mine", (5,), ())
    assert (other.name, other.title, other.ratios) == ("S-sun-to-ring", "Mine, sun to ring", ())
    assert [own.variants[0].name for own in all_series(TYPED, variants=[STAR, MIXED[0]])] == ["A", "B"]
    driven = [GEARS | {"input": "satellite", "fixed": fixed} for fixed in ("ring", "sun", "carrier")]
    assert len({own.name for own in all_series(TYPED, variants=driven)}) == 3


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fixed": "none"}, "differential"),
        ({"input": ["sun", "ring"]}, "differential"),
        ({"input": "sun", "output": "sun"}, "cannot be both input and output"),
        ({"input": "satellite", "fixed": "ring", "output": "carrier"}, "give only input and fixed"),
        ({"input": "satellite", "output": "ring"}, 'add fixed = "sun" or fixed = "carrier"'),
        ({"output": "second sun"}, "no second sun"),
        ({"fixed": 3}, "is not known"),
    ],
)
def test_what_gives_no_drive_is_refused_at_its_place(keys, words):
    with pytest.raises(CatalogError, match=words):
        series(RING | keys, stages=2)
    with pytest.raises(CatalogError, match=rf"\('variants', 1, '\w+'\): .*{words}"):
        series(TYPED, variants=[GEARS, GEARS | keys])
    with pytest.raises(ValueError, match=words):
        resolved_drive({"family": "ring", **keys})


def test_raw_keys_resolve_without_a_series():
    assert resolved_drive({"family": "Ring", "output": "ring", "input": None}) == Drive(FIRST, CARRIER, SECOND)
    assert resolved_drive({}) == Drive(CARRIER, FIRST, SECOND)


def test_a_ratio_s_sign_is_held_against_the_variant_s_own_drive():
    assert series(RING, variants=[{"ratio": -3, "fixed": "carrier"}]).ratios == (5,)
    with pytest.raises(CatalogError, match="write a positive ratio"):
        series(RING, fixed="carrier", variants=[{"ratio": -3, "fixed": "ring"}])
    with pytest.raises(CatalogError, match="the carrier drives"):
        series(P2, variants=[{"ratio": 20, "input": "sun"}])


def test_a_unit_takes_no_drive():
    with pytest.raises(CatalogError, match="a unit has no drive of its own"):
        series(TYPED, variants=[*MIXED[:2], MIXED[2] | {"input": "sun"}])


def test_a_unit_may_have_stages_of_different_drives():
    results = all_solved(TYPED, variants=[*MIXED, {"name": "V", "stage_names": ["B", "A"]}], scales=[1, 2])
    units = {unit.name: (result.name, unit) for result in results for unit in result.units}
    assert {name: home for name, (home, _) in units.items()} == {
        "U": "S", "Ux2": "Sx2", "V": "S-sun-to-ring", "Vx2": "S-sun-to-ringx2",
    }  # fmt: skip
    unit = units["U"][1]
    assert members(unit.record) == ("sun", None, "ring")
    assert (unit.record["ratio"], unit.record["ratio_error"]) == pytest.approx((3.5 * -2.5, 0))
    assert not found(unit)
    assert str(unit.drive_words) == (
        "Input: Sun 1 of stage 1. Fixed: Ring 3 of stage 1, Carrier of stage 2. Output: Ring 3 of stage 2."
    )


def test_a_unit_that_does_not_reverse_disagrees_with_a_negative_ratio():
    (unit,) = solved(TYPED, variants=[MIXED[0], {"stage_names": ["A", "A"], "ratio": -12.25}]).units
    assert ("stated-value", "warning") in found(unit)


def test_partners_are_found_again_among_all_series_of_a_table():
    alone = all_series(TYPED, variants=MIXED, scales=[1, 2])
    again = with_partners([*alone, *all_series(TYPED, name="Other", variants=[STAR | {"stage_only": True}])])
    assert [own.fingerprint for own in again[:4]] == [own.fingerprint for own in alone]
    assert [[partner.name for partner in own.partners] for own in again] == [
        ["S-sun-to-ring"], ["S-sun-to-ringx2"], ["S"], ["Sx2"], [],
    ]  # fmt: skip


def test_a_stage_is_the_same_in_its_unit_as_in_its_own_series():
    """B turns fastest in V, which the series of U has no share in."""
    stages = [MIXED[0], STAR | {"stage_only": True}, GEARS | {"name": "C", "input": "ring"}]
    results = solve_all(all_series(TYPED, variants=[*stages, MIXED[2], {"stage_names": ["C", "B"]}]))
    assert results[0].units[0].stages[1].record == results[1].designs[0].record
    assert results[1].designs[0].record["input_speed"] == pytest.approx(1000 / 1.4)

"""Every key acts on the result, is refused, or gets a notice: in both families, searched and pinned."""

import pytest

from catalog import CatalogError
from catalog.definition.series import FROM_A_TABLE, VariantSpec
from catalog.definition.variant_table.keys import setting_keys
from catalog.settings.drive import ROLES
from tests.support import CASE_II, P2, RING, TB1, series, solved

BASES = {
    "twin-sun": P2 | {"ratios": [31.5]},
    "ring": RING,
    "pinned twin-sun": {"satellites": 2, "center_distance": 135, "variants": [TB1 | {"x2": 0.03}]},
    "pinned ring": {"family": "ring", "satellites": 3, "variants": [CASE_II]},
    "unrated": RING | {"material": {"treatment": "unrated"}},
}
# A value for each key that is far enough from the default to matter, wherever the key can.
OTHER = {
    "name": "Other", "title": "Other", "description": "Other", "appendix": True, "satellites": 4, "tips": "full",
    "spacing": "any", "face_width": 33, "input": "satellite", "fixed": "carrier", "center_distance": 136,
    "ratios": [4.5], "modules": [2], "diametral_pitch": 10, "scales": [2], "objective": "efficiency",
    "pressure_angle": 22, "helix_angle": 5, "addendum": 0.95, "dedendum": 1.3, "root_radius": 0.3, "teeth": 30,
    "cutter.shift": 0.1, "cutter.addendum": 1.3, "tip_radius": 0.1, "ratio_tolerance": 0.0001, "sliding": 0.5,
    "satellite_teeth": [30, 35], "satellite_share": [0.45, 0.5], "satellite_shift": 0.001, "shift": [-0.1, 0.1],
    "ring_shift": 0.001, "contact_ratio": 1.7, "tip_thickness": 0.85, "clearance": 0.3, "quality": 8,
    "allowances": "e26", "backlash": 0.1,
    "center_tolerance": 0.1, "sun_gap": 9, "input_speed": 500, "life_hours": 100, "output_torque": 900, "k_a": 1.5,
    "k_gamma": 1.3, "k_v": 1.5, "k_hbeta": 1.9, "k_halpha": 1.4, "f_zca": 1.05, "y_m": 0.5, "friction": 0.08,
    "viscosity": 68, "safety_flank": 1.3, "safety_root": 3, "steel": "31CrMoV9", "treatment": "nitrided",
    "sigma_hlim": 1300, "sigma_flim": 300, "hardness": 300, "yield_point": 500, "rz_flank": 2, "rz_root": 6,
    "ra_flank": 0.3, "safety_scuffing": 2.5, "oil": "pao", "fzg_stage": 10, "ambient": 35, "oil_limit": 80,
    "oil_temperature": 70, "housing_area": 2, "heat_transfer": 12, "friction_model": "niemann", "count": 3, "bore": 30,
    "outside": 40, "width": 20, "c": 30000, "c0": 50000, "table": "none.csv",
    "stepped": True, "wrong_tooth": 5,
    "shared": "ring", "table_speeds": [123], "floating": False, "immersion": 2, "modified_life": True,
    "contamination": 0.5, "output": "ring", "input_torque": 70, "kind": "full", "crowning": 8,
    "tip_relief": 20, "grease": True, "flange_conductance": 3, "output_backlash": 2,
    "frame.output": "flange", "frame.input": "motor", "main_bearings": "tapered", "shaft_diameter": 90,
    "radial_force": 2000, "axial_force": 3000, "motor_flange": 142, "bearing_bore": 130, "bearing_outside": 200,
    "bearing_width": 33, "bearing_c": 1e5, "bearing_c0": 1e5,
}  # fmt: skip
OF_A_VARIANT = {
    "name": "Other", "in_place_of": 7, "ratio": 7, "nominal_ratio": 7, "module": 4.4, "diametral_pitch": 6,
    "center_distance": 136,
    "face_width": 33, "z": 44, "x": 0.123, "d_a": 190, "span_teeth": 40, "pin": 7.77,
    "stage_names": ["A", "B"], "stage_only": True, "parts": {"cheek": 40}, "crowning": 8, "tip_relief": 20,
    "input": "ring", "fixed": "carrier", "output": "ring",
}  # fmt: skip
SETTINGS = sorted(
    {*setting_keys(), "center_distance", "face_width", "name", "ratios", "diametral_pitch", *ROLES}
    - {"format", "family"}
)


def nested(base, key, value):
    first, _, rest = key.partition(".")
    return base | {first: nested(base.get(first, {}), rest, value) if rest else value}


def seen(keys):
    """Return all that a reader sees of a series, but for the echo of its settings."""
    result = solved(keys)
    tallies = [variant.ranking and vars(variant.ranking.tally) for variant in result.singles]
    whole = result.series.title, [product.as_dict() for product in result.products], result.unsolved
    speeds = result.series.rated and result.series.duty.speeds
    materials = [result.series.material.of(number).name for number in result.series.topology.parts]
    return whole, tallies, materials, result.series.description, result.series.appendix, speeds


@pytest.mark.parametrize("kind", BASES)
def test_every_setting_acts_or_gets_a_notice(kind):
    base, silent, wrongly_named = BASES[kind], [], []
    before = seen(base)
    for key in SETTINGS:
        changed = nested(base, key, OTHER[key] if key in OTHER else OTHER[key.rpartition(".")[2]])
        try:
            named = any(notice.startswith(f"{key} has no effect") for notice in series(changed).notices)
        except CatalogError:
            continue
        if named == (seen(changed) != before):
            (wrongly_named if named else silent).append(key)
    assert (silent, wrongly_named) == ([], [])


@pytest.mark.parametrize("kind", ["pinned twin-sun", "pinned ring"])
@pytest.mark.parametrize("angles", [20, [20, 25]])
def test_every_key_of_a_variant_acts_or_gets_a_notice(kind, angles):
    base, silent = BASES[kind] | {"rack": {"pressure_angle": angles}}, []
    before = seen(base)
    for key in set(VariantSpec.model_fields) - FROM_A_TABLE:
        changed = base | {"variants": [base["variants"][0] | {key: OF_A_VARIANT[key.rstrip("12345")]}]}
        try:
            named = any(notice.startswith(f"variants.{key} has no effect") for notice in series(changed).notices)
        except CatalogError:
            continue
        silent += [key] * (named == (seen(changed) != before))
    assert silent == []


@pytest.mark.parametrize("kind", BASES)
def test_a_plain_series_has_no_notice(kind):
    assert series(BASES[kind]).notices == ()


def test_a_key_that_every_wheel_overrides_gets_a_notice():
    material = {"rz_root": 6, **{f"z{n}": {"steel": "16MnCr5"} for n in (1, 2, 3)}}
    assert series(RING, material=material).notices == ("material.rz_root has no effect: every wheel has its own",)

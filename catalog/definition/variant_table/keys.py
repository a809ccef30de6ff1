"""The keys that a column of variants may have, with their units."""

from collections.abc import Iterator
from functools import cache
from typing import get_args

from pydantic import BaseModel

from catalog.definition.series import BY_SIZE, FROM_A_TABLE, GivenParts, SeriesFile, VariantSpec
from catalog.definition.validation import section_of
from catalog.quantities import keys_of, quantity
from catalog.settings import ROLES

VARIANT_KEYS = frozenset(VariantSpec.model_fields) - FROM_A_TABLE - {"parts"}
SECOND_STEP_KEYS = ("module2", "face_width2")  # their digit is no wheel's number
PART_KEYS = tuple(f"parts.{key}" for key in GivenParts.model_fields)
DRIVE_KEYS = (*ROLES, "drive")  # a cell under "drive" says itself which role it names
UNIT_KEYS = ("stage", "stages", "gearbox", "total_ratio")  # these join rows to a unit, and are no keys of a series file
STAGE_JOINT = "→"  # between the names of a unit's stages
# A table has none of these: there, "Ring teeth" is z3.
_OF_A_SEARCH = ("ring", "stages", "standard_modules", "sizes", BY_SIZE)
_LATER_KEYS = {
    "diametral_pitch", "floating", "input_torque", "output", "ra_flank", "safety_scuffing", "shared", "sliding",
    "spacing", "stage_names", "stage_only", "table_speeds", "yield_point", "crowning", "output_backlash",
    "tip_relief", *keys_of("tip_reliefN"), *UNIT_KEYS,
}  # fmt: skip
_UNITS = {
    "°": "pressure_angle helix_angle",
    "mm": "backlash center_tolerance sun_gap allowances modules bore outside width shaft_diameter motor_flange "
    "bearing_bore bearing_outside bearing_width",
    "1/in": "diametral_pitch",
    "N": "c c0 bearing_c bearing_c0 radial_force axial_force",
    "°C": "ambient oil_limit oil_temperature",
    "m²": "housing_area",
    "W/(m²·K)": "heat_transfer",
    "µm": "rz_flank rz_root ra_flank crowning tip_relief",
    "arcmin": "output_backlash",
    "W/K": "flange_conductance",
    "1/min": "input_speed table_speeds speed",
    "h": "life_hours",
    "N·m": "output_torque input_torque torque",
    "MPa": "sigma_hlim sigma_flim yield_point",
    "mm²/s": "viscosity",
    "%": "ratio_tolerance",
}


def setting_keys(model: type[BaseModel] = SeriesFile, prefix: str = "") -> Iterator[str]:
    """Yield the dotted keys that hold for a whole series."""
    for key in (key for key in model.model_fields if prefix or key not in _OF_A_SEARCH):
        section = section_of(model, key)
        if section is None and (prefix or key not in VARIANT_KEYS | {"ratios"}):
            yield prefix + key
        elif section and section is not VariantSpec:
            yield from setting_keys(section, f"{prefix}{key}.")


@cache
def is_setting(key: str) -> bool:
    return key in setting_keys()


@cache
def setting_types(key: str) -> set[object]:
    """Return the types that a setting may have; none for any other key."""
    if not is_setting(key):
        return set()
    *path, leaf = key.split(".")
    model: type[BaseModel] = SeriesFile
    for step in path:
        model = section_of(model, step) or model
    annotation = model.model_fields[leaf].annotation
    return set(get_args(annotation) or [annotation]) - {type(None)}


def is_text(key: str) -> bool:
    return key in ("name", "series", "gearbox", "wheel", "parts.bearing_kind") or setting_types(key) == {str}


def is_flag(key: str) -> bool:
    return key == "stage_only" or setting_types(key) == {bool}


def wants_a_number(key: str) -> bool:
    return not (is_text(key) or is_flag(key) or key in (*DRIVE_KEYS, "stage_names", "stage", "stages"))


def is_later_key(key: str) -> bool:
    """Whether a key is younger than the first release. A saved table may have a column of notes that looks like it."""
    return key.startswith(("bearing.", "lubrication.", "frame.")) or key.split(".")[-1] in _LATER_KEYS


@cache
def unit_of(key: str) -> str:
    if is_setting(key) or key in ("series", "diametral_pitch", "torque", "speed", "wheel", *DRIVE_KEYS, *UNIT_KEYS):
        return next((unit for unit, keys in _UNITS.items() if key.split(".")[-1] in keys.split()), "")
    unit = quantity(key.removeprefix("parts.")).unit
    return "" if unit == "module" else unit

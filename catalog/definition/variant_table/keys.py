"""The keys that a column of variants may have, with their units."""

from functools import cache

from catalog.definition.schema import series_keys
from catalog.definition.series import FROM_A_TABLE, OF_A_SEARCH, GivenParts, VariantSpec
from catalog.quantities import keys_of, quantity
from catalog.settings.drive import ROLES
from catalog.settings.frame import NO_ENDS

VARIANT_KEYS = frozenset(VariantSpec.model_fields) - FROM_A_TABLE - {"parts", "in_place_of"}
SECOND_STEP_KEYS = ("module2", "face_width2")  # their digit is no wheel's number
PART_KEYS = tuple(f"parts.{key}" for key in GivenParts.model_fields if key not in NO_ENDS.by_key)
DRIVE_KEYS = (*ROLES, "drive")  # a cell under "drive" says itself which role it names
UNIT_KEYS = ("stage", "stages", "gearbox", "total_ratio")  # these join rows to a unit, and are no keys of a series file
STAGE_JOINT = "→"  # between the names of a unit's stages
NAMED_TEETH = {"sun": "Teeth of the sun", "planet": "Teeth of the satellite", "ring": "Teeth of the ring"}
_LATER_KEYS = {
    "diametral_pitch", "floating", "input_torque", "output", "ra_flank", "safety_scuffing", "shared", "sliding",
    "spacing", "stage_names", "stage_only", "table_speeds", "yield_point", "crowning", "output_backlash",
    "tip_relief", *keys_of("tip_reliefN"), *UNIT_KEYS,
}  # fmt: skip
_OTHER_UNITS = {"torque": "N·m", "speed": "1/min"}  # of a cycle


@cache
def setting_keys() -> tuple[str, ...]:
    """Return the dotted keys that hold for a whole series."""
    others = {*OF_A_SEARCH, *VARIANT_KEYS}  # a table has none of the former: there, "Ring teeth" is z3
    return tuple(key for key in series_keys() if key.partition(".")[0] not in others)


@cache
def is_setting(key: str) -> bool:
    return key in setting_keys()


def setting_types(key: str) -> frozenset[object]:
    """Return the types that a setting may have; none for any other key."""
    return series_keys()[key].types if is_setting(key) else frozenset()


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
    if is_setting(key) or key == "diametral_pitch":
        return series_keys()[key].unit
    if key in ("series", "wheel", *_OTHER_UNITS, *DRIVE_KEYS, *UNIT_KEYS):
        return _OTHER_UNITS.get(key, "")
    unit = quantity(key.removeprefix("parts.")).unit
    return "" if unit == "module" else unit

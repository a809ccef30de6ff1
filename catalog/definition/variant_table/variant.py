"""From a row's values to the keys of a series file."""

import re
from collections.abc import Iterator
from typing import Any

from catalog.definition.series import SHARED_SIZES, Stated, Unread
from catalog.definition.table.vocabulary import folded
from catalog.definition.variant_table.keys import PART_KEYS, VARIANT_KEYS, is_setting
from catalog.definition.variant_table.row import Row
from catalog.fields import shown, suggestion
from catalog.rating.materials import DEFAULT_STEEL, STEELS, UNRATED
from catalog.settings.drive import ROLES
from catalog.settings.material import WheelMaterial

_SHIFT = re.compile(r"x\d|x_e\d.*|shift_sum.*")
_NO_RESULTS = {"series", *PART_KEYS}
_STEEL_DATA = ("treatment", "sigma_hlim", "sigma_flim")


def as_variant(row: Row, steps_up: bool | None, unread: tuple[Unread, ...]) -> dict[str, Any]:
    # Without teeth there is no split to pin, and the last wheels' shifts are results like any other.
    keys = VARIANT_KEYS if row.pinned else VARIANT_KEYS - {"x3", "x4", "x5"}
    variant = {key: row.plain(key) for key in row.values if key in keys}
    for key in ("ratio", "nominal_ratio"):
        if key in variant and row.values[key].either_way and steps_up:
            variant[key] = 1 / variant[key]
    audited = [key for key in row.values if key not in keys and key not in _NO_RESULTS and not is_setting(key)]
    if parts := {key.removeprefix("parts."): row.plain(key) for key in PART_KEYS if key in row.values}:
        variant["parts"] = parts
    if "stage_names" in variant:  # these are its stages', where they agree
        variant = {key: value for key, value in variant.items() if key not in (*SHARED_SIZES, *ROLES)}
    if "z1" in variant:
        shifts = [key for key in variant if _SHIFT.fullmatch(key)]
        audited += [*(shifts if len(shifts) > 1 else []), *variant.keys() & {"ratio"}]
    stated = (
        Stated(key=key, value=variant.get(key, row.plain(key)), rounding=_rounding(row, key), place=row.cell(key).place)
        for key in audited
    )
    return variant | {"stated": tuple(stated), "unread": unread}


def _rounding(row: Row, key: str) -> float:
    """Return half the last digit of a key's column, in our unit."""
    figure = row.values[key]
    decimals = row.decimals[key, figure.factor]
    # A shift of 0 or 0.5 was chosen, not rounded; and a bare 0 is no rounded 0.4 of anything.
    exact = (figure.value == 0 or decimals < 2) if _SHIFT.fullmatch(key) else (figure.value == 0 and not decimals)
    return 0.0 if exact else float(0.5 * 10.0**-decimals * figure.factor)


def settle_materials(material: dict[str, Any], treated_in_words: bool) -> Iterator[tuple[str, str]]:
    """Leave a material unrated whose limits a table does not give. Yield its key and a notice."""
    sections = {f"material.{key}": own for key, own in material.items() if isinstance(own, dict)}
    for own in (own for own in (material, *sections.values()) if "steel" in own):
        bare = folded(re.sub(r"\(1[.\d]*\)", "", own["steel"]))  # without its material number
        own["steel"] = next((steel for steel in STEELS if folded(steel) == bare), own["steel"])
    remedy = "(a steel of your own needs treatment, sigma_hlim and sigma_flim)"
    for prefix, own in (sections | {"material": material}).items():
        name, treatment = (material | own).get("steel", DEFAULT_STEEL), own.get("treatment", UNRATED)
        borrows_limits = treated_in_words and name in STEELS and "sigma_hlim" not in material | own
        if "steel" in own and name not in STEELS:
            own |= {key: material[key] for key in _STEEL_DATA if key in material and key not in own}
            is_settled = own.get("treatment") == UNRATED or WheelMaterial.model_construct(steel=name).no_steel
            if not (is_settled or set(_STEEL_DATA) <= own.keys()):
                own["treatment"], fault = UNRATED, f"{shown(name)} is no bundled steel, so its gears are not rated"
                yield f"{prefix}.steel", f"{fault}; {suggestion(name, STEELS)} {remedy}"
        elif borrows_limits and treatment not in (UNRATED, STEELS[name].treatment):
            own["treatment"] = UNRATED
            yield f"{prefix}.treatment", f"{name} is not {treatment}, so these gears are not rated {remedy}"

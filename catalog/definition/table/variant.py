"""From a row's values to the keys of a series file."""

import re
from collections.abc import Iterator
from typing import Any

from catalog.definition.series import SHARED_SIZES, Stated, Unread
from catalog.definition.table.headers import PART_KEYS, VARIANT_KEYS, is_setting
from catalog.definition.table.rows import Row
from catalog.definition.table.vocabulary import folded
from catalog.fields import shown, suggestion
from catalog.rating.materials import STEELS, UNRATED
from catalog.settings import WheelMaterial

_SHIFT = re.compile(r"x\d|x_e\d.*|shift_sum.*")
_NO_RESULTS = {"series", *PART_KEYS}
_STEEL_DATA = {"treatment", "sigma_hlim", "sigma_flim"}


def as_variant(row: Row, steps_up: bool | None, unread: tuple[Unread, ...]) -> dict[str, Any]:
    # Without teeth there is no split to pin, and the last wheels' shifts are results like any other.
    keys = VARIANT_KEYS if row.pinned else VARIANT_KEYS - {"x3", "x4"}
    variant = {key: row.plain(key) for key in row.values if key in keys}
    for key in ("ratio", "nominal_ratio"):
        if key in variant and row.values[key].either_way and steps_up:
            variant[key] = 1 / variant[key]
    audited = [key for key in row.values if key not in keys and key not in _NO_RESULTS and not is_setting(key)]
    if parts := {key.removeprefix("parts."): row.plain(key) for key in PART_KEYS if key in row.values}:
        variant["parts"] = parts
    if "stage_names" in variant:  # these are its stages', where they agree
        variant = {key: value for key, value in variant.items() if key not in SHARED_SIZES}
    if "z1" in variant:
        shifts = [key for key in variant if _SHIFT.fullmatch(key)]
        audited += [*shifts * (len(shifts) > 1), *["ratio"] * ("ratio" in variant)]
    stated = (
        Stated(key=key, value=variant.get(key, row.plain(key)), rounding=_rounding(row, key), place=row.place(key))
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


def settle_materials(material: dict[str, Any], prefix: str = "material") -> Iterator[tuple[str, str]]:
    """Leave a material unrated of which a table gives only an unknown name. Yield its key and a notice."""
    for key, section in material.items():
        if isinstance(section, dict):
            yield from settle_materials(section, f"{prefix}.{key}")
    name = material.get("steel")
    if name is None or name in STEELS or material.keys() & _STEEL_DATA:
        return
    bare = folded(re.sub(r"\(1\.\d{4}\)", "", name))  # without its material number
    if bundled := next((steel for steel in STEELS if folded(steel) == bare), None):
        material["steel"] = bundled
    elif not WheelMaterial.model_construct(steel=name).no_steel:  # else the series has its own notice
        material["treatment"] = UNRATED
        yield (
            f"{prefix}.steel",
            f"{shown(name)} is no bundled steel, so its gears are not rated; {suggestion(name, STEELS)} "
            "(a steel of your own needs treatment, sigma_hlim and sigma_flim)",
        )

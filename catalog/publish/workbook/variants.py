"""The sheet that the program reads back."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any

from catalog.definition.preferred import MODULE_SETS
from catalog.definition.variant_table.keys import PART_KEYS, setting_keys, unit_of
from catalog.product.given import FLANK_KEYS, given_flanks, given_parts
from catalog.product.products import Product, Rated
from catalog.product.result import Result
from catalog.publish.content import tables
from catalog.publish.edition import Edition
from catalog.publish.workbook.listings import (
    all_products,
    all_stages,
    stage_names,
    with_unit,
)
from catalog.publish.workbook.sheet import Cell, Row, Sheet, heads, result_cell
from catalog.quantities import keys_of
from catalog.settings.bearings import BearingSize
from catalog.settings.drive import ROLES
from catalog.text import Text

_VARIANT = (
    "nominal_ratio", *tables.LEADING, "ratio", "ratio_error", "module", "module2", "center_distance", "a_opt",
    "face_width", "face_width2", "zN", "xN",
    "torque_rated", "torque_rated_reverse", "torque_flank", "torque_root", "limiting_wheel", "torque_load",
    "efficiency", "efficiency_back", "self_locking", "back_driving", "input_power", "power_loss",
    "backlash_min", "backlash_max", "size", "mass", "mass_assembly", "inertia_assembly",
    "dN", "d_bN", "d_aN", "d_fN", "alpha_w_MM", "eps_MM", "alpha_w_MM_reverse", "eps_MM_reverse",
    "kappa", "lambdaN", "safety_hN", "safety_fN", "force_tangential", "force_axial", "velocity", "satellite_speed",
    "force_centrifugal", "pin_load", "tilting_moment", "bearing_load", "span_teethN", "pinN",
)  # fmt: skip
_NOT_EXPORTED = ("format", "family", "satellites", "modules", "diametral_pitch", "scales", "bearing.table")


def variants_sheet(edition: Edition, name: str) -> Sheet:
    """Return every variant under its result keys, with its series' settings: the sheet that reads back."""
    say = edition.say
    present = {key for result in edition.results for variant in result.designs[:1] for key in variant.record}
    if not any(_figures(variant)["face_width2"] for _, variant in all_stages(edition)):
        present.discard("face_width2")
    keys = [key for pattern in _VARIANT for key in keys_of(pattern) if key in present]
    settings = {id(result): _settings(result) for result in edition.results}
    stated = [key for key in setting_keys() if any(key in values for values in settings.values())]
    sheet = Sheet(
        name, say(Text("Every variant in one row; the program reads this sheet back")), frozen=(2, 2), filtered=True
    )
    words = (Text("Series"), Text("Variant"), Text("Type"), Text("Satellites"), Text("Checks"))
    labels = (f"{say.label(key)} {say.symbol(key)}".strip() for key in keys)
    linked = any(result.units or len(result.everything) > len(result.products) for result in edition.results)
    linking = ["stage_names", "stage_only"] if linked else []
    filled = {key for result in edition.results for variant in result.singles for key in _parts(result, variant)}
    parts = [key for key in (*PART_KEYS, *FLANK_KEYS) if key in filled]
    last_labels = [
        *map(say.label, ROLES),
        *map(say.label, linking),
        *[say(Text("Setting"))] * len(stated),
        *(say.label(key.removeprefix("parts.")) for key in parts),
    ]
    sheet.add(*heads([*map(say, words), *labels, *last_labels]))
    units = (with_unit(key, "" if unit_of(key) == "%" else unit_of(key)) for key in keys)
    last_keys = [*ROLES, *linking, *stated, *(with_unit(key, unit_of(key)) for key in parts)]
    sheet.add(*heads(["series", "name", "family", "satellites", "status", *units, *last_keys], "key"))

    def rows() -> Iterator[Row]:
        sold = {product for result in edition.results for product in result.products}
        for result, variant in all_products(edition):
            status = Cell(say(tables.status(variant)), tables.tone(variant) or "body")
            series, own, figures = result.series, settings[id(result)], _figures(variant)
            yield [
                result.name,
                variant.name,
                series.family,
                series.satellites,
                status,
                *(result_cell(key, say.worded(key, figures.get(key))) for key in keys),
                *(variant.record[role] for role in ROLES),  # in English, as they are read back
                *((stage_names(variant), variant not in sold or None) if linked else ()),
                *map(own.get, stated),
                *map(_parts(result, variant).get, parts),
            ]

    return sheet.followed_by(rows())


def _figures(product: Rated) -> Mapping[str, Any]:
    """Leave out a second face width that is like the first, so that it follows when that is changed."""
    record = product.record
    return (
        record
        if record.get("face_width2") not in (None, record["face_width"])
        else ChainMap({"face_width2": None}, record)
    )


def _parts(result: Result, product: Product) -> dict[str, float | str]:
    """Return what was chosen by a rating, so that the workbook reads back to the same parts whatever that becomes."""
    if (stage := product.own_stage) is None:
        return {}
    parts = given_parts(stage)
    if parts.get("bearing_kind") == (result.series.bearing.kind or "cage"):
        del parts["bearing_kind"]
    return {f"parts.{key}": value for key, value in parts.items()} | given_flanks(stage)


def _settings(result: Result) -> dict[str, Any]:
    series = result.series
    values: dict[str, Any] = {"tips": series.tips, "objective": series.objective}
    if any(finding.code == "module" for variant in result.designs for finding in variant.findings):
        # Read back, the variants are pinned, and their modules are checked only where the series lists some.
        named = (name for name, modules in MODULE_SETS.items() if series.modules in (modules, ()))
        values["modules"] = next(named, str(list(series.modules)))
    for key in setting_keys():
        *path, leaf = key.split(".")
        section = reduce(getattr, path, series)
        value = getattr(section, leaf)
        if leaf in section.model_fields_set and key not in _NOT_EXPORTED and value is not None:
            values[key] = value if not isinstance(value, tuple) else value[0] if len(value) == 1 else str(list(value))
    chosen = {tuple(v.record[f"bearing_{key}"] for key in (*BearingSize._fields, "count")) for v in result.designs}
    if series.bearing_table and len(chosen := {sizes for sizes in chosen if sizes[0]}) == 1:
        # The table of bearings does not travel with the workbook, so the one that was chosen from it stands in.
        values |= dict(zip((f"bearing.{key}" for key in (*BearingSize._fields, "count")), chosen.pop(), strict=True))
    elif series.bearing_file:
        values["bearing.table"] = series.bearing.table
    return values

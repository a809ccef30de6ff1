"""What a click does to a series file: advice applied, a design taken, or the same series with other satellites."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from catalog.analysis.explanation import best_rivals
from catalog.analysis.region import design_at
from catalog.definition.series import Series, VariantSpec
from catalog.definition.writing import Keys, series_text, stated_keys
from catalog.errors import CatalogError
from catalog.geometry.arrays import take
from catalog.product.given import given_teeth
from catalog.product.products import Product
from catalog.product.result import Result
from catalog.quantities import keys_of
from catalog.studio.editing import Edit, edited
from catalog.studio.source import Reading
from catalog.trains.gearing import Gearing

_OF_THE_TEETH = ("module", "module2", *keys_of("zN"), *keys_of("xN"), *keys_of("d_aN"))
_IDENTITY = ("name", "ratio", "module", "z1", "z2", "z3", "z4", "z5", "x1", "x2", "center_distance", "in_place_of")


def advised(reading: Reading, series: Series, spec: VariantSpec | None, remedy: Mapping[str, Any]) -> list[Edit]:
    """Return the edits for a remedy. Its key "ratio" is that of the variant with this `spec`."""
    place = reading.place_of(series)
    edits = [Edit((*place, *key.split(".")), value) for key, value in remedy.items() if key != "ratio"]
    if spec is None or "ratio" not in remedy or series.definition is None:
        return edits
    if (index := _index_of(series, spec)) is not None:
        return [*edits, Edit((*place, "variants", index, "ratio"), remedy["ratio"])]
    ratios = [remedy["ratio"] if own == spec.ratio else own for own in series.definition.ratios]
    return [*edits, Edit((*place, "ratios"), ratios)]


def why_not_taken(reading: Reading, series: Series) -> str | None:
    """Return why no design can be taken for a variant of this series, if none can."""
    if reading.source.is_a_table:
        return "To take another design, first edit the table as a series file."
    if series.designs_a_line:
        return "The stages of a line are chosen together. To change one of them, first freeze the series."
    if series.base:
        return f"This size has the teeth of {series.base.name} at scale 1. Take another design there."
    return None


def with_runner_up(reading: Reading, result: Result, product: Product, rank: int) -> str:
    pool, stages = best_rivals(result.series, product)
    return _with_design(reading, result, product, take(pool, stages[0, [rank]]))


def with_point(reading: Reading, result: Result, product: Product, x: float, y: float) -> str:
    """Return the text with a variant moved to a point of its region of existence."""
    return _with_design(reading, result, product, design_at(result.series, product.stages[0].train, x, y))


def _with_design(reading: Reading, result: Result, product: Product, gearing: Gearing) -> str:
    series, stage = result.series, product.stages[0]
    if reason := why_not_taken(reading, series):
        raise CatalogError(reason)
    if not np.isfinite([gearing.distance, *gearing.shifts]).all():
        raise CatalogError("The wheels do not mesh at this point; take one nearer to the shaded region.")
    as_read = reading.named(series.name) or series
    place, index = reading.place_of(as_read), _index_of(series, stage.spec)
    train, distance = series.build(gearing), float(gearing.distance[0])
    keys = given_teeth(train, 0)
    if gearing.tips is not None:
        tips = zip(series.topology.sides, gearing.tips[:, 0].tolist(), strict=True)
        keys |= {f"d_a{n}": tip for n, tip in tips if np.isfinite(tip) and n in stage.wheels}
    is_common = series.center_distance is not None and distance == result.center_distance
    own_distance = {"center_distance": None if is_common else distance}
    # Else the new teeth could move the best distance of a range, or undo that "gearbox" has taken over.
    edits = [Edit((*place, "center_distance"), result.center_distance)] if result.sweep else []
    edits += [Edit((*place, "objective"), series.objective)] if series.objective != as_read.objective else []
    if index is not None:
        ratio = {"ratio": None, "nominal_ratio": stage.spec.nominal_ratio or stage.spec.ratio}
        changes = dict.fromkeys(_OF_THE_TEETH) | keys | own_distance | (ratio if product.ranking else {})
        edits += (Edit((*place, "variants", index, key), value) for key, value in changes.items())
    else:
        count = len(reading.entries[place].get("variants", ()))
        variant = {"in_place_of": stage.spec.ratio} | keys | ({} if is_common else own_distance)
        edits.append(Edit((*place, "variants", count), variant))
    return edited(reading.source.text, edits)


def _index_of(series: Series, spec: VariantSpec) -> int | None:
    """Return a variant's place among the typed ones; None if it stands for one of `ratios`."""
    typed = series.definition.variants if series.definition else ()
    alike = (
        index
        for index, own in enumerate(typed)
        if all(getattr(own, key) == getattr(spec, key) for key in _IDENTITY)
        and own.nominal_ratio in (None, spec.nominal_ratio)
        and all(series.drive_keys.get(role, word) == word for role, word in own.drive_keys.items())
    )
    return next(alike, None)


def with_other_satellites(result: Result) -> tuple[str, str]:
    """Return the name and the text of a series with three satellites for two, and with two for three."""
    series, definition = result.series, result.series.definition
    assert definition is not None
    keys, count = stated_keys(definition), 2 if series.satellites == 3 else 3
    keys["variants"] = [own for own in keys["variants"] if "in_place_of" not in own]
    if any("z1" in own or "stage_names" in own for own in keys["variants"]):
        # Given teeth would hardly assemble, so this one series is searched anew.
        keys = stated_keys(series.model_copy(update={"ratios": (), "scales": (1,), "shared": "carrier"}))
        keys["variants"] = [_as_a_request(product, series) for product in result.products if product.figures.ratio]
        keys = {key: value for key, value in keys.items() if key not in ("scales", "shared")}
    stem = keys["name"].removesuffix(str(series.satellites))
    comment = f"{keys['name']} with {count} satellites"
    keys |= {"name": f"{stem}{count}" if stem != keys["name"] else f"{stem}-s{count}", "satellites": count}
    keys.pop("title", None)
    return keys["name"], series_text([keys], [comment])


def _as_a_request(product: Product, series: Series) -> Keys:
    sizes = product.stages[-1].record
    keys = {"ratio": float(f"{product.known_figures.nominal_ratio:.4g}"), "face_width": sizes["face_width"]}
    return keys | (
        {"center_distance": sizes["center_distance"]} if sizes["center_distance"] != series.center_distance else {}
    )


def as_series_file(reading: Reading) -> str:
    """Return the text that says what a table does. The computed values that it states are no longer checked."""
    return series_text(list(map(stated_keys, reading.definitions)), [f"Read from {reading.source.name}."])

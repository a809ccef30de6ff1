"""From typed figures to the released result keys. This is the only place that makes them; `quantities` describes them.

A field's name is its key. The number of its mesh and wheel go behind the stem and before any suffix, as in
`d_form3_star_max` and `sigma_h_12_2`.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from catalog.definition.series import SHARED_SIZES
from catalog.gearbox.bearing_kinds import Kind
from catalog.geometry.arrays import Array
from catalog.product.figures.performance import Performance, WeakestLink
from catalog.product.figures.views import Band
from catalog.product.messages import Message
from catalog.quantities import CONTINUOUS, quantity
from catalog.text import Text
from catalog.trains.assembly import Station

Columns = dict[str, Array]
Record = dict[str, Any]

LIMIT_KEYS = {
    "flank": "torque_flank_tilted",
    "root": "torque_root_tilted",
    "scuffing": "torque_scuffing",
    "bearing": "torque_bearing",
    "pin": "torque_pin",
    "shaft": "torque_shaft",
    "main bearing": "torque_main_bearing",
    "heat": "torque_thermal",
}
_FIRST = ("name", "nominal_ratio", "ratio", "ratio_error")  # a record opens with these
_FIELD = re.compile(r"(?P<stem>.*?)(?P<suffix>_star|_free|_reverse|_min)?(?:_limits)?")


def columns(figures: object, mesh: str = "", wheel: int | None = None) -> Columns:
    """Return a batch's figures by their keys."""
    found: Columns = {}
    for name, value in (figures if isinstance(figures, dict) else vars(figures)).items():
        match name, value:
            case _, None:
                pass
            case _, np.ndarray():
                found[_key(name, mesh, wheel)] = value
            case _, Band(least, most):
                found |= {f"{_key(name, mesh, wheel)}_max": most, f"{_key(name, mesh, wheel)}_min": least}
            case "wheels", _:
                found |= (item for number, own in value.items() for item in columns(own, mesh, number).items())
            case "meshes", _:
                found |= (item for number, own in value.items() for item in columns(own, number).items())
            case "limits", _:
                found |= {LIMIT_KEYS[limit]: torque for limit, torque in value.items()}
            case "continuous", _:
                found |= {key + CONTINUOUS: own for key, own in columns(value).items()}
            case _:
                found |= columns(value, mesh, wheel)
    return found


def _key(field: str, mesh: str, wheel: int | None) -> str:
    parts = _FIELD.fullmatch(field)
    if not parts or not (mesh or wheel):
        return field
    key = f"{parts['stem']}_{mesh}" if mesh else parts["stem"]
    if wheel:
        key += f"_{wheel}" if key[-1].isdigit() else str(wheel)
    return key + (parts["suffix"] or "")


def records(by_key: Columns) -> list[Record]:
    """Return rows of plain values, with None for what cannot be computed and counts as integers."""
    plain = []
    for key, values in by_key.items():
        if values.dtype == object:
            plain.append(values.tolist())
            continue
        kind = int if quantity(key).decimals == 0 and not quantity(key).unit else float
        numbers = values.tolist()
        # Equal numbers share one object: in a long table, most figures recur.
        shared = {value: kind(value + 0.0) for value in set(numbers) if math.isfinite(value)}
        plain.append(list(map(shared.get, numbers)))
    return [dict(zip(by_key, row, strict=True)) for row in zip(*plain, strict=True)]


def product_records(
    names: Sequence[str], figures: Performance[Array, Array], more: Columns | None = None
) -> list[Record]:
    """Return the keys that every product has, and any `more`."""
    by_key = {"name": np.array(names, dtype=object)} | columns(figures)
    found = records(dict.fromkeys(_FIRST, by_key["name"]) | (more or {}) | by_key)
    for record in found:
        record["self_locking"] = None if record["efficiency_back"] is None else record["efficiency_back"] <= 0
    return found


def stage_keys(
    drive_words: Mapping[str, str], satellite_angles: list[float], carrier_code: str | None, bearing: Kind | None
) -> Record:
    """Return the keys of one stage that are no figures."""
    return {
        **drive_words,
        "satellite_angles": satellite_angles,
        "carrier_code": carrier_code,
        "bearing_kind": bearing.name if bearing else None,
    }


def timing_keys(stations: Sequence[Station]) -> Record:
    """Return ψ and δ of each stepped satellite, in degrees."""
    return {
        "satellite_turns": [round(math.degrees(station.turn), 8) % 360 for station in stations],
        "satellite_clocking": [round(math.degrees(station.clocking), 8) for station in stations],
    }


def unit_record(product: Record, stages: Sequence[Record], loads: Sequence[Record], link: WeakestLink | None) -> Record:
    """Return a unit's record. It has all keys of a single stage, with None for those that only a stage has."""
    record: Record = dict.fromkeys(stages[0]) | product
    for key in (*SHARED_SIZES, "fixed"):
        record[key] = stages[0][key] if all(stage[key] == stages[0][key] for stage in stages) else None
    return record | {
        "input": stages[0]["input"],
        "output": stages[-1]["output"],
        "stage_names": [stage["name"] for stage in stages],
        **{key: [load[key] for load in loads] for key in loads[0]},
        **dict(zip(("limiting_stage", "limiting_part", "limiting_wheel"), link or (None, None, None), strict=True)),
    }


def message_keys(findings: Iterable[Message], notes: Iterable[Text | str]) -> Record:
    return {
        "findings": [{"check": own.code, "severity": own.level, "message": str(own.text)} for own in findings],
        "notes": list(map(str, notes)),
    }

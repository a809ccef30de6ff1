"""A range of sizes: what the key `sizes` implies, and the keys that may have a value for each size or scale."""

from collections.abc import Iterator
from typing import Any, TypeVar

from catalog.definition.line_faults import Fault
from catalog.definition.preferred import ALL_MODULES
from catalog.definition.series import BY_SIZE, MOST_SIZES, MOST_STAGES, SeriesFile
from catalog.fields import OPTIMAL, Section
from catalog.settings.bearings import ANY_KIND
from catalog.settings.duty import conductance, speed
from catalog.settings.frame import force, motor_size, shaft_end

Model = TypeVar("Model", bound=Section)

_MAY_BE_LISTS = {
    ("duty", "input_speed"): speed,
    ("lubrication", "flange_conductance"): conductance,
    ("frame", "shaft_diameter"): shaft_end,
    ("frame", "radial_force"): force,
    ("frame", "axial_force"): force,
    ("frame", "motor_flange"): motor_size,
}
# The default speed falls with the size, as the losses grow with the volume and the cooling only with the surface.
_SIZE_TIMES_SPEED = 120_000  # mm/min; half of what makers state, as heat leaves little torque at theirs
_USUAL_SPEEDS = (3000, 2000, 1500, 1000, 750, 500, 300, 200, 150, 100, 75, 50, 30, 20, 10)


def with_lists_apart(raw: dict[str, Any], faults: list[Fault]) -> dict[str, Any]:
    """Return raw keys in which each such list is checked and set aside, and its first value stands in its place."""
    lists = []
    for (section, key), parser in _MAY_BE_LISTS.items():
        values = raw[section].get(key) if isinstance(raw.get(section), dict) else None
        if not isinstance(values, list) or not 1 <= len(values) <= MOST_SIZES:
            continue
        sound = []
        for value in values:
            try:
                sound.append(parser(value))
            except ValueError as fault:
                faults.append(((section, key), str(fault)))
        others = {name: value for name, value in raw[section].items() if name != key}
        raw = raw | {section: others | ({key: sound[0]} if sound else {})}
        if len(sound) == len(values):
            lists.append((section, key, tuple(sound)))
    return {BY_SIZE: tuple(lists)} | raw if lists else raw


def with_implied_keys(raw: dict[str, Any]) -> dict[str, Any]:
    """Return raw keys with those that `sizes` stands for."""
    if "sizes" not in raw:
        return raw
    return {"family": "ring", "shared": "ring"} | ({} if "diametral_pitch" in raw else {"modules": ALL_MODULES}) | raw


def size_faults(series: SeriesFile) -> Iterator[Fault]:
    count, word = (len(series.sizes), "sizes") if series.sizes else (len(series.scales), "scales")
    for section, key, values in series.by_size:
        if len(values) != count:
            yield (section, key), f"the list has {len(values)} entries; write one number, or {count} for the {word}"
    listed = {(section, key) for section, key, _ in series.by_size}
    if count > 1 and series.frame.shaft_diameter and ("frame", "shaft_diameter") not in listed:
        yield ("frame", "shaft_diameter"), f"one shaft cannot serve {count} {word}; write a list with one for each"
    if count > 1 and series.frame.own_bearing:
        yield ("frame", "bearing_bore"), f"one bearing cannot serve {count} {word}; give each a file of its own"
    if not series.sizes:
        return
    if not (series.train_family.shares_rings and series.shares_ring):
        key = "shared" if series.train_family.shares_rings else "stepped" if series.stepped else "family"
        yield (
            (key,),
            "sizes are the outside diameters of a ring that all ratios share, in the ring family with plain "
            "satellites; remove this key, or use scales",
        )
    if series.scales != (1,):
        yield ("scales",), "each of the sizes is designed anew; list them all in sizes, and remove this key"
    if series.ring.outside_diameter:
        yield ("ring", "outside_diameter"), "sizes gives the outside diameters; remove one of the two"
    if series.variants and not series.searches:
        yield ("sizes",), "given teeth have their own size; remove this key, or give ratios in their place"
    if series.lubrication.housing_area and count > 1:
        yield ("lubrication", "housing_area"), "one area cannot serve several sizes; give each size a file of its own"


def at_place(series: SeriesFile, place: int) -> dict[str, Any]:
    """Return the sections of a series that change with its size or scale, for one of these."""
    sections: dict[str, Any] = {}
    for section, key, values in series.by_size:
        sections[section] = sections.get(section, getattr(series, section)).model_copy(update={key: values[place]})
    return sections | ({BY_SIZE: ()} if sections else {})


def each_size(series: SeriesFile) -> list[SeriesFile]:
    """Return a series for each size, with the best defaults; without `sizes`, the series itself."""
    if not series.sizes:
        return [series]
    return [
        _of_size(series.model_copy(update=at_place(series, place)), size) for place, size in enumerate(series.sizes)
    ]


def _of_size(series: SeriesFile, size: float) -> SeriesFile:
    usual = next((own for own in _USUAL_SPEEDS if own * size <= _SIZE_TIMES_SPEED), _USUAL_SPEEDS[-1])
    name = f"{series.name}{size:g}"
    changes = {
        "name": name,
        "title": None if series.title in (None, series.name) else f"{series.title}, Ø{size:g}",
        "sizes": (size,),
        "ring": series.ring.model_copy(update={"outside_diameter": size}),
        "duty": _unless_stated(series.duty, input_speed=float(usual)),
    }
    series = _unless_stated(series.model_copy(update=changes), stages=_stages_needed(series))
    if not series.rated:
        return series
    bearing = series.bearing
    sections = {
        "flanks": _unless_stated(series.flanks, crowning=OPTIMAL, tip_relief=OPTIMAL),
        "bearing": bearing if bearing.own or bearing.table else _unless_stated(bearing, kind=ANY_KIND),
    }
    return _unless_stated(series.model_copy(update=sections), objective="gearbox", face_width=OPTIMAL)


def _stages_needed(series: SeriesFile) -> int:
    if not series.train_family.stacks(series) or any(spec.drive_keys for spec in series.variants):
        return 1
    ratios = (*series.ratios, *(spec.nominal_ratio or spec.ratio or 1 for spec in series.variants))
    return min(max(map(series.stages_for, ratios)), MOST_STAGES)


def _unless_stated(section: Model, **defaults: Any) -> Model:
    return section.model_copy(update={key: own for key, own in defaults.items() if key not in section.model_fields_set})

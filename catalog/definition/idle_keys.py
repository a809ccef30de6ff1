"""Keys that a file states, but that cannot act on its series. The user must not believe that they did."""

from collections.abc import Iterator

from catalog.definition.drives import by_drive
from catalog.definition.preferred import nearest_standard_module
from catalog.definition.series import SeriesFile, VariantSpec
from catalog.gearbox.casing import casing_of
from catalog.gearbox.frame.bays import exits_of
from catalog.geometry.arrays import column
from catalog.rating.materials import UNRATED
from catalog.settings.material import WheelMaterial
from catalog.trains.spacing import seats
from catalog.trains.topology import SATELLITE

_PINNED = "every variant has its teeth, so nothing is searched"
_UNRATED = "the material is unrated"


def idle_keys(series: SeriesFile) -> Iterator[tuple[str, str]]:
    """Yield each such key, with the reason."""
    stated = set(series.model_fields_set)
    for name in ("limits", "manufacturing", "flanks", "duty", "lubrication", "bearing", "frame"):
        stated |= {f"{name}.{key}" for key in getattr(series, name).model_fields_set}
    reasons = dict(_idle_here(series))
    if not series.rated:
        reasons |= {key: _UNRATED for key in stated if key.startswith(("duty.", "lubrication.", "bearing.", "frame."))}
        reasons.pop("duty.input_speed", None)  # the members' speeds follow from it
    yield from ((key, reason) for key, reason in reasons.items() if key in stated)
    yield from _idle_in_materials(series)
    yield from dict(item for spec in series.variants for item in _idle_in_variant(series, spec)).items()


def _idle_here(series: SeriesFile) -> Iterator[tuple[str, str]]:
    family, specs = series.train_family, [spec for spec in series.variants if not spec.stage_names]
    if series.shares_ring and len(series.variants) == 1 and not series.searches:
        yield "shared", "the series has one stage"
    if series.scales == (1,):
        yield "standard_modules", "the series has no other scales"
    elif series.designs_a_line or not series.searches:
        yield "standard_modules", "its teeth are the same at every scale"
    pinned = [spec for spec in specs if spec.pinned]
    yield from family.idle_keys
    yield from casing_of(family.topology).idle_keys
    if series.duty.k_gamma and not series.duty.floating:
        yield "duty.floating", "k_gamma is given"
    if series.bearing.kind == "plain":
        yield "bearing.modified_life", "a plain bush has no rated life"
    if not series.bearing.modified_life:
        yield "bearing.contamination", "it is for modified_life = true"
    if not family.topology.rings:
        yield "limits.ring_shift", "this family has no ring"
    if not family.topology.stepped:
        yield "limits.wrong_tooth", "it is for stepped satellites"
    if not any(family.topology.alternates(family.drive(group.definition)) for group in by_drive(series)):
        yield "duty.y_m", "no tooth of this train is bent both ways"
    if all(exits_of(family.topology, family.drive(group.definition)) is None for group in by_drive(series)):
        yield from ((f"frame.{key}", "no frame is designed for this drive") for key in series.frame.model_fields_set)
    if not series.rack.helix_angle:
        yield "duty.f_zca", "it is for helical teeth"
    teeth = [column([getattr(spec, f"z{number}") for spec in pinned]) for number in family.topology.gears]
    uneven = (seats(family.topology, teeth) % series.satellites).any()
    if series.spacing == "any" and not uneven and not (series.searches and family.enumerates_unequal_spacing):
        yield "spacing", "every variant assembles at equal angles"
    for key in ("center_distance", "face_width"):
        own = {getattr(spec, key) for spec in specs}
        if not series.ratios and not own & {None, getattr(series, key)}:
            yield key, "every variant has its own"
    modules = {module or 0 for spec in pinned for module in spec.modules}
    if not series.searched_modules and all(module == nearest_standard_module(module) for module in modules):
        yield "modules", "every variant has its own module"
    if not series.searched_modules and not any(spec.module in series.modules for spec in pinned):
        yield "diametral_pitch", "every variant has its own module"
    if series.searches:
        return
    yield from ((key, _PINNED) for key in ("limits.satellite_teeth", "limits.satellite_share", "stages", "ring"))
    if not any(spec.ratio and not spec.nominal_ratio for spec in series.variants):
        yield "limits.ratio_tolerance", _PINNED
    optimal = series.tips == "optimal"
    free_split = (family.split_step or optimal) and not all(spec.pins_every_split(family) for spec in specs)
    free_tips = not all(getattr(spec, f"d_a{number}") for spec in specs for number in family.topology.gears)
    chooses = series.designs_the_gearbox or (optimal and free_tips)  # the bearing, or the tips
    if not (free_split or chooses or isinstance(series.center_distance, tuple)):
        yield "objective", "teeth, distance and shifts leave nothing to choose"
    if not free_tips and series.tips != "per-mesh" and not (optimal and free_split):
        yield "tips", "every tip diameter is given"


def _idle_in_materials(series: SeriesFile) -> Iterator[tuple[str, str]]:
    parts, material = series.topology.parts, series.material
    own: dict[int, WheelMaterial] = {number: getattr(material, f"z{number}") for number in parts}
    sections = {"material": material} | {f"material.z{number}": section for number, section in own.items()}
    for name, section in sections.items():
        for key in (key for key in WheelMaterial.model_fields if key in section.model_fields_set):
            reached = [
                number
                for number in parts
                if section is own[number] or (section is material and not own[number].model_fields_set & {key, "steel"})
            ]
            soft = [number for number in reached if not material.of(number).kind.surface_hardened]
            if not reached:
                yield f"{name}.{key}", "every wheel has its own"
            elif (key == "treatment" and section.treatment != UNRATED and not material.of(reached[0]).rated) or (
                not series.rated and key not in ("steel", "treatment")
            ):
                yield f"{name}.{key}", _UNRATED
            elif key in ("hardness", "yield_point") and not soft:
                yield f"{name}.{key}", "it is for through-hardened steel"
            elif key == "hardness" and not any(_has_hard_mate(series, number) for number in soft):
                yield f"{name}.{key}", "it counts only against a surface-hardened mate"


def _has_hard_mate(series: SeriesFile, number: int) -> bool:
    parts = series.topology.parts
    mates = set(parts) - {number} if number == parts[SATELLITE] else {parts[SATELLITE]}
    return any(series.material.of(mate).kind.surface_hardened for mate in mates)


def _idle_in_variant(series: SeriesFile, spec: VariantSpec) -> Iterator[tuple[str, str]]:
    if spec.searched and spec.ratio and spec.nominal_ratio not in (None, spec.ratio):
        yield "variants.ratio", "a variant without teeth is solved for its nominal_ratio"
    for key in sorted(key for key in spec.model_fields_set if key.startswith(("span_teeth", "pin"))):
        if 1 not in series.scales:
            yield f"variants.{key}", "gauges are not scaled"
        elif key.startswith("span_teeth") and not series.rack.profile.symmetric:
            yield f"variants.{key}", "asymmetric teeth have no span"


def unrated_notices(series: SeriesFile) -> Iterator[str]:
    sections = (series.material, *(getattr(series.material, f"z{number}") for number in series.topology.parts))
    for name in dict.fromkeys(s.steel for s in sections if s.no_steel and s.treatment != UNRATED):
        yield f'"{name}" is no steel, so it is not rated; write treatment = "unrated" to confirm that'

"""What one variant must and must not state in its family, and what its teeth say of the satellite."""

from collections.abc import Iterator

from catalog.definition.series import SeriesFile, VariantSpec
from catalog.gearbox.casing import casing_of
from catalog.gearbox.shafts import shaft_members
from catalog.trains.families import family_of
from catalog.trains.families.family import Family
from catalog.trains.topology import CARRIER, FIRST, SECOND

_OF_THE_SECOND_STEP = ("module2", "face_width2")  # their digit is no wheel's number
_SHAFTS = {
    "sun_shaft": (FIRST, "this train has no sun"),
    "second_shaft": (SECOND, "this train has no second sun"),
    "carrier_shaft": (CARRIER, "this train's carrier turns freely, and has no shaft"),
}


def with_steps(series: SeriesFile) -> SeriesFile:
    """Return the series as stepped if a variant's teeth are. A variant that gives one step then has two alike."""
    if "stepped" not in series.model_fields_set and any(spec.has_steps(series.family) for spec in series.variants):
        series = series.model_copy(update={"stepped": True})
    if not series.stepped or family_of(series.family).topology.planes == 1:  # there the number is another wheel's
        return series
    first, second = (f"z{number}" for number in series.topology.steps)
    variants = (
        spec
        if getattr(spec, second) or not getattr(spec, first)
        else spec.model_copy(update={second: getattr(spec, first)})
        for spec in series.variants
    )
    return series.model_copy(update={"variants": tuple(variants)})


def stand_in_faults(series: SeriesFile) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """Yield the variants that stand `in_place_of` a ratio which the series lacks, or which another has taken."""
    left = list(series.ratios)
    for index, spec in enumerate(series.variants):
        if spec.in_place_of in left:
            left.remove(spec.in_place_of)
        elif spec.in_place_of:
            cause = "another variant stands for" if spec.in_place_of in series.ratios else "ratios has no"
            yield ("variants", index, "in_place_of"), f"{cause} {spec.in_place_of:g}; remove this key or this variant"


def with_stand_ins(series: SeriesFile) -> SeriesFile:
    """Return the series with each variant that stands `in_place_of` a ratio at that ratio's place."""
    stand_ins = {
        spec.in_place_of: spec.model_copy(update={"nominal_ratio": spec.nominal_ratio or spec.in_place_of})
        for spec in series.variants
        if spec.in_place_of
    }
    if not stand_ins:
        return series
    listed = (stand_ins.get(ratio) or VariantSpec(ratio=ratio) for ratio in series.ratios)
    others = (spec for spec in series.variants if not spec.in_place_of)
    return series.model_copy(update={"ratios": (), "variants": (*listed, *others)})


def variant_faults(family: Family, spec: VariantSpec) -> Iterator[tuple[str, str]]:
    """Yield each fault with its key."""
    if spec.stage_names:
        return
    topology, wanted = family.topology, [f"z{number}" for number in sorted(family.topology.gears)]
    numbered = sorted(key for key in spec.model_fields_set if key[-1].isdigit() and key not in _OF_THE_SECOND_STEP)
    if spec.module2 not in (None, spec.module) and not topology.stepped:
        yield "module2", "a plain satellite has one module; remove this key, or write stepped = true"
    if spec.face_width2 and topology.planes == 1:
        yield "face_width2", "sun and ring mesh in one plane; remove this key, or write stepped = true"
    if not spec.pinned:
        if not (spec.nominal_ratio or spec.ratio):
            yield "ratio", f"the variant has neither teeth nor a ratio; give {', '.join(wanted)} and module, or a ratio"
        for key in sorted({*numbered, *spec.model_fields_set & {"parts", "crowning"}}):
            yield key, f"it needs the teeth; give {', '.join(wanted)}, or remove it"
        return
    missing = [key for key in (*wanted, "module") if getattr(spec, key) is None]
    for key in missing:
        yield key, f"it is missing; a pinned variant needs {', '.join(wanted)} and module{_hint(family, spec, key)}"
    for key in (key for key in numbered if int(key[-1]) not in topology.member_of):
        teeth = ", ".join(wanted) + _hint(family, spec, key)
        yield key, f"the {family.name} family has no wheel {key[-1]}; its teeth are {teeth}"
    shafts = shaft_members(topology, family.drives[0])
    absent = [(key, reason) for key, (member, reason) in _SHAFTS.items() if member not in shafts]
    for key, reason in (*absent, *casing_of(topology).absent_parts):
        if getattr(spec.parts, key):
            yield "parts", f"{reason}; remove {key}"
    if not missing:
        yield from _teeth_faults(family, spec)


def _hint(family: Family, spec: VariantSpec, key: str) -> str:
    """Return the words that name the likely meant train, for a wheel that is missing or too many."""
    if key == "z5":
        return ' (for a second ring z5, set family = "wolfrom")' if spec.z5 else ""
    if key != "z4" or spec.z4 or not spec.z3:
        return ""
    if family.name == "ring":
        return " (this series is stepped, so z3 is a step; give plain satellites a series of their own)"
    return ' (for an internal wheel z3, set family = "ring")'


def _teeth_faults(family: Family, spec: VariantSpec) -> Iterator[tuple[str, str]]:
    topology = family.topology
    for number in topology.gear_of:
        for stem in ("z", "tip_relief"):
            twin, own = f"{stem}{number}", f"{stem}{topology.gear_number(number)}"
            if (value := getattr(spec, own)) is not None and getattr(spec, twin) not in (None, value):
                yield (
                    twin,
                    f"the satellite is one wheel; make {twin} equal to {own} = {value:g}, or write stepped = true",
                )
    if fault := family.teeth_fault(*(getattr(spec, f"z{number}") for number in topology.gears)):
        yield f"z{topology.parts[-1]}", fault

"""From a file's raw keys to a valid definition, or to all of its mistakes at once."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cache, reduce
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel, ValidationError

from catalog.definition.drives import drive_keys_of
from catalog.definition.line_faults import line_faults, unit_faults
from catalog.definition.schema import section_of
from catalog.definition.series import (
    BY_SIZE,
    FROM_A_TABLE,
    MM_PER_INCH,
    MOST_VARIANTS,
    NAME_LENGTH,
    DistanceRange,
    GivenParts,
    SeriesFile,
    VariantSpec,
)
from catalog.definition.sizes import size_faults, with_implied_keys, with_lists_apart
from catalog.definition.variant_faults import stand_in_faults, variant_faults, with_steps
from catalog.errors import CatalogError, KeyProblem
from catalog.fields import OPTIMAL, shown, suggestion
from catalog.gearbox.casing import casing_of
from catalog.geometry.arrays import column
from catalog.quantities import WHEELS
from catalog.settings.drive import ROLES

Location = tuple[str | int, ...]
Fault = tuple[Location, str]
Locate = Callable[[Location], str]  # says where in the file a key stands
Model = TypeVar("Model", bound=BaseModel)

ALIASES = {"centre_distance": "center_distance", "planets": "satellites", "centre_tolerance": "center_tolerance"}
_EXAMPLES = {"satellites": "satellites = 2"}
_SAME_WAY = "with this input and fixed member the output turns as the input does"
STAND_INS = {"name": "?", "satellites": 2, "center_distance": 1}  # let a part of a file be checked alone


def validate(
    raw: dict[str, Any], locate: Locate, stages_elsewhere: Collection[str] = (), within: Location = ()
) -> SeriesFile:
    """Return the definition of one series, whose keys stand `within` this place of their file."""
    faults: list[Fault] = []
    raw = with_lists_apart(with_implied_keys(_without_aliases(raw, (), faults)), faults)
    raw = _with_common_parts(raw, faults)
    variants = raw.get("variants", [])
    if isinstance(variants, list) and len(variants) > MOST_VARIANTS:
        raise CatalogError(
            f"{locate(within)}: {len(variants):,} variants are over the limit of {MOST_VARIANTS:,}; split the file"
        )
    definition, broken = checked(SeriesFile, raw)
    faults += broken
    # The sound keys are still checked against each other, so that one round of mending is enough.
    unsound = {location[0] for location, _ in broken}
    bad_variants = {location[1] for location, _ in broken if location[0] == "variants" and len(location) > 1}
    numbers = [
        index for index in range(len(variants) if isinstance(variants, list) else 0) if index not in bad_variants
    ]
    if definition is None:
        sound = {key: value for key, value in raw.items() if key not in unsound}
        definition = SeriesFile.model_validate(STAND_INS | sound | {"variants": [variants[index] for index in numbers]})
    definition = _in_modules(definition, numbers, faults)
    if not unsound & {"family", "stepped"}:
        definition = with_steps(definition)
        drive_faults = list(_drive_faults(definition, unsound, numbers))
        faults += (*drive_faults, *_conflicts(definition, unsound, numbers))
        if not (unsound or drive_faults):
            faults += list(size_faults(definition)) or line_faults(definition)
    if not unsound:
        faults += (*unit_faults(definition, stages_elsewhere), *stand_in_faults(definition))
    refuse([((*within, *location), message) for location, message in faults], locate)
    return definition


def checked(model: type[Model], raw: dict[str, Any]) -> tuple[Model | None, list[Fault]]:
    try:
        return model.model_validate(raw), []
    except ValidationError as error:
        return None, [(item["loc"], _explained(model, item)) for item in error.errors()]


def nested(dotted: dict[str, Any]) -> dict[str, Any]:
    """Return keys such as "rack.addendum" in their sections."""
    raw: dict[str, Any] = {}
    for key, value in dotted.items():
        *sections, leaf = key.split(".")
        reduce(lambda outer, section: outer.setdefault(section, {}), sections, raw)[leaf] = value
    return raw


def refuse(faults: list[Fault], locate: Locate) -> None:
    if faults:
        raise CatalogError(*dict.fromkeys(KeyProblem.at(locate(at), at, remedy) for at, remedy in faults))


def _explained(root: type[BaseModel], error: Any) -> str:
    key = str(error["loc"][-1]) if error["loc"] else ""
    match error["type"]:
        case "value_error":
            return str(error["ctx"]["error"])
        case "missing":
            return f"it is missing; add a line such as {_EXAMPLES.get(key, key + ' = ...')}"
        case "extra_forbidden":
            model = root
            for step in error["loc"][:-1]:
                model = section_of(model, step) or model if isinstance(step, str) else model
            known = [name for name in model.model_fields if name not in (*FROM_A_TABLE, BY_SIZE)]
            if key in ROLES and key in root.model_fields:
                return "unknown key here; move it above the first [section], or under [[variants]]"
            for name in root.model_fields:
                section = section_of(root, name)
                if section and section is not model and key in section.model_fields:
                    return (
                        f"unknown key here; move it under {'[[variants]]' if section is VariantSpec else f'[{name}]'}"
                    )
            if key in root.model_fields:
                return "unknown key here; move it above the first [section]"
            return f"unknown key; {suggestion(key, known)}"
        case "tuple_type":
            return "it must be a list of tables; start each with a line [[variants]]"
    return f"{shown(error['input'])} is not a table of keys; write it as a [section]"


def _without_aliases(value: Any, location: Location, faults: list[Fault]) -> Any:
    if isinstance(value, list) and location == ("variants",):
        return [_without_aliases(item, (*location, index), faults) for index, item in enumerate(value)]
    if not isinstance(value, dict) or len(location) > 2:
        return value
    for alias, key in ALIASES.items():
        if alias in value and key in value:
            faults.append(((*location, alias), f"it means the same as {key}; remove one of them"))
    return {ALIASES.get(key, key): _without_aliases(item, (*location, key), faults) for key, item in value.items()}


def _with_common_parts(raw: dict[str, Any], faults: list[Fault]) -> dict[str, Any]:
    """Return raw keys in which each variant with teeth has the keys of [parts], unless it has its own."""
    if "parts" not in raw:
        return raw
    common, variants, raw = raw["parts"], raw.get("variants"), {key: raw[key] for key in raw if key != "parts"}
    if own := checked(GivenParts, common)[1]:
        faults += ((("parts", *location), message) for location, message in own)
        return raw

    def takes_them(spec: Any) -> bool:
        return isinstance(spec, dict) and "z1" in spec and isinstance(spec.get("parts", {}), dict)

    if not (isinstance(variants, list) and any(map(takes_them, variants))):
        faults.append((("parts",), "it is for variants with given teeth; add such [[variants]], or remove it"))
        return raw
    return raw | {"variants": [v | {"parts": common | v.get("parts", {})} if takes_them(v) else v for v in variants]}


def _in_modules(definition: SeriesFile, numbers: list[int], faults: list[Fault]) -> SeriesFile:
    """Return the definition with a module for each diametral pitch. A series' one pitch serves its variants too."""
    modules = tuple(sorted(round(MM_PER_INCH / pitch, 10) for pitch in definition.diametral_pitch))
    if modules and definition.modules:
        faults.append((("diametral_pitch",), "it stands in place of modules; remove one of them"))
    variants = []
    for index, spec in zip(numbers, definition.variants, strict=True):
        module = spec.diametral_pitch and round(MM_PER_INCH / spec.diametral_pitch, 10)
        if module and spec.module and abs(spec.module / module - 1) > 1e-3:
            message = f"it means a module of {module:.6g}, and module is {spec.module:g}; remove one of them"
            faults.append((("variants", index, "diametral_pitch"), message))
        if not (module or spec.module) and spec.pinned and len(modules) == 1:
            module = modules[0]
        variants.append(spec.model_copy(update={"module": module}) if module else spec)
    return definition.model_copy(update={"variants": tuple(variants)} | ({"modules": modules} if modules else {}))


def _drive_faults(definition: SeriesFile, unsound: set[str | int], numbers: list[int]) -> Iterator[Fault]:
    """Yield the keys that give no drive, and the ratios whose sign their own drive cannot have."""
    family = definition.train_family

    @cache
    def judged(*keys: tuple[str, str]) -> tuple[str | None, bool]:
        """Return the fault of some keys, and whether their drive keeps the sense of rotation."""
        try:
            words = family.topology.words_of(family.drive_for(dict(keys)))
        except ValueError as fault:
            return str(fault), False
        return None, family.ratio_sign(definition.model_copy(update=words)) > 0

    fault, same_way = judged(*definition.drive_keys.items())
    if fault:
        yield (next(iter(definition.drive_keys)),), fault
    in_doubt = bool(fault or unsound & set(ROLES))
    if same_way and not in_doubt and any(ratio < 0 for ratio in definition.ratios):
        yield ("ratios",), f"{_SAME_WAY}; write positive ratios"
    for index, spec in zip(numbers, definition.variants, strict=True):
        if spec.stage_names or (in_doubt and len(spec.drive_keys) < 2):
            continue
        fault, same_way = judged(*drive_keys_of(definition, spec).items())
        if fault:
            yield ("variants", index, next(iter(spec.drive_keys))), fault
        elif same_way and spec.searched and (spec.nominal_ratio or spec.ratio or 0) < 0:
            yield ("variants", index, "ratio"), f"{_SAME_WAY}; write a positive ratio"


def _conflicts(definition: SeriesFile, unsound: set[str | int], numbers: list[int]) -> Iterator[Fault]:
    family = definition.train_family
    for key, allowed in (("tips", family.tip_rules), ("objective", family.objectives)):
        if getattr(definition, key) not in (None, *allowed):
            yield (
                (key,),
                f"the {family.name} family has no {shown(getattr(definition, key))}; use one of: {', '.join(allowed)}",
            )
    if not family.topology.rings and definition.cutter.model_fields_set:
        yield ("cutter",), f"the {family.name} family has no internal wheel to cut; remove the section"
    if definition.frame.input not in (None, *(inputs := casing_of(family.topology).inputs)):
        yield (
            ("frame", "input"),
            f"the {family.name} family has no {shown(definition.frame.input)}; use one of: {', '.join(inputs)}",
        )
    for wheel in set(map(int, WHEELS)) - set(family.topology.parts):
        if f"z{wheel}" in definition.material.model_fields_set:
            yield (
                ("material", f"z{wheel}"),
                "this family's parts are " + ", ".join(f"z{n}" for n in family.topology.parts) + "; use one",
            )
    if not unsound - set(SeriesFile.model_fields):  # a misspelt key may be the one that seems missing
        if definition.ratios and not definition.modules and not unsound & {"modules", "diametral_pitch"}:
            yield ("modules",), 'it is missing; add a line such as modules = "ISO 54"'
        homeless = definition.ratios or any(spec.searched and not spec.center_distance for spec in definition.variants)
        if (
            homeless
            and definition.center_distance is None
            and not (definition.shares_ring or definition.sizes or "shared" in unsound)
        ):
            yield ("center_distance",), "it is missing; to solve a ratio, add a line such as center_distance = 135"
        if not (definition.ratios or definition.variants or unsound & {"ratios", "variants"}):
            yield ("ratios",), "there is nothing to solve; add ratios and modules, or [[variants]]"

    if definition.objective in ("torque", "gearbox") and not definition.rated:
        yield ("objective",), "an unrated material has no torque to choose for; name another objective, or a steel"
    flanks = {("flanks", key): value for key, value in definition.flanks}
    for location, value in ({("face_width",): definition.face_width} | flanks).items():
        if value == OPTIMAL and not definition.rated:
            yield location, "an unrated material has no torque to choose for; write a number, or name a steel"
    yield from _mesh_faults(definition)
    yield from _name_faults(definition, numbers)

    names = Counter(spec.name for spec in definition.variants)
    for index, spec in zip(numbers, definition.variants, strict=True):
        for key, message in variant_faults(family, spec):
            yield ("variants", index, key), message
        if spec.name and names[spec.name] > 1:
            yield (
                ("variants", index, "name"),
                f"{names[spec.name]} variants are named {shown(spec.name)}; rename or remove one",
            )


def _mesh_faults(definition: SeriesFile) -> Iterator[Fault]:
    """Yield what does not go with the family's meshes."""
    family, count = definition.train_family, len(definition.topology.meshes)
    for key in ("k_v", "k_hbeta", "k_halpha"):
        if len(values := getattr(definition.duty, key) or ()) not in (0, 1, count):
            yield ("duty", key), f"the list has {len(values)} entries; write one number, or {count} for the meshes"
    swept = isinstance(definition.center_distance, DistanceRange)
    if swept and definition.objective in ("efficiency", "gearbox") and not family.tunes_for_losses:
        yield (
            ("center_distance",),
            "the distance sets the profile shifts, and for a stepped satellite between two rings we do not choose "
            'those for efficiency or heat; give one distance, or write objective = "torque"',
        )
    if count > 2 and not definition.rack.profile.symmetric and len(_senses(definition)) > 1:
        yield (
            ("rack", "pressure_angle"),
            "with asymmetric teeth, an output that reverses loads other flanks of the rings; give the variants of each "
            "sense of rotation a series of their own",
        )


def _senses(definition: SeriesFile) -> set[bool]:
    """Return for its ratios and variants whether their output turns as their input does."""
    family, specs = definition.train_family, definition.variants
    ratios = [*definition.ratios, *(spec.nominal_ratio or spec.ratio or math.nan for spec in specs if spec.searched)]
    teeth = (column([getattr(spec, f"z{number}") for spec in specs]) for number in family.topology.gears)
    with np.errstate(all="ignore"):
        ratios += family.ratio(family.drives[0], *teeth).tolist()
    return {ratio > 0 for ratio in ratios if math.isfinite(ratio)}


def _name_faults(definition: SeriesFile, numbers: list[int]) -> Iterator[Fault]:
    """A name that we add a ratio, a scale or a drive to must leave room for it, or our workbook would not read back."""
    scaled = definition.scales != (1,) or bool(definition.sizes)
    stems: dict[Location, str | None] = {}
    drives_differ = len({tuple(spec.drive_keys.items()) for spec in definition.variants if not spec.stage_names}) > 1
    if scaled or drives_differ or definition.ratios or not all(spec.name for spec in definition.variants):
        stems["name",] = definition.name
    if scaled:
        stems |= {
            ("variants", index, "name"): spec.name for index, spec in zip(numbers, definition.variants, strict=True)
        }
    for location, name in stems.items():
        if name and len(name) > NAME_LENGTH:
            yield location, f"it has {len(name)} characters; write 1 to {NAME_LENGTH}"

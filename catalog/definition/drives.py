"""Which member drives, stands still and is driven: from a series' keys and its variants' to one drive a series."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from catalog.definition.series import SeriesFile, VariantSpec
from catalog.fields import choice
from catalog.settings.drive import MEMBER_PARSERS, ROLES, DriveKeys
from catalog.trains.families import FAMILIES
from catalog.trains.topology import Drive

Keyed = TypeVar("Keyed", bound=DriveKeys)


class DriveGroup(NamedTuple):
    """The part of a definition that has one drive. `label` is empty for the part that keeps the series' name."""

    definition: SeriesFile
    label: str


def resolved_drive(keys: Mapping[str, Any]) -> Drive:
    """Return the drive that the raw keys family, input, fixed and output give, or raise ValueError with the remedy.

    >>> resolved_drive({"family": "ring", "input": "Ring", "output": "carrier"})
    Drive(input=2, fixed=0, output=-1)
    """
    family = FAMILIES[choice(FAMILIES)(keys.get("family") or SeriesFile.model_fields["family"].default)]
    return family.drive_for({role: MEMBER_PARSERS[role](keys[role]) for role in ROLES if keys.get(role) is not None})


def drive_keys_of(series: SeriesFile, spec: VariantSpec) -> dict[str, str]:
    """Return the keys that hold for a variant: its own, and beside a single one those of the series that go with it."""
    keys = spec.drive_keys
    if len(keys) > 1:
        return keys
    for role, word in series.drive_keys.items():
        if role not in keys and (not spec.drive_keys or series.train_family.drives_with(keys | {role: word})):
            keys = keys | {role: word}
    return keys


def by_drive(definition: SeriesFile) -> list[DriveGroup]:
    """Return a definition for each drive, with the drive's keys on the series. A unit goes with its first stage."""
    if not any(spec.drive_keys for spec in definition.variants):
        return [DriveGroup(definition, "")]
    family, geared = definition.train_family, [spec for spec in definition.variants if not spec.stage_names]
    spellings = [definition.drive_keys] if definition.ratios else []
    spellings += (drive_keys_of(definition, spec) for spec in geared)
    drives = [family.drive_for(keys) for keys in spellings]
    own = family.drive(definition)
    has_own = definition.drive_keys or not all(spellings)
    first = own if has_own and own in drives else drives[0]

    of_geared = dict(zip(map(id, geared), drives[-len(geared) :], strict=True))
    of_stage = {spec.name: of_geared[id(spec)] for spec in geared}
    members: dict[Drive, list[VariantSpec]] = {drive: [] for drive in (first, *drives)}
    for spec in definition.variants:
        drive = of_stage.get(spec.stage_names[0], first) if spec.stage_names else of_geared[id(spec)]
        members[drive].append(_with_drive_keys(spec, {}))

    groups, labels = [], _labels(definition)
    for drive, specs in members.items():
        part = _with_drive_keys(definition, spellings[drives.index(drive)])
        changes = {"variants": tuple(specs)} | ({"ratios": ()} if definition.ratios and drive != own else {})
        groups.append(DriveGroup(part.model_copy(update=changes), "" if drive == first else labels[drive]))
    return groups


def _labels(definition: SeriesFile) -> dict[Drive, str]:
    """Return words such as "ring to carrier" for each drive; they name the fixed member where two would be alike."""
    family = definition.train_family
    words = {drive: family.topology.words_of(drive) for drive in family.drives}
    ends = {drive: f"{own['input']} to {own['output']}" for drive, own in words.items()}
    counts = Counter(ends.values())
    return {drive: own if counts[own] == 1 else f"{own} fixed {words[drive]['fixed']}" for drive, own in ends.items()}


def _with_drive_keys(model: Keyed, keys: dict[str, str]) -> Keyed:
    """Return the model as if it had stated these of the three keys, and no others."""
    if keys == model.drive_keys:
        return model
    stated = (model.model_fields_set - set(ROLES)) | set(keys)
    return type(model).model_construct(stated, **(dict(model) | dict.fromkeys(ROLES) | keys))

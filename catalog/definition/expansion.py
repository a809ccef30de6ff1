"""From a valid definition to the series that it stands for: defaults settled, and one for each drive and scale."""

import math
from pathlib import Path
from typing import Any

from catalog.definition.bearing_table import read_bearings
from catalog.definition.drives import by_drive
from catalog.definition.idle_keys import idle_keys, unrated_notices
from catalog.definition.series import DistanceRange, Series, SeriesFile
from catalog.definition.sizes import at_place, each_size
from catalog.definition.table.reader import Reader
from catalog.definition.variant_faults import with_stand_ins
from catalog.errors import CatalogError
from catalog.settings.bearings import BearingSettings, BearingSize


def expand(
    definition: SeriesFile,
    origin: Path | None,
    notices: tuple[str, ...] = (),
    *,
    ours: bool = False,
    reader: Reader | None = None,
) -> list[Series]:
    """Return the series of a definition. Each size or drive has its base first, and then one for each other scale.

    A workbook that is `ours` pins all that its settings once chose, so none of them gets a notice for that.
    """
    typed, definition = definition, with_stand_ins(definition)
    own = [] if ours else [f"{key} has no effect: {reason}" for key, reason in idle_keys(definition)]
    own += unrated_notices(definition)
    if definition.bearing.own and definition.scales != (1,):
        own.append("the bearing of your own serves scale 1 alone; the other sizes get a generic one")
    if definition.bearing.own and len(definition.sizes) > 1:
        own.append("the bearing of your own is the only one on offer for every size")
    sizes = each_size(definition)
    definition = sizes[0]
    objective, modules = definition.objective or definition.train_family.objectives[0], definition.searched_modules
    wide = bool(modules) and max(modules) > 2 * min(modules)
    # A range of distances sets the shifts, which some families do not choose for their losses.
    for_strength = (
        isinstance(definition.center_distance, DistanceRange) and not definition.train_family.tunes_for_losses
    )
    if (definition.designs_a_line or objective == "torque" or for_strength) and not definition.objective:
        objective = "torque" if definition.rated else "shift"
    elif objective == "strength" and not definition.objective and wide and definition.rated:
        objective = "torque"
        own.append(
            'the modules span more than 2:1, so the objective is "torque"; "strength" rates the form of a tooth and '
            "not its size, and would take the finest module. State an objective to choose"
        )
    notices += tuple(f"{origin}: {notice}" if origin else notice for notice in own)
    tabled: tuple[BearingSize, ...] = ()
    many: list[Series] = []
    for size, (part, label) in ((own, group) for own in sizes for group in by_drive(own)):
        values = dict(part) | _names(size, label) | {"objective": objective, "bearing_table": tabled}
        values["definition"] = typed
        base = Series.model_construct(part.model_fields_set, **values, origin=origin, notices=() if many else notices)
        if base.bearing_file and not many:
            tabled, read = read_bearings(base.bearing_file, reader or Reader())
            base = base.model_copy(update={"bearing_table": tabled, "notices": (*notices, *read)})
        many += _at_each_scale(base)
    return _linked(many)


def with_partners(many: list[Series]) -> list[Series]:
    """Return the series of one table, each knowing those with which it shares a unit."""
    for place, series in enumerate(many):
        if strays := sorted(name for name, home in _homes(many, place).items() if home is None):
            raise CatalogError(
                series.complaint(f'the stage "{strays[0]}" has other scales than its gearbox; make them agree')
            )
    return _linked(many)


def _names(definition: SeriesFile, label: str) -> dict[str, str]:
    if not label:
        return {"title": definition.title or definition.name}
    name = f"{definition.name}-{label.replace(' ', '-')}"
    titled = definition.title not in (None, definition.name)
    return {"name": name, "title": f"{definition.title}, {label}" if titled else name}


def _at_each_scale(base: Series) -> list[Series]:
    """The teeth are chosen at scale 1. Of keys that have a list, that takes the value of the nearest scale."""
    nearest = min(range(len(base.scales)), key=lambda place: abs(math.log(base.scales[place])))
    listed, base = base, base.model_copy(update=at_place(base, nearest))
    derived = [_scaled(base, scale, at_place(listed, place)) for place, scale in enumerate(base.scales) if scale != 1]
    if 1 in base.scales:
        return [base, *derived]
    return [derived[0].model_copy(update={"notices": base.notices}), *derived[1:]]


def _homes(many: list[Series], place: int) -> dict[str, int | None]:
    """Return the place of the series that holds each stage which this one's units lack; None if there is none.

    Names may recur in a table, so a series that is already a partner comes first, and then a stage not sold alone.
    """
    series = many[place]
    foreign = {name for spec in series.variants for name in spec.stage_names} - {spec.name for spec in series.variants}
    partners = {partner.name for partner in series.partners}
    holders = sorted(
        (other.name in partners, spec.stage_only, home, spec.name)
        for home, other in enumerate(many if foreign else ())
        for spec in other.variants
        if other.scale == series.scale and spec.name and spec.name in foreign and not spec.stage_names
    )
    return dict.fromkeys(foreign) | {name: home for *_, home, name in holders}


def _linked(many: list[Series]) -> list[Series]:
    """Return the series with their partners among these. Partners that they had before are found anew."""
    links: list[set[int]] = [set() for _ in many]
    for place, series in enumerate(many):
        homes = _homes(many, place)
        for spec in series.variants:
            group = {place, *(home for name in spec.stage_names if (home := homes.get(name)) is not None)}
            for member in group:
                links[member] |= group - {member}
    if not any(links):
        return many
    bare = [series.model_copy(update={"partners": (), "partners_of_partners": ()}) for series in many]
    found: list[Series] = []
    bases: dict[str, Series] = {}
    for place, (series, near) in enumerate(zip(many, links, strict=True)):
        if near:
            far = {other for partner in near for other in links[partner]} - near - {place}
            changes = {
                "partners": tuple(bare[other] for other in sorted(near)),
                "partners_of_partners": tuple(bare[other] for other in sorted(far)),
                "base": series.base and bases.get(series.base.name, series.base),  # so that both share one search
            }
            series = bases[series.name] = series.model_copy(update=changes)
        found.append(series)
    return found


def _scaled(base: Series, scale: float, own_sections: dict[str, Any]) -> Series:
    """A bearing of the user's own is for the base size; the other sizes get a generic one."""
    lubrication = own_sections.get("lubrication", base.lubrication)
    distance, area, width = base.center_distance, lubrication.housing_area, base.given_face_width
    if isinstance(distance, DistanceRange):
        distance = DistanceRange(*(length * scale for length in distance))
    elif distance is not None:
        distance *= scale
    changes = own_sections | {
        "name": f"{base.name}x{scale:g}",
        "title": f"{base.name}x{scale:g}" if base.title == base.name else f"{base.title} × {scale:g}",
        "center_distance": distance,
        "face_width": width * scale if width else base.face_width,
        "lubrication": lubrication.model_copy(update={"housing_area": area * scale**2} if area else {}),
        "bearing": BearingSettings.model_validate(
            base.bearing.model_dump(exclude=set(BearingSize._fields), exclude_unset=True, exclude_none=True)
        ),
    }
    return base.model_copy(update=changes | {"base": base, "scale": scale, "notices": ()})

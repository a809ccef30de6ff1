"""From a valid definition to the series that it stands for: defaults settled, and one for each scale."""

from pathlib import Path

from catalog.definition.idle_keys import idle_keys, unrated_notices
from catalog.definition.series import DistanceRange, Series, SeriesFile
from catalog.errors import CatalogError
from catalog.settings import BearingSettings, BearingSize


def expand(
    definition: SeriesFile, origin: Path | None, notices: tuple[str, ...] = (), *, ours: bool = False
) -> list[Series]:
    """Return the series of a definition: the base first, then one for each other scale.

    A workbook that is `ours` pins all that its settings once chose, so none of them gets a notice for that.
    """
    own = [] if ours else [f"{key} has no effect: {reason}" for key, reason in idle_keys(definition)]
    own += unrated_notices(definition)
    if definition.bearing.own and definition.scales != (1,):
        own.append("the bearing of your own serves scale 1 alone; the other sizes get a generic one")
    objective, modules = definition.objective or definition.train_family.objectives[0], definition.searched_modules
    wide = bool(modules) and max(modules) > 2 * min(modules)
    if definition.designs_a_line and not definition.objective:
        objective = "torque" if definition.rated else "shift"
    elif objective == "strength" and not definition.objective and wide and definition.rated:
        objective = "torque"
        own.append(
            'the modules span more than 2:1, so the objective is "torque"; "strength" rates the form of a tooth and '
            "not its size, and would take the finest module. State an objective to choose"
        )
    notices += tuple(f"{origin}: {notice}" if origin else notice for notice in own)
    values = dict(definition) | {"title": definition.title or definition.name, "objective": objective}
    base = Series.model_construct(definition.model_fields_set, **values, origin=origin, notices=notices)
    if base.bearing_file:
        from catalog.definition.bearing_table import read_bearings

        sizes, read = read_bearings(base.bearing_file)
        base = base.model_copy(update={"bearing_table": sizes, "notices": (*notices, *read)})
    derived = [_scaled(base, scale) for scale in definition.scales if scale != 1]
    if 1 in definition.scales:
        return [base, *derived]
    return [derived[0].model_copy(update={"notices": base.notices}), *derived[1:]]


def with_partners(many: list[Series]) -> list[Series]:
    """Return the series of one table, each knowing those with which it shares a unit."""
    homes = {(series.scale, spec.name): series.name for series in many for spec in series.variants if spec.stage_only}
    linked: dict[str, set[str]] = {series.name: set() for series in many}
    for series, spec in ((each, own) for each in many for own in each.variants if own.stage_names):
        foreign = set(spec.stage_names) - {own.name for own in series.variants}
        if strays := sorted(name for name in foreign if (series.scale, name) not in homes):
            raise CatalogError(
                series.complaint(f'the stage "{strays[0]}" has other scales than its gearbox; make them agree')
            )
        group = {series.name, *(homes[series.scale, name] for name in foreign)}
        for name in group:
            linked[name] |= group - {name}
    return [
        series.model_copy(update={"partners": tuple(other for other in many if other.name in linked[series.name])})
        if linked[series.name]
        else series
        for series in many
    ]


def _scaled(base: Series, scale: float) -> Series:
    """A bearing of the user's own is for the base size; the other sizes get a generic one."""
    distance, area = base.center_distance, base.lubrication.housing_area
    if isinstance(distance, DistanceRange):
        distance = DistanceRange(*(length * scale for length in distance))
    elif distance is not None:
        distance *= scale
    changes = {
        "name": f"{base.name}x{scale:g}",
        "title": f"{base.name}x{scale:g}" if base.title == base.name else f"{base.title} × {scale:g}",
        "center_distance": distance,
        "face_width": base.face_width and base.face_width * scale,
        "lubrication": base.lubrication.model_copy(update={"housing_area": area * scale**2} if area else {}),
        "bearing": BearingSettings.model_validate(
            base.bearing.model_dump(exclude=set(BearingSize._fields), exclude_unset=True, exclude_none=True)
        ),
    }
    return base.model_copy(update=changes | {"base": base, "scale": scale, "notices": ()})

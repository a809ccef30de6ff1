"""What a series with one ring, or with stages in a row, must and must not state."""

from collections.abc import Collection, Iterator

from catalog.definition.drives import drive_keys_of
from catalog.definition.series import FROM_A_TABLE, DistanceRange, SeriesFile
from catalog.fields import shown, suggestion
from catalog.settings.drive import ROLES
from catalog.settings.gears import LEAST_TEETH

Fault = tuple[tuple[str | int, ...], str]
_OF_A_UNIT = {"name", "ratio", "nominal_ratio", "stage_names", *FROM_A_TABLE}


def line_faults(series: SeriesFile) -> Iterator[Fault]:
    """Yield the faults of a series whose drives are valid."""
    family, ring = series.train_family, series.ring
    if series.shares_ring and not family.topology.rings:
        yield ("shared",), f'the {family.name} family has no ring; add family = "ring", or remove this key'
        return
    if series.shares_ring and not family.shares_rings:
        train = f"{'stepped ' if series.stepped else ''}{family.name}"
        remedy = 'remove this key, or write family = "ring" without stepped'
        yield ("shared",), f"a shared ring is not supported for the {train} family; {remedy}"
        return
    if ring.model_fields_set and not series.shares_ring:
        yield ("ring",), 'it describes a ring that all ratios share; add shared = "ring", or remove the section'
    if not series.designs_a_line:
        return
    key = "shared" if series.shares_ring else "stages"
    keys = {index: drive_keys_of(series, spec) for index, spec in enumerate(series.variants) if not spec.stage_names}
    first = series.drive_keys if series.ratios else next(iter(keys.values()))
    for index in (index for index, own in keys.items() if family.drive_for(own) != family.drive_for(first)):
        yield (
            ("variants", index),
            f"with {key}, the whole line has one drive; give this variant that of the others, or a file of its own",
        )
    if series.stages > 1 and not family.stacks(series.model_copy(update=dict.fromkeys(ROLES) | first)):
        yield (
            ("stages",),
            'stages stand in a row only with family = "ring", plain satellites, sun input and fixed ring; '
            "remove this key",
        )
    if isinstance(series.center_distance, DistanceRange) and not series.shares_ring:
        yield ("center_distance",), 'stages in a row need one distance; give a number, or use shared = "ring"'
    if series.shares_ring and series.center_distance is not None:
        remedy = "remove it" if series.sizes else "remove it, and size the ring under [ring]"
        yield ("center_distance",), f"on a shared ring each stage has its own; {remedy}"
    sized = ring.outside_diameter or series.sizes
    if series.shares_ring and not (ring.teeth or sized):
        yield ("ring",), "the ring's size is missing; under [ring], write teeth = 108 or outside_diameter = 200"
    elif series.shares_ring and not sized and len(series.searched_modules) > 1:
        yield (
            ("modules",),
            "with the ring's teeth alone the largest would always win; list one, or add ring.outside_diameter",
        )
    if ring.teeth and ring.teeth < 3 * LEAST_TEETH:
        yield ("ring", "teeth"), f"it leaves no room for a sun and satellites; write at least {3 * LEAST_TEETH}"
    if series.tips == "per-mesh":
        yield ("tips",), 'it is for pinned teeth; write "safe" or "optimal"'
    for index, spec in enumerate(series.variants):
        for own in sorted(spec.model_fields_set - {"name", "ratio", "nominal_ratio", *ROLES, *FROM_A_TABLE})[:1]:
            yield ("variants", index, own), f"with {key}, the line is chosen as a whole; give only a name and a ratio"


def unit_faults(series: SeriesFile, elsewhere: Collection[str]) -> Iterator[Fault]:
    stages = {spec.name for spec in series.variants if spec.name and not spec.stage_names} | set(elsewhere)
    for index, spec in enumerate(series.variants):
        if spec.stage_only and not spec.name:
            yield ("variants", index, "stage_only"), "a unit finds its stages by name; give this one a name"
        if not spec.stage_names:
            continue
        for key in sorted(spec.model_fields_set - _OF_A_UNIT):
            what = "drive" if key in ROLES else "gears"
            yield ("variants", index, key), f"a unit has no {what} of its own; give this with its stages"
        for name in (name for name in spec.stage_names if name not in stages):
            remedy = suggestion(name, sorted(stages)[:20]) if stages else "add it under [[variants]]"
            yield ("variants", index, "stage_names"), f"no stage is named {shown(name)}; {remedy}"

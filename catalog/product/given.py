"""What a variant must give to get a stage again with no search, whatever our ratings become."""

from catalog.definition.series import GivenParts
from catalog.definition.writing import Keys
from catalog.gearbox.frame.needs import FrameTorques
from catalog.product.products import Stage
from catalog.quantities import keys_of
from catalog.settings.bearings import BearingSize
from catalog.trains.train import Train

FLANK_KEYS = ("crowning", *keys_of("tip_reliefN"))


def given_teeth(train: Train, row: int) -> Keys:
    """Return modules, teeth and the satellite's shifts. The center distance settles the other shifts."""
    topology, gearing = train.topology, train.gearing
    keys: Keys = dict(zip(("module", "module2"), (float(own[row]) for own in gearing.modules), strict=False))
    teeth = sorted(zip(topology.gears, (int(own[row]) for own in gearing.teeth), strict=True))
    shifts = zip(topology.steps, (float(own[row]) for own in gearing.shifts), strict=True)
    return keys | {f"z{n}": z for n, z in teeth} | {f"x{n}": x for n, x in shifts}


def given_flanks(stage: Stage) -> Keys:
    """Return the amounts of crowning and relief; none if nothing in its series asks for any."""
    is_asked = any(dict(stage.series.flanks).values()) or any(map(stage.record.get, FLANK_KEYS))
    return {key: stage.record[key] for key in FLANK_KEYS if is_asked and key in stage.record}


def given_parts(stage: Stage) -> Keys:
    """Return the keys under `parts`: the satellites' bearing, the carrier's sizes, and the frame's torques."""
    if stage.bearing_kind is None:
        return {}
    sizes = (stage.carrier.sizes_by_key if stage.carrier else {}) | _bearing(stage)
    sizes |= {key: stage.record[key] for key in FrameTorques._fields if stage.layout}
    sizes |= {"bearing_count": int(stage.known_details.bearings.bearing_count), "bearing_kind": stage.bearing_kind.name}
    return {key: sizes[key] for key in GivenParts.model_fields if sizes.get(key)}


def given_ends(stage: Stage) -> Keys:
    """Return the keys under `parts` for the shaft ends and main bearings of its frame."""
    return stage.layout.frame.as_given.by_key if stage.layout else {}


def _bearing(stage: Stage) -> dict[str, float | None]:
    """Return a stage's bearing, unless it stands among the settings. A generic bearing's ratings are no part of it."""
    size = BearingSize(*(stage.record[f"bearing_{key}"] for key in BearingSize._fields))
    single, own = stage.batch.mounted.mounting.bearings.single, stage.series.bearing.own
    generic = (size.c, size.c0) == (single.c[stage.row], single.c0[stage.row])
    size = size._replace(c=None, c0=None) if generic else size
    in_settings = own is not None and own[:3] == size[:3]
    return {f"bearing_{key}": None if in_settings else value for key, value in size._asdict().items()}

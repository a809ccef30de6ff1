"""Frozen series files, in which every choice is given. Solving one searches nothing, and gives the same gearboxes."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from catalog.analysis.editions import difference
from catalog.definition import load_all
from catalog.definition.decoding import read_bytes
from catalog.definition.idle_keys import idle_keys
from catalog.definition.series import OF_A_SEARCH, GivenParts, Series, VariantSpec
from catalog.definition.table.reader import Reader
from catalog.definition.toml_file import FROZEN_MARK, is_frozen
from catalog.definition.validation import checked
from catalog.definition.writing import Keys, series_text, stated_keys
from catalog.errors import CatalogError
from catalog.product.given import given_ends, given_flanks, given_parts, given_teeth
from catalog.product.messages import STATED_VALUE, UNREAD_COLUMN
from catalog.product.products import Product, Stage
from catalog.product.result import Result, as_document
from catalog.product.solving import solve_all
from catalog.publish.folder.single_files import create, overwrite
from catalog.quantities import keys_of
from catalog.rating.materials import DEFAULT_STEEL
from catalog.settings.bearings import ANY_KIND, BearingSize
from catalog.settings.drive import ROLES
from catalog.version import __version__

FROZEN_FILE = "frozen.toml"  # in each series' folder of a build
_SPENT = (*OF_A_SEARCH, "scales", "objective", "modules", "diametral_pitch")  # these have done their work
_WRITTEN_ANEW = (*ROLES, "center_distance", "face_width", "flanks", "variants")
_AT_SCALE_1 = ("diametral_pitch", *keys_of("span_teethN"), *keys_of("pinN"))
_BEARING = {f"bearing_{key}" for key in (*BearingSize._fields, "kind")}
_TOGETHER = (_BEARING, {"post_diameter", "post_span"})  # keys of `parts` that are valid only with each other
_MOST_REMARKS = 30


def freeze(results: Result | Iterable[Result]) -> str:
    """Return the text of one series file that gives these results again, with no search."""
    results = [results] if isinstance(results, Result) else list(results)
    if not any(result.everything for result in results):
        problem = "no ratio has a design, so there is nothing to freeze; gearcat solve says why"
        raise CatalogError(results[0].series.complaint(problem) if results else problem)
    remarks = list(dict.fromkeys(remark for result in results for remark in _remarks(result)))
    comments = [
        f"{FROZEN_MARK.removeprefix('# ')} {__version__}: every choice is given, so solving it searches nothing.",
        "Lengths are in mm, angles in degrees, torques in N·m, and flank modifications in µm.",
        "The keys under [parts] hold for every variant. The ratings are no part of this file, and are computed anew.",
        *remarks[:_MOST_REMARKS],
        *([f"And {len(remarks) - _MOST_REMARKS:,} more."] if len(remarks) > _MOST_REMARKS else []),
    ]
    return series_text([_series(result) for result in results if result.everything], comments)


def prove(text: str, results: list[Result]) -> None:
    """Solve a frozen text, and refuse it unless it gives these results."""
    path = Path(FROZEN_FILE)
    try:
        again = solve_all(load_all([path], reader=Reader(unsaved={path: text.encode()})))
        found = difference(as_document(results), as_document(again))
        changed = [own.product for own in found.parts] + [own.product for own in found.fallen + found.risen]
        faults = [f"{name} would come out otherwise" for name in (*changed, *found.gone, *found.errors)]
    except CatalogError as error:
        faults = list(error.problems)
    if faults:
        remedy = "keep the built catalog in its place, and compare later editions with gearcat diff"
        raise CatalogError(results[0].series.complaint(f"it cannot be frozen ({faults[0]}); {remedy}"))


def write_frozen(path: Path, text: str, replacing: bool) -> None:
    """An earlier frozen file is a record of what was cut, so it is replaced only on request, and any other never."""
    if path.suffix.lower() != ".toml":
        raise CatalogError(f"{path}: a frozen file is TOML; end its name with .toml")
    earlier = read_bytes(path) if os.path.isfile(path) else b""  # noqa: PTH113 (it never raises)
    if not is_frozen(earlier):
        create(path, text.encode())
    elif replacing:
        overwrite(path, text.encode())
    elif earlier != text.encode():
        raise CatalogError(
            f"{path}: it holds another frozen edition; see with gearcat diff what differs, and then pass --force or "
            "choose another name"
        )


def with_its_partners(result: Result, results: Sequence[Result]) -> list[Result]:
    """Return the series that are linked to one by common units, with itself. Only together do they solve."""
    names = {result.name}
    while more := {p.name for own in results if own.name in names for p in own.series.partners} - names:
        names |= more
    if len(names) == 1:
        return [result]
    linked = [own for own in results if own.name in names]
    # A partner that is left out of the build is solved as it was for these units, with what they ask of its stages.
    group = {
        own.name: own
        for done in linked
        for own in (*done.series.partners_of_partners, *done.series.partners, done.series)
    }
    unbuilt = (group[name] for name in sorted(names - {done.name for done in linked}))
    relinked = (
        own.model_copy(update={"partners": tuple(p for p in group.values() if p is not own)}) for own in unbuilt
    )
    return linked + solve_all(relinked, compared=False)


def _remarks(result: Result) -> Iterator[str]:
    """Yield what a reader must know, and what solving the frozen file would no longer say."""
    yield from (f"{missing.name} has no design, and is left out." for missing in result.missing)
    for product in result.everything:
        doubts = product.said_of(UNREAD_COLUMN, STATED_VALUE)
        yield from (f"{product.name}, in the file that was frozen: {text}" for text in doubts)


def _series(result: Result) -> Keys:
    series = result.series
    keys = stated_keys(series.model_copy(update={"variants": ()}))
    settings = {key: value for key, value in keys.items() if key not in (*_SPENT, *_WRITTEN_ANEW)}
    if settings.get("title") == series.name:
        del settings["title"]
    head = {"name": series.name, "family": series.family, "satellites": series.satellites}
    head |= {"stepped": True} if series.stepped else {}
    distance = None if series.shares_ring or not series.center_distance else result.center_distance
    head |= {"center_distance": distance} if distance else {}
    head |= series.topology.words_of(series.train_family.drive(series))
    if any(finding.code == "module" for stage in result.designs for finding in stage.findings):
        head["modules"] = keys.get("modules", "ISO 54")  # given teeth are held against the standard only with this
    variants = [_variant(product, distance) for product in _in_order(result)]
    for section, own in _implied(result):
        settings[section] = own | settings.get(section, {})
    bearing = settings.get("bearing", {})
    if bearing.pop("table", None) or bearing.get("kind") == ANY_KIND:
        bearing.pop("kind", None)
    keys = _without_idle_keys(series, head | settings, variants)
    return keys | {"parts": _hoisted([own for own in variants if "z1" in own]), "variants": variants}


def _implied(result: Result) -> Iterator[tuple[str, Keys]]:
    """Yield by section the defaults that shape a part, and the limit that the objective had lifted."""
    series, making = result.series, result.series.manufacturing
    yield "rack", series.rack.model_dump() | {"root_radius": series.rack.profile.root_radius}
    yield "manufacturing", {"quality": making.quality, "allowances": making.allowances_in_force}
    if not series.modifies_flanks:
        yield "flanks", dict(series.flanks)
    if series.rated and not all(getattr(series.material, f"z{n}").steel for n in series.topology.parts):
        yield "material", {"steel": DEFAULT_STEEL}
    if frames := [use.frame for use in result.frame_uses]:
        yield "frame", {"output": frames[0].output.form, "input": frames[0].input_form}
    if len(motors := {frame.other.motor for frame in frames}) == 1 and (motor := motors.pop()):
        yield "frame", {"motor_flange": motor.flange}
    if not series.by_rules_of_thumb:
        yield "limits", {"satellite_shift": min(series.train_family.satellite_limits(series).shift, 3)}


def _without_idle_keys(series: Series, keys: Keys, variants: list[Keys]) -> Keys:
    """Leave out the keys that served the search alone, as each would get a notice."""
    specs = tuple(VariantSpec.model_construct(**own) for own in variants)
    unsearched = {"ratios": (), "scales": (1,), "objective": None, "center_distance": keys.get("center_distance")}
    for key, _ in idle_keys(series.model_copy(update=unsearched | {"variants": specs})):
        *sections, leaf = key.split(".")
        if sections[:1] not in (["variants"], ["material"]):
            (keys.get(sections[0], {}) if sections else keys).pop(leaf, None)
    return keys


def _in_order(result: Result) -> Iterator[Product]:
    """Yield the products in their order, and the stages in theirs, from which the parts have their codes."""
    singles = iter(result.singles)
    for product in result.products:
        while product.own_stage and (single := next(singles)) is not product:
            yield single
        yield product
    yield from singles


def _variant(product: Product, common_distance: float | None) -> Keys:
    record = product.record
    keys: Keys = {"name": product.name, "nominal_ratio": record["nominal_ratio"]}
    keys["ratio"] = record["ratio"] and float(f"{record['ratio']:.7g}")
    if stage := product.own_stage:
        keys |= {"stage_only": True} if not stage.sold_alone else {}
        keys |= {"center_distance": record["center_distance"]} if record["center_distance"] != common_distance else {}
        keys |= _gears(stage) | {"parts": given_parts(stage) | given_ends(stage)}
    else:
        keys["stage_names"] = record["stage_names"]
    keys = {key: value for key, value in keys.items() if value not in (None, {})}
    impossible = {location[0] for location, _ in checked(VariantSpec, keys)[1]} if product.failed else ()
    return {key: value for key, value in keys.items() if key not in impossible}


def _gears(stage: Stage) -> Keys:
    record, topology = stage.record, stage.topology
    teeth = given_teeth(stage.batch.mounted.train, stage.row)
    # The shifts that follow from the center distance are only checked, so a reader's digits will do.
    shifts = {
        f"x{n}": teeth.pop(f"x{n}", record[f"x{n}"] and round(record[f"x{n}"], 6)) for n in sorted(topology.gears)
    }
    tips = {f"d_a{n}": record[f"d_a{n}"] for n in stage.wheels}
    widths = {"face_width": record["face_width"]}
    widths |= (
        {"face_width2": record["face_width2"]} if record.get("face_width2") not in (None, record["face_width"]) else {}
    )
    as_typed = {} if stage.series.base else {key: getattr(stage.spec, key) for key in _AT_SCALE_1}
    return teeth | shifts | tips | widths | given_flanks(stage) | as_typed


def _hoisted(variants: list[Keys]) -> Keys:
    """Take the parts that all variants have in common out of them, and return those."""
    first, *others = (own.get("parts", {}) for own in variants or [{}])
    unlike = {key for own in others for key in GivenParts.model_fields if own.get(key) != first.get(key)}
    unlike = unlike.union(*(group for group in _TOGETHER if group & unlike))
    common = {key: value for key, value in first.items() if key not in unlike}
    for own in variants if common else ():
        own["parts"] = {key: value for key, value in own["parts"].items() if key not in common}
    return common

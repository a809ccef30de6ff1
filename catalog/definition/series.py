"""A series as its file defines it."""

import hashlib
import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self

from pydantic import model_validator

from catalog.definition.preferred import MODULE_SETS, RATIO_SERIES, preferred_ratios
from catalog.fields import (
    Section,
    choice,
    described,
    flag,
    label,
    number,
    paragraph,
    parsed,
    several,
    shown,
    suggestion,
    whole,
)
from catalog.quantities import keys_of
from catalog.settings import Setup
from catalog.settings.bearings import (
    ANY_KIND,
    BearingKindName,
    BearingLength,
    BearingSize,
    LoadRating,
    bearing_fault,
    bearing_of,
)
from catalog.settings.drive import DriveKeys
from catalog.settings.duty import Torque
from catalog.settings.frame import MAIN_BEARING_KINDS, GivenEnd, GivenEnds, shaft_end
from catalog.settings.gears import modification, teeth
from catalog.trains.families import FAMILIES, family_of
from catalog.trains.families.family import Family
from catalog.trains.gearing import Gearing
from catalog.trains.topology import Topology
from catalog.trains.train import Train

FORMAT = 1
MOST_RATIOS, MOST_MODULES, MOST_DISTANCES, MOST_VARIANTS = 200, 200, 1_000_001, 20_000
MOST_STAGES = 3  # of a unit that is searched; its rows grow as the pool to this power
MOST_TYPED_STAGES = 5
MOST_SIZES = 20
SHARED_PARTS = ("carrier", "ring")  # what the variants of a series may have in common
SHARED_SIZES = ("module", "center_distance", "face_width")  # a unit has one of these if all its stages do
FROM_A_TABLE = {"stated", "unread"}  # the keys of a variant that no user types
BY_SIZE = "by_size"  # nor this one of a series: it holds the lists that have a value for each size or scale
OF_A_SEARCH = ("ratios", "ring", "stages", "standard_modules", "sizes", BY_SIZE)
NAME_LENGTH = 120  # of a name that others are made from
LONGEST_NAME = 160  # with a scale, a ratio and a copy's number after it
MM_PER_INCH = 25.4
OBJECTIVES = tuple(dict.fromkeys(name for family in FAMILIES.values() for name in family.objectives))

_module, _distance = number(0.05, 100), number(1, 10_000)
_pitch = number(0.254, 508)  # diametral, in 1/inch: the same range as the modules'
Pitch = Annotated[float | None, parsed(_pitch)]
Teeth = Annotated[int | None, parsed(teeth)]
Shift = Annotated[float | None, parsed(number(-3, 3))]
Diameter = Annotated[float | None, parsed(number(0.1, 50_000))]
GaugePinSize = Annotated[float | None, parsed(number(0.01, 500))]
Modification = Annotated[float | None, parsed(modification)]
ShaftEnd = Annotated[float | None, parsed(shaft_end)]
MainBearingKind = Annotated[str | None, parsed(choice(MAIN_BEARING_KINDS))]
Spanned = Annotated[int | None, parsed(whole(1, 500))]


class DistanceRange(NamedTuple):
    start: float
    end: float
    step: float

    @property
    def points(self) -> int:
        return math.floor((self.end - self.start) / self.step + 1e-9) + 1


@dataclass(frozen=True)
class Stated:
    """A computed value that the user's table also gives, to be audited. `rounding` is half its last digit."""

    key: str
    value: float
    rounding: float
    place: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class Unread:
    """A column of the user's table, or a remark near it, that was not read, though it may give `key`."""

    header: str
    key: str
    place: str = field(default="", compare=False, repr=False)
    option: str = field(default="", compare=False, repr=False)  # that would settle it
    is_remark: bool = field(default=False, compare=False, repr=False)


def _ratio(value: Any) -> float:
    ratio = number(-2000, 2000)(value)
    if abs(ratio) < 0.01:
        raise ValueError(f"{shown(value)} is no ratio; write input over output speed, from 0.01 to 2000 in size")
    return ratio


def _inline_table(value: dict[str, Any], **parsers: Any) -> list[Any]:
    faults = [f"unknown key {shown(key)}; {suggestion(key, parsers)}" for key in value if key not in parsers]
    values = []
    for key, parser in parsers.items():
        try:
            values.append(parser(value[key]))
        except KeyError:
            faults.append(f'"{key}" is missing; add it')
        except ValueError as fault:
            faults.append(f"{key}: {fault}")
    if faults:
        raise ValueError(". ".join(faults))
    return values


def _ratios(value: Any) -> tuple[float, ...]:
    if isinstance(value, str):
        raise ValueError('write { series = "R10", from = 20, to = 50 }, or a list such as [20, 25, 31.5]')
    if isinstance(value, dict):
        series, start, end = _inline_table(value, **{"series": choice(RATIO_SERIES), "from": _ratio, "to": _ratio})
        if start * end < 0:
            raise ValueError("from and to differ in sign; list the ratios instead")
        if start > end > 0:
            raise ValueError(f"the range runs backwards; write from = {end:g}, to = {start:g}")
        value = preferred_ratios(series, start, end)
        if not value:
            raise ValueError(f"{series} has no step from {start:g} to {end:g}; widen the range or list the ratios")
    return several(_ratio, MOST_RATIOS)(value)


def _modules(value: Any) -> tuple[float, ...]:
    if isinstance(value, str):
        return MODULE_SETS[choice(MODULE_SETS)(value)]
    return tuple(sorted(several(_module, MOST_MODULES)(value)))


def _center_distance(value: Any) -> float | DistanceRange:
    if not isinstance(value, dict):
        return _distance(value)
    span = DistanceRange(*_inline_table(value, **{"from": _distance, "to": _distance, "step": number(1e-6, 10_000)}))
    if span.start > span.end:
        raise ValueError(f"the range runs backwards; write from = {span.end:g}, to = {span.start:g}")
    if span.points > MOST_DISTANCES:
        raise ValueError(
            f"the search has {span.points:,} distances, over the limit of {MOST_DISTANCES:,}; widen the step"
        )
    return span


def _format(value: Any) -> int:
    if whole(1, 10**6)(value) > FORMAT:
        raise ValueError(f"format {value} is newer than this program, which reads {FORMAT}; update gear-catalog")
    return FORMAT


def _from_a_table(value: Any) -> tuple[Any, ...]:
    """A series file cannot hold a tuple, so it cannot give such a key."""
    if not isinstance(value, tuple):
        raise ValueError("unknown key; remove it")
    return value


def _stage_names(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not 2 <= len(value) <= MOST_TYPED_STAGES:
        raise ValueError(f'write 2 to {MOST_TYPED_STAGES} names of variants, from the input on, such as ["A", "B"]')
    return tuple(map(label(LONGEST_NAME), value))


class RingSettings(Section):
    """The one ring of a line: its teeth, or the greatest outside diameter within which it is chosen."""

    teeth: Teeth = described(None, "Teeth", "Of the ring that all ratios share.", usual="chosen")
    shift: Shift = described(None, "Profile shift", "A negative one enlarges the ring.", usual="chosen")
    outside_diameter: Diameter = described(
        None, "Outside diameter", "The greatest, within which the ring is chosen.", "mm"
    )


class GivenParts(Section):
    """A variant's parts that are else chosen by their ratings. Given, they stay the same when a rating changes."""

    bearing_kind: BearingKindName = None
    bearing_bore: BearingLength = None
    bearing_outside: BearingLength = None
    bearing_width: BearingLength = None
    bearing_c: LoadRating = None
    bearing_c0: LoadRating = None
    bearing_count: Annotated[int | None, parsed(whole(1, 4))] = None
    sun_shaft: Diameter = None
    second_shaft: Diameter = None
    carrier_shaft: Diameter = None
    cheek: Diameter = None
    post_diameter: Diameter = None
    post_span: Annotated[float | None, parsed(number(0.1, 180))] = None
    frame_torque: Torque = None
    frame_peak: Torque = None
    output_shaft: ShaftEnd = None
    output_bearing_bore: ShaftEnd = None
    output_bearing_kind: MainBearingKind = None
    other_shaft: ShaftEnd = None
    other_bearing_bore: ShaftEnd = None
    other_bearing_kind: MainBearingKind = None

    @property
    def ends(self) -> GivenEnds:
        return GivenEnds(
            GivenEnd(self.output_shaft, self.output_bearing_bore, self.output_bearing_kind),
            GivenEnd(self.other_shaft, self.other_bearing_bore, self.other_bearing_kind),
        )

    @property
    def bearing(self) -> BearingSize | None:
        return bearing_of(self)

    @model_validator(mode="after")
    def _has_a_whole_bearing(self) -> Self:
        if fault := bearing_fault(self, self.bearing_kind):
            raise ValueError(fault)
        if self.post_span and not self.post_diameter:
            raise ValueError("post_span needs the thickness of the webs; add post_diameter")
        return self


NO_PARTS = GivenParts.model_construct()


class VariantSpec(DriveKeys):
    """A variant that the user names. With teeth it is pinned, with `stage_names` a unit, and else it is solved."""

    name: Annotated[str | None, parsed(label(LONGEST_NAME))] = None
    ratio: Annotated[float | None, parsed(_ratio)] = None
    nominal_ratio: Annotated[float | None, parsed(_ratio)] = None
    in_place_of: Annotated[float | None, parsed(_ratio)] = None
    module: Annotated[float | None, parsed(_module)] = None
    module2: Annotated[float | None, parsed(_module)] = None
    diametral_pitch: Pitch = None
    center_distance: Annotated[float | None, parsed(_distance)] = None
    face_width: Annotated[float | None, parsed(number(0.1, 3000))] = None
    face_width2: Annotated[float | None, parsed(number(0.1, 3000))] = None
    z1: Teeth = None
    z2: Teeth = None
    z3: Teeth = None
    z4: Teeth = None
    z5: Teeth = None
    x1: Shift = None
    x2: Shift = None
    x3: Shift = None
    x4: Shift = None
    x5: Shift = None
    d_a1: Diameter = None
    d_a2: Diameter = None
    d_a3: Diameter = None
    d_a4: Diameter = None
    d_a5: Diameter = None
    crowning: Modification = None
    tip_relief1: Modification = None
    tip_relief2: Modification = None
    tip_relief3: Modification = None
    tip_relief4: Modification = None
    tip_relief5: Modification = None
    span_teeth1: Spanned = None
    span_teeth2: Spanned = None
    span_teeth3: Spanned = None
    span_teeth4: Spanned = None
    span_teeth5: Spanned = None
    pin1: GaugePinSize = None
    pin2: GaugePinSize = None
    pin3: GaugePinSize = None
    pin4: GaugePinSize = None
    pin5: GaugePinSize = None
    stage_names: Annotated[tuple[str, ...], parsed(_stage_names)] = ()
    stage_only: Annotated[bool, parsed(flag)] = False
    parts: GivenParts = NO_PARTS
    stated: Annotated[Any, parsed(_from_a_table)] = ()
    unread: Annotated[Any, parsed(_from_a_table)] = ()

    @property
    def pinned(self) -> bool:
        return any((self.z1, self.z2, self.z3, self.z4, self.z5))

    @property
    def searched(self) -> bool:
        return not (self.pinned or self.stage_names)

    def shifts(self, family: Family) -> dict[int, float]:
        """The shifts that the user gives, by wheel: the satellite's, and then those of the central wheels."""
        centrals = family.topology.centrals
        numbers = (*(central.mate for central in centrals), *(central.number for central in centrals))
        return {n: shift for n in numbers if (shift := getattr(self, f"x{n}")) is not None}

    def splits(self, family: Family) -> dict[int, int]:
        """Return for each step whose split is pinned the wheel whose shift does that: the first of its `shifts`."""
        return {family.topology.step_of[number]: number for number in reversed(self.shifts(family))}

    def pins_every_split(self, family: Family) -> bool:
        return len(self.splits(family)) == len(family.topology.steps)

    @property
    def modules(self) -> tuple[float | None, float | None]:
        """Of the two steps that a satellite may have."""
        return self.module, self.module2 or self.module

    def has_steps(self, family: str) -> bool:
        """Return whether its teeth or modules are those of a stepped satellite in the family of this name."""
        plain, stepped = family_of(family).topology, family_of(family, stepped=True).topology
        first, second = (getattr(self, f"z{number}") for number in stepped.steps)
        if any(getattr(self, f"z{number}") for number in stepped.gear_of.keys() - plain.gear_of.keys()):
            return True
        return self.module2 not in (None, self.module) or (plain.planes > 1 and second not in (None, first))


class SeriesFile(Setup):
    """The keys that a file may hold."""

    format: Annotated[int, parsed(_format)] = FORMAT
    name: Annotated[str, parsed(label(LONGEST_NAME))] = described(
        ..., "Name", "It starts the variants' names, and names the folder."
    )
    title: Annotated[str | None, parsed(paragraph(240))] = described(None, "Title", "The heading in the catalog.")
    description: Annotated[str | None, parsed(paragraph(1000))] = described(
        None, "Description", "A paragraph in the catalog."
    )
    appendix: Annotated[bool, parsed(flag)] = described(False, "Appendix", "Sets the series apart from the products.")
    family: Annotated[str, parsed(choice(FAMILIES))] = described("twin-sun", "Family", "The kind of planetary train.")
    stepped: Annotated[bool, parsed(flag)] = described(
        False, "Stepped satellites", "Lets the two steps differ in teeth and module."
    )
    center_distance: Annotated[Any, parsed(_center_distance)] = described(
        None, "Center distance", "One, or the best of a range: from 130 to 140 step 0.5.", "mm"
    )
    ratios: Annotated[tuple[float, ...], parsed(_ratios)] = described(
        (), "Ratios", "A list, or a range: R10 from 20 to 50."
    )
    modules: Annotated[tuple[float, ...], parsed(_modules)] = described(
        (), "Modules", "A list, or a set such as ISO 54 or DIN 780.", "mm"
    )
    diametral_pitch: Annotated[tuple[float, ...], parsed(several(_pitch, MOST_MODULES))] = described(
        (), "Diametral pitch", "In place of modules.", "1/in"
    )
    scales: Annotated[tuple[float, ...], parsed(several(number(0.1, 10), 10))] = described(
        (1.0,), "Scales", "0.5, 1, 2 adds the same teeth at half and twice the size."
    )
    sizes: Annotated[tuple[float, ...], parsed(several(number(5, 10_000), MOST_SIZES))] = described(
        (), "Sizes", "Outside diameters of ring gearboxes, each designed anew.", "mm"
    )
    objective: Annotated[str | None, parsed(choice(OBJECTIVES))] = described(
        None, "Objective", "What the teeth are chosen for.", usual="by family"
    )
    standard_modules: Annotated[bool, parsed(flag)] = described(
        False, "Standard modules", "Searches a scaled variant anew if its module is odd."
    )
    shared: Annotated[str, parsed(choice(SHARED_PARTS))] = described(
        "carrier", "Shared part", "What all ratios have in common."
    )
    stages: Annotated[int, parsed(whole(1, MOST_STAGES))] = described(1, "Stages", "The most in a row.")
    ring: RingSettings = RingSettings.model_construct()
    variants: tuple[VariantSpec, ...] = ()
    by_size: Annotated[Any, parsed(_from_a_table)] = ()

    @property
    def shares_ring(self) -> bool:
        return self.shared == "ring"

    @property
    def designs_a_line(self) -> bool:
        """Whether its ratios are made from one pool of stages, and not one by one."""
        return self.searches and (self.shares_ring or self.stages > 1)

    def stages_for(self, ratio: float) -> int:
        """Return how many stages of the family's usual ratios make a ratio."""
        within = abs(ratio) / (1 + self.limits.ratio_tolerance)
        return max(math.ceil(math.log(within) / math.log(self.train_family.ratio_of_a_stage(self.satellites))), 1)

    @property
    def has_units(self) -> bool:
        return self.stages > 1 or any(spec.stage_names for spec in self.variants)

    @property
    def train_family(self) -> Family:
        return family_of(self.family, self.stepped)

    @property
    def usual_ring_shift(self) -> float:
        return self.train_family.usual_ring_shift

    @property
    def topology(self) -> Topology:
        return self.train_family.topology

    def build(self, gearing: Gearing) -> Train:
        """Return the trains that a gearing makes with this series' rack, tip rule and drive."""
        return self.train_family.build(self, gearing)

    @property
    def rated(self) -> bool:
        return self.material.rated(self.topology.parts)

    @property
    def designs_the_gearbox(self) -> bool:
        """Whether the objective chooses the bearings together with the gears."""
        return self.objective == "gearbox"

    @property
    def modifies_flanks(self) -> bool:
        keys = ("crowning", *keys_of("tip_reliefN"))
        return any(value for _, value in self.flanks) or any(
            getattr(spec, key) for spec in self.variants for key in keys
        )

    @property
    def rates_each_bearing(self) -> bool:
        """Whether its bearings are chosen for the continuous torque, and not for their own strength.

        Kinds differ in their friction, so they are compared so. A range of `sizes` is made for the mechanical torque.
        """
        by_heat = self.designs_the_gearbox or self.bearing.kind == ANY_KIND or self.train_family.bearings_heat_it
        return by_heat and not self.sizes

    @property
    def by_rules_of_thumb(self) -> bool:
        """The rules of thumb stand in for a rating of the whole gearbox."""
        return not self.designs_the_gearbox

    @property
    def searches(self) -> bool:
        """Whether any teeth are ours to choose."""
        return bool(self.ratios) or any(spec.searched for spec in self.variants)

    @property
    def searched_modules(self) -> set[float]:
        """The modules among which some variant is chosen; none if every variant has its own."""
        searches = self.ratios or any(spec.searched and not spec.module for spec in self.variants)
        return set(self.modules or MODULE_SETS["ISO 54"]) if searches else set()


class Series(SeriesFile):
    """One series to solve. A derived one keeps the teeth and shifts of its `base`, at `scale` times the size."""

    title: str
    objective: str
    origin: Path | None = None
    definition: SeriesFile | None = None  # as it was typed, with all its sizes, drives and scales
    notices: tuple[str, ...] = ()  # what reading the file assumed or skipped
    base: "Series | None" = None
    scale: float = 1.0
    partners: "tuple[Series, ...]" = ()  # the other series with which it shares a unit
    partners_of_partners: "tuple[Series, ...]" = ()  # their other units also bear on their stages' duties
    bearing_table: tuple[BearingSize, ...] = ()  # what the file that `bearing.table` names holds
    width_chosen: bool = False  # whether its face width is what the search made of "optimal"

    @property
    def objective_stated(self) -> bool:
        return "objective" in self.model_fields_set

    @property
    def rows_by_continuous_torque(self) -> bool:
        """Whether a line whose stages are chosen for their teeth puts them in rows by what the whole unit carries."""
        return self.rated and (self.objective == "parts" or not self.objective_stated)

    @property
    def bearing_file(self) -> Path | None:
        folder = self.origin.parent if self.origin else Path()
        return folder / self.bearing.table if self.bearing.table else None

    @property
    def fingerprint(self) -> str:
        """Changes with the definition's meaning, and not with its spelling, comments or place."""
        unplaced = {"variants": {"__all__": FROM_A_TABLE}}
        keys = self.model_dump(include=set(SeriesFile.model_fields), exclude=unplaced, exclude_defaults=True)
        keys["stated"] = [spec.stated for spec in self.variants]  # their repr leaves the cell out
        keys |= {"partners": [partner.fingerprint for partner in self.partners]} if self.partners else {}
        if self.designs_a_line and self.rows_by_continuous_torque:  # so "torque" differs from no objective
            keys["rows"] = "continuous"
        keys |= {"ring_shift": self.most_ring_shift} if self.most_ring_shift != self.limits.ring_shift else {}
        keys |= {"bearing_table": self.bearing_table} if self.bearing_table else {}
        return hashlib.sha256(json.dumps([keys, self.scale], sort_keys=True, default=repr).encode()).hexdigest()[:12]

    def complaint(self, message: str) -> str:
        return f"{self.origin}: {message}" if self.origin else message

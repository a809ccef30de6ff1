"""What all variants of a series share: rack, limits, manufacturing, duty and material, with their defaults."""

import math
import re
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from catalog.fields import (
    OPTIMAL,
    Parser,
    Section,
    choice,
    flag,
    interval,
    label,
    number,
    one_or_each,
    or_optimal,
    parsed,
    several,
    shown,
    suggestion,
    whole,
)
from catalog.geometry.arrays import Array
from catalog.geometry.motors import MOTORS
from catalog.geometry.rack import Rack, largest_root_radius
from catalog.geometry.tolerances import THINNING_SERIES, TOLERANCE_SERIES
from catalog.rating.friction import FRICTION_MODELS
from catalog.rating.materials import DEFAULT_STEEL, STEELS, TREATMENTS, UNRATED, Steel
from catalog.rating.oil import FZG_STAGES, OIL_KINDS, Oil

LEAST_TEETH, MOST_TEETH = 5, 2000
USUAL_RING_SHIFT = 0.5
SPACINGS = ("equal", "any")
TIP_RULES = ("safe", "clearance", "per-mesh", "equal-height", "full", "optimal")
BEARING_KINDS = ("cage", "full", "roller", "plain")
ANY_KIND = "any"
# What `output_backlash` chooses from, the loosest first. Each step thins the teeth less, or halves their tolerance.
ALLOWANCE_STEPS = ("cd25", "d25", "e25", "e24", "f24", "f23", "g23", "g22", "g21")
FRAME_OUTPUTS, FRAME_INPUTS = ("keyed", "spline", "flange"), ("shaft", "motor", "coupling", "pulley")
ROLES = ("input", "fixed", "output")
_NOTHING = ("none", "nothing", "free")
_NO_STEEL = re.compile(
    r"\b(?:(?:PLA|ABS|ASA|PETG?|POM|PA|PAI|PBT|PC|PE|PEEK|PEI|PP|PPS|PTFE|TPU|UHMW\w*|Ti|Al|Cu)(?![^\W\d])"
    r"|Cu(?:Sn|Zn|Al)|Al(?:Si|Mg|Zn|Cu)|nylon|poly|poli|acetal|delrin|resin|plasti|kunststoff|tworzyw|wood|holz|drewn"
    r"|bron[zc]|brąz|brass|messing|mosiądz|alumin|titanium|tytan|zamak)",
    re.IGNORECASE,
)
_CAST_IRON = re.compile(r"\b(?:(?:GG+|GJ[LS])(?![^\W\d])|(?:cast|ductile|gr[ae]y) iron|gusseisen|żeliw)", re.IGNORECASE)

teeth, speed = whole(LEAST_TEETH, MOST_TEETH), number(0.01, 100_000)
modification, conductance = number(0, 1000), number(0, 100_000)
shaft_end, force = number(3, 5000), number(0, 1e9)
Factor = Annotated[float | None, parsed(number(1, 10))]
PerMesh = Annotated[tuple[float, ...] | None, parsed(one_or_each(number(1, 10), 3))]
BearingLength = Annotated[float | None, parsed(number(0.5, 5000))]
LoadRating = Annotated[float | None, parsed(number(1, 1e9))]
Torque = Annotated[float | None, parsed(number(1e-6, 1e9))]
BearingKindName = Annotated[
    str | None, parsed(choice((*BEARING_KINDS, ANY_KIND), full_complement="full", bush="plain"))
]
Roughness = Annotated[float | None, parsed(number(0.1, 40))]


def is_cast_iron(name: str) -> bool:
    return bool(_CAST_IRON.search(name))


class RackSettings(Section):
    pressure_angle: Annotated[tuple[float, ...], parsed(one_or_each(number(10, 45), 2))] = (20.0,)
    helix_angle: Annotated[float, parsed(number(-45, 45))] = 0.0
    addendum: Annotated[float, parsed(number(0.3, 2))] = 1.0
    dedendum: Annotated[float, parsed(number(0.3, 2.5))] = 1.25
    root_radius: Annotated[float | None, parsed(number(0, 1))] = None

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        fits = largest_root_radius(tuple(map(math.radians, self.pressure_angle)), self.dedendum)
        if self.dedendum < self.addendum:
            raise ValueError(f"dedendum {self.dedendum:g} is less than addendum {self.addendum:g}; raise the dedendum")
        if fits < 0:
            raise ValueError(
                f"the tool's tooth, and so the gap, comes to a point before it reaches dedendum {self.dedendum:g}; "
                "lower the dedendum or the pressure_angle"
            )
        if self.root_radius is not None and self.root_radius > fits:
            most = math.floor(fits * 1000) / 1000
            raise ValueError(f"root_radius {self.root_radius:g} does not fit the tool's tip; write at most {most:g}")
        return self

    @cached_property
    def profile(self) -> Rack:
        angles = tuple(map(math.radians, self.pressure_angle))
        radius = self.root_radius
        if radius is None:
            radius = min(0.38, largest_root_radius(angles, self.dedendum))
        return Rack(angles, math.radians(self.helix_angle), self.addendum, self.dedendum, radius)


class CutterSettings(Section):
    teeth: Annotated[int | None, parsed(whole(8, 500))] = None
    shift: Annotated[float, parsed(number(-1, 1.5))] = 0.0
    addendum: Annotated[float | None, parsed(number(0.3, 3))] = None
    tip_radius: Annotated[float | None, parsed(number(0, 1))] = None


class Limits(Section):
    """The three limits on the satellite, and `ring_shift`, take the family's defaults unless they are stated."""

    ratio_tolerance: Annotated[float, parsed(number(0, 0.5))] = 0.03
    satellite_teeth: Annotated[tuple[int, int] | None, parsed(interval(teeth))] = None
    satellite_share: Annotated[tuple[float, float] | None, parsed(interval(number(0, 100)))] = None
    satellite_shift: Annotated[float | None, parsed(number(0, 3))] = None
    shift: Annotated[tuple[float, float], parsed(interval(number(-3, 3)))] = (-0.9, 1.0)
    ring_shift: Annotated[float, parsed(number(0, 3))] = USUAL_RING_SHIFT
    contact_ratio: Annotated[float, parsed(number(1, 4))] = 1.2
    tip_thickness: Annotated[float, parsed(number(0, 1.5))] = 0.3
    clearance: Annotated[float | None, parsed(number(0, 1))] = None
    sliding: Annotated[float | None, parsed(number(0.01, 10_000))] = None
    wrong_tooth: Annotated[float, parsed(number(0, 10))] = 1.0


def _allowances(value: Any) -> str | tuple[float, float]:
    if isinstance(value, str):
        code = value.lower().replace(" ", "")
        if code[:-2] not in THINNING_SERIES or code[-2:] not in TOLERANCE_SERIES:
            letters = ", ".join(THINNING_SERIES)
            raise ValueError(f'{shown(value)} is no DIN 3967 code; write one of {letters} and 21 to 30, as "cd25"')
        return code
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(f'{shown(value)} is neither a code nor a pair; write "cd25" or [upper, lower] in mm')
    upper, lower = map(number(-5, 0), value)
    if upper < lower:
        raise ValueError(f"the upper allowance comes first; write [{lower:g}, {upper:g}]")
    return upper, lower


class Manufacturing(Section):
    quality: Annotated[int, parsed(whole(1, 11))] = 6
    allowances: Annotated[str | tuple[float, float], parsed(_allowances)] = "cd25"
    backlash: Annotated[float | None, parsed(number(0, 5))] = None
    output_backlash: Annotated[float | None, parsed(number(0.1, 1000))] = None
    center_tolerance: Annotated[float | None, parsed(number(0, 2))] = None
    sun_gap: Annotated[float | None, parsed(number(0, 1000))] = None

    @property
    def leaves_allowances_open(self) -> bool:
        """Whether they are still to follow from the backlash at the output."""
        return bool(self.output_backlash) and "allowances" not in self.model_fields_set and self.backlash is None

    @property
    def allowances_in_force(self) -> str | tuple[float, float]:
        """While they are open, the tightest: they rule out no gears."""
        return ALLOWANCE_STEPS[-1] if self.leaves_allowances_open else self.allowances


class Flanks(Section):
    """In µm. The crowning is that of a mesh, and the tip relief that of each wheel."""

    crowning: Annotated[float | str, parsed(or_optimal(modification))] = 0.0
    tip_relief: Annotated[float | str, parsed(or_optimal(modification))] = 0.0

    def amount(self, key: str) -> float:
        """Return an amount, or NaN if it is to be chosen."""
        value = getattr(self, key)
        return math.nan if value == OPTIMAL else float(value)


class Duty(Section):
    input_speed: Annotated[float, parsed(speed)] = 1000.0
    life_hours: Annotated[float, parsed(number(0.01, 1_000_000))] = 20_000.0
    output_torque: Torque = None
    input_torque: Torque = None
    k_a: Annotated[float, parsed(number(1, 10))] = 1.0
    k_gamma: Factor = None
    floating: Annotated[bool, parsed(flag)] = True
    k_v: PerMesh = None
    k_hbeta: PerMesh = None
    k_halpha: PerMesh = None
    f_zca: Annotated[float, parsed(number(1, 2))] = 1.2
    y_m: Annotated[float, parsed(number(0.3, 1))] = 0.7
    friction: Annotated[float, parsed(number(0, 0.5))] = 0.05
    viscosity: Annotated[float, parsed(number(10, 1000))] = 220.0
    safety_flank: Annotated[float, parsed(number(0.5, 10))] = 1.0
    safety_root: Annotated[float, parsed(number(0.5, 10))] = 1.4
    safety_scuffing: Annotated[float, parsed(number(0.5, 10))] = 1.8
    table_speeds: Annotated[tuple[float, ...] | None, parsed(several(speed, 8))] = None

    @model_validator(mode="after")
    def _has_one_torque(self) -> Self:
        if self.input_torque and self.output_torque:
            raise ValueError("input_torque stands in place of output_torque; remove one of them")
        return self

    @property
    def torque_key(self) -> str:
        """The key under which the torque is stated."""
        return "input_torque" if self.input_torque else "output_torque"

    @property
    def torque(self) -> float | None:
        """As it is stated, at either shaft."""
        return self.input_torque or self.output_torque

    def load(self, ratio: Array, efficiency: Array) -> Array:
        """Return the stated torque at the output of gearboxes with these ratios and mesh efficiencies; 0 if none is.

        T_out = T_in |i| η. The drag is left out, which overstates the load.
        """
        if self.input_torque:
            return self.input_torque * np.abs(ratio) * efficiency
        return np.full_like(ratio, self.output_torque or 0.0, dtype=float)

    def unloaded(self) -> Self:
        return self.model_copy(update={self.torque_key: None})

    @property
    def rigid(self) -> bool:
        """Whether K_γ is computed from the tolerances, as no wheel floats and the user gives none."""
        return not (self.floating or self.k_gamma)

    @property
    def speeds(self) -> tuple[float, ...]:
        """The input speeds of the rating tables, the slowest first."""
        return tuple(sorted(self.table_speeds or (share * self.input_speed for share in (0.25, 0.5, 1, 1.5))))


class Lubrication(Section):
    oil: Annotated[str, parsed(choice(OIL_KINDS, polyalphaolefin="pao", pag="polyglycol"))] = "mineral"
    fzg_stage: Annotated[int, parsed(whole(FZG_STAGES[0], FZG_STAGES[-1]))] = 12
    ambient: Annotated[float, parsed(number(-50, 120))] = 20.0
    oil_limit: Annotated[float, parsed(number(20, 150))] = 90.0
    oil_temperature: Annotated[float | None, parsed(number(0, 150))] = None
    housing_area: Annotated[float | None, parsed(number(1e-5, 1000))] = None
    heat_transfer: Annotated[float | None, parsed(number(1, 10_000))] = None
    friction_model: Annotated[str, parsed(choice(FRICTION_MODELS))] = "schlenk"
    immersion: Annotated[float, parsed(number(0, 10))] = 1.0
    grease: Annotated[bool, parsed(flag)] = False
    flange_conductance: Annotated[float, parsed(conductance)] = 0.0

    @model_validator(mode="after")
    def _sheds_heat(self) -> Self:
        if self.oil_limit <= self.ambient:
            raise ValueError(f"oil_limit {self.oil_limit:g} is not above ambient {self.ambient:g}; raise the oil_limit")
        return self

    @property
    def temperature(self) -> float:
        """That of the oil for scuffing and friction."""
        return self.oil_limit if self.oil_temperature is None else self.oil_temperature


class BearingSize(NamedTuple):
    """In mm, with the dynamic and the static load rating in N."""

    bore: float
    outside: float
    width: float
    c: float | None = None
    c0: float | None = None


def bearing_of(section: Section) -> BearingSize | None:
    """Return the bearing that a section gives under the keys bearing_bore, bearing_outside and so on."""
    size = BearingSize(*(getattr(section, f"bearing_{key}") for key in BearingSize._fields))
    return size if all(size[:3]) else None


def bearing_fault(section: Section, kind: str | None) -> str | None:
    if size := bearing_of(section):
        return BearingSettings.fault_of(size, kind)
    if any(getattr(section, f"bearing_{key}") for key in BearingSize._fields):
        return "a bearing needs bearing_bore, bearing_outside and bearing_width; give all three or none"
    return None


class BearingSettings(Section):
    kind: BearingKindName = None  # None is a cage, and any kind where no cage fits
    bore: BearingLength = None
    outside: BearingLength = None
    width: BearingLength = None
    c: LoadRating = None
    c0: LoadRating = None
    count: Annotated[int | None, parsed(whole(1, 4))] = None
    table: Annotated[str | None, parsed(label(1000))] = None
    modified_life: Annotated[bool, parsed(flag)] = False
    contamination: Annotated[float, parsed(number(0, 1))] = 0.2  # e_C; NTN gives 0.1 to 0.3 for unfiltered oil

    @staticmethod
    def fault_of(size: BearingSize, kind: str | None = None) -> str | None:
        if not all(value is None or value > 0 for value in size):
            return "sizes and ratings must be above 0; correct them"
        if size.outside <= size.bore:
            return f"outside {size.outside:g} is not above bore {size.bore:g}; correct them, both as diameters in mm"
        if kind == ANY_KIND:
            return f"a bearing of your own is of one kind; write one of {', '.join(BEARING_KINDS)}"
        if kind == "plain":
            return "a plain bush is rated by its size; remove c and c0" if size.c or size.c0 else None
        if size.width <= 3 and None in size:
            return f"a generic cage of width {size.width:g} has no room for rollers; give c and c0"
        # Real bearings carry 10 to 60 N for each mm² of their section, so this is a wrong unit and no weak bearing.
        if any(rating and rating < 0.5 * size.outside * size.width for rating in (size.c, size.c0)):
            return "c or c0 is too small for a bearing of this size; give them in N, or head a table's column c [kN]"
        return None

    @property
    def own(self) -> BearingSize | None:
        if self.bore is None or self.outside is None or self.width is None:
            return None
        return BearingSize(bore=self.bore, outside=self.outside, width=self.width, c=self.c, c0=self.c0)

    @model_validator(mode="after")
    def _is_one_bearing_or_a_table(self) -> Self:
        described = self.model_fields_set & set(BearingSize._fields)
        if described and self.table:
            raise ValueError("it has both a bearing and a table to choose from; remove one of them")
        if described and self.own is None:
            missing = [key for key in ("bore", "outside", "width") if key not in described]
            raise ValueError(f"a bearing of your own needs bore, outside and width; add {', '.join(missing)}")
        if self.table and self.kind in (ANY_KIND, "plain"):
            raise ValueError('a table holds rolling bearings of one kind; write kind = "cage", "full" or "roller"')
        if self.own and (fault := self.fault_of(self.own, self.kind)):
            raise ValueError(fault)
        return self


def motor_size(value: Any) -> float:
    if (size := number(1, 10_000)(value)) not in MOTORS:
        raise ValueError(f"no motor with a flange of {size:g} mm is known; write one of {', '.join(map(str, MOTORS))}")
    return size


class FrameSettings(Section):
    """`output` and `input` take the family's usual form where they are None. The bearing is that of the output."""

    output: Annotated[str | None, parsed(choice(FRAME_OUTPUTS, key="keyed", splined="spline"))] = None
    input: Annotated[str | None, parsed(choice(FRAME_INPUTS))] = None
    main_bearings: Annotated[str | None, parsed(choice(("ball", "tapered")))] = None  # None is balls where they serve
    shaft_diameter: Annotated[float | None, parsed(shaft_end)] = None
    radial_force: Annotated[float, parsed(force)] = 0.0
    axial_force: Annotated[float, parsed(force)] = 0.0
    motor_flange: Annotated[float | None, parsed(motor_size)] = None
    bearing_bore: Annotated[float | None, parsed(number(4, 5000))] = None
    bearing_outside: BearingLength = None
    bearing_width: BearingLength = None
    bearing_c: LoadRating = None
    bearing_c0: LoadRating = None

    @property
    def own_bearing(self) -> BearingSize | None:
        return bearing_of(self)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if fault := bearing_fault(self, "roller"):
            raise ValueError(fault)
        if (size := self.own_bearing) and size.outside < 1.1 * size.bore + 4:
            raise ValueError("this bearing is too thin for the frame's shoulders; take one with a larger outside")
        if self.bearing_bore and (self.shaft_diameter or 0) >= self.bearing_bore:
            raise ValueError("the bearing must pass over the shaft end; make bearing_bore larger than shaft_diameter")
        if self.motor_flange and self.input != "motor":
            raise ValueError('motor_flange is for a motor; add input = "motor", or remove it')
        return self


class WheelMaterial(Section):
    steel: Annotated[str | None, parsed(label(40))] = None
    treatment: Annotated[str | None, parsed(choice((*TREATMENTS, UNRATED)))] = None
    sigma_hlim: Annotated[float | None, parsed(number(1, 3000))] = None
    sigma_flim: Annotated[float | None, parsed(number(1, 1500))] = None
    hardness: Annotated[float | None, parsed(number(100, 800))] = None
    yield_point: Annotated[float | None, parsed(number(200, 2000))] = None
    rz_flank: Roughness = None
    rz_root: Roughness = None
    ra_flank: Annotated[float | None, parsed(number(0.01, 12.5))] = None

    @property
    def no_steel(self) -> bool:
        """Whether a material of the user's own shows, by its name or its limits, that it cannot be rated as a steel.

        A cast iron can, with the user's own limits: steel's elastic modulus only overstates its contact stress.
        """
        if self.steel in (None, *STEELS):
            return False
        if is_cast_iron(str(self.steel)):
            return None in (self.treatment, self.sigma_hlim, self.sigma_flim)
        weak = (self.sigma_hlim or math.inf) < 200 or (self.sigma_flim or math.inf) < 60  # below the mildest steel
        return weak or bool(_NO_STEEL.search(str(self.steel)))

    @model_validator(mode="after")
    def _is_known_or_described(self) -> Self:
        if self.treatment == UNRATED or self.no_steel:
            return self
        if self.steel not in (None, *STEELS) and None in (self.treatment, self.sigma_hlim, self.sigma_flim):
            raise ValueError(
                f"steel {shown(self.steel)} is not bundled; {suggestion(str(self.steel), STEELS)} (a steel of your "
                'own needs treatment, sigma_hlim and sigma_flim; any other material needs treatment = "unrated")'
            )
        for key, least in (("sigma_hlim", 100), ("sigma_flim", 30)):
            if (getattr(self, key) or least) < least:
                raise ValueError(
                    f'{key} is below {least} MPa, as no steel is; raise it, or write treatment = "unrated"'
                )
        return self

    def applied_to(self, base: Steel) -> Steel:
        if self.steel is not None:
            base = STEELS.get(self.steel) or Steel(self.steel, base.treatment, base.sigma_hlim, base.sigma_flim)
        own = {key: getattr(self, key) for key in WheelMaterial.model_fields if key != "steel"}
        steel = replace(base, **{key: value for key, value in own.items() if value is not None})
        if steel.rated and (base.rated or self.steel) and not self.no_steel:
            return steel
        name = "" if self.steel is None and base.rated else steel.name
        return replace(steel, name=name, treatment=UNRATED, sigma_hlim=math.nan, sigma_flim=math.nan)


class Material(WheelMaterial):
    z1: WheelMaterial = WheelMaterial.model_construct()
    z2: WheelMaterial = WheelMaterial.model_construct()
    z3: WheelMaterial = WheelMaterial.model_construct()
    z4: WheelMaterial = WheelMaterial.model_construct()
    z5: WheelMaterial = WheelMaterial.model_construct()

    def of(self, wheel: int) -> Steel:
        """Return a wheel's steel: that of the series, with what the wheel's own section changes."""
        common, own = self.applied_to(STEELS[DEFAULT_STEEL]), getattr(self, f"z{wheel}", None)
        return own.applied_to(common) if own else common

    def rated(self, wheels: tuple[int, ...]) -> bool:
        return all(self.of(wheel).rated for wheel in wheels)


def _member(words: tuple[str, ...], **aliases: str) -> Parser:
    one = choice(words, **aliases)

    def parse(value: Any) -> str:
        if isinstance(value, list | tuple) and len(value) > 1:
            raise ValueError(
                f"{shown(value)} names several members. A train with two inputs or two outputs is a differential, "
                "which is not covered; name one member"
            )
        return one(value)

    return parse


def _fixed_member(value: Any) -> str:
    if value is False or value == [] or str(value).strip().lower() in _NOTHING:
        raise ValueError("a train with no fixed member is a differential, which is not covered; name the fixed one")
    if isinstance(value, list | tuple) and len(value) > 1:
        raise ValueError("a train with two fixed members cannot turn; name one")
    return choice(("sun", "ring", "carrier"), sun1="sun", ring1="ring", ring3="ring")(value)


MEMBER_PARSERS: dict[str, Parser] = {
    "input": _member(("sun", "satellite", "ring", "carrier"), planet="satellite", sun1="sun"),
    "fixed": _fixed_member,
    "output": _member(("sun", "ring", "carrier", "second sun", "second ring"), sun4="second sun", ring5="second ring"),
}


class DriveKeys(Section):
    """Any two of them settle the third."""

    input: Annotated[str | None, parsed(MEMBER_PARSERS["input"])] = None
    fixed: Annotated[str | None, parsed(MEMBER_PARSERS["fixed"])] = None
    output: Annotated[str | None, parsed(MEMBER_PARSERS["output"])] = None

    @property
    def drive_keys(self) -> dict[str, str]:
        """Those that are stated."""
        return {role: word for role in ROLES if (word := getattr(self, role))}


class Setup(DriveKeys):
    """All that a family needs to turn tooth counts, a module and a distance into a checked and rated train."""

    satellites: Annotated[int, parsed(whole(2, 8))]
    tips: Annotated[str, parsed(choice(TIP_RULES, constant_height="full", constant_clearance="clearance"))] = "safe"
    spacing: Annotated[str, parsed(choice(SPACINGS, unequal="any"))] = "equal"
    face_width: Annotated[float | str | None, parsed(or_optimal(number(0.1, 3000)))] = None
    rack: RackSettings = RackSettings.model_construct()
    cutter: CutterSettings = CutterSettings.model_construct()
    limits: Limits = Limits.model_construct()
    manufacturing: Manufacturing = Manufacturing.model_construct()
    flanks: Flanks = Flanks.model_construct()
    duty: Duty = Duty.model_construct()
    material: Material = Material.model_construct()
    lubrication: Lubrication = Lubrication.model_construct()
    bearing: BearingSettings = BearingSettings.model_construct()
    frame: FrameSettings = FrameSettings.model_construct()

    @property
    def by_rules_of_thumb(self) -> bool:
        """Whether the family's defaults bound the satellite where the user states no limit."""
        return True

    @property
    def usual_ring_shift(self) -> float:
        return USUAL_RING_SHIFT

    @property
    def most_ring_shift(self) -> float:
        return self.limits.ring_shift if "ring_shift" in self.limits.model_fields_set else self.usual_ring_shift

    @property
    def given_face_width(self) -> float | None:
        return None if isinstance(self.face_width, str) else self.face_width

    @property
    def oil(self) -> Oil:
        return Oil(self.lubrication.oil, self.duty.viscosity, self.lubrication.fzg_stage)

"""The sections on the gears: rack, cutter, limits, manufacturing and flanks."""

import math
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import model_validator

from catalog.fields import OPTIMAL, Section, described, interval, number, one_or_each, or_optimal, parsed, shown, whole
from catalog.geometry.rack import Rack, largest_root_radius
from catalog.geometry.tolerances import THINNING_SERIES, TOLERANCE_SERIES

LEAST_TEETH, MOST_TEETH = 5, 2000
USUAL_RING_SHIFT = 0.5
# What `output_backlash` chooses from, the loosest first. Each step thins the teeth less, or halves their tolerance.
ALLOWANCE_STEPS = ("cd25", "d25", "e25", "e24", "f24", "f23", "g23", "g22", "g21")
teeth = whole(LEAST_TEETH, MOST_TEETH)
modification = number(0, 1000)


class RackSettings(Section):
    pressure_angle: Annotated[tuple[float, ...], parsed(one_or_each(number(10, 45), 2))] = described(
        (20.0,), "Pressure angle", "Two angles make asymmetric teeth.", "°"
    )
    helix_angle: Annotated[float, parsed(number(-45, 45))] = described(
        0.0, "Helix angle", "Positive for a right-hand wheel 1.", "°"
    )
    addendum: Annotated[float, parsed(number(0.3, 2))] = described(1.0, "Addendum", "Of the basic rack, in modules.")
    dedendum: Annotated[float, parsed(number(0.3, 2.5))] = described(1.25, "Dedendum", "Of the basic rack, in modules.")
    root_radius: Annotated[float | None, parsed(number(0, 1))] = described(
        None, "Root radius", "Of the basic rack, in modules.", usual="0.38, or what fits"
    )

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
    teeth: Annotated[int | None, parsed(whole(8, 500))] = described(
        None, "Teeth", "Of the shaper cutter for every ring.", usual="0.55 of the ring's"
    )
    shift: Annotated[float, parsed(number(-1, 1.5))] = described(0.0, "Profile shift", "Of the shaper cutter.")
    addendum: Annotated[float | None, parsed(number(0.3, 3))] = described(
        None, "Addendum", "In modules. The ring's root follows from it.", usual="to the root circle"
    )
    tip_radius: Annotated[float | None, parsed(number(0, 1))] = described(
        None, "Tip radius", "In modules. It is reduced to what fits.", usual="as the rack's root"
    )


class Limits(Section):
    """The three limits on the satellite, and `ring_shift`, take the family's defaults unless they are stated."""

    ratio_tolerance: Annotated[float, parsed(number(0, 0.5))] = described(
        0.03, "Ratio tolerance", "A share of the nominal ratio: 0.03 is 3 %.", "%"
    )
    satellite_teeth: Annotated[tuple[int, int] | None, parsed(interval(teeth))] = described(
        None, "Satellite's teeth", "The least and the most that are searched.", usual="by family"
    )
    satellite_share: Annotated[tuple[float, float] | None, parsed(interval(number(0, 100)))] = described(
        None, "Satellite's share", "Its teeth over the last wheel's, least and most.", usual="by family"
    )
    satellite_shift: Annotated[float | None, parsed(number(0, 3))] = described(
        None, "Satellite's shift", "The largest in size.", usual="by family"
    )
    shift: Annotated[tuple[float, float], parsed(interval(number(-3, 3)))] = described(
        (-0.9, 1.0), "Profile shift", "The least and the most for external wheels."
    )
    ring_shift: Annotated[float, parsed(number(0, 3))] = described(
        USUAL_RING_SHIFT, "Ring's shift", "The largest in size."
    )
    contact_ratio: Annotated[float, parsed(number(1, 4))] = described(
        1.2, "Contact ratio", "The least, on either flank."
    )
    tip_thickness: Annotated[float, parsed(number(0, 1.5))] = described(0.3, "Tip thickness", "The least, in modules.")
    clearance: Annotated[float | None, parsed(number(0, 1))] = described(
        None, "Root clearance", "The least, in modules.", usual="0.1"
    )
    sliding: Annotated[float | None, parsed(number(0.01, 10_000))] = described(
        None, "Specific sliding", "The most at a root; 3 is customary.", usual="no limit"
    )
    wrong_tooth: Annotated[float, parsed(number(0, 10))] = described(
        1.0, "Wrong tooth", "Its least offset on a stepped satellite, over the backlash."
    )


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
    quality: Annotated[int, parsed(whole(1, 11))] = described(6, "Accuracy class", "Modeled on ISO 1328-1.")
    allowances: Annotated[str | tuple[float, float], parsed(_allowances)] = described(
        "cd25", "Thickness allowances", "A DIN 3967 code, or upper and lower.", "mm"
    )
    backlash: Annotated[float | None, parsed(number(0, 5))] = described(
        None, "Normal backlash", "Made by thinning the satellite alone.", "mm", usual="by the allowances"
    )
    output_backlash: Annotated[float | None, parsed(number(0.1, 1000))] = described(
        None, "Backlash at the output", "The most. It chooses the allowances.", "arcmin", usual="no limit"
    )
    center_tolerance: Annotated[float | None, parsed(number(0, 2))] = described(
        None, "Center distance tolerance", "Plus and minus.", "mm", usual="js7"
    )
    sun_gap: Annotated[float | None, parsed(number(0, 1000))] = described(
        None, "Gap between the planes", "On a stepped satellite, the groove.", "mm", usual="0.1 of the width"
    )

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

    crowning: Annotated[float | str, parsed(or_optimal(modification))] = described(
        0.0, "Crowning", "Of each mesh; or optimal.", "µm"
    )
    tip_relief: Annotated[float | str, parsed(or_optimal(modification))] = described(
        0.0, "Tip relief", "Of each wheel; or optimal.", "µm"
    )

    def amount(self, key: str) -> float:
        """Return an amount, or NaN if it is to be chosen."""
        value = getattr(self, key)
        return math.nan if value == OPTIMAL else float(value)

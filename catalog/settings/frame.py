"""The section on the frame."""

from typing import Annotated, Any, NamedTuple, Self

from pydantic import model_validator

from catalog.fields import Section, choice, described, number, parsed
from catalog.geometry.motors import MOTORS
from catalog.settings.bearings import BearingLength, BearingSize, LoadRating, bearing_fault, bearing_of

FRAME_OUTPUTS, FRAME_INPUTS = ("keyed", "spline", "flange"), ("shaft", "motor", "coupling", "pulley")
MAIN_BEARING_KINDS = ("ball", "tapered")
shaft_end, force = number(3, 5000), number(0, 1e9)


def motor_size(value: Any) -> float:
    if (size := number(1, 10_000)(value)) not in MOTORS:
        raise ValueError(f"no motor with a flange of {size:g} mm is known; write one of {', '.join(map(str, MOTORS))}")
    return size


class FrameSettings(Section):
    """`output` and `input` take the family's usual form where they are None. The bearing is that of the output."""

    output: Annotated[str | None, parsed(choice(FRAME_OUTPUTS, key="keyed", splined="spline"))] = described(
        None, "Output", "The form of the output.", usual="by family"
    )
    input: Annotated[str | None, parsed(choice(FRAME_INPUTS))] = described(
        None, "Input", "The form of the input.", usual="by family"
    )
    main_bearings: Annotated[str | None, parsed(choice(MAIN_BEARING_KINDS))] = described(
        None, "Main bearings", "Of the output, and of both ends of a drum.", usual="ball, where they serve"
    )
    shaft_diameter: Annotated[float | None, parsed(shaft_end)] = described(
        None, "Shaft diameter", "Of the output's shaft end.", "mm", usual="sized"
    )
    radial_force: Annotated[float, parsed(force)] = described(
        0.0, "Radial force", "On the output. The frame is sized for it.", "N"
    )
    axial_force: Annotated[float, parsed(force)] = described(
        0.0, "Axial force", "On the output. The frame is sized for it.", "N"
    )
    motor_flange: Annotated[float | None, parsed(motor_size)] = described(
        None, "Motor flange", "Its square or its diameter.", "mm", usual="the largest that suits"
    )
    bearing_bore: Annotated[float | None, parsed(number(4, 5000))] = described(
        None, "Bearing's bore", "Of a main bearing of your own.", "mm", usual="chosen"
    )
    bearing_outside: BearingLength = described(
        None, "Bearing's outside", "Of a main bearing of your own.", "mm", usual="chosen"
    )
    bearing_width: BearingLength = described(
        None, "Bearing's width", "Of a main bearing of your own.", "mm", usual="chosen"
    )
    bearing_c: LoadRating = described(
        None, "Bearing's dynamic rating", "Of a main bearing of your own.", "N", usual="estimated"
    )
    bearing_c0: LoadRating = described(
        None, "Bearing's static rating", "Of a main bearing of your own.", "N", usual="estimated"
    )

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


class GivenEnd(NamedTuple):
    """What a variant gives of one end of its frame; None for what is to be chosen."""

    shaft: float | None = None
    bearing_bore: float | None = None
    bearing_kind: str | None = None


class GivenEnds(NamedTuple):
    """The `other` end is the input, or the fixed shaft of a drum."""

    output: GivenEnd = GivenEnd()
    other: GivenEnd = GivenEnd()

    @property
    def by_key(self) -> dict[str, float | str | None]:
        """Under the keys of a variant's `parts`."""
        return {f"{end}_{key}": value for end, own in self._asdict().items() for key, value in own._asdict().items()}


NO_ENDS = GivenEnds()

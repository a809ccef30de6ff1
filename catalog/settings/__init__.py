"""What all variants of a series share, with its defaults. Each file here has some sections of a series file."""

from typing import Annotated

from catalog.fields import choice, described, number, or_optimal, parsed, whole
from catalog.rating.oil import Oil
from catalog.settings.bearings import BearingSettings
from catalog.settings.drive import DriveKeys
from catalog.settings.duty import Duty, Lubrication
from catalog.settings.frame import FrameSettings
from catalog.settings.gears import USUAL_RING_SHIFT, CutterSettings, Flanks, Limits, Manufacturing, RackSettings
from catalog.settings.material import Material

SPACINGS = ("equal", "any")
TIP_RULES = ("safe", "clearance", "per-mesh", "equal-height", "full", "optimal")


class Setup(DriveKeys):
    """All that a family needs to turn tooth counts, a module and a distance into a checked and rated train."""

    satellites: Annotated[int, parsed(whole(2, 8))] = described(
        ..., "Satellites", "The planets on one carrier, from 2 to 8."
    )
    tips: Annotated[str, parsed(choice(TIP_RULES, constant_height="full", constant_clearance="clearance"))] = described(
        "safe", "Tips", "The rule for the tip diameters."
    )
    spacing: Annotated[str, parsed(choice(SPACINGS, unequal="any"))] = described(
        "equal", "Spacing", "With any, satellites may stand at unequal angles."
    )
    face_width: Annotated[float | str | None, parsed(or_optimal(number(0.1, 3000)))] = described(
        None, "Face width", "Of each mesh; or optimal.", "mm", usual="0.3 of the distance"
    )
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

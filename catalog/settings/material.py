"""The section on the wheels' materials."""

import math
import re
from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from catalog.fields import Section, choice, described, label, number, parsed, shown, suggestion
from catalog.rating.materials import DEFAULT_STEEL, STEELS, TREATMENTS, UNRATED, Steel

_NO_STEEL = re.compile(
    r"\b(?:(?:PLA|ABS|ASA|PETG?|POM|PA|PAI|PBT|PC|PE|PEEK|PEI|PP|PPS|PTFE|TPU|UHMW\w*|Ti|Al|Cu)(?![^\W\d])"
    r"|Cu(?:Sn|Zn|Al)|Al(?:Si|Mg|Zn|Cu)|nylon|poly|poli|acetal|delrin|resin|plasti|kunststoff|tworzyw|wood|holz|drewn"
    r"|bron[zc]|brąz|brass|messing|mosiądz|alumin|titanium|tytan|zamak)",
    re.IGNORECASE,
)
_CAST_IRON = re.compile(r"\b(?:(?:GG+|GJ[LS])(?![^\W\d])|(?:cast|ductile|gr[ae]y) iron|gusseisen|żeliw)", re.IGNORECASE)
Roughness = Annotated[float | None, parsed(number(0.1, 40))]


def is_cast_iron(name: str) -> bool:
    return bool(_CAST_IRON.search(name))


class WheelMaterial(Section):
    steel: Annotated[str | None, parsed(label(40))] = described(
        None, "Steel", "A bundled one, or your own with the next three.", usual=DEFAULT_STEEL
    )
    treatment: Annotated[str | None, parsed(choice((*TREATMENTS, UNRATED)))] = described(
        None, "Treatment", "With unrated, there is geometry alone.", usual="the steel's"
    )
    sigma_hlim: Annotated[float | None, parsed(number(1, 3000))] = described(
        None, "Flank's endurance limit", "σ_Hlim.", "MPa", usual="the steel's"
    )
    sigma_flim: Annotated[float | None, parsed(number(1, 1500))] = described(
        None, "Root's endurance limit", "σ_Flim.", "MPa", usual="the steel's"
    )
    hardness: Annotated[float | None, parsed(number(100, 800))] = described(
        None, "Hardness", "Of a through-hardened steel, in HBW.", usual="240"
    )
    yield_point: Annotated[float | None, parsed(number(200, 2000))] = described(
        None, "Yield point", "Of a through-hardened steel.", "MPa", usual="the steel's"
    )
    rz_flank: Roughness = described(None, "Flank's roughness Rz", "For pitting.", "µm", usual="the steel's")
    rz_root: Roughness = described(
        None, "Root's roughness Rz", "For the strength of the root.", "µm", usual="the steel's"
    )
    ra_flank: Annotated[float | None, parsed(number(0.01, 12.5))] = described(
        None, "Flank's roughness Ra", "For friction and scuffing.", "µm", usual="an eighth of Rz"
    )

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

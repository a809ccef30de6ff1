"""Gear steels, and what their heat treatment decides (modeled on ISO 6336-2, -3 and -5)."""

from dataclasses import dataclass
from typing import NamedTuple

ELASTIC_MODULUS = 206_000.0  # MPa
POISSON_RATIO = 0.3
SHEAR_MODULUS = ELASTIC_MODULUS / (2 * (1 + POISSON_RATIO))
DENSITY = 7.83e-6  # kg/mm³

LifeCurve = tuple[tuple[float, float], ...]  # (load cycles, life factor): the static end, the knee, and the last point


class RootSurface(NamedTuple):
    """Y_RrelT = base − slope (Rz + 1)^exponent"""

    base: float
    slope: float
    exponent: float


class SizeLine(NamedTuple):
    """Y_X = base − slope m, between `least` and 1"""

    base: float
    slope: float
    least: float


class Hardening(NamedTuple):
    """Of a hardened surface: the slip layer ρ′ in mm, and the static Y_δrelT = slope Y_S + base."""

    slip_layer: float
    slope: float
    base: float


@dataclass(frozen=True)
class Treatment:
    surface: Hardening | None
    flank_life: LifeCurve
    root_life: LifeCurve
    root_surface: RootSurface
    size: SizeLine

    @property
    def surface_hardened(self) -> bool:
        return self.surface is not None


UNRATED = "unrated"  # in place of a treatment, for plastics and the like
_NO_PITTING = ((1e5, 1.6), (5e7, 1.0), (1e10, 0.85))
TREATMENTS = {
    "case-hardened": Treatment(
        surface=Hardening(slip_layer=0.003, slope=0.44, base=0.12),
        flank_life=_NO_PITTING,
        root_life=((1e3, 2.5), (3e6, 1.0), (1e10, 0.85)),
        root_surface=RootSurface(base=1.674, slope=0.529, exponent=0.1),
        size=SizeLine(base=1.05, slope=0.01, least=0.8),
    ),
    "nitrided": Treatment(
        surface=Hardening(slip_layer=0.1005, slope=0.2, base=0.6),
        flank_life=((1e5, 1.3), (2e6, 1.0), (1e10, 0.85)),
        root_life=((1e3, 1.6), (3e6, 1.0), (1e10, 0.85)),
        root_surface=RootSurface(base=4.299, slope=3.259, exponent=0.005),
        size=SizeLine(base=1.05, slope=0.01, least=0.8),
    ),
    "through-hardened": Treatment(
        surface=None,
        flank_life=_NO_PITTING,
        root_life=((1e4, 2.5), (3e6, 1.0), (1e10, 0.85)),
        root_surface=RootSurface(base=1.674, slope=0.529, exponent=0.1),
        size=SizeLine(base=1.03, slope=0.006, least=0.85),
    ),
}


@dataclass(frozen=True)
class Steel:
    """Stresses in MPa, and roughness in µm. `hardness` (HBW) and `yield_point` count only if through-hardened."""

    name: str
    treatment: str
    sigma_hlim: float
    sigma_flim: float
    hardness: float = 240.0
    yield_point: float = 800.0
    rz_flank: float = 4.8
    rz_root: float = 20.0
    ra_flank: float | None = None

    @property
    def ra(self) -> float:
        """The flank's Ra; Rz/8 is the ratio in the NREL 5 MW reports."""
        return self.ra_flank or self.rz_flank / 8

    @property
    def rated(self) -> bool:
        return self.treatment != UNRATED

    @property
    def kind(self) -> Treatment:
        """An unrated material has NaN for its limits, so that any treatment's curves give it no rating."""
        return TREATMENTS[self.treatment if self.rated else "through-hardened"]


DEFAULT_STEEL = "18CrNiMo7-6"
STEELS = {
    steel.name: steel
    for steel in (
        # As in the KISSsoft reports of the NREL 5 MW reference gearbox; the yield point follows from their Y_δrelT.
        Steel("18CrNiMo7-6", "case-hardened", sigma_hlim=1500, sigma_flim=430),
        Steel("34CrNiMo6", "through-hardened", sigma_hlim=700, sigma_flim=290, yield_point=1000, rz_flank=8),
        # The limits are those of the KISSsoft 2026 report of a helical pair.
        Steel("31CrMoV9", "nitrided", sigma_hlim=1250, sigma_flim=420, rz_flank=8),
        # Modeled on the MQ line of ISO 6336-5 for case-hardened steels.
        Steel("16MnCr5", "case-hardened", sigma_hlim=1500, sigma_flim=425),
    )
}

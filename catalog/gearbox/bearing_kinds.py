"""The kinds of bearing that a satellite may run on, and the generic sizes of each. Lengths are in mm.

docs/validation.md says which of these figures are unconfirmed.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Array
from catalog.text import Text

# Of cast bronze C93200 in mixed friction, by diversifiedbronze.com: MPa, m/s, and MPa·m/s
BUSH_PRESSURE, BUSH_VELOCITY, BUSH_PV = 21.0, 3.8, 2.6
BUSH_FRICTION = 0.1  # an estimate; 0.08 to 0.14 is usual
GREASE_SPEED_SHARE = 0.6  # of a rolling bearing's speed limit in oil; NSK gives 0.6 to 0.7


@dataclass(frozen=True)
class Kind:
    name: str
    part: Text  # as a parts list calls it
    speed_factor: float  # the highest n d_m in oil, mm/min
    f0: float  # Palmgren's factors, for M = 1e-7 f0 (ν n)^⅔ d_m³ + f1 F d_m
    f1: float
    bore_fit: str  # of the satellite
    rolls: bool = True
    runs_in_the_bore: bool = True  # so that the bore must be a raceway


# The speed factors of needles are the least of NSK's drawn cups (catalog E1419c). The cage's f0 is Thermca's, after
# Jungnickel (github.com/steffenschroe/Thermca, thermca/lib/bearing.py), and its f1 the highest of the radial roller
# bearings in table 114 of the Timken Engineering Manual. Loose needles have NSK's 0.0025 at the pitch radius, and
# cylindrical rollers Timken's factors for the widest series with a cage.
CAGE = Kind("cage", Text("Needle cage"), 350_000, f0=12, f1=0.00055, bore_fit="G6")
FULL = Kind("full", Text("Full complement of needles"), 100_000, f0=12, f1=0.0025 / 2, bore_fit="G6")
ROLLER = Kind(
    "roller", Text("Cylindrical roller bearing"), 450_000, f0=4, f1=0.0004, bore_fit="P7", runs_in_the_bore=False
)
PLAIN = Kind(
    "plain",
    Text("Plain bush"),
    60_000 * BUSH_VELOCITY / np.pi,
    f0=0,
    f1=BUSH_FRICTION / 2,
    bore_fit="H7",
    rolls=False,
    runs_in_the_bore=False,
)
KINDS = (CAGE, FULL, ROLLER, PLAIN)  # a batch holds the place of each bearing's kind
BY_NAME = {kind.name: kind for kind in KINDS}

SLENDERNESS_RANGE = (3.0, 10.0)  # a needle's length over its diameter
_BORES = (*range(3, 10), 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, *range(35, 120, 5), *range(120, 200, 10))
_LARGE_BORES, _HUGE_BORES = tuple(range(200, 401, 20)), (420, 460, 500, 560, 630, 710, 800, 900, 1000)
_NEEDLES = (1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 15)
_WIDTHS = (6, 8, 10, 13, 15, 17, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120)
_DIAMETER_SERIES, _WIDTH_SERIES = (0.62, 0.84, 1.12, 1.48), (0.88, 1.15, 1.5, 2, 2.7)


def needle_length(width: Array) -> Array:
    """Return L_we: the width less a cage's rims and the needles' ends."""
    return width - np.minimum(2 + 0.1 * width, 5)


def usual_sizes(kind: Kind) -> Array:
    """Return rows of bores, outside diameters and widths, ordered by these. They follow no maker's range."""
    sizes = _bushes() if kind == PLAIN else _roller_bearings() if kind == ROLLER else _needle_sets()
    return np.unique(sizes, axis=1)


def _grid(*axes: tuple[float, ...]) -> Array:
    return np.array([axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")], dtype=float)


def _needle_sets() -> Array:
    """A bore d takes needles of 0.35 √d to 0.8 √d, and each needle takes the widths that leave it one."""
    bore, needle, width = _grid(_BORES + _LARGE_BORES, _NEEDLES, _WIDTHS)
    slenderness = needle_length(width) / needle
    usual = (needle >= 0.35 * np.sqrt(bore)) & (needle <= 0.8 * np.sqrt(bore))
    usual &= (slenderness >= SLENDERNESS_RANGE[0]) & (slenderness <= SLENDERNESS_RANGE[1])
    return np.array([bore, bore + 2 * needle, width])[:, usual]


def _roller_bearings() -> Array:
    """D = d + f_D d^0.9 and B = f_B (D − d)/2: the rule behind the dimension series of ISO 15, from memory."""
    bores = tuple(bore for bore in _BORES + _LARGE_BORES + _HUGE_BORES if bore >= 20 and bore % 5 == 0)
    bore, f_d, f_b = _grid(bores, _DIAMETER_SERIES, _WIDTH_SERIES)
    step = np.where(bore < 50, 1, 5)
    section = np.round(f_d * bore**0.9 / step) * step
    width = np.round(f_b * section / 2)
    return np.array([bore, bore + section, width])[:, (section >= 20) & (width >= 12)]


def _bushes() -> Array:
    """The wall is a tenth of the bore, and the length from half the bore to twice it."""
    bores = (1, 1.5, 2, 2.5, *_BORES, *_LARGE_BORES, *_HUGE_BORES)
    bore, width = _grid(bores, (1, 2, 3, 4, 5, *_WIDTHS, 160, 200, 250, 320, 400, 500))
    wall = np.where(bore < 3, 0.25, np.ceil(bore / 5) / 2)
    return np.array([bore, bore + 2 * wall, width])[:, (width >= bore / 2) & (width <= 2 * bore)]

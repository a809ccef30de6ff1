"""Where the rating's formulas hold. The factors keep to these ranges, and a design that leaves one gets a caution.

docs/ratings.md says what is done at each end, and where each figure comes from.
"""

from typing import NamedTuple


class Range(NamedTuple):
    least: float
    most: float

    def holds(self, value: float) -> bool:
        return self.least <= value <= self.most

    def held(self, value: float) -> float:
        return min(max(value, self.least), self.most)


LEAST_LINE_LOAD = 100.0  # N/mm
MOST_LIGHT_K_V = 2.0  # as far as a load below that may raise K_v
RESONANCE = Range(0.85, 1.5)  # ratios between which method B's K_v is only a rough guide
NOTCH = Range(1.0, 8.0)  # q_s
PRESSURE_ANGLE = Range(15.0, 25.0)  # degrees
MOST_HELIX_ANGLE = 30.0  # degrees
CONTACT_RATIO = Range(1.0, 2.5)  # transverse
MOST_VISCOSITY = 500.0  # mm²/s at 40 °C
VELOCITY = Range(1.0, 60.0)  # m/s
MOST_SUN_SLENDERNESS = 2.5  # b/d; our own bound
MOST_GREASE_VELOCITY = 4.0  # m/s
MOST_CYCLES = 1e10
LEAST_ROUGHNESS = 1.0  # Rz10 in µm
FILM_STRENGTH = Range(850.0, 1200.0)  # the σ_Hlim in Z_L, Z_v and Z_R, MPa
RUNNING_IN_STRENGTH = Range(400.0, 1200.0)  # the σ_Hlim in the running-in of through-hardened steel, MPa
STIFFNESS_SHIFT = Range(-1.0, 1.0)  # the profile shifts in c′

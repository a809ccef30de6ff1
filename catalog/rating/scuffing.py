"""Scuffing of one mesh on one flank by the integral temperature, modeled on ISO/TR 13989-2.

The KISSsoft report of NREL stage 3 confirms an external helical mesh in mineral oil, with X_S, X_mp, X_W, X_E and X_Q
all 1. Their other values are unconfirmed; docs/validation.md says where they come from. No published result for a ring
is known: its flash temperature is held against Blok's equation, and its μ against NREL stage 1.

Temperatures are in °C. A line load is w = K_A K_γ K_v K_Hβ K_Hα F_t / b in N/mm.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.mesh import Mesh
from catalog.rating import flash
from catalog.rating.friction import LEAST_LINE_LOAD, pitch_point
from catalog.rating.materials import ELASTIC_MODULUS, POISSON_RATIO
from catalog.rating.oil import Oil
from catalog.rating.root_finding import used_up_at

THERMAL_CONTACT = 13.78  # B_M of steel, N/(mm^½ m^½ s^½ K)
X_M = 1000**0.5 * (ELASTIC_MODULUS / (1 - POISSON_RATIO**2)) ** 0.25 / THERMAL_CONTACT
WELDING_FACTORS = {"case-hardened": 1.0, "nitrided": 1.5, "through-hardened": 1.0}  # X_W
LUBRICATION_FACTORS = {"bath": 1.0, "spray": 1.2, "submerged": 0.2}  # X_S
LUBRICATION_FACTORS["grease"] = LUBRICATION_FACTORS["spray"]  # our estimate: it cools the teeth less than a bath
COARSEST_FOR_RELIEF = 6  # the quality class up to which tip relief counts


@dataclass(frozen=True)
class Conditions:
    """How a mesh is made, oiled and run."""

    face_width: Array
    speed: Array  # of the first wheel against the carrier, 1/min
    oil: Oil
    oil_temperature: Array | float
    roughness: float  # the mean Ra of both flanks, µm
    treatments: tuple[str, str] = ("case-hardened", "case-hardened")
    first_drives: Array | bool | None = None  # seen from the carrier; None takes the worse way
    mates: int = 1  # the most wheels that either of the two meshes with
    lubrication: str = "bath"
    run_in: float = 1.0  # φ_E: 0 when new, 1 when fully run in
    x_ca: Array | float = 1.0  # of flanks without relief; see tip_relief_factor
    relieved_load: Array | float = 0.0  # the line load that bends the teeth by as much as their tip relief


@dataclass(frozen=True)
class Scuffing:
    """What does not depend on the load."""

    friction_unit: Array  # μ per w^0.2
    flash_unit: Array  # θ_flaint per μ w^¾
    bulk_share: float  # (θ_M − θ_oil) / θ_flaint
    oil_temperature: Array | float
    limit: float  # θ_intS
    velocity: Array  # m/s, to hold against friction.VELOCITY_RANGE
    one_sided: Array  # where the path of contact is beyond the method, and Blok's mean is taken into account
    relieved_load: Array | float = 0.0
    relief_gain: Array | float = 0.0  # by which X_Ca exceeds that of flanks without relief, up to the `relieved_load`

    def friction(self, line_load: Array | float) -> Array:
        return self.friction_unit * np.maximum(line_load, LEAST_LINE_LOAD) ** 0.2

    def mean_flash(self, line_load: Array | float) -> Array:
        """Return the mean flash temperature θ_flaint in K, which grows as μ w^¾."""
        relief = 1 + self.relief_gain * np.minimum(self.relieved_load / np.maximum(line_load, 1e-9), 1)
        return self.friction(line_load) * self.flash_unit * np.power(line_load, 0.75) / relief

    def bulk_temperature(self, line_load: Array | float) -> Array:
        """Return θ_M = θ_oil + 0.7 X_S X_mp θ_flaint."""
        return self.oil_temperature + self.bulk_share * self.mean_flash(line_load)

    def integral_temperature(self, line_load: Array | float) -> Array:
        """Return θ_int = θ_M + 1.5 θ_flaint."""
        return self.oil_temperature + (self.bulk_share + 1.5) * self.mean_flash(line_load)

    @np.errstate(divide="ignore")
    def safety(self, line_load: Array | float) -> Array:
        """Return S_intS = θ_intS / θ_int. It is a ratio of °C, so it is infinite for flanks at 0 °C or below."""
        return self.limit / np.maximum(self.integral_temperature(line_load), 0.0)

    @np.errstate(invalid="ignore", divide="ignore")
    def permissible_load(self, safety: float) -> Array:
        """Return the line load that leaves this safety: 0 if the oil alone is too hot, and infinite at a standstill."""
        mean_flash = np.maximum(self.limit / safety - self.oil_temperature, 0.0) / (self.bulk_share + 1.5)
        most = self._unrelieved_load(mean_flash * (1 + self.relief_gain))
        if not np.any(self.relieved_load):
            return most
        return np.where(np.isfinite(most), used_up_at(lambda load: self.mean_flash(load) / mean_flash, most), most)

    def _unrelieved_load(self, mean_flash: Array) -> Array:
        """Return the line load at which flanks without relief reach a mean flash temperature."""
        unit = self.friction_unit * self.flash_unit
        powered = np.where((mean_flash == 0) & (unit == 0), 0.0, mean_flash / unit)  # max(w, 150)^0.2 w^¾
        return np.minimum(powered ** (1 / 0.95), (powered / LEAST_LINE_LOAD**0.2) ** (1 / 0.75))


def helical_load_factor(eps_gamma: Array) -> Array:
    """Return K_Bγ from the total contact ratio.

    >>> round(float(helical_load_factor(np.array(1.463 + 1.421))), 3)   # NREL stage 3
    1.274
    """
    held = np.clip(eps_gamma, 2, 3.5)
    return 1 + 0.2 * np.sqrt((held - 2) * (5 - held))


def angle_factor(mesh: Mesh, flank: int) -> Array:
    """Return X_αβ = 1.22 (sin α_wt cos α_n cos β)^¼ / √(cos α_wt cos α_t)."""
    rack, tan_w = mesh.first.rack, mesh.tan_w[flank]
    cos_w = 1 / np.sqrt(1 + tan_w**2)
    sines = tan_w * cos_w * np.cos(rack.alpha_n[flank]) * rack.cos_beta
    return 1.22 * sines**0.25 / np.sqrt(cos_w * rack.cos_t[flank])


def approach_factor(eps_driver: Array, eps_driven: Array) -> Array:
    """Return X_Q from the tip contact ratios: 1 for a short approach, and down to 0.6 for a long one."""
    return np.clip(1.4 - 4 / 15 * eps_driven / np.maximum(eps_driver, 1e-9), 0.6, 1)


def tip_relief_factor(relief: Array | float, effective: Array | float, eps_max: Array | float) -> Array:
    """Return X_Ca for grade 6 or finer, from the relief C_a and C_eff = K_A F_t / (b c_γ), both in µm.

    Without relief it still gives about 1.07, so the default of 1 is on the safe side.

    >>> round(float(tip_relief_factor(2, 44.74, 0.852)), 3)   # NREL stage 3
    1.095
    """
    share = np.minimum(relief / effective, 1)
    return 1 + (0.06 + 0.18 * share) * eps_max + (0.02 + 0.69 * share) * eps_max**2


def _relief_gain(eps_max: Array) -> Array:
    """Only what relief adds to X_Ca counts, so that the rating starts from that of unmodified flanks."""
    return tip_relief_factor(1, 1, eps_max) / tip_relief_factor(0, 1, eps_max) - 1


def scuffing_temperature(oil: Oil, x_w: float) -> float:
    """Return θ_intS from the oil's FZG stage.

    >>> round(scuffing_temperature(Oil("mineral", 220, fzg_stage=14), 1), 2)   # NREL stage 3
    455.17
    """
    test_bulk = 80 + 0.23 * oil.fzg_torque * oil.x_l
    test_flash = 0.2 * oil.fzg_torque * (100 / oil.nu40) ** 0.02 * oil.x_l
    return test_bulk + 1.5 * x_w * test_flash


@np.errstate(invalid="ignore", divide="ignore")
def mesh_scuffing(mesh: Mesh, flank: int, conditions: Conditions) -> Scuffing:
    """Return everything about a mesh's scuffing that does not depend on the load.

    μ        = 0.045 (w K_Bγ / (v_Σ ρ_C))^0.2 η^−0.05 X_R X_L
    θ_flaint = μ X_M X_BE X_ε X_αβ (K_Bγ w)^¾ v^½ a^−¼ X_E / (X_Q X_Ca)
    """
    oil, pitch = conditions.oil, pitch_point(mesh, flank, conditions.speed)
    first, second = (ratio[flank] for ratio in mesh.tip_contact_ratios)
    k_bgamma = helical_load_factor(first + second + mesh.overlap_ratio(conditions.face_width))

    x_r = 2.2 * (conditions.roughness / pitch.radius) ** 0.25
    viscosity = oil.dynamic_viscosity(conditions.oil_temperature)
    friction_unit = 0.045 * (k_bgamma / (pitch.velocity_sum * pitch.radius)) ** 0.2 * viscosity**-0.05 * x_r * oil.x_l

    first_drives = first < second if conditions.first_drives is None else conditions.first_drives
    x_q = approach_factor(np.where(first_drives, first, second), np.where(first_drives, second, first))
    x_e = 1 + 30 * (1 - conditions.run_in) * conditions.roughness / pitch.radius
    geometry = flash.geometry_factor(flash.contact_path(mesh, flank, first, second)) * angle_factor(mesh, flank)
    flash_unit = X_M * geometry * k_bgamma**0.75 * pitch.velocity**0.5 / mesh.distance**0.25

    x_mp = (1 + conditions.mates) / 2
    return Scuffing(
        friction_unit=friction_unit,
        flash_unit=flash_unit * x_e / (x_q * conditions.x_ca),
        bulk_share=0.7 * LUBRICATION_FACTORS[conditions.lubrication] * x_mp,
        oil_temperature=conditions.oil_temperature,
        limit=scuffing_temperature(
            oil, float(np.min([WELDING_FACTORS.get(name, np.nan) for name in conditions.treatments]))
        ),
        velocity=pitch.velocity,
        one_sided=np.minimum(first, second) < flash.LEAST_TIP_CONTACT_RATIO,
        relieved_load=conditions.relieved_load,
        relief_gain=_relief_gain(np.maximum(first, second)) if np.any(conditions.relieved_load) else 0.0,
    )

"""K_v, K_Hβ, K_Fβ, K_Hα and K_Fα, which depend on the load itself; modeled on ISO 6336-1.

K_v and K_Hα follow method B, and give no credit for tip relief. K_Hβ is in `face`. Each factor is a record of what does
not depend on the load. Line loads are in N/mm, deviations in µm, and stiffnesses in N/(mm·µm).
"""

import math
from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Array, take
from catalog.geometry.mesh import Mesh
from catalog.geometry.tolerances import flank_deviations
from catalog.rating import ranges
from catalog.rating.face import Face
from catalog.rating.materials import Steel
from catalog.rating.stiffness import equivalent_mass, mesh_stiffness, single_stiffness, softening

# A common conservative table of unconfirmed origin for 3 to 7 satellites; 1.1 for three agrees with the NREL 5 MW
# report. Two are taken as three, and eight as a step worse than seven.
K_GAMMA = {2: 1.1, 3: 1.1, 4: 1.25, 5: 1.35, 6: 1.44, 7: 1.47, 8: 1.6}


@dataclass(frozen=True)
class Given:
    """Factors that the user states instead of having them computed."""

    k_v: float | None = None
    k_hbeta: float | None = None
    k_halpha: float | None = None


@dataclass(frozen=True)
class LoadFactors:
    k_v: Array
    k_hbeta: Array
    k_halpha: Array
    k_falpha: Array
    n_f: Array

    @property
    def k_fbeta(self) -> Array:
        return self.k_hbeta**self.n_f

    @property
    def flank(self) -> Array:
        return self.k_v * self.k_hbeta * self.k_halpha

    @property
    def root(self) -> Array:
        return self.k_v * self.k_fbeta * self.k_falpha


@dataclass(frozen=True)
class Dynamic:
    """K_v = steady + excitation / w. `excitation` gathers the terms in B_p and B_f, which are c′ f / w."""

    steady: Array
    excitation: Array
    most: Array

    def at(self, load: Array, softer: Array | float) -> Array:
        return np.maximum(np.minimum(self.steady + self.excitation * softer / load, self.most), 1)


@dataclass(frozen=True)
class Transverse:
    """K_Hα = K_Fα = steady + excitation / (F_tH/b), from 1 to a limit of their own."""

    steady: Array
    excitation: Array
    most_flank: Array
    most_root: Array

    def at(self, peak_load: Array, softer: Array | float) -> tuple[Array, Array]:
        factor = np.maximum(self.steady + self.excitation * softer / peak_load, 1)
        return np.minimum(factor, self.most_flank), np.minimum(factor, self.most_root)


@dataclass(frozen=True)
class LoadResponse:
    """All that the factors need except the line load w = K_A K_γ F_t / b."""

    given: Given
    c_gamma_alpha: Array
    resonance_ratio: Array
    dynamic: Dynamic
    face: Face
    transverse: Transverse
    n_f: Array

    def at(self, load: Array) -> LoadFactors:
        given, softer = self.given, softening(load)
        k_v = self.dynamic.at(load, softer) if given.k_v is None else np.full_like(load, given.k_v)
        k_hbeta = self.face.at(load, k_v) if given.k_hbeta is None else np.full_like(load, given.k_hbeta)
        if given.k_halpha is None:
            k_halpha, k_falpha = self.transverse.at(load * k_v * k_hbeta, softer)
        else:
            k_halpha = k_falpha = np.full_like(load, given.k_halpha)
        return LoadFactors(k_v=k_v, k_hbeta=k_hbeta, k_halpha=k_halpha, k_falpha=k_falpha, n_f=self.n_f)

    def load_for(self, peak: Array, at_root: bool) -> Array:
        """Return the line load that the factors raise to `peak`, by the secant method on a nearly straight line."""
        result, rows, response = np.full_like(peak, np.nan), np.arange(len(peak)), self
        load = peak * 0.7
        older = older_peak = np.zeros_like(peak)
        for _ in range(60):
            factors = response.at(load)
            reached = load * (factors.root if at_root else factors.flank)
            step = (reached - peak) * (load - older) / (reached - older_peak)
            moving = np.abs(step) > 1e-7 * load  # the last step is taken too, and leaves about 1e-11
            older, older_peak = load, reached
            load = np.where(np.isfinite(step), np.maximum(load - step, 0.1 * load), load)
            # Rows that are done are set aside, once that saves more than the copying costs.
            if np.count_nonzero(moving) <= (len(rows) / 2 if len(rows) > 2000 else 0):
                result[rows] = np.where(moving | np.isnan(reached), np.nan, load)
                if not moving.any():
                    break
                response, rows, peak, load, older, older_peak = take(
                    (response, rows, peak, load, older, older_peak), np.flatnonzero(moving)
                )
        return result


def load_response(
    mesh: Mesh,
    flank: int,
    *,
    face_width: Array,
    speed: Array,
    mobility: tuple[int, int],
    steels: tuple[Steel, Steel],
    quality: int,
    z_eps: Array,
    given: Given,
    crowning: Array | float = 0.0,
) -> LoadResponse:
    """Prepare the factors of one mesh.

    `speed` is the first wheel's against the carrier, in 1/min. `mobility` is the number of such meshes that share each
    wheel's inertia, and 0 for a wheel that is held.
    """
    eps_alpha = mesh.usable_contact_ratio[flank]
    eps_gamma = eps_alpha + mesh.overlap_ratio(face_width)
    c_single = single_stiffness(mesh, flank)
    c_gamma_alpha = mesh_stiffness(c_single, eps_alpha)

    diameters = [2 * np.abs(wheel.r) for wheel in mesh.wheels]
    first, second = (flank_deviations(quality, d, mesh.first.module, face_width) for d in diameters)
    base_pitch_deviation = np.maximum(first["pitch_single"], second["pitch_single"]) * mesh.first.rack.cos_t[flank]
    f_pb, f_falpha = (_after_running_in(f, steels) for f in (base_pitch_deviation, first["profile_form"]))

    per_mass = sum(n / equivalent_mass(wheel, flank) for wheel, n in zip(mesh.wheels, mobility, strict=True) if n)
    resonance_speed = 30000 / (math.pi * mesh.first.z) * np.sqrt(c_gamma_alpha * per_mass)  # n_E1, 1/min
    resonance_ratio = speed / resonance_speed

    depth = np.maximum(mesh.first.r_a - mesh.first.r_f, mesh.second.r_a - mesh.second.r_f)
    f_ma = np.sqrt(first["helix_slope"] ** 2 + second["helix_slope"] ** 2)
    h_over_b = np.minimum(depth / face_width, 1 / 3)
    return LoadResponse(
        given=given,
        c_gamma_alpha=c_gamma_alpha,
        resonance_ratio=resonance_ratio,
        dynamic=_dynamic(resonance_ratio, eps_gamma, c_single * f_pb, c_single * f_falpha),
        face=_face(c_gamma_alpha, face_width / np.minimum(*diameters), f_ma, steels, crowning),
        transverse=_transverse(eps_alpha, eps_gamma, z_eps, c_gamma_alpha * np.maximum(f_pb, f_falpha)),
        n_f=1 / (1 + h_over_b + h_over_b**2),
    )


def _after_running_in(deviation: Array, steels: tuple[Steel, Steel]) -> Array:
    """Return f − y_α, with the mean y_α of both wheels. The limits on y_α are those for more than 10 m/s, the least."""

    def y_alpha(steel: Steel) -> Array:
        if steel.kind.surface_hardened:
            return np.minimum(0.075 * deviation, 3)
        return np.minimum(160 * deviation, 6400) / ranges.RUNNING_IN_STRENGTH.held(steel.sigma_hlim)

    return deviation - (y_alpha(steels[0]) + y_alpha(steels[1])) / 2


def _dynamic(n: Array, eps_gamma: Array, pitch: Array, form: Array) -> Dynamic:
    """Return K_v at the resonance ratio `n`. `pitch` and `form` are B_p w and B_f w; without tip relief B_k is 1.

    below resonance    K_v = N (C_v1 B_p + C_v2 B_f + C_v3 B_k) + 1
    in resonance       K_v = C_v1 B_p + C_v2 B_f + C_v4 B_k + 1
    from N = 1.5 on    K_v = C_v5 B_p + C_v6 B_f + C_v7, and linear between N = 1.15 and there
    """
    high, eps = eps_gamma > 2, np.maximum(eps_gamma, 2)
    c_v1, c_v2, c_v3 = 0.32, np.where(high, 0.57 / (eps - 0.3), 0.34), np.where(high, 0.096 / (eps - 1.56), 0.23)
    errors = c_v1 * pitch + c_v2 * form
    steady, excitation = n * c_v3 + 1, n * errors
    below = n <= ranges.RESONANCE.least
    if not below.all():
        c_v4 = np.where(high, (0.57 - 0.05 * eps) / (eps - 1.44), 0.9)
        c_v5, c_v6 = 0.47, np.where(high, 0.12 / (eps - 1.74), 0.47)
        c_v7 = 0.875 + 0.125 * np.sin(math.pi * (np.clip(eps_gamma, 1.5, 2.5) - 2))
        resonant = np.clip((1.5 - n) / 0.35, 0, 1)
        steady = np.where(below, steady, resonant * (c_v4 + 1) + (1 - resonant) * c_v7)
        excitation = np.where(below, excitation, resonant * errors + (1 - resonant) * (c_v5 * pitch + c_v6 * form))
    return Dynamic(steady, excitation, np.maximum(steady + excitation / ranges.LEAST_LINE_LOAD, ranges.MOST_LIGHT_K_V))


def _face(
    c_gamma_alpha: Array, b_over_d1: Array, f_ma: Array, steels: tuple[Steel, Steel], crowning: Array | float
) -> Face:
    """Return K_Hβ for F_βx = 1.33 f_sh + f_ma, with the smaller wheel midway between rigid bearings."""
    shares, limits = [], []
    for steel in steels:
        sigma_hlim, hard = ranges.RUNNING_IN_STRENGTH.held(steel.sigma_hlim), steel.kind.surface_hardened
        shares.append(0.15 if hard else 320 / sigma_hlim)
        limits.append(6 if hard else 12800 / sigma_hlim)
    return Face(
        c_gamma_beta=0.85 * c_gamma_alpha,
        deflection=1.33 * 0.023 * b_over_d1**2,
        misalignment=f_ma,
        worn_share=sum(shares) / 2,
        most_worn=min(sum(limits) / 2, 12),  # our own bound, so that a soft steel does not hide a coarse class
        crowning=crowning,
    )


def _transverse(eps_alpha: Array, eps_gamma: Array, z_eps: Array, error_load: Array) -> Transverse:
    """Return K_Hα and K_Fα. `error_load` is c_γα (f − y_α), with the larger of f_pb and f_fα.

    ε_γ ≤ 2    K = ε_γ/2 (0.9 + 0.4 c_γα (f − y_α) / (F_tH/b))
    ε_γ > 2    K = 0.9 + 0.4 √(2 (ε_γ − 1)/ε_γ) c_γα (f − y_α) / (F_tH/b)
    """
    sharing = np.where(eps_gamma > 2, np.sqrt(np.abs(2 * (eps_gamma - 1) / eps_gamma)), eps_gamma / 2)
    return Transverse(
        steady=0.9 * np.minimum(eps_gamma / 2, 1),
        excitation=0.4 * sharing * error_load,
        most_flank=np.maximum(eps_gamma / (eps_alpha * z_eps**2), 1),
        most_root=np.maximum(eps_gamma / (0.25 * eps_alpha + 0.75), 1),
    )

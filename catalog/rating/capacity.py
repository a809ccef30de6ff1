"""Stresses, safeties and the permissible force of one mesh on one flank."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.mesh import Mesh
from catalog.rating import bending, pitting, ranges
from catalog.rating.load_factors import Given, LoadFactors, LoadResponse, load_response
from catalog.rating.materials import LifeCurve, Steel
from catalog.rating.root import RootForm, root_form


@dataclass(frozen=True)
class Service:
    """How a mesh is made and run. Pairs are (first wheel, second wheel); speeds are against the carrier."""

    face_width: Array
    speed: Array  # of the first wheel, 1/min
    cycles: tuple[Array, Array]
    steels: tuple[Steel, Steel]
    allowances: tuple[Array, Array]  # the lower ones: the thinnest teeth
    alternating: tuple[Array | float, Array | float] = (1.0, 1.0)  # Y_M
    mobility: tuple[int, int] = (1, 1)
    quality: int = 6
    viscosity: float = 220.0
    k_a: float = 1.0
    k_gamma: Array | float = 1.0
    f_zca: float = 1.2
    crowning: Array | float = 0.0  # of both flanks together, µm
    given: Given = Given()  # noqa: RUF009 (frozen, so safe to share)

    @property
    def mean_ra(self) -> float:
        return (self.steels[0].ra + self.steels[1].ra) / 2


@dataclass(frozen=True)
class WheelRating:
    """`y_delta` is for the wheel's life; `z_w`, `y_r` and `y_x` are for endurance, and fade toward the static end."""

    form: RootForm
    y_f: Array
    y_s: Array
    z_bd: Array
    z_nt: Array
    z_w: Array
    y_nt: Array
    y_delta: Array
    y_r: float
    y_x: Array
    sigma_hg: Array
    sigma_fg: Array


@dataclass(frozen=True)
class Stresses:
    factors: LoadFactors
    sigma_h0: Array
    sigma_h: tuple[Array, ...]
    sigma_f0: tuple[Array, ...]
    sigma_f: tuple[Array, ...]
    safety_h: tuple[Array, ...]
    safety_f: tuple[Array, ...]


@dataclass(frozen=True)
class MeshRating:
    service: Service
    response: LoadResponse
    wheels: tuple[WheelRating, ...]
    velocity: Array
    z_h: Array
    z_eps: Array
    z_beta: float
    z_l: float
    z_v: Array
    z_r: Array
    y_beta: Array
    flank_unit: Array  # σ_H0² per N/mm
    root_units: tuple[Array, ...]  # σ_F0 per N/mm

    def stresses(self, force: Array) -> Stresses:
        """Return the stresses under a nominal tangential force on the reference circle.

        σ_H = Z_B σ_H0 √(K_A K_γ K_v K_Hβ K_Hα)    σ_F = σ_F0 K_A K_γ K_v K_Fβ K_Fα
        """
        line_load = force / self.service.face_width
        applied = self.service.k_a * self.service.k_gamma
        factors = self.response.at(line_load * applied)
        sigma_h0 = np.sqrt(self.flank_unit * line_load)
        at_pitch, raised = sigma_h0 * np.sqrt(applied * factors.flank), applied * factors.root
        sigma_h = tuple(wheel.z_bd * at_pitch for wheel in self.wheels)
        sigma_f0 = tuple(unit * line_load for unit in self.root_units)
        sigma_f = tuple(nominal * raised for nominal in sigma_f0)
        return Stresses(
            factors=factors,
            sigma_h0=sigma_h0,
            sigma_h=sigma_h,
            sigma_f0=sigma_f0,
            sigma_f=sigma_f,
            safety_h=tuple(wheel.sigma_hg / stress for wheel, stress in zip(self.wheels, sigma_h, strict=True)),
            safety_f=tuple(wheel.sigma_fg / stress for wheel, stress in zip(self.wheels, sigma_f, strict=True)),
        )

    def peak_loads(self, safety: float, at_root: bool) -> tuple[Array, Array]:
        """Return for each wheel the line load, with all load factors in it, that leaves this safety."""
        if at_root:
            first, second = (w.sigma_fg / (safety * unit) for w, unit in zip(self.wheels, self.root_units, strict=True))
        else:
            first, second = ((w.sigma_hg / (safety * w.z_bd)) ** 2 / self.flank_unit for w in self.wheels)
        return first, second

    def permissible_force(self, safety: float, at_root: bool) -> tuple[Array, Array]:
        """Return the nominal force that leaves this safety, and which wheel (0 or 1) limits it."""
        first, second = self.peak_loads(safety, at_root)
        load = self.response.load_for(np.minimum(first, second), at_root)
        return load * self.service.face_width / (self.service.k_a * self.service.k_gamma), second < first


class Life(NamedTuple):
    """`factor` is Z_NT or Y_NT. `endurance` runs from 0 at the static end to 1 at the knee, and is None past that."""

    factor: Array
    endurance: Array | None

    def faded(self, enduring: Array) -> Array:
        """Return a factor that acts in full from the knee on, and not at all on the static strength."""
        return enduring if self.endurance is None else enduring**self.endurance


def life(curve: LifeCurve, cycles: Array) -> Life:
    """Return the place on a curve of straight lines in double logarithms, which is level beyond both ends.

    >>> life(((1e5, 1.6), (5e7, 1.0), (1e10, 0.85)), np.array([1124.7e6])).factor.round(3)  # NREL 5 MW, sun
    array([0.909])
    """
    knots, factors = np.log(curve).T
    position = np.log(cycles)
    endurance = None if (position >= knots[1]).all() else np.interp(position, knots[:2], (0.0, 1.0))
    return Life(np.exp(np.interp(position, knots, factors)), endurance)


class _RootLimit(NamedTuple):
    y_nt: Array
    y_delta: Array
    y_r: float
    y_x: Array
    sigma_fg: Array


def _root_limit(form: RootForm, y_s: Array, module: Array, service: Service, side: int) -> _RootLimit:
    steel = service.steels[side]
    root_life = life(steel.kind.root_life, service.cycles[side])
    y_r, y_x = bending.surface_factor(steel), bending.size_factor(steel, module)
    y_delta = bending.notch_factor(steel, form.notch)
    if root_life.endurance is not None:
        static = bending.static_notch_factor(steel, y_s)
        y_delta = static * root_life.faded(y_delta / static)
    sigma_fe = steel.sigma_flim * bending.Y_ST * service.alternating[side]
    sigma_fg = sigma_fe * root_life.factor * y_delta * root_life.faded(y_r * y_x)
    return _RootLimit(y_nt=root_life.factor, y_delta=y_delta, y_r=y_r, y_x=y_x, sigma_fg=sigma_fg)


def root_bound(mesh: Mesh, flank: int, service: Service, side: int) -> Array:
    """Return the line load at which one wheel's nominal root stress σ_F0 reaches σ_FG, without rating the rest."""
    wheel, rack, eps_beta = mesh.wheels[side], mesh.first.rack, mesh.overlap_ratio(service.face_width)
    eps_alpha_n = mesh.usable_contact_ratio[flank] / rack.cos_beta_b[flank] ** 2
    form = root_form(wheel, service.allowances[side], mesh.end_rolls[side][flank], eps_alpha_n, flank)
    y_f, y_s = form.y_f * bending.load_sharing_factor(eps_alpha_n, eps_beta), form.y_s
    unit = y_f * y_s * bending.helix_factor(rack.helix_angle, eps_beta) / wheel.module
    return _root_limit(form, y_s, wheel.module, service, side).sigma_fg / unit


def rate(mesh: Mesh, flank: int, service: Service) -> MeshRating:
    """Return everything about a mesh's capacity that does not depend on the load.

    σ_H0 = Z_H Z_E Z_ε Z_β √(F_t/(d_1 b) (u + 1)/u)    σ_HG = σ_Hlim Z_NT Z_L Z_v Z_R Z_W
    σ_F0 = F_t/(b m_n) Y_F Y_S Y_β                     σ_FG = σ_Flim Y_ST Y_NT Y_δrelT Y_RrelT Y_X Y_M
    """
    rack, steels = mesh.first.rack, service.steels
    # The standard does not cover a transverse contact ratio below 1, even where the overlap keeps the mesh running.
    eps_alpha, eps_beta = mesh.usable_contact_ratio[flank], mesh.overlap_ratio(service.face_width)
    eps_alpha = np.where(eps_alpha >= ranges.CONTACT_RATIO.least - 1e-9, eps_alpha, np.nan)
    eps_alpha_n = eps_alpha / rack.cos_beta_b[flank] ** 2
    d1, u = 2 * mesh.first.r, mesh.second.z / mesh.first.z
    velocity = math.pi * d1 * service.speed / 60000
    radius = pitting.reduced_radius(mesh.first.r_b[flank] * mesh.tan_w[flank], mesh.line[flank])
    softer = min(steel.sigma_hlim for steel in steels)

    z_h, z_beta = pitting.zone_factor(rack, mesh.tan_w[flank], flank), pitting.helix_factor(rack)
    z_eps = pitting.contact_ratio_factor(eps_alpha, eps_beta)
    z_l, z_v = pitting.lubricant_factor(service.viscosity, softer), pitting.velocity_factor(velocity, softer)
    z_r = pitting.roughness_factor((steels[0].rz_flank + steels[1].rz_flank) / 2, radius, softer)
    z_bd = pitting.single_pair_factors(mesh, eps_beta, service.f_zca, flank)
    f_eps, y_beta = bending.load_sharing_factor(eps_alpha_n, eps_beta), bending.helix_factor(rack.helix_angle, eps_beta)

    def wheel_rating(side: int) -> WheelRating:
        wheel, steel, cycles = mesh.wheels[side], steels[side], service.cycles[side]
        form = root_form(wheel, service.allowances[side], mesh.end_rolls[side][flank], eps_alpha_n, flank)
        flank_life, y_s = life(steel.kind.flank_life, cycles), form.y_s
        z_w = pitting.work_hardening_factor(steel, steels[1 - side], service.viscosity, velocity, radius)
        return WheelRating(
            form=form,
            y_f=form.y_f * f_eps,
            y_s=y_s,
            z_bd=z_bd[side],
            z_nt=flank_life.factor,
            z_w=z_w,
            sigma_hg=steel.sigma_hlim * flank_life.factor * flank_life.faded(z_l * z_v * z_r * z_w),
            **_root_limit(form, y_s, wheel.module, service, side)._asdict(),
        )

    wheels = wheel_rating(0), wheel_rating(1)
    return MeshRating(
        service=service,
        response=load_response(
            mesh,
            flank,
            face_width=service.face_width,
            speed=service.speed,
            mobility=service.mobility,
            steels=steels,
            quality=service.quality,
            z_eps=z_eps,
            given=service.given,
            crowning=service.crowning,
        ),
        wheels=wheels,
        velocity=velocity,
        z_h=z_h,
        z_eps=z_eps,
        z_beta=z_beta,
        z_l=z_l,
        z_v=z_v,
        z_r=z_r,
        y_beta=y_beta,
        flank_unit=(z_h * pitting.Z_E * z_eps * z_beta) ** 2 * (u + 1) / (d1 * u),
        root_units=tuple(wheel.y_f * wheel.y_s * y_beta / mesh.first.module for wheel in wheels),
    )

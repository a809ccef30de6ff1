"""The teeth of one stage in service: forces, stresses and the factors of their rating."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from catalog.gearbox.bearing_choice import by_carrier
from catalog.gearbox.bodies import train_body, wheel_bodies
from catalog.geometry.arrays import Array
from catalog.product.figures.views import V, only_where
from catalog.rating.capacity import MeshRating, Stresses
from catalog.trains.free_ring import free_ring_diameter
from catalog.trains.running import Running
from catalog.trains.sharing import needed_float
from catalog.trains.topology import SATELLITE


@dataclass(frozen=True)
class ContactRating(Generic[V]):
    """Of one wheel in one mesh."""

    y_f: V
    y_s: V
    z_bd: V
    z_nt: V
    z_w: V
    y_nt: V
    y_delta: V
    y_r: V
    y_x: V
    sigma_hg: V
    sigma_fg: V
    sigma_h: V
    sigma_f: V
    safety_h: V
    safety_f: V
    y_m: V
    cycles: V
    notch: V


@dataclass(frozen=True)
class MeshFactors(Generic[V]):
    force_tangential: V
    rolling_power: V
    z_h: V
    z_eps: V
    z_beta: V
    z_l: V
    z_v: V
    z_r: V
    y_beta: V
    k_v: V
    k_hbeta: V
    k_fbeta: V
    k_halpha: V
    k_falpha: V
    sigma_h0: V
    resonance: V
    loss_factor: V
    wheels: dict[int, ContactRating[V]]


@dataclass(frozen=True)
class WheelStrength(Generic[V]):
    """A wheel in several meshes has the figures of the worst."""

    mass: V
    sigma_f0: V
    safety_h: V
    safety_f: V
    rim_diameter_free: V | None  # of a ring


@dataclass(frozen=True)
class TeethRating(Generic[V]):
    """The loads on the satellite are those on a solid one with a bearing at each end, with K_A and K_γ."""

    torque_rated: V
    torque_load: V
    limiting_wheel: V
    satellite_speed: V
    velocity: V
    force_tangential: V  # of the most loaded mesh
    force_axial: V
    force_axial_satellite: V | None  # what the steps of a stepped one leave of it
    force_centrifugal: V
    pin_load: V
    tilting_moment: V
    bearing_load: V
    float_needed: V
    mass: V
    wheels: dict[int, WheelStrength[V]]
    meshes: dict[str, MeshFactors[V]]


def teeth_rating(running: Running) -> TeethRating[Array]:
    """Return the rating; outside the standard's range there is none, and no part of one."""
    train, forces, force = running.train, running.satellite_forces, running.applied_force(running.torque)
    topology, solid = train.topology, wheel_bodies(train, bores={})
    centrifugal = solid[topology.parts[SATELLITE]].mass * forces.acceleration
    ends = [force * unit + 0.5j * centrifugal for unit in forces.on_supports(2, train.satellite_length)]
    by_flank, by_root = (running.limiting_wheel(running.ratings, at_root) for at_root in (False, True))
    free_rings = {
        central.number: free_ring_diameter(running, mesh)
        for mesh, central in enumerate(topology.centrals)
        if central.internal
    }
    stresses, flanks, roots = running.nominal_root_stresses, running.flank_safeties, running.root_safeties
    largest, slant = running.force * np.max(running.force_shares, axis=0), abs(math.tan(train.rack.helix_angle))
    rating = TeethRating(
        torque_rated=running.rated_torque,
        torque_load=running.torque,
        limiting_wheel=np.where(running.flank_limit <= running.root_limit, by_flank, by_root),
        satellite_speed=running.speeds[SATELLITE],
        velocity=running.ratings[0].velocity,
        force_tangential=largest,
        force_axial=largest * slant,
        force_axial_satellite=force * running.axial_share * slant if topology.stepped else None,
        force_centrifugal=centrifugal,
        pin_load=np.abs(ends[0] + ends[1]),
        tilting_moment=force * np.abs(forces.moment) / 1000,
        # The worse end along the orbit, together with the worse end outward: that is on the safe side.
        bearing_load=np.hypot(np.abs(np.real(ends)).max(axis=0), np.abs(np.imag(ends)).max(axis=0)),
        float_needed=needed_float(train, np.abs(forces.total)) if train.setup.duty.floating else np.nan * force,
        mass=train_body(train, solid).mass,
        wheels={
            n: WheelStrength(
                mass=solid[n].mass,
                sigma_f0=stresses[n],
                safety_h=flanks[n],
                safety_f=roots[n],
                rim_diameter_free=free_rings.get(n),
            )
            for n in train.wheels
        },
        meshes={name: _of_mesh(running, index) for index, name in enumerate(topology.mesh_names)},
    )
    return only_where(np.isfinite(running.rated_torque), rating)


def with_common_rings(rating: TeethRating[Array], groups: Mapping[int, Array]) -> TeethRating[Array]:
    """Return the rating with one free diameter for the rows that share a ring. `groups` numbers them, for each ring."""
    wheels = dict(rating.wheels)
    for ring, group in groups.items():
        largest = by_carrier(np.asarray(wheels[ring].rim_diameter_free), group, group >= 0, np.fmax)
        wheels[ring] = replace(wheels[ring], rim_diameter_free=largest)
    return replace(rating, wheels=wheels)


def _of_mesh(running: Running, index: int) -> MeshFactors[Array]:
    rating, stresses = running.ratings[index], running.stresses[index]
    factors, numbers = stresses.factors, running.train.topology.meshes[index]
    return MeshFactors(
        force_tangential=running.force * running.force_shares[index],
        rolling_power=running.rolling_powers[index],
        z_h=rating.z_h,
        z_eps=rating.z_eps,
        z_beta=np.array(rating.z_beta),
        z_l=np.array(rating.z_l),
        z_v=rating.z_v,
        z_r=rating.z_r,
        y_beta=rating.y_beta,
        k_v=factors.k_v,
        k_hbeta=factors.k_hbeta,
        k_fbeta=factors.k_fbeta,
        k_halpha=factors.k_halpha,
        k_falpha=factors.k_falpha,
        sigma_h0=stresses.sigma_h0,
        resonance=rating.response.resonance_ratio,
        loss_factor=running.loss_factors[index],
        wheels={number: _of_contact(rating, stresses, side) for side, number in enumerate(numbers)},
    )


def _of_contact(rating: MeshRating, stresses: Stresses, side: int) -> ContactRating[Array]:
    wheel = rating.wheels[side]
    return ContactRating(
        y_f=wheel.y_f,
        y_s=wheel.y_s,
        z_bd=wheel.z_bd,
        z_nt=wheel.z_nt,
        z_w=wheel.z_w,
        y_nt=wheel.y_nt,
        y_delta=wheel.y_delta,
        y_r=np.array(wheel.y_r),
        y_x=wheel.y_x,
        sigma_hg=wheel.sigma_hg,
        sigma_fg=wheel.sigma_fg,
        sigma_h=stresses.sigma_h[side],
        sigma_f=stresses.sigma_f[side],
        safety_h=stresses.safety_h[side],
        safety_f=stresses.safety_f[side],
        y_m=np.array(rating.service.alternating[side]),
        cycles=rating.service.cycles[side] / 1e6,
        notch=wheel.form.notch,
    )

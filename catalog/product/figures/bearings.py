"""One stage on its bearings: their sizes and loads, and the friction and scuffing in its meshes."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from catalog.gearbox import bearing
from catalog.gearbox.heat import Heating
from catalog.gearbox.mounted_train import MountedTrain
from catalog.geometry.arrays import Array
from catalog.product.figures.views import V, only_where


@dataclass(frozen=True)
class MeshAtLoad(Generic[V]):
    k_hbeta_tilted: V
    friction: V
    mu: V
    theta_flash: V
    theta_int: V
    safety_scuffing: V


@dataclass(frozen=True)
class AtLoad(Generic[V]):
    """What depends on the output torque."""

    k_gamma: V
    bearing_equivalent_load: V
    bearing_moment_share: V
    bearing_slope: V
    bearing_edge_factor: V
    bearing_life_factor: V
    bearing_life: V
    bearing_static_safety: V
    bush_pressure: V
    bush_pv: V
    pin_stress: V
    meshes: dict[str, MeshAtLoad[V]]


@dataclass(frozen=True)
class OnBearings(Generic[V]):
    bearing_bore: V
    bearing_outside: V
    bearing_width: V
    bearing_count: V
    bearing_rollers: V
    bearing_roller_diameter: V
    bearing_c: V
    bearing_c0: V
    bearing_speed_limit: V
    y_b: V
    at_load: AtLoad[V]  # at the torque that the stresses are given for
    continuous: AtLoad[V]


def on_its_bearings(stage: MountedTrain, heating: Heating, continuous_torque: Array) -> OnBearings[Array]:
    bearings, running = stage.mounting.bearings, stage.running
    figures = OnBearings(
        bearing_bore=bearings.single.bore,
        bearing_outside=bearings.single.outside,
        bearing_width=bearings.single.width,
        bearing_count=bearings.count,
        bearing_rollers=np.where(bearings.single.rolls, bearings.single.rollers, np.nan),
        bearing_roller_diameter=np.where(bearings.single.rolls, bearings.single.roller_diameter, np.nan),
        bearing_c=bearings.c,
        bearing_c0=np.where(bearings.single.rolls, bearings.c0, np.nan),
        bearing_speed_limit=stage.mounting.speed_limit,
        y_b=np.max(stage.rim_factors, axis=0),
        at_load=_at_load(stage, heating, running.torque),
        continuous=_at_load(stage, heating, np.where(continuous_torque > 0, continuous_torque, np.nan)),
    )
    return only_where(np.isfinite(running.rated_torque), figures)


def _at_load(stage: MountedTrain, heating: Heating, torque: Array) -> AtLoad[Array]:
    running, mounting, force = stage.running, stage.mounting, stage.running.applied_force(torque)
    left, single = mounting.moment_left(force), mounting.bearings.single
    load, edges = np.maximum(*mounting.loads(force, left)), mounting.edge_loads(force)
    if_rolling, if_sliding = (np.where(own, 0.0, np.nan) for own in (single.rolls, ~single.rolls))
    line_loads, frictions, meshes = stage.line_loads(torque), heating.friction_at(torque), {}
    for index, name in enumerate(stage.train.topology.mesh_names):
        scuffing, line_load = stage.scuffings[index], line_loads[index]
        factors = stage.ratings[index].response.at(force * running.line_shares[index])
        meshes[name] = MeshAtLoad(
            k_hbeta_tilted=factors.k_hbeta + 0 * load,  # NaN without a bearing, even if K_Hβ is given
            friction=frictions[index],
            mu=scuffing.friction(line_load),
            theta_flash=scuffing.mean_flash(line_load),
            theta_int=scuffing.integral_temperature(line_load),
            safety_scuffing=scuffing.safety(line_load),
        )
    return AtLoad(
        k_gamma=running.k_gamma_at(torque) + 0 * torque,
        bearing_equivalent_load=load,
        bearing_moment_share=left + load * (0.0 if mounting.balance else np.nan),
        bearing_slope=1000 * edges.slope,
        bearing_edge_factor=edges.dynamic / load + if_rolling,
        bearing_life_factor=mounting.life_factor(edges.dynamic) + if_rolling,
        bearing_life=mounting.life(edges.dynamic),
        bearing_static_safety=bearing.static_safety(mounting.bearings.c0, edges.static) + if_rolling,
        bush_pressure=load / (single.bore * single.width) + if_sliding,
        bush_pv=single.pv(load, mounting.satellite.speed) + if_sliding,
        pin_stress=mounting.pin_stress(force),
        meshes=meshes,
    )

"""The nominal geometry of a batch of trains."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from catalog.geometry.arrays import Array, worse
from catalog.geometry.wheel import Wheel
from catalog.product.figures.views import V
from catalog.trains.families.family import Family
from catalog.trains.train import Train


@dataclass(frozen=True)
class WheelGeometry(Generic[V]):
    """Diameters are positive for a ring too. A star marks the second flank of asymmetric teeth."""

    z: V
    x: V
    d: V
    d_b: V
    d_a: V
    d_f: V
    d_form: V
    h: V
    s: V
    s_a: V
    width: V
    d_b_star: V | None = None
    d_form_star: V | None = None


@dataclass(frozen=True)
class WorkingCircle(Generic[V]):
    d_w: V


@dataclass(frozen=True)
class MeshGeometry(Generic[V]):
    a0: V
    shift_sum: V
    eps_beta: V
    clearance: V
    sliding: V
    alpha_w: V
    eps: V
    alpha_w_reverse: V
    eps_reverse: V
    wheels: dict[int, WorkingCircle[V]]


@dataclass(frozen=True)
class Geometry(Generic[V]):
    ratio: V
    module: V
    center_distance: V
    face_width: V
    module2: V | None  # of a stepped satellite
    face_width2: V | None  # of a second plane
    plane_gap: V | None
    satellite_width: V
    size: V
    imbalance: V
    tip_thickness_least: V
    eps_least: V
    merits: dict[str, V]  # the family's own, by their keys
    wheels: dict[int, WheelGeometry[V]]
    meshes: dict[str, MeshGeometry[V]]
    sliding_most: V


def geometry(family: Family, train: Train) -> Geometry[Array]:
    gearing, wheels = train.gearing, train.wheels
    meshes = {name: _of_mesh(train, index) for index, name in enumerate(train.topology.mesh_names)}
    second_width = next(iter(train.plane_widths[1:]), None)
    return Geometry(
        ratio=train.ratio,
        module=gearing.module,
        center_distance=gearing.distance,
        face_width=train.face_width,
        module2=gearing.modules[-1] if train.topology.stepped else None,
        face_width2=second_width,
        plane_gap=None if second_width is None else train.plane_gap,
        satellite_width=train.satellite_length,
        size=train.size,
        imbalance=train.rack.tan_sum * np.max([np.abs(gear.x) for gear in train.gears], axis=0),
        tip_thickness_least=np.min([wheel.tip_thickness / wheel.module for wheel in wheels.values()], axis=0),
        eps_least=np.min([worse(mesh.contact_ratio) for mesh in train.meshes], axis=0),
        merits=family.merits(train),
        wheels={number: _of_wheel(wheel, train.width(number)) for number, wheel in wheels.items()},
        meshes=meshes,
        sliding_most=np.max([mesh.sliding for mesh in meshes.values()], axis=0),
    )


def _of_wheel(wheel: Wheel, width: Array) -> WheelGeometry[Array]:
    size, symmetric = 2 * wheel.sign, wheel.rack.symmetric
    return WheelGeometry(
        z=np.abs(wheel.z),
        x=wheel.x,
        d=size * wheel.r,
        d_b=size * wheel.r_b[0],
        d_a=size * wheel.r_a,
        d_f=size * wheel.r_f,
        d_form=size * wheel.r_form[0],
        h=wheel.r_a - wheel.r_f,
        s=wheel.normal_thickness,
        s_a=wheel.tip_thickness,
        width=width,
        d_b_star=None if symmetric else size * wheel.r_b[1],
        d_form_star=None if symmetric else size * wheel.r_form[1],
    )


def _of_mesh(train: Train, index: int) -> MeshGeometry[Array]:
    mesh, forward, backward = (
        train.meshes[index],
        train.loaded_flanks()[index],
        train.loaded_flanks(reverse=True)[index],
    )
    wheels = zip(train.topology.meshes[index], mesh.wheels, strict=True)
    return MeshGeometry(
        a0=np.abs(mesh.first.r + mesh.second.r),
        shift_sum=mesh.first.x + mesh.second.x,
        eps_beta=mesh.overlap_ratio(train.mesh_widths[index]),
        clearance=np.minimum(*mesh.root_clearances),
        sliding=-np.minimum(*map(worse, mesh.root_sliding)),
        alpha_w=np.degrees(mesh.alpha_w[forward]),
        eps=mesh.contact_ratio[forward],
        alpha_w_reverse=np.degrees(mesh.alpha_w[backward]),
        eps_reverse=mesh.contact_ratio[backward],
        wheels={number: WorkingCircle(2 * np.abs(wheel.r) * mesh.stretch) for number, wheel in wheels},
    )

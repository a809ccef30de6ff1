"""What a buyer asks of a gearbox, whether it has one stage or several."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from catalog.gearbox.drag import angular
from catalog.gearbox.gearbox import Gearbox
from catalog.geometry.arrays import Array
from catalog.product.figures.frame import Complete, MountingSizes, complete, mounting_sizes
from catalog.product.figures.stage import StageDetails
from catalog.product.figures.views import Band, V, only_where
from catalog.trains.drivetrain import Drivetrain

Word = TypeVar("Word")  # an array of words over a batch, or the word of one row


@dataclass(frozen=True)
class Ratings(Generic[V]):
    """All are missing where the teeth have no rating, and those of the gearbox where no bearing fits."""

    torque_continuous: V
    torque_gearbox: V
    limits: dict[str, V]  # by their names in `limited_by`
    torque_peak: V
    power_thermal: V
    power_continuous: V
    efficiency_continuous: V
    torque_input_continuous: V
    torque_starting: V
    speed_max: V
    loss_meshes: V
    loss_bearings: V
    loss_seals: V
    loss_splash: V
    housing_area: V
    heat_transfer: V
    heat_shed: V
    inertia: V
    stiffness: V
    viscosity_ratio: V
    torque_rated: V
    torque_rated_reverse: V
    torque_flank: V
    torque_root: V
    torque_load: V
    torque_input: V
    output_speed: V
    input_power: V
    power_loss: V
    efficiency: V
    efficiency_reverse: V
    efficiency_back: V
    efficiency_total: V


@dataclass(frozen=True)
class Performance(Generic[V, Word]):
    nominal_ratio: V
    ratio: V
    ratio_error: V
    input_speed: V
    limited_by: Word
    back_driving: Word
    ratings: Ratings[V]
    size: V
    outside_diameter: V
    length: V
    mass: V
    mass_assembly: V
    inertia_assembly: V
    stiffness_assembly: V
    oil_volume: V
    backlash: Band[V]
    mounting: MountingSizes[V]
    complete: Complete[V]


@dataclass(frozen=True)
class StageLoad(Generic[V]):
    """How one stage runs in its gearbox."""

    stage_ratios: V
    stage_speeds: V
    stage_torques: V
    stage_limits: V
    stage_safeties_h: V
    stage_safeties_f: V


def performance(
    gearbox: Gearbox, stages: Sequence[StageDetails[Array]], torque: Array, nominal_ratio: Array
) -> Performance[Array, Array]:
    """Return the figures of gearboxes under an output torque. Where `nominal_ratio` is NaN, the ratio is its own."""
    teeth, bodies, continuous = gearbox.teeth, [stage.in_carrier for stage in stages], gearbox.continuous_torque
    nominal = np.where(np.isnan(nominal_ratio), teeth.ratio, nominal_ratio)

    def at_the_output(plays: list[Array]) -> Array:
        """A stage's play reaches the output divided by the ratio of the stages behind it."""
        return (np.array(plays) / teeth.ratios_after).sum(axis=0)

    plays = [stage.shop.backlash for stage in stages]
    inertia = gearbox.at_the_input([body.inertia_assembly for body in bodies])
    stiffness = 1 / gearbox.at_the_output([1 / body.stiffness_assembly for body in bodies])
    last_face = front_faces(stages)[-1]
    if gearbox.frames and len(stages) > 1:
        last_face = np.array(
            [own.offsets[-1] if own else bare for own, bare in zip(gearbox.frames.layouts, last_face, strict=True)]
        )
    return Performance(
        nominal_ratio=nominal,
        ratio=teeth.ratio,
        ratio_error=teeth.ratio / nominal - 1,
        input_speed=teeth.input_speed,
        limited_by=gearbox.limited_by,
        back_driving=np.where(continuous > 0, gearbox.back_driving(continuous).astype(object), np.array(None)),
        ratings=only_where(np.isfinite(teeth.rated_torque), _ratings(gearbox, torque)),
        size=np.max([stage.geometry.size for stage in stages], axis=0),
        outside_diameter=np.max([body.outside_diameter for body in bodies], axis=0),
        length=last_face + bodies[-1].length,
        mass=np.sum([stage.teeth.mass for stage in stages], axis=0),
        mass_assembly=np.sum([body.mass_assembly for body in bodies], axis=0),
        inertia_assembly=inertia,
        stiffness_assembly=stiffness,
        oil_volume=np.sum([body.oil_volume for body in bodies], axis=0),
        backlash=Band(at_the_output([play.least for play in plays]), at_the_output([play.most for play in plays])),
        mounting=mounting_sizes(gearbox),
        complete=complete(gearbox, inertia, stiffness),
    )


def front_faces(stages: Sequence[StageDetails[Array]]) -> list[Array]:
    """Return in mm where stages without a frame begin. Each stands off by twice its end gap, or else by a module."""
    faces = [np.zeros_like(stages[0].geometry.size)]
    for before, stage in pairwise(stages):
        gap = np.where(np.isnan(stage.in_carrier.gap_end), stage.geometry.module, 2 * stage.in_carrier.gap_end)
        faces.append(faces[-1] + before.in_carrier.length + gap)
    return faces


def _ratings(gearbox: Gearbox, torque: Array) -> Ratings[Array]:
    teeth, reverse, continuous = gearbox.teeth, gearbox.teeth.reversed(), gearbox.continuous_torque
    loaded = np.where(continuous > 0, continuous, np.nan)  # without a torque there is no efficiency at it
    losses, by_meshes, with_drag = gearbox.losses(continuous), teeth.input_torque(torque), gearbox.input_torque(torque)
    input_power = by_meshes * angular(teeth.input_speed) / 1000
    of_the_frame = gearbox.frames.highest_speed(teeth.input_speed, gearbox.hours) if gearbox.frames else np.nan
    return Ratings(
        torque_continuous=continuous,
        torque_gearbox=gearbox.mechanical_torque,
        limits=gearbox.limits,
        torque_peak=gearbox.peak_torque,
        power_thermal=gearbox.thermal_power / 1000,
        power_continuous=losses.input / 1000 + 0 * loaded,
        efficiency_continuous=losses.efficiency + 0 * loaded,
        torque_input_continuous=gearbox.input_torque(loaded),
        torque_starting=gearbox.input_torque(loaded, from_rest=True),
        speed_max=np.fmin(gearbox.highest_speed, of_the_frame),
        loss_meshes=losses.meshes / 1000,
        loss_bearings=losses.bearings / 1000,
        loss_seals=losses.seals / 1000,
        loss_splash=losses.splash / 1000,
        housing_area=gearbox.housing.area,
        heat_transfer=gearbox.housing.heat_transfer,
        heat_shed=gearbox.housing.sheds / 1000,
        inertia=1e4 * gearbox.at_the_input([stage.inertia for stage in gearbox.stages]),
        stiffness=gearbox.stiffness,
        viscosity_ratio=np.min([stage.mounting.viscosity_ratio for stage in gearbox.stages], axis=0),
        torque_rated=teeth.rated_torque,
        torque_rated_reverse=reverse.rated_torque,
        torque_flank=teeth.weakest([stage.flank_limit for stage in teeth.stages]),
        torque_root=teeth.weakest([stage.root_limit for stage in teeth.stages]),
        torque_load=torque,
        torque_input=np.where(np.isnan(with_drag), by_meshes, with_drag),  # without a bearing the drag is not known
        output_speed=teeth.output_speed,
        input_power=input_power,
        power_loss=input_power * (1 - teeth.efficiency),
        efficiency=teeth.efficiency,
        efficiency_reverse=reverse.efficiency,
        efficiency_back=teeth.efficiency_back,
        efficiency_total=gearbox.losses(torque).efficiency,
    )


def stage_loads(gearbox: Gearbox, loaded: Drivetrain) -> list[StageLoad[Array]]:
    """Return how each stage runs. `loaded` is the gearbox's teeth under its output torque."""
    limits = np.min(list(gearbox.stage_limits.values()), axis=0)
    return [
        StageLoad(
            stage_ratios=stage.train.ratio,
            stage_speeds=stage.input_speed + 0 * stage.torque,
            stage_torques=stage.torque,
            stage_limits=limit,
            stage_safeties_h=np.min(list(stage.flank_safeties.values()), axis=0),
            stage_safeties_f=np.min(list(stage.root_safeties.values()), axis=0),
        )
        for stage, limit in zip(loaded.stages, limits, strict=True)
    ]


class WeakestLink(NamedTuple):
    """What sets a gearbox's mechanical torque."""

    stage: int  # from 1 at the input
    limit: str
    wheel: int | None  # for a limit of the teeth


def weakest_link(gearbox: Gearbox, row: int) -> WeakestLink | None:
    if np.isnan(gearbox.continuous_torque[row]):
        return None
    torques = {name: own[:, row] for name, own in gearbox.stage_limits.items()}
    name = min(torques, key=lambda name: torques[name].min())
    place = int(torques[name].argmin())
    wheel = gearbox.stages[place].limiting_wheels.get(name)
    return WeakestLink(place + 1, name, None if wheel is None else int(wheel[row]))

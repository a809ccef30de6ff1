"""What a product gains from its frame: the sizes for mounting it, and the figures of the complete gearbox."""

import math
from dataclasses import dataclass, fields
from typing import Generic

import numpy as np

from catalog.gearbox.frame.balancing import permitted_unbalance
from catalog.gearbox.frame.ends import FLANGED
from catalog.gearbox.frame.forms import DrumFrame
from catalog.gearbox.frame.layout import Layout
from catalog.gearbox.gearbox import COLD, Gearbox
from catalog.gearbox.mounted_train import ARC_MINUTE
from catalog.geometry.arrays import Array
from catalog.product.figures.views import V, only_where

FORCE_SPEED = 100.0  # 1/min at the output, for which makers state the permitted forces


@dataclass(frozen=True)
class MountingSizes(Generic[V]):
    """Those that its forms of input and output do not have are missing."""

    housing_diameter: V
    body_diameter: V
    pilot_diameter: V
    bolt_circle: V
    bolt_count: V
    bolt_hole: V
    shaft_diameter: V
    output_pilot: V
    output_bolt_circle: V
    input_diameter: V
    input_pilot: V
    input_bolt_circle: V
    overall_length: V
    face_distance: V
    shaft_length: V
    pilot_length: V
    flange_thickness: V
    input_length: V


@dataclass(frozen=True)
class Complete(Generic[V]):
    """The permitted forces are those beside the mechanical torque, each without the other."""

    radial_force_max: V
    axial_force_max: V
    radial_force_rated: V
    axial_force_rated: V
    main_bearing_life: V
    mass_total: V
    stiffness_total: V
    inertia_total: V
    torque_no_load: V
    torque_no_load_warm: V
    unbalance_max: V


def sizes_of(layout: Layout) -> MountingSizes[float]:
    frame, (other, output), (_, outside) = layout.frame, layout.sides, layout.outside
    mount, end, motor = frame.mount, output.end, other.end.motor
    driven = other.end.diameter, other.end.length, *((motor.pilot, motor.bolt_circle) if motor else (math.nan,) * 2)
    if isinstance(frame, DrumFrame) and frame.pulley:
        driven = frame.pulley, frame.pulley_width, math.nan, math.nan
    elif isinstance(frame, DrumFrame):
        driven = math.nan, frame.front.nose_end - frame.drive_face, frame.front.nose, frame.drive_bolts.circle
    return MountingSizes(
        housing_diameter=outside.diameter,
        body_diameter=frame.body,
        pilot_diameter=mount.pilot,
        bolt_circle=mount.bolts.circle,
        bolt_count=mount.bolts.number,
        bolt_hole=mount.bolts.hole,
        shaft_diameter=end.diameter,
        output_pilot=end.pilot if end.form == FLANGED else math.nan,
        output_bolt_circle=end.bolts.circle if end.bolts else math.nan,
        input_diameter=driven[0],
        input_pilot=driven[2],
        input_bolt_circle=driven[3],
        overall_length=outside.length,
        face_distance=round(abs(output.at(end.tip) - layout.mounting_face), 6),
        shaft_length=end.length,
        pilot_length=mount.pilot_length,
        flange_thickness=mount.bolts.thickness,
        input_length=driven[1],
    )


def mounting_sizes(gearbox: Gearbox) -> MountingSizes[Array]:
    layouts = gearbox.frames.layouts.tolist() if gearbox.frames else [None] * len(gearbox.teeth.ratio)
    none = [math.nan] * len(fields(MountingSizes))
    sizes = {layout: list(vars(sizes_of(layout)).values()) if layout else none for layout in set(layouts)}
    return MountingSizes(*np.array([sizes[layout] for layout in layouts], dtype=float).T)


def complete(gearbox: Gearbox, inertia: Array, stiffness: Array) -> Complete[Array]:
    """`inertia` in kg·cm² and `stiffness` in N·m/arcmin are those of the stages, with their pins and carriers."""
    frames, teeth = gearbox.frames, gearbox.teeth
    if frames is None:
        return Complete(*[teeth.ratio * np.nan] * len(fields(Complete)))
    torque, setup = gearbox.mechanical_torque, teeth.stages[0].train.setup
    radial, axial = gearbox.force_limits(torque, FORCE_SPEED * np.abs(teeth.ratio))
    radial_rated, axial_rated = gearbox.force_limits(torque)
    fastest = np.maximum(setup.duty.speeds[-1], teeth.input_speed)
    figures = Complete(
        radial_force_max=radial,
        axial_force_max=axial,
        radial_force_rated=radial_rated,
        axial_force_rated=axial_rated,
        main_bearing_life=frames.bearing_life(gearbox.continuous_torque, teeth.input_speed, gearbox.hours),
        mass_total=frames.mass,
        stiffness_total=1 / (1 / stiffness + frames.compliance / ARC_MINUTE),
        inertia_total=inertia + 1e4 * frames.inertia,
        torque_no_load=gearbox.no_load_torque(COLD),
        torque_no_load_warm=gearbox.no_load_torque(setup.lubrication.temperature),
        unbalance_max=permitted_unbalance(frames.turning_mass, fastest),
    )
    return only_where(frames.framed & np.isfinite(torque), figures)

"""What the shop works to: limits, tolerances, inspection sizes and the cutter."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic

import numpy as np

from catalog.gearbox.surfaces import case_depth
from catalog.geometry import inspection
from catalog.geometry.arrays import Array, both
from catalog.geometry.mesh import longest_generated_tip
from catalog.geometry.ring import Ring, cutter_limit_tangent
from catalog.geometry.tolerances import flank_tolerances, standard_tolerance
from catalog.geometry.wheel import Wheel, undercut_limit
from catalog.product.figures.views import Band, V, band
from catalog.trains import assembly
from catalog.trains.train import Train, outer_radius


@dataclass(frozen=True)
class Gauges(Generic[V]):
    """The teeth that a span takes in, and the diameter of the gauge pins. As the user's own, NaN leaves one to us."""

    span_teeth: V
    pin: V


@dataclass(frozen=True)
class Inspection(Generic[V]):
    gauges: Gauges[V]
    span: V
    span_limits: Band[V]
    span_contact: V
    span_width: V
    over_pins: V
    over_pins_limits: Band[V]
    pin_contact: V
    chord_diameter: V
    chord: V
    chord_limits: Band[V]
    chord_height: V


@dataclass(frozen=True)
class CutterData(Generic[V]):
    cutter_teeth: V
    cutter_shift: V
    cutter_addendum: V
    cutter_tip_diameter: V
    cutter_tip_radius: V
    cutter_reach: V
    cutter_limit_angle: V
    cutter_limit_angle_star: V | None = None


@dataclass(frozen=True)
class WheelShop(Generic[V]):
    allowance: Band[V]
    x_e: Band[V]
    d_f: Band[V]
    d_form: Band[V]
    d_form_star: Band[V] | None
    d_a: Band[V]
    s_a_min: V
    face_runout: V
    case_depth: V
    rim_diameter: V | None  # of a ring
    x_undercut: V | None  # of an external wheel
    tolerances: dict[str, V]  # of the flanks, by their keys
    inspection: Inspection[V]
    cutter: CutterData[V] | None  # of a ring


@dataclass(frozen=True)
class MeshShop(Generic[V]):
    backlash: Band[V]
    normal_backlash: Band[V]


@dataclass(frozen=True)
class Shop(Generic[V]):
    center_tolerance: V
    meshes: dict[str, MeshShop[V]]
    backlash: Band[V]
    wheels: dict[int, WheelShop[V]]
    cutter: CutterData[V] | None  # of the only ring, under keys without its number


def shop(train: Train, own_gauges: Mapping[int, Gauges[Array]]) -> Shop[Array]:
    least, most = assembly.backlash(train, most=False), assembly.backlash(train, most=True)
    wheels, rings = {n: _of_wheel(train, n, own_gauges[n]) for n in train.wheels}, train.topology.rings
    return Shop(
        center_tolerance=assembly.center_tolerance(train),
        meshes={
            name: MeshShop(
                Band(least.circumferential[k], most.circumferential[k]), Band(least.normal[k], most.normal[k])
            )
            for k, name in enumerate(train.topology.mesh_names)
        },
        backlash=Band(least.output, most.output),
        wheels=wheels,
        cutter=wheels[rings[0]].cutter if len(rings) == 1 else None,
    )


def _of_wheel(train: Train, number: int, own_gauges: Gauges[Array]) -> WheelShop[Array]:
    wheel, (upper, lower), width = train.wheels[number], train.allowances[number], train.width(number)
    thick, thin, size = wheel.thinned(upper), wheel.thinned(lower), 2 * wheel.sign
    tip, quality = size * wheel.r_a, train.setup.manufacturing.quality
    return WheelShop(
        allowance=Band(lower, upper),
        x_e=band(thick.x, thin.x),
        d_f=band(size * thick.r_f, size * thin.r_f),
        d_form=band(size * thick.r_form[0], size * thin.r_form[0]),
        d_form_star=None if train.rack.symmetric else band(size * thick.r_form[1], size * thin.r_form[1]),
        d_a=band(tip, tip - wheel.sign * standard_tolerance(9, tip)),
        s_a_min=thin.tip_thickness - _relieved(wheel, train.tip_relief(number)),
        face_runout=standard_tolerance(6, size * wheel.r),
        case_depth=case_depth(train.steel(number).treatment, wheel.module),
        rim_diameter=2 * outer_radius(wheel) if wheel.internal else None,
        x_undercut=None if wheel.internal else undercut_limit(train.rack, wheel.z).max(axis=0),
        tolerances=flank_tolerances(quality, np.abs(wheel.z), size * wheel.r, wheel.module, width),
        inspection=_inspection(wheel, (thick, thin), width, own_gauges),
        cutter=_cutter(wheel) if isinstance(wheel, Ring) else None,
    )


def _relieved(wheel: Wheel, relief: Array) -> Array:
    """Return what a tip relief in µm takes from the tip's thickness: C_a / cos α_a on each flank."""
    return np.where(relief > 0, both(relief / 1000 * wheel.r_a / wheel.r_b), 0.0)


def _cutter(ring: Ring) -> CutterData[Array]:
    cutter, rack = ring.cutter, ring.rack
    angles = np.degrees(np.arctan(np.maximum(cutter_limit_tangent(rack, cutter.z, cutter.x), 0)))
    return CutterData(
        cutter_teeth=cutter.z,
        cutter_shift=np.full_like(cutter.z, cutter.x),
        cutter_addendum=(cutter.r_a - cutter.r) / ring.module - cutter.x,
        cutter_tip_diameter=2 * cutter.r_a,
        cutter_tip_radius=cutter.tip_radius,
        cutter_reach=-2 * longest_generated_tip(ring),
        cutter_limit_angle=angles[0],
        cutter_limit_angle_star=None if rack.symmetric else angles[1],
    )


def as_gauged(nominal: Wheel, thick: Wheel, thin: Wheel) -> tuple[Wheel, tuple[Array, Array]]:
    """Return the wheel with the flank that a gauge may touch, and its generating shifts at both limits."""
    shifts = np.where(np.isnan(thick.x), nominal.x, thick.x), np.where(np.isnan(thin.x), nominal.x, thin.x)
    # A gauge must touch the involute of every wheel within the limits, and of the nominal one.
    form_roll = np.fmax(nominal.form_roll, np.fmax(thick.form_roll, thin.form_roll))
    return nominal.with_form(form_roll), shifts


def _fitting_gauges(wheel: Wheel, shifts: tuple[Array, Array], width: Array, own: Gauges[Array]) -> Gauges[Array]:
    """Return the user's gauges, or else ours; NaN for one that misses the usable flank at either limit."""
    teeth = np.full_like(wheel.z, np.nan)
    if wheel.rack.symmetric:
        teeth = np.where(np.isnan(own.span_teeth), inspection.choose_span_teeth(wheel, shifts, width), own.span_teeth)
        for x in shifts:
            touches = inspection.on_flank(wheel, inspection.span_roll(wheel, inspection.span(wheel, teeth, x)))
            teeth = np.where(touches, teeth, np.nan)
    pin = np.where(np.isnan(own.pin), inspection.choose_pin(wheel, shifts), own.pin)
    for x in shifts:
        pin = np.where(inspection.pin_seat(wheel, pin, x).rests, pin, np.nan)
    return Gauges(teeth, pin)


def _inspection(nominal: Wheel, limits: tuple[Wheel, Wheel], width: Array, own: Gauges[Array]) -> Inspection[Array]:
    wheel, shifts = as_gauged(nominal, *limits)
    gauges, radius = _fitting_gauges(wheel, shifts, width, own), inspection.chord_radius(wheel)
    teeth, pin = gauges.span_teeth, gauges.pin
    span, (chord, height) = inspection.span(wheel, teeth, wheel.x), inspection.chord(wheel, radius, wheel.x)
    touching = inspection.pin_roll(wheel, pin, inspection.pin_center(wheel, pin, wheel.x))
    return Inspection(
        gauges=gauges,
        span=span,
        span_limits=band(*(inspection.span(wheel, teeth, cut.x) for cut in limits)),
        span_contact=2 * np.abs(wheel.radius_at(inspection.span_roll(wheel, span))[0]),
        span_width=inspection.span_face_width(wheel, span) if wheel.rack.helix_angle else np.nan * span,
        over_pins=inspection.over_pins(wheel, pin, wheel.x),
        over_pins_limits=band(*(inspection.over_pins(wheel, pin, cut.x) for cut in limits)),
        pin_contact=2 * np.abs(wheel.radius_at(touching)[0]),
        chord_diameter=2 * np.abs(radius),
        chord=chord,
        chord_limits=band(*(inspection.chord(wheel, radius, cut.x)[0] for cut in limits)),
        chord_height=height,
    )

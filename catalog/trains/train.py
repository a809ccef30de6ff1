"""From a batch of free choices to wheels in mesh: shifts, tips and thickness allowances."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.mesh import Mesh, longest_generated_tip
from catalog.geometry.rack import Rack
from catalog.geometry.ring import CutterChoice, Ring, shaper_cut
from catalog.geometry.tolerances import thickness_allowances
from catalog.geometry.wheel import Wheel, rack_cut
from catalog.settings import Setup
from catalog.trains import kinematics
from catalog.trains.gearing import Gearing
from catalog.trains.kinematics import SATELLITE, Drive
from catalog.trains.layout import Layout

RIM = 4.0  # modules of steel under a ring's root: ISO 6336-3 asks for 3.5 to leave the rim out of the root stress


def outer_radius(wheel: Wheel) -> Array:
    """Return the tip radius, or the outside of a ring's rim."""
    return RIM * wheel.module - wheel.r_f if wheel.internal else wheel.r_a


@dataclass(frozen=True)
class Train:
    layout: Layout
    setup: Setup
    gearing: Gearing
    meshes: tuple[Mesh, Mesh]

    @property
    def rack(self) -> Rack:
        return self.setup.rack.profile

    @cached_property
    def drive(self) -> Drive:
        return self.layout.drive(self.setup)

    @cached_property
    def wheels(self) -> dict[int, Wheel]:
        """By the papers' numbers. A satellite that spans two planes has a number in each."""
        pairs = zip(self.layout.meshes, self.meshes, strict=True)
        return {number: wheel for numbers, mesh in pairs for number, wheel in zip(numbers, mesh.wheels, strict=True)}

    @property
    def parts(self) -> tuple[Wheel, Wheel, Wheel]:
        return *self.meshes[0].wheels, self.meshes[1].second

    @property
    def radii(self) -> tuple[Array, Array, Array]:
        sun, satellite, last = self.parts
        return sun.r, satellite.r, last.r

    @property
    def ratio(self) -> Array:
        return kinematics.ratio(self.drive, *(wheel.z for wheel in self.parts))

    @cached_property
    def speeds(self) -> tuple[Array, ...]:
        return kinematics.speeds(self.drive, *(wheel.z for wheel in self.parts))

    @cached_property
    def levers(self) -> tuple[Array, ...]:
        return kinematics.levers(self.drive, *self.radii)

    @property
    def satellite_tip(self) -> Array:
        return np.maximum(self.meshes[0].second.r_a, self.meshes[1].first.r_a)

    @property
    def tip_diameters(self) -> Array:
        """As `Gearing.tips` would pin them."""
        return 2 * np.abs([wheel.r_a for mesh in self.meshes for wheel in mesh.wheels])

    @property
    def size(self) -> Array:
        """The diameter over the wheels."""
        return 2 * np.maximum(self.gearing.distance + self.satellite_tip, outer_radius(self.meshes[1].second))

    @cached_property
    def face_width(self) -> Array:
        distance, pinned, common = self.gearing.distance, self.gearing.face_width, self.setup.face_width
        width = np.maximum(np.round(0.3 * distance), 1) if common is None else np.full_like(distance, common)
        return width if pinned is None else np.where(np.isnan(pinned), width, pinned)

    @property
    def satellite_length(self) -> Array:
        gap = self.setup.manufacturing.sun_gap
        between = np.ceil(0.1 * self.face_width) if gap is None else gap
        return self.layout.planes * self.face_width + (self.layout.planes - 1) * between

    def width(self, number: int) -> Array:
        return self.satellite_length if self.layout.member_of[number] == SATELLITE else self.face_width

    @cached_property
    def allowances(self) -> dict[int, tuple[Array, Array]]:
        """The upper and lower normal thickness allowance of each wheel; NaN beyond the range of DIN 3967."""
        making, result = self.setup.manufacturing, {}
        for number, wheel in self.wheels.items():
            if isinstance(making.allowances, str):
                upper, lower = thickness_allowances(making.allowances, (2 * wheel.sign) * wheel.r)
            else:
                upper, lower = (np.full_like(wheel.r, value) for value in making.allowances)
            if making.backlash is not None:
                # The 2012 paper, eq. 12: the satellite alone gives the backlash of both meshes.
                thinning = making.backlash / math.cos(self.rack.pressure_angles[0])
                own = np.full_like(upper, 0.0 - thinning if self.layout.member_of[number] == SATELLITE else 0.0)
                upper, lower = own, own + lower - upper
            result[number] = upper, lower
        return result

    def thinnest(self, number: int) -> Array:
        lower = self.allowances[number][1]
        return np.where(np.isnan(lower), 0.0, lower)

    def cut_root(self, number: int) -> Array:
        """Return an external wheel's root radius at its lower limit."""
        return self.wheels[number].r_f + self.thinnest(number) / self.rack.tan_sum

    def as_drawn(self, number: int) -> Wheel:
        """Return a wheel at mid-tolerance."""
        upper, lower = self.allowances[number]
        return self.wheels[number].thinned(np.nan_to_num((upper + lower) / 2))


def shift_sums(layout: Layout, rack: Rack, gearing: Gearing) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """Return (tan α_w, shift sum) of each mesh; NaN where its wheels cannot mesh at the distance."""
    first, second = (
        mesh_shift(rack, teeth_sum, gearing.module, gearing.distance)
        for teeth_sum in (gearing.z1 + gearing.z2, gearing.z2 + layout.last_sign * gearing.z_last)
    )
    return first, second


def mesh_shift(rack: Rack, teeth_sum: Array, module: Array, distance: Array) -> tuple[Array, Array]:
    tan_w = rack.working_tangent(teeth_sum, module, distance)
    return tan_w, rack.shift_sum(teeth_sum, tan_w)


def build_train(layout: Layout, setup: Setup, gearing: Gearing) -> Train:
    rack, module, x2 = setup.rack.profile, gearing.module, gearing.x2
    (first_tan, first_sum), (second_tan, second_sum) = shift_sums(layout, rack, gearing)
    sun, satellite = rack_cut(rack, gearing.z1, module, first_sum - x2), rack_cut(rack, gearing.z2, module, x2)
    last: Wheel
    if layout.last_sign < 0:
        last = shaper_cut(rack, -gearing.z_last, module, second_sum - x2, CutterChoice(**dict(setup.cutter)))
    else:
        last = rack_cut(rack, gearing.z_last, module, second_sum - x2)
    first = Mesh(sun, satellite, gearing.distance, first_tan)
    second = Mesh(satellite, last, gearing.distance, second_tan)

    tips = _tip_radii(setup.tips, first, second)
    if gearing.tips is not None:
        pinned = gearing.tips * np.array([[0.5], [0.5], [0.5], [0.5 * last.sign]])
        tips = [np.where(np.isnan(own), ruled, own) for own, ruled in zip(pinned, tips, strict=True)]
    near = satellite.with_tip(tips[1])
    far = near if tips[1] is tips[2] else satellite.with_tip(tips[2])
    first = Mesh(sun.with_tip(tips[0]), near, gearing.distance, first_tan)
    return Train(layout, setup, gearing, (first, Mesh(far, last.with_tip(tips[3]), gearing.distance, second_tan)))


def _tip_radii(rule: str, first: Mesh, second: Mesh) -> list[Array]:
    """Return the signed tip radii of the sun, the satellite in each mesh, and the last wheel."""
    tips = [wheel.r_a for wheel in (*first.wheels, *second.wheels)]
    if rule == "full":
        return tips
    if rule == "equal-height":
        height = tips[0] - first.first.r_f - first.tip_shortening
        return [wheel.r_f + height for wheel in (*first.wheels, *second.wheels)]
    tips = [*first.tips_at_clearance(), *second.tips_at_clearance()]
    if rule in ("safe", "optimal"):  # optimal tips start as safe ones, and the solver then pins them
        longest = [*first.tips_off_fillets(), *second.tips_off_fillets()]
        if isinstance(second.second, Ring):
            longest[3] = np.minimum(longest[3], longest_generated_tip(second.second))
        tips = [np.minimum(tip, limit) for tip, limit in zip(tips, longest, strict=True)]
    if rule != "per-mesh":
        tips[1] = tips[2] = np.minimum(tips[1], tips[2])
    return tips

"""From a batch of free choices to wheels in mesh: shifts, tips and thickness allowances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from catalog.geometry.arrays import Array
from catalog.geometry.mesh import Mesh
from catalog.geometry.rack import Rack
from catalog.geometry.ring import CutterChoice, shaper_cut
from catalog.geometry.tolerances import thickness_allowances
from catalog.geometry.wheel import Wheel, rack_cut
from catalog.rating.materials import Steel
from catalog.settings import Setup
from catalog.trains.gearing import Gearing
from catalog.trains.kinematics import Kinematics
from catalog.trains.tips import with_tips
from catalog.trains.topology import SATELLITE, Drive, Topology

RIM = 4.0  # modules of steel under a ring's root: ISO 6336-3 asks for 3.5 to leave the rim out of the root stress
_RUN_OUT = 0.06  # of the center distance: a groove of about 1.5 modules, alike for all variants of a carrier


def outer_radius(wheel: Wheel) -> Array:
    """Return the tip radius, or the outside of a ring's rim."""
    return RIM * wheel.module - wheel.r_f if wheel.internal else wheel.r_a


@dataclass(frozen=True)
class Train:
    """A batch of trains as wheels in mesh. `meshes` are in the order of the topology's central wheels."""

    topology: Topology
    drive: Drive
    setup: Setup
    gearing: Gearing
    meshes: tuple[Mesh, ...]

    def __len__(self) -> int:
        return len(self.gearing)

    @property
    def rack(self) -> Rack:
        return self.setup.rack.profile

    @cached_property
    def wheels(self) -> dict[int, Wheel]:
        """By their numbers."""
        sides = zip(self.topology.sides, (wheel for mesh in self.meshes for wheel in mesh.wheels), strict=True)
        return dict(sorted(sides, key=lambda side: side[0]))

    @property
    def gears(self) -> tuple[Wheel, ...]:
        """The toothings that are cut. The first ones are indexed by their members."""
        return tuple(self.wheels[number] for number in self.topology.gears)

    def steel(self, number: int) -> Steel:
        return self.setup.material.of(self.topology.part_number(number))

    def count(self, member: int) -> int:
        """Return how many of a member the train has."""
        return self.setup.satellites if member == SATELLITE else 1

    @cached_property
    def kinematics(self) -> Kinematics:
        return Kinematics(self.topology, self.drive, self.gearing.teeth, self.gearing.modules)

    @property
    def ratio(self) -> Array:
        return self.kinematics.ratio

    @property
    def speeds(self) -> tuple[Array, ...]:
        """Of each member, for one turn of the input."""
        return self.kinematics.speeds

    @cached_property
    def torque_arms(self) -> tuple[Array, ...]:
        """The outside torque on each member in N·mm, for each N in the first mesh of one satellite.

        It is that of forward drive without loss, and counterclockwise is positive.
        """
        meshes = list(zip(self.topology.centrals, self.kinematics.mesh_forces, strict=True))
        first, *others = (force * self.wheels[central.number].r for central, force in meshes)
        arms = first, reduce(np.add, (force * self.wheels[central.mate].r for central, force in meshes)), *others
        return *arms, -reduce(np.add, arms)

    def loaded_flanks(self, reverse: bool = False) -> tuple[int, ...]:
        """Return the flank that carries the load in each mesh. Forward drive is what loads flank 0 in the first.

        For symmetric teeth, either flank stands for both.
        """
        same, other = (-1, 0) if reverse else (0, -1)
        flanks = []
        for force in self.kinematics.mesh_forces:
            if (opposed := (force < 0).any()) and (force > 0).any() and not self.rack.symmetric:
                raise ValueError("these trains load different flanks; rate those of each sense of rotation apart")
            flanks.append(other if opposed else same)
        return tuple(flanks)

    @property
    def satellite_tip(self) -> Array:
        """The largest tip radius of the satellite."""
        return reduce(np.maximum, (self.wheels[central.mate].r_a for central in self.topology.centrals))

    @property
    def tip_diameters(self) -> Array:
        """As `Gearing.tips` would pin them."""
        return 2 * np.abs([wheel.r_a for mesh in self.meshes for wheel in mesh.wheels])

    @property
    def size(self) -> Array:
        """The diameter over the wheels."""
        centrals = (outer_radius(self.wheels[central.number]) for central in self.topology.centrals)
        return 2 * reduce(np.maximum, centrals, self.gearing.distance + self.satellite_tip)

    @cached_property
    def face_width(self) -> Array:
        distance, common = self.gearing.distance, self.setup.given_face_width
        return _own_or(
            self.gearing.face_width, usual_face_width(distance) if common is None else np.full_like(distance, common)
        )

    @cached_property
    def crowning(self) -> Array:
        """Of each mesh in µm; NaN while it is still to be chosen."""
        return _own_or(self.gearing.crowning, np.full(len(self), self.setup.flanks.amount("crowning")))

    def tip_relief(self, number: int) -> Array:
        """Return a wheel's in µm; NaN while it is still to be chosen."""
        reliefs, common = self.gearing.tip_reliefs, np.full(len(self), self.setup.flanks.amount("tip_relief"))
        return _own_or(None if reliefs is None else reliefs[self.topology.gear_of[number]], common)

    def crowning_of(self, number: int) -> Array:
        """Return the part of a mesh's crowning that is ground on a wheel."""
        return self.crowning if number in self.topology.crowned else np.zeros(len(self))

    @cached_property
    def plane_widths(self) -> tuple[Array, ...]:
        """The face width of the meshes in each plane."""
        return (self.face_width, _own_or(self.gearing.face_width2, self.face_width))[: self.topology.planes]

    @property
    def mesh_widths(self) -> list[Array]:
        return [self.plane_widths[central.plane] for central in self.topology.centrals]

    @cached_property
    def plane_gap(self) -> Array:
        """The axial room between two planes. On a stepped satellite it is a groove, in which the cutter runs out."""
        if (given := self.setup.manufacturing.sun_gap) is not None:
            return np.full_like(self.face_width, given)
        run_out = _RUN_OUT * self.gearing.distance if self.topology.stepped else 0.0
        return np.ceil(np.maximum(0.1 * self.face_width, run_out))

    @property
    def satellite_length(self) -> Array:
        return reduce(np.add, self.plane_widths) + (self.topology.planes - 1) * self.plane_gap

    def plane_start(self, plane: int) -> Array:
        """Return how far a plane begins behind the satellite's front face."""
        return sum(self.plane_widths[:plane], plane * self.plane_gap)

    def mesh_offset(self, index: int) -> Array:
        """Return how far the middle of a mesh lies in front of the middle of the satellite."""
        plane = self.topology.centrals[index].plane
        return (self.satellite_length - self.plane_widths[plane]) / 2 - self.plane_start(plane)

    def width(self, number: int) -> Array:
        """Return the length of a wheel's teeth. Those of a plain satellite run through all planes."""
        runs_through = self.topology.member_of[number] == SATELLITE and not self.topology.stepped
        return self.satellite_length if runs_through else self.plane_widths[self.topology.plane_of[number]]

    def under_the_root(self, number: int) -> Array:
        """Return the diameter beside a wheel's teeth over which the tool runs out."""
        return 2 * self.cut_root(number) - 0.1 * self.wheels[number].module

    @property
    def groove_diameter(self) -> Array:
        """Between the steps of a satellite: just under the lesser root, in tenths of a mm."""
        return np.floor(10 * reduce(np.minimum, map(self.under_the_root, self.topology.steps))) / 10

    @cached_property
    def allowances(self) -> dict[int, tuple[Array, Array]]:
        """The upper and lower normal thickness allowance of each wheel; NaN beyond the range of DIN 3967."""
        making, result = self.setup.manufacturing, {}
        given = making.allowances_in_force
        for number, wheel in self.wheels.items():
            if isinstance(given, str):
                upper, lower = thickness_allowances(given, (2 * wheel.sign) * wheel.r)
            else:
                upper, lower = (np.full_like(wheel.r, value) for value in given)
            if making.backlash is not None:
                # The 2012 paper, eq. 12: the satellite alone gives the backlash of both meshes.
                thinning = making.backlash / math.cos(self.rack.pressure_angles[0])
                own = np.full_like(upper, 0.0 - thinning if self.topology.member_of[number] == SATELLITE else 0.0)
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


def usual_face_width(distance: Array) -> Array:
    return np.maximum(np.round(0.3 * distance), 1)


def _own_or(own: Array | None, of_the_series: Array) -> Array:
    return of_the_series if own is None else np.where(np.isnan(own), of_the_series, own)


def mesh_shift(rack: Rack, teeth_sum: Array, module: Array, distance: Array) -> tuple[Array, Array]:
    """Return tan α_w and the shift sum of a mesh; NaN where its wheels cannot mesh at the distance."""
    tan_w = rack.working_tangent(teeth_sum, module, distance)
    return tan_w, rack.shift_sum(teeth_sum, tan_w)


def tooth_sums(topology: Topology, teeth: Sequence[Array]) -> list[Array]:
    """Return z_k + p_k of each mesh, from the teeth of the gears. It is negative for an internal mesh."""
    return [
        teeth[topology.gear_of[central.mate]] + central.sign * teeth[topology.gear_of[central.number]]
        for central in topology.centrals
    ]


def mesh_shifts(topology: Topology, rack: Rack, gearing: Gearing) -> list[tuple[Array, Array]]:
    """Return `mesh_shift` of each mesh."""
    return [
        mesh_shift(rack, teeth_sum, gearing.modules[central.step], gearing.distance)
        for central, teeth_sum in zip(topology.centrals, tooth_sums(topology, gearing.teeth), strict=True)
    ]


def build_train(topology: Topology, drive: Drive, setup: Setup, gearing: Gearing) -> Train:
    """Return the wheels that a gearing makes: each central wheel takes the shift that its mesh leaves it."""
    rack = setup.rack.profile
    steps = [
        rack_cut(rack, gearing.teeth[topology.gear_of[number]], module, shift)
        for number, module, shift in zip(topology.steps, gearing.modules, gearing.shifts, strict=True)
    ]
    meshes, cutter = [], CutterChoice(**dict(setup.cutter), follows_the_shift=topology.cutters_follow_the_shift)
    for central, (tan_w, shift_sum) in zip(topology.centrals, mesh_shifts(topology, rack, gearing), strict=True):
        step, teeth = steps[central.step], gearing.teeth[topology.gear_of[central.number]]
        wheel: Wheel
        if central.internal:
            wheel = shaper_cut(rack, -teeth, step.module, shift_sum - step.x, cutter)
        else:
            wheel = rack_cut(rack, teeth, step.module, shift_sum - step.x)
        first, second = (wheel, step) if central.satellite_side else (step, wheel)
        meshes.append(Mesh(first, second, gearing.distance, tan_w))
    return Train(topology, drive, setup, gearing, with_tips(topology, meshes, setup.tips, gearing.tips))

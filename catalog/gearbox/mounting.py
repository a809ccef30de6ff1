"""A satellite on its bearings and its pin: their loads and their limits.

Forces are complex: along the orbit, and i times outward. `force` is the tangential force of the first mesh in N, with
K_A and K_γ. Lengths are in mm. The satellite and the carrier count as rigid.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from catalog.gearbox import bearing, modified_life
from catalog.gearbox.balance import Balance, balance
from catalog.gearbox.bearing import STATIC_SAFETY, Bearings
from catalog.gearbox.bodies import hollow_cylinder
from catalog.gearbox.edges import EdgeLoads, Needles
from catalog.gearbox.satellite import Satellite
from catalog.geometry.arrays import Array
from catalog.rating.materials import ELASTIC_MODULUS, SHEAR_MODULUS
from catalog.rating.root_finding import used_up_at

PIN_STRESS, PEAK_PIN_STRESS = 400.0, 600.0  # MPa; estimates for a case-hardened pin, whose load does not rotate
SHEAR_RIGIDITY = 0.886 * SHEAR_MODULUS  # κ G of a round bar (Cowper), MPa


def end_gap(pin_diameter: Array) -> Array:
    """Return the room for a thrust washer and its play, between a satellite and each cheek."""
    return np.ceil(pin_diameter / 10) / 2


@dataclass(frozen=True)
class Mounting:
    """Satellites on their bearings, which are spread evenly from end to end, between cheeks `room` apart.

    The load varies linearly along the satellite. A lone bearing counts as two halves, of which the worse decides.
    """

    satellite: Satellite
    bearings: Bearings
    room: Array

    @cached_property
    def mass(self) -> Array:
        """Of one bored satellite, in kg."""
        return hollow_cylinder(self.satellite.mean_diameter, self.bearings.single.outside, self.satellite.length).mass

    @cached_property
    def centrifugal(self) -> Array:
        return self.mass * self.satellite.forces.acceleration

    @cached_property
    def reach(self) -> Array:
        """From the satellite's middle to the center of an outer bearing."""
        width = self.bearings.single.width
        return np.where(self.bearings.count > 1, (self.satellite.length - width) / 2, width / 4)

    @cached_property
    def needles(self) -> Needles:
        d = self.bearings.single.bore
        return Needles(
            single=self.bearings.single,
            count=self.bearings.count,
            reach=self.reach,
            span=self.span,
            bending=ELASTIC_MODULUS * math.pi * d**4 / 64,
            shear=SHEAR_RIGIDITY * math.pi * d**2 / 4,
            forces=self.satellite.forces,
            centrifugal=self.centrifugal,
        )

    @cached_property
    def balance(self) -> Balance | None:
        return balance(self.satellite, self.needles)

    def moment_left(self, force: Array) -> Array | float:
        """Return the share of the meshes' tilting moment that the teeth leave to the bearings."""
        return self.balance.left.at(force, beyond=False) if self.balance else 1.0

    @cached_property
    def _lever(self) -> Array:
        """Σy² / y of an outer bearing."""
        count = self.bearings.count
        spread = np.where(count > 1, (count + 1) / (3 * np.maximum(count - 1, 1)), 1)  # Σy² / (n y²)
        return count * spread * self.reach

    def _unit_loads(self, left: Array | float) -> tuple[Array, Array]:
        """On the two outer bearings, per N of force: F/n ± λ M y / Σy²."""
        return self.satellite.forces.on_supports(self.bearings.count, self._lever / left)

    def loads(self, force: Array, left: Array | float = 1.0) -> tuple[Array, Array]:
        """Return the size of the load on each of the two outer bearings, with a share of the moment."""
        outward = 1j * self.centrifugal / self.bearings.count
        first, second = (np.abs(force * unit + outward) for unit in self._unit_loads(left))
        return first, second

    def edge_loads(self, force: Array, left: Array | float | None = None) -> EdgeLoads:
        """Return what the slope makes of the worst bearing's load; never less than that load."""
        left = self.moment_left(force) if left is None else left
        plain, edges = np.maximum(*self.loads(force, left)), self.needles.at(force, left)
        return EdgeLoads(np.maximum(edges.dynamic, plain), np.maximum(edges.static, plain), edges.slope)

    @cached_property
    def speed_limit(self) -> Array:
        return self.bearings.single.speed_limit(self.satellite.grease)

    @cached_property
    def viscosity_ratio(self) -> Array:
        """κ of rolling bearings."""
        satellite, single = self.satellite, self.bearings.single
        kappa = modified_life.viscosity_ratio(satellite.viscosity, satellite.speed, single.mean_diameter)
        return np.where(single.rolls, kappa, np.inf)

    def life_factor(self, load: Array) -> Array:
        """Return a_ISO at an equivalent load, or 1 for the plain L10."""
        if self.satellite.contamination is None:
            return 1 + 0 * load
        return modified_life.life_factor(self.viscosity_ratio, self.satellite.contamination, self.bearings.c0, load)

    def life(self, load: Array) -> Array:
        """Return a bearing's life in hours at an equivalent load."""
        return self.life_factor(load) * bearing.life(self.bearings.c, load, self.satellite.speed)

    def life_share(self, load: Array, hours: Array | float) -> Array:
        """Return how much of the life a load uses, in a measure that is nearly proportional to the load."""
        return (hours / self.life(load)) ** (1 / bearing.LIFE_EXPONENT)

    def _permissible_loads(self, hours: Array | float | None) -> tuple[Array | float, Array]:
        """Return the dynamic and the static load that one bearing carries for so many hours, or for None at rest."""
        bearings, speed, static = self.bearings, self.satellite.speed, self.bearings.c0 / STATIC_SAFETY
        if hours is None:
            return np.inf, static
        if self.satellite.contamination is None:
            lasting = bearing.permissible_load(bearings.c, hours, speed)
        else:
            most = bearing.permissible_load(bearings.c, hours / modified_life.HIGHEST_FACTOR, speed)
            lasting = used_up_at(lambda load: self.life_share(load, hours), np.minimum(most, static))
        return np.minimum(lasting, bearings.load_at_speed(speed, self.satellite.grease)), static

    def _aligned_limit(self, load: Array, left: Array | float) -> Array:
        """Return the force that puts a load on the worse bearing, if it had no slope; 0 if it runs too fast."""
        force = _force_for(self._unit_loads(left), self.centrifugal / self.bearings.count, load)
        return np.where(self.satellite.speed > self.speed_limit, 0.0, force)

    def bearing_limit(self, hours: Array | float | None) -> Array:
        """Return the force that the bearings carry for so many hours, or for None at rest; 0 if they run too fast."""
        dynamic, static = self._permissible_loads(hours)

        def share(force: Array) -> Array:
            # Without a moment, the bound below is exact for the load itself, and only its edge is left to find.
            loads = self.edge_loads(force) if self.balance else self.needles.at(force, 1.0)
            return np.maximum(loads.dynamic / dynamic, loads.static / static)

        least_left = np.exp(self.balance.left.logarithms.min(axis=0)) if self.balance else 1.0
        return used_up_at(share, self._aligned_limit(np.minimum(dynamic, static), least_left))

    @cached_property
    def span(self) -> Array:
        """The pin is a beam on two supports, each a quarter of its diameter inside a cheek."""
        return self.room + self.bearings.single.bore / 2

    @cached_property
    def pin_arm(self) -> Array:
        """From a support to the load of the nearer half of the bearings."""
        count = self.bearings.count
        return self.span / 2 - self.reach * np.where(count > 2, 2 / 3, 1)  # the mean distance of three or of four

    @cached_property
    def _reactions(self) -> tuple[Array, Array]:
        return self.satellite.forces.on_supports(2, self.span)

    @cached_property
    def _pin_centrifugal(self) -> Array:
        """On one support, with the pin's own mass."""
        own = hollow_cylinder(self.bearings.single.bore, 0.0, self.span).mass
        return (self.centrifugal + own * self.satellite.forces.acceleration) / 2

    @cached_property
    def _stress_per_reaction(self) -> Array:
        """σ = 32 R e / (π d³); on a very short arm e, the shear √3 · 4R / 3A is more."""
        d = self.bearings.single.bore
        return 32 * np.maximum(self.pin_arm, d / math.sqrt(12)) / (math.pi * d**3)

    @property
    def compliance(self) -> Array:
        """Return Σ F δ of the bearings and the pin for a force of 1 N, in mm/N. The bearings are at a usual load.

        Under its support's reaction R, the pin yields by R (e² (3 l − 4 e)/6EI + e/κGA).
        """
        arm, needles = self.pin_arm, self.needles
        of_the_pin = arm**2 * (3 * self.span - 4 * arm) / (6 * needles.bending) + arm / needles.shear
        of_a_bearing = self.bearings.count / 2 / self.bearings.single.tangent.stiffness
        on_the_pin, on_bearings = (
            (np.abs(loads) ** 2).sum(axis=0) for loads in (self._reactions, self._unit_loads(1.0))
        )
        return on_the_pin * of_the_pin + on_bearings * of_a_bearing

    def pin_stress(self, force: Array) -> Array:
        first, second = (np.abs(force * unit + 1j * self._pin_centrifugal) for unit in self._reactions)
        return np.maximum(first, second) * self._stress_per_reaction

    def pin_limit(self, stress: float = PIN_STRESS) -> Array:
        return _force_for(self._reactions, self._pin_centrifugal, stress / self._stress_per_reaction)

    def speed_reserve(self, hours: Array | float) -> Array:
        """Return by what factor the speed may rise until it alone uses up the bearings or the pin."""
        satellite, bearings, idle = self.satellite, self.bearings, np.zeros_like(self.room)

        def share(squared: Array) -> Array:
            """The centrifugal force grows with the square of the speed."""
            forces = replace(satellite.forces, acceleration=squared * satellite.forces.acceleration)
            faster = replace(
                self, satellite=replace(satellite, speed=np.sqrt(squared) * satellite.speed, forces=forces)
            )
            loads = faster.edge_loads(idle, left=1.0)
            shares = (
                loads.static * STATIC_SAFETY / bearings.c0,
                loads.dynamic / (bearing.HIGHEST_LOAD_SHARE * bearings.c),
                loads.dynamic / bearings.load_at_speed(faster.satellite.speed, satellite.grease),
                faster.life_share(loads.dynamic, hours),
                faster.pin_stress(idle) / PIN_STRESS,
            )
            return np.max(shares, axis=0)

        return np.sqrt(used_up_at(share, (self.speed_limit / satellite.speed) ** 2))


def _force_for(units: tuple[Array, Array], outward: Array, most: Array) -> Array:
    """Return the F at which the larger |F u + i outward| reaches `most`; 0 if `outward` alone does."""
    first, second = (
        (np.sqrt(np.maximum(np.abs(u) ** 2 * most**2 - (outward * u.real) ** 2, 0)) - outward * u.imag) / np.abs(u) ** 2
        for u in units
    )
    return np.where(outward >= most, 0.0, np.minimum(first, second))

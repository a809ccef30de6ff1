"""What the shaft and the main bearings at one end of a gearbox carry. Forces are in N, and torques in N·m.

Every effect is taken as linear in its causes, and the effects of all causes add up as if they pointed one way. That is
on the safe side. An array of loads has an axis for the causes, and last one for the rows of a batch.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from catalog.gearbox import bearing
from catalog.gearbox.frame.ends import End
from catalog.gearbox.frame.main_bearings import MainBearing
from catalog.gearbox.frame.shaft_strength import SAFETY, TENSILE_STRENGTH, endurance_limit, fatigue_use, section_modulus
from catalog.gearbox.shafts import SHEAR_STRESS
from catalog.geometry.arrays import Array, column, leg

PEAK_STRESS = math.sqrt(3) * SHEAR_STRESS  # MPa, nominal and by von Mises


class Cause(IntEnum):
    TWIST = 0  # the shaft's torque
    THRUST = 1  # of helical teeth
    BELT = 2  # its pull
    UNEVEN = 3  # the excess of the most loaded satellite, if no wheel floats
    RADIAL = 4  # the buyer's force on the output
    AXIAL = 5  # the same
    WEIGHT = 6  # of a gearbox that hangs on the shaft


@dataclass(frozen=True)
class Effects:
    """What one unit of each cause does. `radial` has a first axis for the bearings, and the last three for sections."""

    bearing: MainBearing[Array]
    radial: Array
    axial: Array
    stress: Array  # nominal, in MPa; that of the twist is √3 τ
    fatigue: Array  # the share of the fatigue strength
    fatigue_reversing: Array

    @staticmethod
    def of(end: End, places: Mapping[Cause, float], is_fixed: bool) -> "Effects":
        """Return a batch of one. `places` has where on the end's axis each radial cause acts.

        A fixed shaft is held at its tip, so every outer force bends it. Else only those beyond the bearings do.
        """
        (inner, outer), radial, axial = end.load_centers, np.zeros((2, len(Cause))), np.zeros(len(Cause))
        for cause, place in places.items():
            radial[:, cause] = abs(outer - place) / (outer - inner), abs(place - inner) / (outer - inner)
        if end.bearing.tapered:  # P = 0.4 F_r + Y F_a, and the other bearing's radial load induces F_a = F_r / 2Y
            radial = np.maximum(radial, 0.4 * radial + 0.5 * radial[::-1])
        axial[[Cause.THRUST, Cause.AXIAL]] = 1, Cause.RADIAL in places
        torque, stress, fatigue = 1000.0 * np.eye(len(Cause))[Cause.TWIST], [], []
        for place, diameter, notch in end.sections:
            moment = axial * diameter / 8  # gives the same stress as the axial force
            for cause, at in places.items():
                moment[cause] = abs(at - place) if is_fixed and cause != Cause.UNEVEN else max(at - place, 0)
            stress.append((moment + math.sqrt(3) / 2 * torque) / section_modulus(diameter))
            fatigue.append([SAFETY * fatigue_use(diameter, notch, moment, torque, both) for both in (False, True)])
            if is_fixed:  # weight and belt then bend it one way, so they count against R_m
                for own in fatigue[-1]:
                    own[[Cause.WEIGHT, Cause.BELT]] *= endurance_limit(diameter) / TENSILE_STRENGTH
        one_way, both_ways = np.swapaxes(fatigue, 0, 1)[..., None]
        return Effects(
            bearing=MainBearing(*map(column, vars(end.bearing).values())),
            radial=radial[..., None],
            axial=axial[:, None],
            stress=np.array(stress)[..., None],
            fatigue=one_way,
            fatigue_reversing=both_ways,
        )


def loads_of(amounts: Mapping[Cause, Array | float], rows: int = 1) -> Array:
    """Return an array of loads, with 0 for all other causes."""
    loads = np.zeros((len(Cause), rows))
    for cause, amount in amounts.items():
        loads[cause] = amount
    return loads


def _summed(effects: Array, loads: Array) -> Array:
    return (effects * loads).sum(axis=-2)


@np.errstate(divide="ignore", invalid="ignore")
def _most(shares: Array, growing: Array, steady: Array) -> Array:
    """Return the factor on the `growing` loads at which some share is used up; 0 if the `steady` ones do that alone."""
    spare = 1 - _summed(shares, steady)
    return np.where(spare > 0, spare / _summed(shares, growing), 0.0).min(axis=0)


@dataclass(frozen=True)
class Support:
    """A batch of ends under their loads. Speeds are those of the gearbox's input, and torques those of its output."""

    effects: Effects
    per_torque: Array
    steady: Array
    turns: Array  # of the shaft in its bearings, for each turn of the input
    speed_limit: Array

    def under(self, radial: Array | float, axial: Array | float) -> "Support":
        """Return it with other forces of the buyer."""
        steady = self.steady.copy()
        steady[Cause.RADIAL], steady[Cause.AXIAL] = radial, axial
        return replace(self, steady=steady)

    def _bearing_shares(self, speed: Array | float, hours: Array | float) -> Array:
        effects = self.effects
        load = effects.bearing.permissible_load(hours, self.turns * speed)
        return effects.radial / load + effects.axial / effects.bearing.axial_load_for(load)

    def _fatigue(self, reversing: bool) -> Array:
        return self.effects.fatigue_reversing if reversing else self.effects.fatigue

    def bearing_limit(self, speed: Array | float, hours: Array | float) -> Array:
        """Return the torque at which the bearings just last: infinite if it does not load them, and 0 if too fast."""
        torque = _most(self._bearing_shares(speed, hours), self.per_torque, self.steady)
        return np.where(speed > self.speed_limit, 0.0, torque)

    def fatigue_limit(self, reversing: bool) -> Array:
        return _most(self._fatigue(reversing), self.per_torque, self.steady)

    @property
    def peak_limit(self) -> Array:
        """The torque at which √(σ² + 3 τ²) reaches PEAK_STRESS."""
        stress = self.effects.stress
        return (leg(np.array(PEAK_STRESS), _summed(stress, self.steady)) / _summed(stress, self.per_torque)).min(axis=0)

    def force_limit(
        self, cause: Cause, torque: Array, speed: Array | float, hours: Array | float, reversing: bool
    ) -> Array:
        """Return the radial or the axial force that shaft and bearings carry beside a torque, without the other."""
        shares = np.concatenate([self._bearing_shares(speed, hours), self._fatigue(reversing)])
        shares = np.where(shares[:, [cause]] > 0, shares, 0.0)  # what the force does not load has no say
        return _most(shares, loads_of({cause: 1.0}), self.under(0.0, 0.0).steady + torque * self.per_torque)

    @np.errstate(divide="ignore")
    def life(self, torque: Array, speed: Array | float, hours: Array | float) -> Array:
        """Return the plain L10h of the worse bearing."""
        single, turning = self.effects.bearing, self.turns * speed
        share = _summed(self._bearing_shares(speed, hours), self.steady + torque * self.per_torque).max(axis=0)
        return bearing.life(single.c, share * single.permissible_load(hours, turning), turning, single.life_exponent)

    def bearing_loads(self, loads: Array) -> Array:
        """Return the sum of the radial and axial loads on both bearings."""
        return _summed(self.effects.radial.sum(axis=0) + self.effects.axial, loads)

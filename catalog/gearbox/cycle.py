"""How much of a gearbox a duty uses: a steady one, or a cycle of steps.

A utilization is the factor by which all the torques must be divided for the gearbox to just hold.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from catalog.gearbox.chain import Chain
from catalog.geometry.arrays import Array

RESTING = 0.01  # 1/min, at which a standing gearbox is rated
STEADY_SECONDS = 1200  # makers count a duty as continuous from 20 minutes on
_PER_OCTAVE, _OCTAVES = 8, 12  # of the lives at which the S-N curves are sampled, up from the wanted life
_HIGHEST = 1e9  # a utilization beyond this counts as infinite

RatedAt = Callable[[Array, Array | float], Chain]  # one gearbox, at these input speeds and lives


@dataclass(frozen=True)
class Cycle:
    """Output torques in N·m and input speeds in 1/min, both signed. The times are in seconds only if `timed`."""

    torques: Array
    speeds: Array
    times: Array
    timed: bool = False

    @property
    def shares(self) -> Array:
        return self.times / self.times.sum()

    @property
    def reverses(self) -> bool:
        return bool((self.torques < 0).any() or (self.speeds < 0).any())


def utilizations(rated_at: RatedAt, cycle: Cycle, hours: float, shock: float) -> dict[str, float]:
    """Return the utilization of each limit over a life of so many hours. Shocks raise the forces, but not the heat."""
    torques, speeds, moving = np.abs(cycle.torques), np.maximum(np.abs(cycle.speeds), RESTING), cycle.speeds != 0
    steps = rated_at(speeds, hours)
    limits = steps.mechanical_limits
    found = _fatigue(rated_at, shock * torques, speeds, cycle.shares, hours)
    found["scuffing"] = _share_of(shock * torques[moving], limits["scuffing"][moving])
    found |= {name: _share_of(shock * torques, limits[name]) for name in ("pin", "shaft")}
    found["heat"] = _heat(steps, torques, cycle)
    return {name: found[name] for name in (*limits, "heat")}


def _share_of(torques: Array, limits: Array) -> float:
    """A limit of 0 means that the speed alone is too much, even for a step without torque."""
    return float(np.where(limits > 0, torques / limits, np.inf).max(initial=0))


def _fatigue(rated_at: RatedAt, torques: Array, speeds: Array, shares: Array, hours: float) -> dict[str, float]:
    """Palmgren and Miner: D = Σ t_k / L_k ≤ 1, with L_k the life at the torque and speed of step k.

    The lives come from the rating itself, so the knees of its curves, its load factors and the centrifugal force count.
    """
    octaves = np.arange(np.floor(_PER_OCTAVE * np.log2(shares.min())), _PER_OCTAVE * _OCTAVES + 1) / _PER_OCTAVE
    distinct, which = np.unique(speeds, return_inverse=True)
    blocks = np.array_split(distinct, len(distinct) // 50 + 1)
    rated = [rated_at(own.repeat(len(octaves)), np.tile(hours * 2**octaves, len(own))).fatigue_limits for own in blocks]
    found = {}
    for name in rated[0]:
        curves = np.concatenate([limits[name] for limits in rated]).reshape(len(distinct), -1)
        curves = np.minimum.accumulate(curves, axis=1)[which]

        def holds(utilization: float, curves: Array = curves) -> bool:
            return bool((shares / 2 ** _octaves_lived(curves, octaves, torques / utilization)).sum() <= 1 + 1e-12)

        found[name] = _least(holds)
    return found


def _octaves_lived(curves: Array, octaves: Array, torques: Array) -> Array:
    """Return where each step's falling curve meets its torque; past the last point, a life counts as that point's."""
    last = ((curves >= torques[:, None]) & (curves > 0)).sum(axis=1) - 1
    steps, following = np.arange(len(torques)), np.minimum(last + 1, len(octaves) - 1)
    above, below = curves[steps, last], curves[steps, following]
    between = np.where((following > last) & (below > 0), np.log(above / torques) / np.log(above / below), 0.0)
    return np.where(last < 0, -np.inf, octaves[last] + between / _PER_OCTAVE)


def _heat(steps: Chain, torques: Array, cycle: Cycle) -> float:
    def holds(utilization: float) -> bool:
        surplus = np.where(cycle.speeds != 0, steps.losses(torques / utilization).total, 0.0) - steps.housing.sheds
        return _hottest(surplus, cycle) <= 0

    return _least(holds)


def _hottest(power: Array, cycle: Cycle) -> float:
    """Return the mean of a power over the cycle, or its highest mean over 20 minutes if the cycle is longer."""
    period = cycle.times.sum()
    if not cycle.timed or period <= STEADY_SECONDS:
        return float(power @ cycle.shares)
    times, energy = (np.cumsum([0, *np.tile(each, 2)]) for each in (cycle.times, power * cycle.times))
    starts = np.concatenate([times, times - STEADY_SECONDS]) % period
    gained = np.interp(starts + STEADY_SECONDS, times, energy) - np.interp(starts, times, energy)
    return float(gained.max() / STEADY_SECONDS)


def _least(holds: Callable[[float], bool]) -> float:
    """Return the least utilization that holds, by halving."""
    low, high = 1 / _HIGHEST, _HIGHEST
    if not holds(high):
        return np.inf
    for _ in range(40):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high

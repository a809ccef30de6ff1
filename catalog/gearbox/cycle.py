"""How much of a gearbox a duty uses: a steady one, or a cycle of steps.

A utilization is the factor by which all the torques must be divided for the gearbox to just hold.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from catalog.gearbox.gearbox import Gearbox
from catalog.gearbox.speed_bins import MOST_STEPS, RatedAt, SpeedBins
from catalog.geometry.arrays import Array

RESTING = 0.01  # 1/min, at which a standing gearbox is rated
STEADY_SECONDS = 1200  # makers count a duty as continuous from 20 minutes on
_PER_OCTAVE, _OCTAVES = 8, 12  # of the lives at which the S-N curves are sampled, up from the wanted life
_HIGHEST = 1e9  # a utilization beyond this counts as infinite
_TORQUE_LEVELS = np.linspace(0, 1, 25) ** 2  # shares of a log's highest torque, at which the losses are computed
_LEAST_BACK_EFFICIENCY = 0.1  # a gearbox that locks passes nothing back, and its input torque then tells little
_LOG_SPAN = 200.0  # wider than the logarithms of any torques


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

    @property
    def is_log(self) -> bool:
        return len(self.times) > MOST_STEPS

    def with_torques_at_input(self, ratio: float, efficiency: float, efficiency_back: float) -> "Cycle":
        """Return the cycle whose input torques these are: T_out = T_in |i| η, or T_in |i| / η_back while it brakes."""
        braking = 1 / max(efficiency_back, _LEAST_BACK_EFFICIENCY)
        return replace(
            self, torques=self.torques * ratio * np.where(self.torques * self.speeds < 0, braking, efficiency)
        )


def utilizations(rated_at: RatedAt, cycle: Cycle, hours: float, shock: float) -> dict[str, float]:
    """Return the utilization of each limit over a life of so many hours. Shocks raise the forces, but not the heat."""
    torques, moving = np.abs(cycle.torques), cycle.speeds != 0
    speeds = np.maximum(np.abs(cycle.speeds), RESTING)
    bins = SpeedBins.of(rated_at, speeds, hours)
    at_edges = rated_at(bins.edges, hours)
    limits = {name: bins.least(own) for name, own in at_edges.mechanical_limits.items()}
    found = _fatigue(rated_at, shock * torques, bins, cycle, hours)
    found["scuffing"] = _share_of(shock * torques[moving], limits["scuffing"][moving])
    found |= {name: _share_of(shock * torques, limits[name]) for name in ("pin", "shaft")}
    if cycle.is_log:
        surplus = _surplus_of_a_log(rated_at, bins, cycle, hours)
    else:  # a steady duty is rated already
        surplus = _surplus(at_edges if np.array_equal(bins.edges, speeds) else rated_at(speeds, hours), cycle)
    found["heat"] = _least(lambda utilization: _hottest(surplus(utilization), cycle) <= 0, cycle)
    return {name: found[name] for name in (*limits, "heat")}


def force_utilization(rated_at: RatedAt, cycle: Cycle, hours: float, shock: float, forces: tuple[float, ...]) -> float:
    """Return F_r/F_r,max + F_a/F_a,max on the output, at the cycle's mean speed and beside its highest torque.

    `shock` raises that torque; the forces are taken as they are.
    """
    gearbox = rated_at(np.array([max(np.abs(cycle.speeds) @ cycle.shares, RESTING)]), hours)
    limits = gearbox.force_limits(shock * np.abs(cycle.torques).max(keepdims=True))
    return sum(_share_of(np.array(own), limit) for own, limit in zip(forces, limits, strict=True) if own)


def _share_of(torques: Array, limits: Array) -> float:
    """A limit of 0 means that the speed alone is too much, even for a step without torque."""
    return float(np.where(limits > 0, torques / limits, np.inf).max(initial=0))


def _fatigue(rated_at: RatedAt, torques: Array, bins: SpeedBins, cycle: Cycle, hours: float) -> dict[str, float]:
    """Palmgren and Miner: D = Σ t_k / L_k ≤ 1, with L_k the life at the torque and speed of step k.

    The lives come from the rating itself, so the knees of its curves, its load factors and the centrifugal force count.
    """
    octaves = np.arange(np.floor(_PER_OCTAVE * np.log2(cycle.shares.min())), _PER_OCTAVE * _OCTAVES + 1) / _PER_OCTAVE
    blocks = np.array_split(bins.edges, len(bins.edges) // 50 + 1)
    rated = [rated_at(own.repeat(len(octaves)), np.tile(hours * 2**octaves, len(own))).fatigue_limits for own in blocks]
    (lower, upper), which = np.unique([bins.lower, bins.upper], axis=1, return_inverse=True)
    order = np.lexsort((-torques, which.ravel()))  # the lives are then looked up in one pass
    which, torques, shares = which.ravel()[order], torques[order], cycle.shares[order]
    found = {}
    for name in rated[0]:
        curves = np.concatenate([limits[name] for limits in rated]).reshape(len(bins.edges), -1)
        curves = np.minimum.accumulate(np.minimum(curves[lower], curves[upper]), axis=1)
        lived = _lives(curves, octaves, which)

        def holds(utilization: float, lived: Callable[[Array], Array] = lived) -> bool:
            return bool((shares / 2 ** lived(torques / utilization)).sum() <= 1 + 1e-12)

        found[name] = _least(holds, cycle)
    return found


def _lives(curves: Array, octaves: Array, which: Array) -> Callable[[Array], Array]:
    """Return the function that tells at which octave each step's falling curve meets its torque.

    Past the last point, a life counts as that point's. The curves are laid end to end, so that one search serves all.
    """
    count, limit = len(octaves), _LOG_SPAN / 2 - 1
    heights = np.log(np.nan_to_num(curves).clip(0)).clip(-limit, limit)
    ladder = (_LOG_SPAN * np.arange(len(curves))[:, None] - heights).ravel()

    def lived(torques: Array) -> Array:
        loads = np.log(torques).clip(1 - limit, limit)  # even a step without torque lies above a limit of 0
        last = np.searchsorted(ladder, _LOG_SPAN * which - loads, "right") - count * which - 1
        above, below = heights[which, last], heights[which, np.minimum(last + 1, count - 1)]
        between = np.where((above > below) & (below > -limit), (above - loads) / (above - below), 0.0)
        return np.where(last < 0, -np.inf, octaves[last] + between / _PER_OCTAVE)

    return lived


def _surplus(steps: Gearbox, cycle: Cycle) -> Callable[[float], Array]:
    """Return the function that gives the heat which each step makes beyond what it sheds, at a utilization."""
    moving = cycle.speeds != 0
    return lambda used: np.where(moving, steps.losses(np.abs(cycle.torques) / used).total, 0.0) - steps.housing.sheds


def _surplus_of_a_log(rated_at: RatedAt, bins: SpeedBins, cycle: Cycle, hours: float) -> Callable[[float], Array]:
    """The same, interpolated in a table. The losses are convex in the torque, so that errs on the safe side."""
    from scipy.ndimage import map_coordinates  # it takes long to load

    torques, speeds = np.abs(cycle.torques), np.maximum(np.abs(cycle.speeds), RESTING)
    levels, edges = torques.max() * _TORQUE_LEVELS, np.append(0.0, bins.edges)  # at rest, nothing is lost
    table = Cycle(np.tile(levels, len(edges)), edges.repeat(len(levels)), np.ones(len(edges) * len(levels)))
    surplus = _surplus(rated_at(np.maximum(table.speeds, RESTING), hours), table)
    rows = np.where(cycle.speeds == 0, 0, np.interp(speeds, bins.edges, np.arange(1, len(edges))))
    places = [rows, np.interp(torques, levels, np.arange(len(levels)))]
    return lambda used: map_coordinates(surplus(used).reshape(len(edges), -1), places, order=1, mode="nearest")


def _hottest(power: Array, cycle: Cycle) -> float:
    """Return the mean of a power over the cycle, or its highest mean over 20 minutes if the cycle is longer."""
    period = cycle.times.sum()
    if not cycle.timed or period <= STEADY_SECONDS:
        return float(power @ cycle.shares)
    times, energy = (np.cumsum(np.concatenate([[0], each, each])) for each in (cycle.times, power * cycle.times))
    starts = np.concatenate([times, times - STEADY_SECONDS]) % period
    gained = np.interp(starts + STEADY_SECONDS, times, energy) - np.interp(starts, times, energy)
    return float(gained.max() / STEADY_SECONDS)


def _least(holds: Callable[[float], bool], cycle: Cycle) -> float:
    """Return the least utilization that holds, by halving. A log's is rounded up by 0.1 to 0.25 %, which saves time."""
    low, high = 1 / _HIGHEST, _HIGHEST
    if not holds(high):
        return np.inf
    for _ in range(15 if cycle.is_log else 40):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if holds(middle) else (middle, high)
    return 1.001 * high if cycle.is_log else high

"""What the optimizer raises. A goal is the least of several aims, each of which is nearly smooth on its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from catalog.gearbox.bearing import Bearings
from catalog.gearbox.gearbox import Gearbox
from catalog.geometry.arrays import Array, take, worse
from catalog.rating.capacity import MeshRating
from catalog.search.common_bearings import on_bearings
from catalog.trains.running import Running


class Aims(NamedTuple):
    """`values` are logarithms, so that a step's worth is a share. `margins`, in modules, must not be negative."""

    values: Sequence[Array]
    margins: Sequence[Array] = ()


Goal = Callable[[Running, Array], Aims]  # of trial trains, and the row of the start that each one comes from


def efficiency(running: Running, starts: Array) -> Aims:
    return Aims([-_log(1 - running.efficiencies[0])])


def balanced_sliding(running: Running, starts: Array) -> Aims:
    return Aims([-_log(-worse(own)) for mesh in running.train.meshes for own in mesh.root_sliding])


def rated_torque(running: Running, starts: Array) -> Aims:
    return Aims([_log(torque) for torque in _by_wheel(running, running.ratings)])


@dataclass(frozen=True)
class ContinuousTorque:
    """The goal of a whole gearbox. Each start has its bearings, its carrier's longest satellite and a least housing."""

    bearings: Bearings
    longest: Array
    size: Array
    rim: float  # in tooth depths, that the bearings must leave

    def __call__(self, running: Running, starts: Array) -> Aims:
        own = take(self, starts)
        stage = on_bearings(running, own.bearings, own.longest, own.size)
        of_the_teeth = *_by_wheel(running, stage.ratings), *stage.scuffing_limits
        torques = *of_the_teeth, *stage.support_limits.values(), Gearbox((stage,)).thermal_torque
        room = stage.mounting.satellite.widest_bore(self.rim) - own.bearings.single.outside
        return Aims([_log(torque) for torque in torques], [room / running.train.gearing.module])


def _by_wheel(running: Running, ratings: tuple[MeshRating, ...]) -> list[Array]:
    """Return a torque for each flank and root. That of a mesh's stronger wheel has the weaker one's load factors."""
    torques = []
    for rating, share in zip(ratings, running.line_shares, strict=True):
        for at_root in (False, True):
            peaks = rating.peak_loads(running.required_safety(at_root), at_root)
            least = np.minimum(*peaks)
            per_peak = rating.response.load_for(least, at_root) / least / share
            torques += [running.torque_at(peak * per_peak) for peak in peaks]
    return torques


def _log(value: Array) -> Array:
    return np.log(np.clip(value, 1e-12, 1e30))
